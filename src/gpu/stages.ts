import type { Batch } from './batch.js';
import type { BatchStage, Bindings } from './bindings.js';
import { WORKGROUP } from './layout.js';
import type { Overrides } from './pipelines.js';
import type { Profiler } from './profiler.js';

const MAX_GROUPS = 65_535;
/** Enough threads to fill a GPU. Each goes on until all the slots are done. */
const MAX_CLEAR_GROUPS = 256;

/** The shaders' overrides that do not follow from the batch. */
export interface Switches {
  readonly ENCODING: number;
  readonly OVERLAY: boolean;
  readonly COUNTING: boolean;
}

/** Records one batch's trip through the compute stages. Returns the number of dispatches. */
export function encodeStages(
  encoder: GPUCommandEncoder,
  batch: Batch,
  bindings: Bindings,
  { ENCODING, OVERLAY, COUNTING }: Switches,
  profiler: Profiler | undefined,
): number {
  const { upload, work, coverSize } = bindings.buffers;
  const { offsets } = bindings.work;
  encoder.clearBuffer(work, offsets.tiles, offsets.draws - offsets.tiles);
  encoder.copyBufferToBuffer(
    upload,
    bindings.upload.offsets.firstCoverSize,
    coverSize,
    0,
    batch.upload.sizes.firstCoverSize,
  );

  let dispatches = 0;
  let pass: GPUComputePassEncoder | undefined;
  const begin = (stage: BatchStage, overrides?: Overrides): GPUComputePassEncoder => {
    // Timestamps exist only at the ends of passes.
    if (profiler) pass?.end();
    if (profiler || !pass) pass = encoder.beginComputePass({ label: 'pochoir', ...profiler?.time(stage) });
    pass.setPipeline(bindings.pipelines.compute(stage, overrides));
    pass.setBindGroup(0, bindings.group(stage));
    dispatches++;
    return pass;
  };
  const run = (stage: BatchStage, threads: number, overrides?: Overrides): void => {
    // Dispatches of size zero have crashed Metal.
    if (threads === 0) return;
    const groups = Math.ceil(threads / WORKGROUP);
    const rows = Math.ceil(groups / MAX_GROUPS);
    begin(stage, overrides).dispatchWorkgroups(Math.ceil(groups / rows), rows);
  };

  run('place', batch.spans.length);
  run('bin', batch.binCount);
  run('mark', batch.jobCount);
  run('clear', Math.min(batch.slotCount, MAX_CLEAR_GROUPS * WORKGROUP));
  run('stencil', batch.jobCount, { COUNTING });
  run('resolve', batch.columnCount);
  begin('list', { LAYERS: batch.features.LAYERS, SPLIT: batch.features.SPLIT, ENCODING, COUNTING }).dispatchWorkgroups(
    Math.ceil(batch.tileColumns / WORKGROUP),
    batch.tileRows,
  );
  begin('cover', { ...batch.features, ENCODING, OVERLAY }).dispatchWorkgroupsIndirect(coverSize, 0);
  pass?.end();
  profiler?.keepCounters(encoder, work, offsets.tiles);
  return dispatches;
}
