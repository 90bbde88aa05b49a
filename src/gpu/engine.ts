// The GPU back end's centre: it plans a frame, uploads what the GPU lacks, and records the frame's tasks.
import type { Rect } from '../base/rect.js';
import { DrawPool } from '../plan/draw.js';
import type { PlanOptions } from '../plan/draw-state.js';
import { type Look, lookOf, type Update } from '../plan/history.js';
import type { FrameSettings } from '../plan/options.js';
import { type Pane, panesOf } from '../plan/panes.js';
import { planScene } from '../plan/planner.js';
import { IMAGE } from '../plan/shading.js';
import { SceneCache } from '../prepare/cache.js';
import { FilterCache, MAX_KEPT_TEXELS } from '../prepare/filter-cache.js';
import { Scheduler } from '../prepare/scheduler.js';
import { USES } from '../scene/node.js';
import type { Scene } from '../scene/scene.js';
import type { Limits } from './batching.js';
import { countFrame } from './counts.js';
import { PIECE } from './layout.js';
import { Buffers, Scratch } from './memory/buffers.js';
import { TEXEL_BYTES } from './memory/filter-atlas.js';
import { ALIGNMENT, bindingLimit, COPY_DST, COPY_SRC, STORAGE, UPLOAD_USAGE } from './memory/flags.js';
import { ImageAtlas } from './memory/image-atlas.js';
import type { Page } from './memory/pages.js';
import { type PlacedPage, Resampler } from './memory/resampler.js';
import { Residents } from './memory/residents.js';
import { bytesPerPixel, type Framebuffer, Framebuffers, framebufferBytes, strideOf } from './output/framebuffers.js';
import type { Pipelines, Verdict } from './pipelines/pipelines.js';
import type { Profiler } from './profiler.js';
import { type Recorder, Submitter } from './recorder.js';
import { standbyVariants } from './stages/standby.js';
import { NO_STATS, type RendererStats } from './stats.js';
import { TaskEncoder } from './task-encoder.js';
import { allTasks, drawnBy, type PlannedPane, tasksFor } from './tasks.js';

/** Pictures may take this much whatever the budget, so that panes are not absurdly small. */
const MIN_FRAMEBUFFER_BYTES = 2 ** 20;
/** With less working memory than this, nothing is encoded, and ranges are short enough for one tile to fit. */
const SMALL_WORK_BYTES = 2 ** 22;
const [SHORT_RANGE, LONG_RANGE] = [8, 128];
/** A frame may fill this share of the atlas. One that filled it all would start it again whenever the view moved. */
const ATLAS_SHARE = 0.8;
const MAX_IMAGE_BIAS = 16;

export interface EngineOptions {
  readonly memoryBudget: number;
  readonly imageBudget: number;
  /** Loaded only for renderers that ask for timing. */
  readonly Profiler?: typeof Profiler;
  /** Has the shaders count their work, for the benchmark. */
  readonly counting?: boolean;
  /** Leaves to the GPU all that it can outline, for tests of that route. */
  readonly encodesAll?: boolean;
}

/** What an engine has to tell. */
export interface EngineEvents {
  onShortage(): void;
  onError(error: Error): void;
  /** A frame drew nothing, since a pipeline that it used has failed. */
  onLostFrame(): void;
}

/** How a frame's pixels are wanted. */
export interface Output {
  readonly encoding: number;
  readonly showTiles?: boolean;
  /** An earlier picture may be brought up to date. */
  readonly tracksDamage?: boolean;
  /** The canvas or the texture that it is for. Its last picture may be moved to follow a pan. */
  readonly target?: object;
  /** The host is to flatten all geometry, so that the pixels depend on no earlier frame. */
  readonly isStill?: boolean;
}

/** A frame that is planned, with all that it needs on the GPU. All that can be refused has been by now. */
export interface PlannedFrame {
  readonly scene: Scene;
  readonly settings: FrameSettings;
  readonly output: Output;
  readonly panes: readonly PlannedPane[];
  readonly look: Look;
  /** An earlier picture with much the same look, and how to bring it up to date unless all of it is drawn. */
  readonly found: Framebuffer | undefined;
  readonly update: Update | undefined;
  readonly imageBias: number;
  readonly fromTextures: readonly PlacedPage[];
}

/** Records what becomes of a pane's finished pixels. */
export type Finish = (recorder: Recorder, pane: Pane, framebuffer: GPUBuffer) => void;

