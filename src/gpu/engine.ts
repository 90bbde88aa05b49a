import { FRAME_BUDGET, TraceBudget } from '../frame/budget.js';
import type { FrameSettings } from '../frame/options.js';
import { type Pane, panesOf } from '../frame/panes.js';
import { type PlanOptions, planScene } from '../frame/planner.js';
import { IMAGE } from '../frame/shading.js';
import { TILE, toTiles } from '../frame/tiles.js';
import { areaOf, type Rect } from '../geometry/rect.js';
import type { Scene } from '../scene/scene.js';
import { Atlas } from './atlas.js';
import type { Limits } from './batching.js';
import { Buffers, Scratch } from './buffers.js';
import { ALIGNMENT, bindingLimit, COPY_DST, COPY_SRC, STORAGE, UPLOAD_USAGE } from './flags.js';
import { ENCODINGS, PIECE } from './layout.js';
import type { Page } from './pages.js';
import { type Look, lookOf, type Picture, Pictures, pictureBytes, strideOf } from './pictures.js';
import type { Pipelines, Verdict } from './pipelines.js';
import type { Profiler } from './profiler.js';
import { type Recorder, Submitter } from './recorder.js';
import { type PlacedPage, Resampler } from './resampler.js';
import { Residents } from './residents.js';
import { allTasks, schedule, type Task } from './schedule.js';
import { standbyVariants } from './standby.js';
import { NO_STATS, type RendererStats } from './stats.js';
import { TaskEncoder } from './task-encoder.js';

/** Pictures may take this much whatever the budget, so that panes are not absurdly small. */
const MIN_PICTURE_BYTES = 2 ** 20;
/** With less working memory than this, nothing is sketched, and spans are short enough for one tile to fit. */
const SMALL_WORK_BYTES = 2 ** 22;
const [SHORT_SPAN, LONG_SPAN] = [8, 128];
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
  readonly sketchesAll?: boolean;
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
  /** The host is to trace all geometry, so that the pixels depend on no earlier frame. */
  readonly isStill?: boolean;
}

/** A frame that is planned, with all that it needs on the GPU. All that can be refused has been by now. */
export interface Job {
  readonly scene: Scene;
  readonly settings: FrameSettings;
  readonly output: Output;
  readonly panes: readonly { readonly pane: Pane; readonly tasks: readonly Task[] }[];
  readonly look: Look;
  /** The earlier picture whose damage alone is drawn. */
  readonly damaged: Picture | undefined;
  readonly found: Picture | undefined;
  readonly imageBias: number;
  readonly fromTextures: readonly PlacedPage[];
}

/** Records what becomes of a pane's finished pixels. */
export type Finish = (recorder: Recorder, pane: Pane, picture: GPUBuffer) => void;

/** Plans and records frames on one device, and holds what is kept there between them. */
export class Engine {
  readonly device: GPUDevice;
  readonly buffers: Buffers;
  readonly profiler: Profiler | undefined;
  /** A copy of a target's pixels, for presenting over them. */
  readonly under: Scratch;
  private readonly limits: Limits;
  private readonly residents: Residents;
  private readonly atlas: Atlas;
  private readonly resampler: Resampler;
  private readonly pictures: Pictures;
  private readonly uploads: Scratch;
  private readonly submitter: Submitter;
  private readonly encoder: TaskEncoder;
  /** For each scene that has been drawn, whether its last frame brought more new geometry than the host can trace. */
  private readonly animating = new WeakMap<Scene, boolean>();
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
    this.profiler = options.Profiler && new options.Profiler(device, buffers);
    this.residents = new Residents(device, buffers);
    this.atlas = new Atlas(device, buffers, options.imageBudget);
    this.resampler = new Resampler(device, buffers, pipelines, events.onError);
    this.pictures = new Pictures(buffers, Math.max(share(1), MIN_PICTURE_BYTES));
    this.under = new Scratch(buffers, 'under', STORAGE | COPY_SRC | COPY_DST, 0);
    this.uploads = new Scratch(buffers, 'uploads', UPLOAD_USAGE, this.limits.upload);
    this.submitter = new Submitter(device, this.uploads);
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

