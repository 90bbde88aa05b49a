// The `Renderer` that users hold when there is WebGPU.
import { show } from '../base/check.js';
import { Engine, type EngineOptions } from '../gpu/engine.js';
import type { Shortage } from '../gpu/memory/buffers.js';
import { RENDER_ATTACHMENT, TEXTURE_COPY_DST } from '../gpu/memory/flags.js';
import { type Frame, PreparedFrames, type PrepareOptions } from '../gpu/output/prepared.js';
import { drawToPixels } from '../gpu/output/to-pixels.js';
import { checkTargetTexture, drawToTexture } from '../gpu/output/to-texture.js';
import { PipelineError, Pipelines } from '../gpu/pipelines/pipelines.js';
import type { PassFormat } from '../gpu/pipelines/variants.js';
import { checkPassFormat, presentVariants } from '../gpu/stages/present.js';
import { plainVariants, standbyVariants } from '../gpu/stages/standby.js';
import type { RendererStats } from '../gpu/stats.js';
import { waitOn } from '../gpu/waiting.js';
import { checkFrame, type SizedOptions } from '../plan/options.js';
import type { Pixels } from '../scene/bitmap.js';
import { USES } from '../scene/node.js';
import type { Scene } from '../scene/scene.js';
import { type Canvas, Canvases } from './canvases.js';
import { requestOwnDevice } from './device.js';
import { FormerGpu } from './former-gpu.js';
import type { Renderer, RendererOptions, RenderTarget, TargetOptions } from './types.js';

/** Milliseconds before each try for a new device. A GPU process can take a moment to come back. */
const RECOVERY_DELAYS = [0, 100, 500, 2000, 5000];

export const MIN_MEMORY_BUDGET = 16 * 2 ** 10;

export type GpuRendererOptions = RendererOptions & EngineOptions;

/** The WebGPU renderer: it sorts out targets, and looks after the device. */
export class GpuRenderer implements Renderer {
  engine!: Engine;
  private prepared!: PreparedFrames;
  private readonly canvases = new Canvases((scene, canvas, options) => this.render(scene, canvas, options));
  private readonly configured = new WeakMap<GPUCanvasContext, GPUCanvasConfiguration>();
  private recovery: Promise<void> | undefined;
  /** Why nothing more can be drawn. */
  private failure: string | undefined;
  /** What draws once the GPU is gone for good. */
  private fallback: Renderer | undefined;
  private readonly usedCanvases = new WeakSet<Canvas>();
  /** These shrink when the GPU runs out of memory. */
  private budgets: Pick<EngineOptions, 'memoryBudget' | 'imageBudget'>;
  private readBytes = Infinity;
  private reading = 0;
  private restart: (() => void) | undefined;
  /** For each engine that ran out of memory, whether the next has less to ask for. */
  private readonly eased = new WeakMap<Engine, boolean>();

  private constructor(
    pipelines: Pipelines,
    private readonly options: GpuRendererOptions,
  ) {
    this.budgets = { memoryBudget: options.memoryBudget, imageBudget: options.imageBudget };
    this.start(pipelines);
    this.watch();
  }

  static async create(device: GPUDevice, options: GpuRendererOptions): Promise<GpuRenderer> {
    const pipelines = new Pipelines(device);
    const counting = Boolean(options.counting);
    // A browser draws live frames, whose shaders compile side by side here. Elsewhere a first frame is mostly a still.
    const isLive = Boolean(globalThis.navigator?.gpu);
    const standby = isLive ? pipelines.compile(standbyVariants(0, counting)) : undefined;
    const [plain] = await Promise.allSettled([pipelines.compile(plainVariants(counting, !isLive)), standby]);
    // A standby variant that has failed is tried again by the first live frame, and is reported then.
    if (plain.status === 'fulfilled') return new GpuRenderer(pipelines, options);
    if (!options.device) device.destroy();
    throw plain.reason;
  }

