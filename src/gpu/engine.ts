import { CHUNK_FLOATS, type Mesh } from '../frame/mesh.js';
import { SHADED } from '../frame/ops.js';
import type { FrameSettings } from '../frame/options.js';
import { panesOf } from '../frame/panes.js';
import type { Plan } from '../frame/plan.js';
import { planPane } from '../frame/planner.js';
import { IMAGE, type Shading, shadingOf } from '../frame/shading.js';
import type { Bitmap } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import type { Batch, Pane } from './batch.js';
import { batchesOf } from './batching.js';
import { Buffers, Scratch } from './buffers.js';
import { ALIGNMENT, BUFFER, bindingLimit } from './flags.js';
import { ENCODINGS, WORKGROUP } from './layout.js';
import { encodeMipmaps, packMipSteps } from './mipmap.js';
import { Packer } from './pack.js';
import { type ComputeStage, type Overrides, Pipelines } from './pipelines.js';
import { Profiler, type TimedStage } from './profiler.js';
import { NO_STATS, type RendererStats } from './stats.js';
import { Store } from './store.js';

export const UPLOAD_USAGE = BUFFER.UNIFORM | BUFFER.STORAGE | BUFFER.COPY_SRC | BUFFER.COPY_DST;
const MAX_GROUPS = 65_535;
/** Enough threads to fill a GPU. Each goes on until all the slots are done. */
const MAX_CLEAR_GROUPS = 256;

export interface EngineOptions {
  readonly memoryBudget: number;
  readonly timing: boolean;
  /** Has the shaders count their work, for the benchmark. */
  readonly counting?: boolean;
}

/** How a frame's pixels are wanted. */
export interface Output {
  readonly encoding: number;
  readonly copiesTarget?: boolean;
  readonly showTiles?: boolean;
  /** The frame will be encoded at once, so its plan may share memory with the last such frame's. */
  readonly immediate?: boolean;
}

/** A frame that is planned and split into batches. All that can be refused has been by now. */
export interface Job {
  readonly settings: FrameSettings;
  readonly output: Output;
  readonly panes: readonly Pane[];
  readonly batches: readonly Batch[];
  readonly bitmaps: readonly Bitmap[];
  /** The most that any batch needs. */
  readonly workBytes: number;
}

/** Records what becomes of a batch's finished pixels. */
export type Finish = (encoder: GPUCommandEncoder, batch: Batch, picture: GPUBufferBinding, upload: GPUBuffer) => void;

/** Long dispatches wrap into a second dimension. */
function groupsFor(threads: number): [x: number, y: number] {
  const groups = Math.ceil(threads / WORKGROUP);
  const rows = Math.ceil(groups / MAX_GROUPS);
  return [Math.ceil(groups / rows), rows];
}

function shadingsOf(plan: Plan): (Shading | undefined)[] {
  if (plan.list.paints.size === 0) return [];
  return Array.from(plan.items.subarray(0, plan.count), (item) =>
    plan.list.commands[item] & SHADED ? shadingOf(plan, item) : undefined,
  );
}

/** Runs the compute stages on one device, and holds what is kept there between frames. */
export class Engine {
  readonly pipelines: Pipelines;
  readonly buffers: Buffers;
  readonly profiler: Profiler | undefined;
  readonly meshes: Store<Mesh>;
  readonly texels: Store<Bitmap>;
  /** For batches that are submitted one by one. */
  readonly uploads: Scratch;
  readonly work: Scratch;
  /** Apart from the work buffer, which cannot be written by a dispatch that it also sizes. */
  private readonly coverSize: GPUBuffer;
  private readonly packer = new Packer();
  private lastPlan: Plan | undefined;
  private lastJob: Job | undefined;
  private uploadedSegments = 0;
  private dispatches = 0;

