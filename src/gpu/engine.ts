import { SHADED } from '../frame/ops.js';
import type { FrameSettings } from '../frame/options.js';
import { type Area, panesOf } from '../frame/panes.js';
import type { Plan } from '../frame/plan.js';
import { planPane } from '../frame/planner.js';
import { IMAGE, type Shading, shadingOf } from '../frame/shading.js';
import type { Bitmap } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import type { Batch } from './batch.js';
import { batchesOf } from './batching.js';
import { Bindings } from './bindings.js';
import { Buffers, Scratch } from './buffers.js';
import { ALIGNMENT, bindingLimit, COPY_DST, COPY_SRC, INDIRECT, STORAGE, UNIFORM } from './flags.js';
import { ENCODINGS } from './layout.js';
import { encodeMipmaps, packMipSteps } from './mipmap.js';
import { Packer } from './pack.js';
import { Pipelines } from './pipelines.js';
import type { Profiler } from './profiler.js';
import { Residents } from './residents.js';
import { encodeStages } from './stages.js';
import type { RendererStats } from './stats.js';

export const UPLOAD_USAGE = UNIFORM | STORAGE | COPY_SRC | COPY_DST;

export interface EngineOptions {
  readonly memoryBudget: number;
  /** Loaded only for renderers that ask for timing. */
  readonly Profiler?: typeof Profiler;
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
  readonly plans: readonly Plan[];
  readonly batches: readonly Batch[];
  readonly bitmaps: readonly Bitmap[];
  /** The most that any batch needs. */
  readonly workBytes: number;
}

/** Records what becomes of a batch's finished pixels. */
export type Finish = (encoder: GPUCommandEncoder, batch: Batch, bindings: Bindings) => void;

function shadingsOf(plan: Plan): (Shading | undefined)[] {
  if (plan.list.paints.size === 0) return [];
  return Array.from(plan.items.subarray(0, plan.count), (item) =>
    plan.list.commands[item] & SHADED ? shadingOf(plan, item) : undefined,
  );
}