  get backend(): 'gpu' | 'cpu' {
    return this.fallback ? 'cpu' : 'gpu';
  }

  get device(): GPUDevice | undefined {
    return this.fallback ? undefined : this.engine.device;
  }

  get stats(): RendererStats {
    return (this.fallback ?? this.engine).stats;
  }

  render(scene: Scene, target: RenderTarget, options: TargetOptions = {}): void {
    if (this.failure) throw new Error(this.failure);
    const isObject = typeof target === 'object' && target !== null;
    if (this.fallback)
      this.fallback.render(scene, isObject && 'getCurrentTexture' in target ? target.canvas : target, options);
    else if (isObject && 'createView' in target) this.renderToTexture(scene, target, options);
    else if (isObject && 'getCurrentTexture' in target) this.renderToCanvas(scene, target.canvas, options);
    else if (isObject && 'getContext' in target) this.renderToCanvas(scene, target, options);
    else throw new TypeError(`The target must be a canvas, a GPUCanvasContext or a GPUTexture, got ${show(target)}`);
  }

  async renderToPixels(scene: Scene, options: SizedOptions): Promise<Pixels> {
    const settings = checkFrame(scene, options, this.options.tolerance);
    for (let hasWaited = false; ; ) {
      if (this.recovery) await this.recovery;
      if (this.failure) throw new Error(this.failure);
      if (this.fallback) return this.fallback.renderToPixels(scene, options);
      const engine = this.ready();
      this.reading++;
      try {
        return await drawToPixels(engine, scene, settings, this.outputFor({}).tracksDamage, this.readBytes);
      } catch (error) {
        if (this.eased.get(engine)) continue;
        if (error instanceof PipelineError) {
          if (!this.options.fallback) throw error;
          await this.recovery;
          if (this.fallback) continue;
          throw error;
        }
        if (error instanceof RangeError || error instanceof TypeError || this.eased.has(engine)) throw error;
        // A read-back can fail a moment before the loss of its device is announced.
        await Promise.race([engine.device.lost, new Promise((resolve) => setTimeout(resolve, 200))]);
        if (hasWaited || (engine === this.engine && !this.recovery && !this.failure)) throw error;
        hasWaited = true;
      } finally {
        this.reading--;
      }
    }
  }

  prepare(encoder: GPUCommandEncoder, scene: Scene, options: PrepareOptions): Frame {
    if (this.fallback) return this.fallback.prepare(encoder, scene, options);
    this.checkDevice();
    this.ready();
    return this.prepared.prepare(encoder, scene, checkFrame(scene, options, this.options.tolerance), options);
  }

  async warmUp(...passes: PassFormat[]): Promise<void> {
    const counting = Boolean(this.options.counting);
    const variants = [
      ...standbyVariants(USES.SEAMS | USES.FILTERS, counting),
      ...presentVariants(passes.map(checkPassFormat)),
    ];
    for (;;) {
      if (this.recovery) await this.recovery;
      if (this.failure) throw new Error(this.failure);
      if (this.fallback) return;
      const { pipelines, device } = this.engine;
      await waitOn(device, pipelines.compile(variants));
      // A device that was lost meanwhile has left a replacement with only some of them.
      if (!this.recovery && this.engine.pipelines === pipelines) return;
    }
  }

  destroy(): void {
    this.failure = 'The renderer has been destroyed';
    this.canvases.destroy();
    this.fallback?.destroy();
    this.prepared.forget();
    this.engine.destroy();
    if (!this.options.device) this.engine.device.destroy();
  }

  private start(pipelines: Pipelines): void {
    // A borrowed device may outlive many renderers, and its error scopes must not keep them.
    const held = new WeakRef(this);
    const engine: Engine = new Engine(
      pipelines,
      { ...this.options, ...this.budgets },
      {
        onShortage: () => held.deref()?.onShortage(engine),
        onError: (error) => held.deref()?.report(error),
        onLostFrame: () => held.deref()?.onLostFrame(engine),
      },
    );
    pipelines.reportTo((error) => held.deref()?.report(error));
    this.engine = engine;
    this.prepared = new PreparedFrames(engine);
  }