  constructor(
    readonly device: GPUDevice,
    private readonly options: EngineOptions,
  ) {
    this.pipelines = new Pipelines(device);
    this.buffers = new Buffers(device);
    this.coverSize = this.buffers.create('cover size', 0, BUFFER.STORAGE | BUFFER.INDIRECT | BUFFER.COPY_DST);
    if (options.timing) this.profiler = new Profiler(device, this.buffers);
    this.meshes = new Store(device, this.buffers, {
      label: 'segments',
      unitBytes: 4 * CHUNK_FLOATS,
      unitsOf: (mesh) => Math.ceil(mesh.data.length / CHUNK_FLOATS),
      dataOf: (mesh) => mesh.data,
    });
    this.texels = new Store(device, this.buffers, {
      label: 'images',
      unitBytes: 4,
      unitsOf: (bitmap) => bitmap.texelCount,
      dataOf: (bitmap) => bitmap.texels,
    });
    const share = (part: number): number => Math.min(options.memoryBudget * part, bindingLimit(device)) & -ALIGNMENT;
    this.uploads = new Scratch(this.buffers, 'uploads', UPLOAD_USAGE, share(1 / 4));
    this.work = new Scratch(this.buffers, 'work', BUFFER.STORAGE | BUFFER.COPY_SRC | BUFFER.COPY_DST, share(3 / 4));
  }

  get stats(): RendererStats {
    const meshes = this.lastJob?.panes.flatMap(({ plan }) => plan.meshes).filter((mesh) => mesh !== undefined) ?? [];
    const batches = this.lastJob?.batches ?? [];
    return {
      ...NO_STATS,
      shapes: meshes.length,
      segments: meshes.reduce((sum, mesh) => sum + mesh.segmentCount, 0),
      tiles: batches.reduce((sum, batch) => sum + batch.tileCount, 0),
      uploadedSegments: this.uploadedSegments,
      batches: batches.length,
      dispatches: this.dispatches,
      bytes: this.buffers.bytes,
      workingBytes: this.uploads.bytes + this.work.bytes,
      ...(this.profiler?.times && { times: this.profiler.times }),
    };
  }

  /** Plans a frame and uploads the segments and images that it lacks. */
  plan(scene: Scene, settings: FrameSettings, output: Output): Job {
    const panes = panesOf(settings.width, settings.height).map((area, i): Pane => {
      const reuses = output.immediate && i === 0;
      const plan = planPane(scene, settings, area, reuses ? this.lastPlan : undefined);
      if (reuses) this.lastPlan = plan;
      return { area, plan, shadings: shadingsOf(plan) };
    });
    const needs = {
      bytesPerPixel: output.encoding === ENCODINGS.WIDE ? 8 : 4,
      copiesTarget: Boolean(output.copiesTarget),
    };
    const batches = panes.flatMap((pane) =>
      batchesOf(pane, needs, { upload: this.uploads.limit, work: this.work.limit }),
    );
    const bitmaps = panes.flatMap(({ shadings }) =>
      shadings.flatMap((shading) => (shading?.kind === IMAGE ? [shading.bitmap] : [])),
    );
    const workBytes = batches.reduce((most, batch) => Math.max(most, batch.work.bytes), 0);
    const job = { settings, output, panes, batches, bitmaps: [...new Set(bitmaps)], workBytes };
    this.uploadedSegments = this.dispatches = 0;
    this.admit(job);
    this.lastJob = job;
    return job;
  }

  /** Makes a job's segments and images resident. A job that has waited must do so again, as other frames may have displaced them. */
  admit({ panes, bitmaps }: Job): void {
    for (const mesh of this.meshes.admit(panes.map(({ plan }) => plan.meshes)))
      this.uploadedSegments += mesh.segmentCount;
    this.texels.admit([bitmaps]);
  }

  /** Reads the job's GPU textures. Returns a buffer to release once the encoder is submitted. */
  encodeTextures(encoder: GPUCommandEncoder, job: Job): GPUBuffer | undefined {
    const live = job.bitmaps.filter((bitmap) => bitmap.texture);
    if (live.length === 0) return undefined;
    const words = packMipSteps(live);
    const steps = this.buffers.create('mip steps', words.byteLength, UPLOAD_USAGE);
    this.device.queue.writeBuffer(steps, 0, words);
    encodeMipmaps(encoder, this.pipelines, live, steps, this.texels.buffer);
    return steps;
  }