  /** Plans a frame, and uploads the meshes, marks and images that it lacks. */
  plan(scene: Scene, settings: FrameSettings, output: Output): Job {
    const { limits, atlas, residents } = this;
    scene.refresh();
    const whole = panesOf(settings, this.pictures.limit / (output.encoding === ENCODINGS.WIDE ? 8 : 4));
    const look = lookOf(scene, settings, output.encoding, output.showTiles);
    const found = whole.length === 1 && output.tracksDamage ? this.pictures.find(look) : undefined;
    const windows = found?.damage(scene, whole[0]);
    const budget = this.budgetFor(scene, output);
    let imageBias = found && windows ? found.imageBias : 0;
    let panes: Job['panes'];
    let tasks: Task[];
    let pages: Page[];
    for (; ; imageBias++) {
      const options: PlanOptions = {
        spanLength: limits.work < SMALL_WORK_BYTES / 16 ? SHORT_SPAN : LONG_SPAN,
        budget,
        isPartial: Boolean(windows),
        imageBias,
      };
      panes = whole.map((pane) => {
        const planFor = (window: Rect) => planScene(scene, pane.view, pane.space, window, options);
        return {
          pane,
          tasks: (windows ?? [pane.space.pane]).flatMap((window) => schedule(window, planFor, options, limits)),
        };
      });
      tasks = allTasks(panes.flatMap((pane) => pane.tasks));
      const images = tasks.flatMap(({ plan, batches }) =>
        batches.some(({ features }) => features.IMAGES) ? plan.draws : [],
      );
      pages = Atlas.pagesFor(images.flatMap(({ shading }) => (shading?.kind === IMAGE ? [shading] : [])));
      if (pages.length <= ATLAS_SHARE * atlas.capacity) break;
      if (imageBias === MAX_IMAGE_BIAS)
        throw new RangeError(
          `The frame shows ${pages.length} images, and imageBudget has room for ${Math.floor(ATLAS_SHARE * atlas.capacity)}`,
        );
    }
    if (!output.isStill) this.standBy(scene);
    residents.uploadedSegments = residents.uploadedMarks = this.encoder.dispatches = 0;
    residents.admit(tasks);
    const fromTextures = atlas.admit(pages);
    this.encoder.reserve(panes.flatMap((pane) => pane.tasks));
    this.buffers.age();
    if (budget) this.animating.set(scene, budget.arrived > FRAME_BUDGET && this.animating.has(scene));
    this.count(panes, tasks);
    return { scene, settings, output, panes, look, found, damaged: windows && found, imageBias, fromTextures };
  }

  /** Records a job. `pictureFor` gives each pane a buffer of some bytes to be drawn in. */
  encode(job: Job, recorder: Recorder, pictureFor: (bytes: number) => GPUBuffer, finish: Finish): void {
    const { encoding, showTiles } = job.output;
    this.resampler.fill(job.fromTextures, this.atlas.texture, recorder, this.submitter);
    for (const { pane, tasks } of job.panes) {
      const picture = pictureFor(pictureBytes(pane, encoding));
      this.encoder.encode(
        tasks,
        { picture, stride: strideOf(pane), encoding, showTiles, background: job.settings.background },
        recorder,
      );
      finish(recorder, pane, picture);
    }
    this.verdict = this.pipelines.takeVerdict();
    this.verdict?.then((error) => {
      if (!error) return;
      // Later frames may have built on the lost one.
      this.pictures.forget();
      this.events.onLostFrame();
    });
  }

  /** Draws a job in a kept picture, and submits it. */
  submit(job: Job, target: object, finish: Finish): void {
    const { scene, panes, look } = job;
    const picture = this.pictures.take(job.found, target, pictureBytes(panes[0].pane, job.output.encoding));
    this.encode(job, this.submitter, () => picture.buffer, finish);
    picture.imageBias = job.imageBias;
    if (panes.length === 1 && job.output.tracksDamage) picture.remember(scene, look, panes[0].tasks, !job.damaged);
    this.submitter.submit();
  }

  destroy(): void {
    this.profiler?.destroy();
    this.buffers.destroy();
  }

  /** A frame that brings a feature compiles all that later views and edits may need for it, even if it is out of view. */
  private standBy({ uses }: Scene): void {
    const wanted = (this.standby ?? 0) | uses;
    if (wanted !== this.standby) this.pipelines.require(standbyVariants(wanted, Boolean(this.options.counting)));
    this.standby = wanted;
  }

  private budgetFor(scene: Scene, { isStill }: Output): TraceBudget | undefined {
    const { work, outlines } = this.limits;
    // The limits are in bytes, four to a word. Pieces may take half of the work buffer.
    const maxLoad = Math.min(work / 2 / PIECE.words, outlines) / 4;
    if (this.options.sketchesAll) return new TraceBudget(0, true, maxLoad);
    if (isStill || work < SMALL_WORK_BYTES) return undefined;
    const isAnimating = this.animating.get(scene);
    // A first frame has nothing to keep up with, and most of what it shows will stay.
    return new TraceBudget(isAnimating === undefined ? Infinity : FRAME_BUDGET, Boolean(isAnimating), maxLoad);
  }

  private count(panes: Job['panes'], tasks: readonly Task[]): void {
    const tilesIn = (window: Rect): number => areaOf(toTiles(window)) / (TILE * TILE);
    const counts = {
      ...NO_STATS,
      uploadedSegments: this.residents.uploadedSegments,
      uploadedShapes: this.residents.uploadedMarks,
    };
    for (const { pane, tasks: own } of panes) {
      counts.pictureTiles += tilesIn(pane.space.pane);
      for (const { plan } of own) counts.redrawnTiles += tilesIn(plan.window);
    }
    for (const { plan, batches } of tasks) {
      counts.batches += batches.length;
      for (const batch of batches) counts.tiles += batch.tileCount;
      for (const { span, mesh, sketch } of plan.draws) {
        counts.shapes += span ? span.shown : mesh || sketch ? 1 : 0;
        counts.segments += span?.segments ?? mesh?.segmentCount ?? sketch?.segments ?? 0;
        counts.sketchedShapes += span?.lines ?? (sketch ? 1 : 0);
        counts.uploadedSegments += sketch?.segments ?? 0;
        if (sketch || mesh) counts.uploadedShapes++;
      }
    }
    this.counts = counts;
  }
}