  private report(error: Error): void {
    if (!this.failure) (this.options.onError ?? console.error)(error);
  }

  /** A buffer that failed stays invalid, so everything on the device is made again, within smaller budgets. */
  private onShortage(engine: Engine): void {
    if (engine !== this.engine || this.failure || this.recovery) return;
    const { purpose, bytes, message, limitedBy } = engine.buffers.shortage as Shortage;
    const { memoryBudget, imageBudget } = this.budgets;
    const smaller = (budget: number, least: number): number => Math.max(Math.min(budget, bytes) / 2, least);
    let isEased = bytes > 2 ** 20;
    if (limitedBy === 'readBytes') this.readBytes = smaller(this.readBytes, 1);
    else if (limitedBy === 'imageBudget') this.budgets = { memoryBudget, imageBudget: smaller(imageBudget, 2 ** 20) };
    else if (limitedBy === 'memoryBudget') {
      this.budgets = { memoryBudget: smaller(memoryBudget, MIN_MEMORY_BUDGET), imageBudget };
      isEased = this.budgets.memoryBudget < memoryBudget;
    } else isEased = false;
    this.prepared.forget();
    engine.destroy();
    // Started on demand, since the allocations of a new engine might fail in turn without end.
    this.restart = () => this.start(engine.pipelines);
    this.eased.set(engine, isEased);
    if (this.reading === 0 || !isEased) {
      const outcome = isEased
        ? 'The renderer goes on with less memory'
        : 'The frame was lost, and the next will try again';
      this.report(new Error(`The GPU could not give ${bytes} bytes for ${purpose}. ${outcome}. ${message}`));
    }
    if (isEased) this.canvases.redrawAll();
  }

  /** A device that cannot compile a shader would lose every such frame, so the CPU takes over if it may. */
  private onLostFrame(engine: Engine): void {
    if (engine !== this.engine || !this.options.fallback || this.fallback || this.failure || this.recovery) return;
    this.recovery = this.fallBack(engine.device).then((hasFallen) => {
      this.recovery = undefined;
      if (hasFallen) this.redraw();
    });
  }

  /** Returns whether the CPU path has taken over. `device` is the one in use, if that still works. */
  private async fallBack(device?: GPUDevice): Promise<boolean> {
    const cpu = await import('./cpu-renderer.js').catch(() => undefined);
    if (!cpu || this.failure) return false;
    this.prepared.forget();
    this.engine.destroy();
    this.fallback = new cpu.CpuRenderer(this.options, new FormerGpu(this.usedCanvases, device));
    return true;
  }

  /** Draws each canvas's last frame with whatever has replaced the old engine. */
  private redraw(): void {
    this.canvases.redrawAll();
    // The fallback keeps track of them from here on.
    if (this.fallback) this.canvases.destroy();
  }

  /** The engine to draw with. */
  private ready(): Engine {
    const { restart } = this;
    this.restart = undefined;
    restart?.();
    return this.engine;
  }

  private checkDevice(): void {
    if (this.failure) throw new Error(this.failure);
    if (this.recovery)
      throw new Error('The GPU device was lost, with its textures and encoders. The renderer is requesting a new one');
  }

  private renderToTexture(scene: Scene, texture: GPUTexture, options: TargetOptions): void {
    this.checkDevice();
    checkTargetTexture(texture);
    const { format, usage, sampleCount } = texture;
    const settings = checkFrame(scene, options, this.options.tolerance, texture);
    const target = {
      identity: texture,
      format,
      usage,
      sampleCount,
      keeps: !settings.background,
      texture: (): GPUTexture => texture,
    };
    drawToTexture(this.ready(), scene, settings, target, this.outputFor(options));
  }

