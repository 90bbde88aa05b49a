// Records the commands of tasks: their filters, and then each batch's trip through the stages.

import { hasEncodedPaths } from '../plan/history.js';
import type { Batch } from './batch.js';
import type { Limits } from './batching.js';
import { Bindings } from './bindings.js';
import { ENCODINGS } from './layout.js';
import { type Buffers, Scratch } from './memory/buffers.js';
import type { FilterAtlas } from './memory/filter-atlas.js';
import { COPY_DST, COPY_SRC, INDIRECT, STORAGE } from './memory/flags.js';
import type { ImageAtlas } from './memory/image-atlas.js';
import { KeptFilters } from './memory/kept-filters.js';
import type { Residents } from './memory/residents.js';
import { Words } from './memory/words.js';
import { type Destination, Packer } from './pack.js';
import type { Pipelines } from './pipelines/pipelines.js';
import type { Profiler } from './profiler.js';
import type { Recorder } from './recorder.js';
import { encodeFilters } from './stages/filter.js';
import { encodeStages } from './stages/index.js';
import { drawnBy, MAX_FILTER_ATLAS_BYTES, type Task } from './tasks.js';

/** What stays on the GPU, and how its work is watched. */
interface Context {
  readonly pipelines: Pipelines;
  readonly buffers: Buffers;
  readonly residents: Residents;
  readonly atlas: ImageAtlas;
  readonly profiler: Profiler | undefined;
  readonly counting: boolean;
}

/** Records tasks, and owns the buffers that they work in. */
export class TaskEncoder {
  /** Since it was last reset. */
  dispatches = 0;
  readonly keptFilters: KeptFilters;
  private readonly work: Scratch;
  private readonly outlines: Scratch;
  /** One for each depth of nested filters, since a filter atlas's sources may paint the results of the next. */
  private readonly filterAtlases: Scratch[] = [];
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
    this.keptFilters = new KeptFilters(context.pipelines.device, buffers);
    this.packer = new Packer(this.words, residents, atlas);
  }

  get workingBytes(): number {
    return this.work.bytes + this.outlines.bytes;
  }

  /** Grows the buffers for all of a frame, before any of it is recorded. */
  reserve(tasks: readonly Task[], depth = 0): void {
    this.filterAtlases[depth] ??= new Scratch(
      this.context.buffers,
      'filters',
      STORAGE | COPY_SRC | COPY_DST,
      MAX_FILTER_ATLAS_BYTES,
    );
    let [work, outlines, filterAtlas] = [0, 0, 0];
    const sources: Task[] = [];
    for (const { batches, filters } of tasks) {
      for (const batch of batches) {
        work = Math.max(work, batch.work.bytes);
        outlines = Math.max(outlines, batch.outlines.bytes);
      }
      filterAtlas = Math.max(filterAtlas, filters?.filterAtlas.bytes ?? 0);
      if (filters) sources.push(...filters.sources);
    }
    this.work.reserve(work);
    this.outlines.reserve(outlines);
    this.filterAtlases[depth].reserve(filterAtlas);
    if (sources.length > 0) this.reserve(sources, depth + 1);
  }

  encode(tasks: readonly Task[], destination: Destination, recorder: Recorder, depth = 0): void {
    const filtered = this.filterAtlases[depth].reserve(0);
    for (const task of tasks) {
      const { list, batches, filters } = task;
      if (filters) {
        const { filterAtlas, sources } = filters;
        const framebuffer = {
          framebuffer: filtered,
          stride: filterAtlas.window.xMax,
          encoding: ENCODINGS.WIDE,
          background: undefined,
        };
        if (sources.length > 0) this.encode(sources, framebuffer, recorder, depth + 1);
        this.dispatches += encodeFilters(filterAtlas, filtered, recorder, this.context.pipelines, this.words);
        // A result that holds encoded paths will be drawn again once they are flat.
        const isFinal = !drawnBy(task).sources.some(hasEncodedPaths);
        this.keptFilters.exchange(list.filters, filterAtlas, filtered, isFinal, recorder.encoder);
      }
      for (const batch of batches) this.encodeBatch(batch, destination, filters?.filterAtlas, filtered, recorder);
      list.encoding.close();
    }
  }

  private encodeBatch(
    batch: Batch,
    destination: Destination,
    filterAtlas: FilterAtlas | undefined,
    filtered: GPUBuffer,
    recorder: Recorder,
  ): void {
    const { pipelines, residents, atlas, profiler, counting } = this.context;
    const upload = recorder.upload(batch.upload.bytes);
    const outlines = this.outlines.reserve(0);
    const work = this.work.reserve(0);
    const stored = residents.paths.buffer;
    const records = residents.records.buffer;
    const origins = residents.origins.buffer;
    for (const resource of [outlines, work, stored, records, origins, filtered, atlas.texture]) recorder.hold(resource);
    const resources = {
      outlines,
      work,
      stored,
      records,
      origins,
      filterAtlas: filtered,
      upload,
      sizes: this.sizes,
      framebuffer: destination.framebuffer,
      imageAtlas: atlas.view,
      bilinear: atlas.sampler,
    };
    if (!this.bindings?.suits(resources, batch)) this.bindings = new Bindings(pipelines, resources, batch);
    const { parts } = this.bindings;
    recorder.write(upload, 0, this.packer.pack(batch, parts, destination, filterAtlas));
    const first = 4 * batch.encodingsStart;
    const encodings = batch.list.encoding.floats.subarray(first, first + batch.upload.sizes.encodings / 4);
    if (encodings.length > 0) recorder.write(upload, parts.encodings.offset, encodings);
    const switches = { encoding: destination.encoding, showsTiles: Boolean(destination.showTiles), counts: counting };
    this.dispatches += encodeStages(recorder.encoder, batch, this.bindings, switches, profiler);
  }
}
