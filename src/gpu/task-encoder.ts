import type { Atlas } from './atlas.js';
import type { Batch } from './batch.js';
import type { Limits } from './batching.js';
import { Bindings } from './bindings.js';
import { type Buffers, Scratch } from './buffers.js';
import { encodeFilters } from './filters.js';
import { COPY_DST, COPY_SRC, INDIRECT, STORAGE } from './flags.js';
import { ENCODINGS } from './layout.js';
import { type Destination, Packer } from './pack.js';
import type { Pipelines } from './pipelines.js';
import type { Profiler } from './profiler.js';
import type { Recorder } from './recorder.js';
import type { Residents } from './residents.js';
import { MAX_SHEET_BYTES, type Task } from './schedule.js';
import type { Sheet } from './sheet.js';
import { encodeStages } from './stages.js';
import { Words } from './words.js';

/** What stays on the GPU, and how its work is watched. */
interface Context {
  readonly pipelines: Pipelines;
  readonly buffers: Buffers;
  readonly residents: Residents;
  readonly atlas: Atlas;
  readonly profiler: Profiler | undefined;
  readonly counting: boolean;
}

/** Records tasks, and owns the buffers that they work in. */
export class TaskEncoder {
  /** Since it was last reset. */
  dispatches = 0;
  private readonly work: Scratch;
  private readonly outlines: Scratch;
  /** One for each depth of nested filters, since a sheet's sources may paint the results of the next. */
  private readonly sheets: Scratch[] = [];
  /** Apart from the work buffer, which cannot be written by a dispatch that it also sizes. */
  private readonly sizes: GPUBuffer;
  private readonly words = new Words();
  private readonly packer: Packer;
  private bindings: Bindings | undefined;

  constructor(
    private readonly context: Context,
    limits: Limits,
  ) {
    const { buffers, residents, atlas } = context;
    this.work = new Scratch(buffers, 'work', STORAGE | COPY_SRC | COPY_DST, limits.work);
    this.outlines = new Scratch(buffers, 'outlines', STORAGE, limits.outlines);
    this.sizes = buffers.create('dispatch sizes', 0, STORAGE | INDIRECT | COPY_DST);
    this.packer = new Packer(this.words, residents, atlas);
  }

  get workingBytes(): number {
    return this.work.bytes + this.outlines.bytes;
  }

  /** Grows the buffers for all of a frame, before any of it is recorded. */
  reserve(tasks: readonly Task[], depth = 0): void {
    this.sheets[depth] ??= new Scratch(this.context.buffers, 'filters', STORAGE, MAX_SHEET_BYTES);
    let [work, outlines, sheet] = [0, 0, 0];
    const sources: Task[] = [];
    for (const { batches, filters } of tasks) {
      for (const batch of batches) {
        work = Math.max(work, batch.work.bytes);
        outlines = Math.max(outlines, batch.outlines.bytes);
      }
      sheet = Math.max(sheet, filters?.sheet.bytes ?? 0);
      if (filters) sources.push(...filters.sources);
    }
    this.work.reserve(work);
    this.outlines.reserve(outlines);
    this.sheets[depth].reserve(sheet);
    if (sources.length > 0) this.reserve(sources, depth + 1);
  }

  encode(tasks: readonly Task[], destination: Destination, recorder: Recorder, depth = 0): void {
    const filtered = this.sheets[depth].reserve(0);
    for (const { plan, batches, filters } of tasks) {
      if (filters) {
        const { sheet, sources } = filters;
        const picture = {
          picture: filtered,
          stride: sheet.window.xMax,
          encoding: ENCODINGS.WIDE,
          background: undefined,
        };
        if (sources.length > 0) this.encode(sources, picture, recorder, depth + 1);
        this.dispatches += encodeFilters(sheet, filtered, recorder, this.context.pipelines, this.words);
      }
      for (const batch of batches) this.encodeBatch(batch, destination, filters?.sheet, filtered, recorder);
      plan.sketchbook.close();
    }
  }

  private encodeBatch(
    batch: Batch,
    destination: Destination,
    sheet: Sheet | undefined,
    filtered: GPUBuffer,
    recorder: Recorder,
  ): void {
    const { pipelines, residents, atlas, profiler, counting } = this.context;
    const { queue } = pipelines.device;
    const upload = recorder.upload(batch.upload.bytes);
    const outlines = this.outlines.reserve(0);
    const work = this.work.reserve(0);
    const meshes = residents.meshes.buffer;
    const marks = residents.marks.buffer;
    const origins = residents.origins.buffer;
    for (const resource of [outlines, work, meshes, marks, origins, filtered, atlas.texture]) recorder.hold(resource);
    const resources = {
      outlines,
      work,
      meshes,
      marks,
      origins,
      filtered,
      upload,
      sizes: this.sizes,
      picture: destination.picture,
      atlas: atlas.view,
      bilinear: atlas.sampler,
    };
    if (!this.bindings?.suits(resources, batch)) this.bindings = new Bindings(pipelines, resources, batch);
    const { ranges } = this.bindings;
    queue.writeBuffer(upload, 0, this.packer.pack(batch, ranges, destination, sheet));
    const { sketches } = batch.upload.sizes;
    if (sketches > 0)
      queue.writeBuffer(
        upload,
        ranges.sketches.offset,
        batch.plan.sketchbook.floats,
        4 * batch.sketchesStart,
        sketches / 4,
      );
    const switches = { ENCODING: destination.encoding, OVERLAY: Boolean(destination.showTiles), COUNTING: counting };
    this.dispatches += encodeStages(recorder.encoder, batch, this.bindings, switches, profiler);
  }
}
