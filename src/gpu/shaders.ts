import angle from '../../shaders/angle.wgsl?raw';
import batch from '../../shaders/batch.wgsl?raw';
import bin from '../../shaders/bin.wgsl?raw';
import blend from '../../shaders/blend.wgsl?raw';
import chunks from '../../shaders/chunks.wgsl?raw';
import clear from '../../shaders/clear.wgsl?raw';
import color from '../../shaders/color.wgsl?raw';
import common from '../../shaders/common.wgsl?raw';
import cover from '../../shaders/cover.wgsl?raw';
import expand from '../../shaders/expand.wgsl?raw';
import filter from '../../shaders/filter.wgsl?raw';
import filtered from '../../shaders/filtered.wgsl?raw';
import kernel from '../../shaders/kernel.wgsl?raw';
import list from '../../shaders/list.wgsl?raw';
import mark from '../../shaders/mark.wgsl?raw';
import output from '../../shaders/output.wgsl?raw';
import paint from '../../shaders/paint.wgsl?raw';
import picture from '../../shaders/picture.wgsl?raw';
import apply from '../../shaders/pixels/apply.wgsl?raw';
import conflicts from '../../shaders/pixels/conflicts.wgsl?raw';
import crowded from '../../shaders/pixels/crowded.wgsl?raw';
import four from '../../shaders/pixels/four.wgsl?raw';
import handOn from '../../shaders/pixels/hand-on.wgsl?raw';
import items from '../../shaders/pixels/items.wgsl?raw';
import sample from '../../shaders/pixels/sample.wgsl?raw';
import seams from '../../shaders/pixels/seams.wgsl?raw';
import size from '../../shaders/pixels/size.wgsl?raw';
import slabs from '../../shaders/pixels/slabs.wgsl?raw';
import solve from '../../shaders/pixels/solve.wgsl?raw';
import untangle from '../../shaders/pixels/untangle.wgsl?raw';
import worklist from '../../shaders/pixels/worklist.wgsl?raw';
import place from '../../shaders/place.wgsl?raw';
import present from '../../shaders/present.wgsl?raw';
import resample from '../../shaders/resample.wgsl?raw';
import resolve from '../../shaders/resolve.wgsl?raw';
import sides from '../../shaders/sides.wgsl?raw';
import stencil from '../../shaders/stencil.wgsl?raw';
import strip from '../../shaders/strip.wgsl?raw';
import whole from '../../shaders/whole.wgsl?raw';

/** Each stage's source files. */
export const STAGES = {
  place: [batch, common, place],
  bin: [batch, common, bin],
  expand: [batch, common, angle, sides, expand],
  mark: [batch, common, chunks, kernel, mark],
  clear: [clear],
  stencil: [batch, common, chunks, kernel, whole, stencil],
  resolve: [batch, common, resolve],
  list: [batch, common, color, picture, output, list],
  conflicts: [worklist, conflicts],
  seams: [worklist, solve, handOn, whole, four, seams],
  crowded: [batch, color, picture, angle, filtered, paint, worklist, solve, handOn, items, slabs, crowded],
  sample: [batch, color, picture, angle, filtered, paint, worklist, solve, items, sample],
  size: [worklist, size],
  untangle: [worklist, solve, handOn, whole, four, untangle],
  apply: [worklist, apply],
  cover: [batch, color, picture, output, strip, blend, angle, filtered, paint, cover],
  present: [color, picture, present],
  filter: [color, picture, blend, filtered, filter],
  resample: [color, resample],
};

export type Stage = keyof typeof STAGES;
export type ComputeStage = Exclude<Stage, 'present'>;
