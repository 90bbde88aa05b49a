// List has a thread for each tile of the window, and links the draws that show in it.
import batch from '../../../shaders/batch.wgsl?raw';
import color from '../../../shaders/color.wgsl?raw';
import draws from '../../../shaders/draws.wgsl?raw';
import list from '../../../shaders/list.wgsl?raw';
import output from '../../../shaders/output.wgsl?raw';
import roundedBox from '../../../shaders/rounded-box.wgsl?raw';
import wide from '../../../shaders/wide.wgsl?raw';
import { WORKGROUP } from '../layout.js';
import type { Stage, Variant } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const LIST: Stage = { name: 'list', wgsl: [batch, draws, color, wide, output, roundedBox, list] };

export function listVariant(COUNTING: boolean, features: NonNullable<Variant['features']>): Variant {
  return { stage: LIST, mode: { COUNTING }, features };
}

export function dispatchList(pass: StagePass): void {
  const { features, hasSeams, tileColumns, tileRows } = pass.batch;
  const variant = listVariant(pass.switches.counts, {
    LAYERS: features.LAYERS,
    SPLIT: features.SPLIT,
    SEAMS: hasSeams,
    BOXES: features.BOXES,
    ...pass.outputs,
  });
  pass.begin('list', variant).dispatchWorkgroups(Math.ceil(tileColumns / WORKGROUP), tileRows);
}