  private renderToCanvas(scene: Scene, canvas: Canvas, options: TargetOptions): void {
    const frame = this.canvases.frameFor(canvas, options, this.engine.device.limits.maxTextureDimension2D);
    const settings = checkFrame(scene, options, this.options.tolerance, frame ?? { width: 1, height: 1 });
    if (frame && !this.recovery) {
      const context = canvas.getContext('webgpu') as GPUCanvasContext | null;
      if (!context) throw new Error("The canvas already has another kind of context, such as '2d'");
      const { format, usage = RENDER_ATTACHMENT } = this.configure(context);
      const texture = (): GPUTexture => {
        frame.resize();
        return context.getCurrentTexture();
      };
      drawToTexture(
        this.ready(),
        scene,
        settings,
        { identity: canvas, format, usage, sampleCount: 1, keeps: false, texture },
        this.outputFor(options),
      );
      this.usedCanvases.add(canvas);
    }
    this.canvases.remember(canvas, scene, options);
  }

  private outputFor({ showTiles, damage = this.options.damage ?? true }: TargetOptions): {
    showTiles?: boolean;
    tracksDamage: boolean;
  } {
    return { showTiles, tracksDamage: damage };
  }

  /** Keeps the caller's own configuration if it is for this device. */
  private configure(context: GPUCanvasContext): GPUCanvasConfiguration {
    const { device } = this.engine;
    // Older browsers cannot be asked.
    const current = context.getConfiguration ? context.getConfiguration() : this.configured.get(context);
    if (current?.device === device) return current;
    const usage = (current?.usage ?? 0) | RENDER_ATTACHMENT | TEXTURE_COPY_DST;
    const configuration = {
      format: navigator.gpu.getPreferredCanvasFormat(),
      alphaMode: 'premultiplied' as const,
      ...current,
      usage,
      device,
    };
    context.configure(configuration);
    this.configured.set(context, configuration);
    return configuration;
  }

  private watch(): void {
    // A borrowed device may outlive many renderers, so it holds each only weakly.
    const held = this.options.device ? new WeakRef(this) : this;
    this.engine.device.lost.then((info) => (held instanceof WeakRef ? held.deref() : held)?.onLost(info));
  }

  private onLost(info: GPUDeviceLostInfo): void {
    if (this.failure || this.fallback) return;
    this.prepared.forget();
    this.engine.destroy();
    if (this.options.device) {
      this.failure = `The GPU device was lost (${info.message || info.reason}). Create a renderer on a new device; scenes can be reused`;
    } else this.recovery = this.recover();
    this.options.onDeviceLost?.(info);
    // A canvas whose scene has since passed a limit fails here, as an unhandled rejection.
    this.recovery?.then(() => {
      if (this.failure) return;
      if (!this.fallback) this.options.onDeviceRestored?.(this.engine.device);
      this.redraw();
    });
  }

  private async recover(): Promise<void> {
    let lastError: unknown;
    for (const delay of RECOVERY_DELAYS) {
      await new Promise((resolve) => setTimeout(resolve, delay));
      if (this.failure) break;
      try {
        const device = await requestOwnDevice(Boolean(this.options.timing));
        const pipelines = new Pipelines(device);
        // One that fails is tried again by the frame that needs it, and is reported then.
        await pipelines.compile(this.engine.pipelines.variants).catch(() => {});
        if (this.failure) device.destroy();
        else {
          this.restart = undefined;
          this.start(pipelines);
          this.watch();
        }
        this.recovery = undefined;
        return;
      } catch (error) {
        lastError = error;
      }
    }
    const error = new Error(`The GPU device was lost and could not be replaced. ${lastError}`);
    if (!(this.options.fallback && (await this.fallBack()))) {
      this.report(error);
      this.failure ??= error.message;
    }
    this.recovery = undefined;
  }
}