/** Plans and encodes frames on one device, and holds what is kept there between them. */
export class Engine {
  readonly pipelines: Pipelines;
  readonly buffers: Buffers;
  readonly profiler: Profiler | undefined;
  private readonly residents: Residents;
  /** For batches that are submitted one by one. */
  private readonly uploads: Scratch;
  private readonly work: Scratch;
  /** Apart from the work buffer, which cannot be written by a dispatch that it also sizes. */
  private readonly coverSize: GPUBuffer;
  private readonly packer = new Packer();
  private bindings: Bindings | undefined;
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
    this.residents = new Residents(device, this.buffers);
    this.coverSize = this.buffers.create('cover size', 0, STORAGE | INDIRECT | COPY_DST);
    this.profiler = options.Profiler && new options.Profiler(device, this.buffers);
    const share = (part: number): number => Math.min(options.memoryBudget * part, bindingLimit(device)) & -ALIGNMENT;
    this.uploads = new Scratch(this.buffers, 'uploads', UPLOAD_USAGE, share(1 / 8));
    this.work = new Scratch(this.buffers, 'work', STORAGE | COPY_SRC | COPY_DST, share(7 / 8));
  }

  get stats(): RendererStats {
    const { plans = [], batches = [] } = this.lastJob ?? {};
    const meshes = plans
      .flatMap((plan) => [...plan.meshes, ...plan.clusters.flatMap((cluster) => cluster?.meshes)])
      .filter((mesh) => mesh !== undefined);
    return {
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
    const needs = {
      bytesPerPixel: output.encoding === ENCODINGS.WIDE ? 8 : 4,
      copiesTarget: Boolean(output.copiesTarget),
    };
    const batchPane = (area: Area, clustered: boolean): Batch[] => {
      const reuses = output.immediate && area.x === 0 && area.y === 0;
      const plan = planPane(scene, settings, area, { clustered, reuse: reuses ? this.lastPlan : undefined });
      if (reuses) this.lastPlan = plan;
      const limits = { upload: this.uploads.limit, work: this.work.limit };
      return batchesOf({ area, plan, shadings: shadingsOf(plan) }, needs, limits) ?? batchPane(area, false);
    };
    const batches = panesOf(settings.width, settings.height).flatMap((area) => batchPane(area, true));
    const panes = [...new Set(batches.map((batch) => batch.pane))];
    const bitmaps = panes.flatMap(({ shadings }) =>
      shadings.flatMap((shading) => (shading?.kind === IMAGE ? [shading.bitmap] : [])),
    );
    const workBytes = batches.reduce((most, batch) => Math.max(most, batch.work.bytes), 0);
    const job = {
      settings,
      output,
      plans: panes.map(({ plan }) => plan),
      batches,
      bitmaps: [...new Set(bitmaps)],
      workBytes,
    };
    this.uploadedSegments = this.dispatches = 0;
    this.admit(job);
    this.lastJob = job;
    return job;
  }

  /** Makes a job's segments and images resident. A job that has waited must do so again, as other frames may have displaced them. */
  admit({ plans, bitmaps }: Job): void {
    this.uploadedSegments += this.residents.admit(plans, bitmaps);
  }

  /** Reads the job's GPU textures. Returns a buffer to release once the encoder is submitted. */
  encodeTextures(encoder: GPUCommandEncoder, job: Job): GPUBuffer | undefined {
    const live = job.bitmaps.filter((bitmap) => bitmap.texture);
    if (live.length === 0) return undefined;
    const words = packMipSteps(live);
    const steps = this.buffers.create('mip steps', words.byteLength, UPLOAD_USAGE);
    this.device.queue.writeBuffer(steps, 0, words);
    encodeMipmaps(encoder, this.pipelines, live, steps, this.residents.bitmaps.buffer);
    return steps;
  }

  /** Writes a batch's spans to `upload` and records its stages. Its pixels go to `picture`, or else to the work buffer. */
  encodeBatch(encoder: GPUCommandEncoder, job: Job, batch: Batch, upload: GPUBuffer, picture?: GPUBuffer): Bindings {
    const { meshes, clusters, bitmaps } = this.residents;
    const work = this.work.reserve(job.workBytes);
    const buffers = {
      upload,
      work,
      segments: meshes.buffer,
      members: clusters.buffer,
      texels: bitmaps.buffer,
      coverSize: this.coverSize,
      picture,
    };
    if (!this.bindings?.suits(buffers, batch)) this.bindings = new Bindings(this.pipelines, buffers, batch);
    this.device.queue.writeBuffer(upload, 0, this.packer.pack(batch, this.bindings.upload, job.settings));
    const switches = {
      ENCODING: job.output.encoding,
      OVERLAY: Boolean(job.output.showTiles),
      COUNTING: Boolean(this.options.counting),
    };
    this.dispatches += encodeStages(encoder, batch, this.bindings, switches, this.profiler);
    return this.bindings;
  }

  /** Submits one batch of a job by itself. One that leaves its pixels for the next batch is not finished. */
  submitBatch(job: Job, batch: Batch, finish: Finish): void {
    const encoder = this.device.createCommandEncoder({ label: 'pochoir' });
    const steps = batch === job.batches[0] || !job.output.immediate ? this.encodeTextures(encoder, job) : undefined;
    const bindings = this.encodeBatch(encoder, job, batch, this.uploads.reserve(batch.upload.bytes));
    if (!batch.handover.suspends) finish(encoder, batch, bindings);
    this.device.queue.submit([encoder.finish()]);
    this.buffers.release(steps);
  }

  destroy(): void {
    this.profiler?.destroy();
    this.buffers.destroy();
    this.lastPlan = this.lastJob = this.bindings = undefined;
  }
}
