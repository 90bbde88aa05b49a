import type { Batch } from './batch.js';
import type { Bindings } from './bindings.js';
import { LISTS, MAX_LOOPING_GROUPS, PIECES, SIZES, WORKGROUP, WORKLIST } from './layout.js';
import type { Overrides } from './pipelines.js';
import type { Profiler } from './profiler.js';
import type { ComputeStage } from './shaders.js';
import type { TimedStage } from './stats.js';

const MAX_GROUPS = 65_535;
const MAX_LOOPING_THREADS = MAX_LOOPING_GROUPS * WORKGROUP;

/** The shaders' overrides that do not follow from the batch. */
export interface Switches {
  readonly ENCODING: number;
  readonly OVERLAY: boolean;
  readonly COUNTING: boolean;
}

/** Long dispatches wrap into a second dimension. */
export function dispatchGroups(pass: GPUComputePassEncoder, groups: number): void {
  const rows = Math.ceil(groups / MAX_GROUPS);
  pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
}

/** Records one batch's trip through the compute stages. Returns the number of dispatches. */
export function encodeStages(
  encoder: GPUCommandEncoder,
  batch: Batch,
  bindings: Bindings,
  { ENCODING, OVERLAY, COUNTING }: Switches,
  profiler: Profiler | undefined,
): number {
  const { upload, work, sizes } = bindings.given;
  const { tiles, draws, pieces, worklist, firstSizes } = bindings.ranges;
  const { features, keepsPieces } = batch;
  const { LAYERS, SPLIT, GRADIENTS, IMAGES, FILTERS } = features;
  encoder.clearBuffer(work, tiles.offset, draws.offset - tiles.offset);
  if (keepsPieces) {
    encoder.clearBuffer(work, pieces.offset, 4 * PIECES.words);
    encoder.clearBuffer(work, worklist.offset, 4 * WORKLIST.words);
  }
  encoder.copyBufferToBuffer(upload, firstSizes.offset, sizes, 0, 4 * SIZES.words);

  let dispatches = 0;
  let pass: GPUComputePassEncoder | undefined;
  const begin = (
    stage: ComputeStage & TimedStage,
    overrides?: Overrides,
    readsMeshes = false,
  ): GPUComputePassEncoder => {
    // Timestamps exist only at the ends of passes.
    if (profiler) pass?.end();
    if (profiler || !pass) pass = encoder.beginComputePass({ label: 'pochoir', ...profiler?.time(stage) });
    pass.setPipeline(bindings.pipelines.compute(stage, overrides));
    pass.setBindGroup(0, bindings.group(stage, readsMeshes));
    dispatches++;
    return pass;
  };
  const run = (stage: ComputeStage & TimedStage, threads: number, overrides?: Overrides, readsMeshes = false): void => {
    // Dispatches of size zero have crashed Metal.
    if (threads > 0) dispatchGroups(begin(stage, overrides, readsMeshes), Math.ceil(threads / WORKGROUP));
  };
  const runAsSized = (stage: 'cover' | 'crowded', overrides: Overrides): void =>
    begin(stage, overrides).dispatchWorkgroupsIndirect(sizes, 4 * SIZES.at[stage]);
  const { TANGLES, CONFLICTS, CROWDED_CONFLICTS, BUSY_TANGLES, CROWDED_TANGLES } = LISTS;
  const sides = batch.sideCount;
  // The host's bound on the pieces is many times the pixels that need solving.
  const solvers = Math.min(Math.ceil(batch.pieceCount / 16), MAX_LOOPING_THREADS);

  run('place', batch.draws.length);
  run('bin', batch.binCount * batch.binWords);
  run('expand', sides);
  run('mark', batch.jobCount, undefined, true);
  run('mark', sides, { SKETCHED: true });
  run('clear', Math.min(batch.slotCount, MAX_LOOPING_THREADS), { PIECES: keepsPieces });
  run('stencil', batch.jobCount, { COUNTING }, true);
  if (batch.cutsMeshes) run('stencil', batch.jobCount, { PIECES: true, COUNTING }, true);
  run('stencil', sides, { SKETCHED: true, PIECES: keepsPieces, COUNTING });
  run('resolve', batch.columnCount);
  begin('list', { LAYERS, SPLIT, SEAMS: batch.hasSeams, ENCODING, COUNTING }).dispatchWorkgroups(
    Math.ceil(batch.tileColumns / WORKGROUP),
    batch.tileRows,
  );
  if (batch.hasSeams) {
    // A batch has too few tiles for this dispatch to wrap.
    run('conflicts', batch.tileColumns * batch.tileRows);
    run('seams', solvers, { LIST: CONFLICTS, REST: CROWDED_CONFLICTS });
    runAsSized('crowded', { GRADIENTS, IMAGES, FILTERS, LIST: CROWDED_CONFLICTS });
  }
  // After seams, which needs the plain sums and settles the tangles in its pixels too.
  if (batch.hasTangles) {
    run('untangle', solvers, { LIST: TANGLES, REST: BUSY_TANGLES });
    run('untangle', solvers, { LIST: BUSY_TANGLES, REST: CROWDED_TANGLES, EIGHT: true });
    runAsSized('crowded', { LIST: CROWDED_TANGLES });
  }
  run('apply', solvers);
  runAsSized('cover', { ...features, ENCODING, OVERLAY });
  pass?.end();
  profiler?.keepCounters(encoder, work, tiles.offset);
  return dispatches;
}