/** Plans and records frames on one device, and holds what is kept there between them. */
export class Engine {
  readonly device: GPUDevice;
  readonly buffers: Buffers;
  readonly profiler: Profiler | undefined;
  /** A copy of a target's pixels, for presenting over them. */
  readonly under: Scratch;
  private readonly limits: Limits;
  private readonly residents: Residents;
  private readonly atlas: ImageAtlas;
  private readonly resampler: Resampler;
  private readonly framebuffers: Framebuffers;
  private readonly uploads: Scratch;
  private readonly staging: Scratch;
  private readonly submitter: Submitter;
  private readonly encoder: TaskEncoder;
  private readonly cache = new SceneCache();
  private readonly filterCache: FilterCache;
  private readonly scheduler: Scheduler;
  private readonly pool = new DrawPool();
  private counts = NO_STATS;
  /** The features, among `USES`, whose standby variants are compiled. Undefined before the first live frame. */
  private standby: number | undefined;
  /** On the pipelines of the last frame. */
  verdict: Verdict | undefined;

  constructor(
    readonly pipelines: Pipelines,
    readonly options: EngineOptions,
    private readonly events: EngineEvents,
  ) {
    const { device } = pipelines;
    const buffers = new Buffers(device, events.onShortage);
    const binding = bindingLimit(device);
    const share = (part: number): number => Math.min(options.memoryBudget * part, binding) & -ALIGNMENT;
    this.device = device;
    this.buffers = buffers;
    this.limits = { upload: share(1 / 8), outlines: share(1 / 8), work: share(3 / 4), binding };
    // The limits are in bytes, four to a word. Pieces may take half of the work buffer.
    this.scheduler = new Scheduler(
      Math.min(this.limits.work / 2 / PIECE.words, this.limits.outlines) / 4,
      options.encodesAll,
    );
    this.filterCache = new FilterCache(Math.min(share(1 / 4) / TEXEL_BYTES, MAX_KEPT_TEXELS));
    this.profiler = options.Profiler && new options.Profiler(device, buffers);
    this.residents = new Residents(device, buffers);
    this.atlas = new ImageAtlas(device, buffers, options.imageBudget);
    this.resampler = new Resampler(device, buffers, pipelines, events.onError);
    this.framebuffers = new Framebuffers(buffers, Math.max(share(1), MIN_FRAMEBUFFER_BYTES));
    this.under = new Scratch(buffers, 'under', STORAGE | COPY_SRC | COPY_DST, 0);
    this.uploads = new Scratch(buffers, 'uploads', UPLOAD_USAGE, this.limits.upload);
    this.staging = new Scratch(buffers, 'uploads', COPY_SRC | COPY_DST, this.limits.upload);
    this.submitter = new Submitter(device, this.uploads, this.staging);
    const { residents, atlas, profiler } = this;
    this.encoder = new TaskEncoder(
      { pipelines, buffers, residents, atlas, profiler, counting: Boolean(options.counting) },
      this.limits,
    );
  }

  get stats(): RendererStats {
    return {
      ...this.counts,
      dispatches: this.encoder.dispatches,
      bytes: this.buffers.bytes,
      workingBytes: this.uploads.bytes + this.encoder.workingBytes,
      ...(this.profiler?.times && { times: this.profiler.times }),
    };
  }

  /** Plans a frame, and uploads the paths, records and images that it lacks. */
  plan(scene: Scene, settings: FrameSettings, output: Output): PlannedFrame {
    const { limits, atlas, residents, scheduler, pool } = this;
    scene.refresh();
    const whole = panesOf(settings, this.framebuffers.limit / bytesPerPixel(output.encoding));
    // A still must not take the pixels of a view that is only nearly the same.
    const exactShift = output.isStill ? settings.view.slice(4) : [];
    const look = lookOf(scene, settings, output.encoding, Boolean(output.showTiles), ...exactShift);
    // The tint of `showTiles` stays with the tiles, so it cannot be moved.
    const target = output.showTiles ? undefined : output.target;
    const found = whole.length === 1 && output.tracksDamage ? this.framebuffers.find(look, target) : undefined;
    const update = found?.history.updateFor(scene, look, whole[0], scheduler.mosaicsFound);
    const windows = update?.windows;
    const filterCache = output.tracksDamage && !output.isStill ? this.filterCache : undefined;
    filterCache?.startFrame();
    const live = this.isLive(output) ? { scheduler, pool } : undefined;
    if (live) scheduler.startFrame(scene);
    pool.startFrame();
    const rangeLength = limits.work < SMALL_WORK_BYTES / 16 ? SHORT_RANGE : LONG_RANGE;
    const options = {
      cache: this.cache,
      filterCache,
      rangeLength,
      live,
      isPartial: Boolean(windows),
      background: settings.background,
    };
    const { panes, pages, imageBias } = this.planPanes(
      scene,
      whole,
      windows,
      options,
      found && windows ? found.imageBias : 0,
    );
    const ownTasks = panes.flatMap((pane) => pane.tasks);
    if (live) scheduler.endFrame(scene);
    if (!output.isStill) this.standBy(scene);
    residents.admit(allTasks(ownTasks).map(({ list }) => list));
    const fromTextures = atlas.admit(pages);
    this.encoder.dispatches = 0;
    this.encoder.reserve(ownTasks);
    this.encoder.keptFilters.reserve(this.filterCache.texels);
    this.buffers.age();
    this.counts = countFrame(panes, residents);
    return { scene, settings, output, panes, look, found, update, imageBias, fromTextures };
  }

