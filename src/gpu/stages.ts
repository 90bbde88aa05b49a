import type { Batch } from './batch.js';
import type { Bindings } from './bindings.js';
import { ENCODINGS, MAX_GROUPS, MAX_LOOPING_GROUPS, PIECES, SIZES, WORKGROUP, WORKLIST } from './layout.js';
import type { Profiler } from './profiler.js';
import type { ComputeStage } from './shaders.js';
import { SOLVERS } from './standby.js';
import type { TimedStage } from './stats.js';
import type { Overrides, Variant } from './variants.js';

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
  const begin = (variant: Variant, readsMeshes = false): GPUComputePassEncoder => {
    const stage = variant.stage as ComputeStage;
    const timed = stage === 'size' || stage === 'sample' ? 'crowded' : (stage as TimedStage);
    // Timestamps exist only at the ends of passes.
    if (profiler) pass?.end();
    if (profiler || !pass) pass = encoder.beginComputePass({ label: 'pochoir', ...profiler?.time(timed) });
    pass.setPipeline(bindings.pipelines.get(variant));
    pass.setBindGroup(0, bindings.group(stage, readsMeshes));
    dispatches++;
    return pass;
  };
  const run = (stage: ComputeStage, threads: number, task?: Overrides, readsMeshes = false): void => {
    // Dispatches of size zero have crashed Metal.
    if (threads > 0) dispatchGroups(begin({ stage, task }, readsMeshes), Math.ceil(threads / WORKGROUP));
  };
  const solve = (
    list: 'crowdedConflicts' | 'sampledConflicts' | 'crowdedTangles' | 'sampledTangles',
    features?: Overrides,
  ): void => {
    run('size', 1);
    begin({ ...SOLVERS[list], features }).dispatchWorkgroupsIndirect(sizes, 4 * SIZES.at[list]);
  };
  const outputs = { WRITES_STRAIGHT: ENCODING === ENCODINGS.STRAIGHT, WRITES_WIDE: ENCODING === ENCODINGS.WIDE };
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
  begin({
    stage: 'list',
    task: { COUNTING },
    features: { LAYERS, SPLIT, SEAMS: batch.hasSeams, ...outputs },
  }).dispatchWorkgroups(Math.ceil(batch.tileColumns / WORKGROUP), batch.tileRows);
  if (batch.hasSeams) {
    // A batch has too few tiles for this dispatch to wrap.
    run('conflicts', batch.tileColumns * batch.tileRows);
    run('seams', solvers, SOLVERS.conflicts.task);
    solve('crowdedConflicts', { GRADIENTS, IMAGES, FILTERS });
    solve('sampledConflicts', { GRADIENTS, IMAGES, FILTERS });
  }
  // After seams, which needs the plain sums and settles the tangles in its pixels too.
  if (batch.hasTangles) {
    run('untangle', solvers, SOLVERS.tangles.task);
    run('untangle', solvers, SOLVERS.busyTangles.task);
    solve('crowdedTangles');
    solve('sampledTangles');
  }
  run('apply', solvers);
  begin({ stage: 'cover', features: { ...features, ...outputs, OVERLAY } }).dispatchWorkgroupsIndirect(
    sizes,
    4 * SIZES.at.cover,
  );
  pass?.end();
  profiler?.keepCounters(encoder, work, tiles.offset);
  return dispatches;
}