  /** Writes a batch's draws to `upload` and records its stages. Returns where its pixels will be: `picture`, or else the work buffer. */
  encodeBatch(
    encoder: GPUCommandEncoder,
    job: Job,
    batch: Batch,
    upload: GPUBuffer,
    picture?: GPUBuffer,
  ): GPUBufferBinding {
    const { pipelines, profiler, coverSize } = this;
    const work = this.work.reserve(job.workBytes);
    this.device.queue.writeBuffer(upload, 0, this.packer.pack(batch, job.settings));
    const resources = {
      batch: batch.upload.bind(upload, 'batch'),
      draws: batch.upload.bind(upload, 'draws'),
      bins: batch.upload.bind(upload, 'bins'),
      shadings: batch.upload.bind(upload, 'shadings'),
      stops: batch.upload.bind(upload, 'stops'),
      chunks: { buffer: this.meshes.buffer },
      points: { buffer: this.meshes.buffer },
      texels: { buffer: this.texels.buffer },
      planes: batch.work.bind(work, 'planes'),
      tiles: batch.work.bind(work, 'tiles'),
      cells: batch.work.bind(work, 'cells'),
      queue: batch.work.bind(work, 'queue'),
      entries: batch.work.bind(work, 'entries'),
      coverSize: { buffer: coverSize },
      picture: picture ? { buffer: picture } : batch.work.bind(work, 'picture'),
    };
    const { offsets } = batch.work;
    encoder.clearBuffer(work, offsets.tiles, offsets.cells - offsets.tiles);
    encoder.copyBufferToBuffer(upload, batch.upload.offsets.coverSize, coverSize, 0, batch.upload.sizes.coverSize);

    let pass: GPUComputePassEncoder | undefined;
    const begin = (stage: Extract<ComputeStage, TimedStage>, overrides?: Overrides): GPUComputePassEncoder => {
      // Timestamps exist only at the ends of passes.
      if (profiler) pass?.end();
      if (profiler || !pass) pass = encoder.beginComputePass({ label: 'pochoir', ...profiler?.time(stage) });
      pass.setPipeline(pipelines.compute(stage, overrides));
      pass.setBindGroup(0, pipelines.bindGroup(stage, resources));
      this.dispatches++;
      return pass;
    };
    const COUNTING = Boolean(this.options.counting);
    const ENCODING = job.output.encoding;
    // Dispatches of size zero have crashed Metal.
    if (batch.jobCount > 0) {
      begin('mark').dispatchWorkgroups(...groupsFor(batch.jobCount));
      begin('clear').dispatchWorkgroups(Math.min(Math.ceil(batch.slotCount / WORKGROUP), MAX_CLEAR_GROUPS));
      begin('stencil', { COUNTING }).dispatchWorkgroups(...groupsFor(batch.jobCount));
      begin('resolve').dispatchWorkgroups(...groupsFor(batch.columnCount));
    }
    begin('list', { LAYERS: batch.features.LAYERS, ENCODING, COUNTING }).dispatchWorkgroups(groupsFor(batch.tileColumns)[0], batch.tileRows);
    begin('cover', { ...batch.features, ENCODING, OVERLAY: Boolean(job.output.showTiles) }).dispatchWorkgroupsIndirect(coverSize, 0);
    pass?.end();
    profiler?.keepCounters(encoder, work, offsets.tiles);
    return resources.picture;
  }

  /** Submits one batch of a job by itself. One that leaves its pixels for the next batch is not finished. */
  submitBatch(
    job: Job,
    batch: Batch,
    finish: Finish,
  ): void {
    const encoder = this.device.createCommandEncoder({ label: 'pochoir' });
    const steps = batch === job.batches[0] || !job.output.immediate ? this.encodeTextures(encoder, job) : undefined;
    const upload = this.uploads.reserve(batch.upload.bytes);
    const picture = this.encodeBatch(encoder, job, batch, upload);
    if (!batch.suspends) finish(encoder, batch, picture, upload);
    this.device.queue.submit([encoder.finish()]);
    this.buffers.release(steps);
  }

  destroy(): void {
    this.profiler?.destroy();
    this.buffers.destroy();
    this.lastPlan = this.lastJob = undefined;
  }
}