  /** Records a planned frame. `framebufferFor` gives each pane a buffer of some bytes to be drawn in. */
  encode(frame: PlannedFrame, recorder: Recorder, framebufferFor: (bytes: number) => GPUBuffer, finish: Finish): void {
    const { encoding, showTiles } = frame.output;
    this.resampler.fill(frame.fromTextures, this.atlas.texture, recorder, this.submitter);
    for (const { pane, tasks } of frame.panes) {
      const framebuffer = framebufferFor(framebufferBytes(pane, encoding));
      this.encoder.encode(
        tasks,
        { framebuffer, stride: strideOf(pane), encoding, showTiles, background: frame.settings.background },
        recorder,
      );
      finish(recorder, pane, framebuffer);
    }
    this.verdict = this.pipelines.takeVerdict();
    this.verdict?.then((error) => {
      if (!error) return;
      // Later frames may have built on the lost one.
      this.framebuffers.forget();
      this.filterCache.clear();
      this.events.onLostFrame();
    });
  }

  /** Draws a planned frame in a kept picture, and submits it. */
  submit(frame: PlannedFrame, target: object, finish: Finish): void {
    const { scene, panes, look, update, output } = frame;
    const framebuffer = this.framebuffers.take(
      frame.found,
      target,
      framebufferBytes(panes[0].pane, frame.output.encoding),
    );
    if (update && (update.shift.x !== 0 || update.shift.y !== 0))
      this.framebuffers.shift(framebuffer, update.shift, panes[0].pane, output.encoding, this.submitter.encoder);
    this.encode(frame, this.submitter, () => framebuffer.buffer, finish);
    framebuffer.imageBias = frame.imageBias;
    if (panes.length === 1 && output.tracksDamage)
      framebuffer.history.remember(scene, look, update, panes[0].tasks.map(drawnBy), this.scheduler.mosaicsFound);
    this.submitter.submit();
  }

  destroy(): void {
    this.profiler?.destroy();
    this.buffers.destroy();
  }

  /** Plans some windows of each pane, or all of it. While the images that show do not fit, it coarsens them and starts again. */
  private planPanes(
    scene: Scene,
    whole: readonly Pane[],
    windows: readonly Rect[] | undefined,
    given: PlanOptions,
    firstBias: number,
  ): { panes: PlannedPane[]; pages: Page[]; imageBias: number } {
    const room = Math.floor(ATLAS_SHARE * this.atlas.capacity);
    for (let imageBias = firstBias; ; imageBias++) {
      const options = { ...given, imageBias };
      const panes = whole.map((pane) => {
        const listFor = (window: Rect) => planScene(scene, pane.view, pane.space, window, options);
        return {
          pane,
          tasks: (windows ?? [pane.space.pane]).flatMap((window) => tasksFor(window, listFor, options, this.limits)),
        };
      });
      const withImages = allTasks(panes.flatMap(({ tasks }) => tasks)).filter(({ batches }) =>
        batches.some(({ features }) => features.IMAGES),
      );
      const pages = ImageAtlas.pagesFor(
        withImages.flatMap(({ list }) =>
          list.draws.flatMap(({ shading }) => (shading?.kind === IMAGE ? [shading] : [])),
        ),
      );
      if (pages.length <= room) return { panes, pages, imageBias };
      if (imageBias === MAX_IMAGE_BIAS)
        throw new RangeError(`The frame shows ${pages.length} images, and imageBudget has room for ${room}`);
    }
  }

  /** A frame that brings a feature compiles all that later views and edits may need for it, even if it is out of view. */
  private standBy({ uses }: Scene): void {
    const wanted = (this.standby ?? 0) | (uses & (USES.SEAMS | USES.FILTERS));
    if (wanted !== this.standby) this.pipelines.require(standbyVariants(wanted, Boolean(this.options.counting)));
    this.standby = wanted;
  }

  /** With too little memory for encoded paths, or for a still, the host flattens everything. */
  private isLive({ isStill }: Output): boolean {
    return Boolean(this.options.encodesAll) || !(isStill || this.limits.work < SMALL_WORK_BYTES);
  }
}
