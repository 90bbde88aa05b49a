import { checkFrame, type SizedOptions } from '../frame/options.js';
import { show } from '../geometry/check.js';
import { Engine, type EngineOptions } from '../gpu/engine.js';
import { RENDER_ATTACHMENT, TEXTURE_COPY_DST } from '../gpu/flags.js';
import { ENCODINGS } from '../gpu/layout.js';
import { type Frame, PreparedFrames, type PrepareOptions } from '../gpu/prepared.js';
import type { RendererStats } from '../gpu/stats.js';
import { drawToPixels } from '../gpu/to-pixels.js';
import { checkTargetTexture, copyEncodingFor, drawToTexture } from '../gpu/to-texture.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import { type Canvas, Canvases } from './canvases.js';
import { requestOwnDevice } from './device.js';
import type { Renderer, RendererOptions, RenderTarget, TargetOptions } from './types.js';

/** Milliseconds before each try for a new device. A GPU process can take a moment to come back. */
const RECOVERY_DELAYS = [0, 100, 500, 2000, 5000];

/** That of a canvas in a browser, and of `renderToPixels` elsewhere. */
function likelyEncoding(): number {
  const format = globalThis.navigator?.gpu?.getPreferredCanvasFormat();
  return format ? copyEncodingFor(format) : ENCODINGS.STRAIGHT;
}

export type GpuRendererOptions = RendererOptions & EngineOptions;

/** The WebGPU renderer: it sorts out targets, and looks after the device. */
export class GpuRenderer implements Renderer {
  readonly backend = 'gpu';
  engine: Engine;
  private prepared: PreparedFrames;
  private readonly canvases = new Canvases((scene, canvas, options) => this.render(scene, canvas, options));
  private readonly configured = new WeakMap<GPUCanvasContext, GPUCanvasConfiguration>();
  private recovery: Promise<void> | undefined;
  /** Why nothing more can be drawn. */
  private failure: string | undefined;

  private constructor(
    device: GPUDevice,
    private readonly options: GpuRendererOptions,
  ) {
    this.engine = new Engine(device, options);
    this.prepared = new PreparedFrames(this.engine);
    this.watch();
  }

  static async create(device: GPUDevice, options: GpuRendererOptions): Promise<GpuRenderer> {
    const renderer = new GpuRenderer(device, options);
    try {
      await renderer.engine.pipelines.warmUp(likelyEncoding());
    } catch (error) {
      renderer.destroy();
      throw error;
    }
    return renderer;
  }

  get device(): GPUDevice {
    return this.engine.device;
  }

  get stats(): RendererStats {
    return this.engine.stats;
  }

  render(scene: Scene, target: RenderTarget, options: TargetOptions = {}): void {
    if (this.failure) throw new Error(this.failure);
    const isObject = typeof target === 'object' && target !== null;
    if (isObject && 'createView' in target) this.renderToTexture(scene, target, options);
    else if (isObject && 'getCurrentTexture' in target) this.renderToCanvas(scene, target.canvas, options);
    else if (isObject && 'getContext' in target) this.renderToCanvas(scene, target, options);
    else throw new TypeError(`The target must be a canvas, a GPUCanvasContext or a GPUTexture, got ${show(target)}`);
  }

  async renderToPixels(scene: Scene, options: SizedOptions): Promise<Pixels> {
    const settings = checkFrame(scene, options, this.options.tolerance);
    for (let tries = 0; ; tries++) {
      if (this.recovery) await this.recovery;
      if (this.failure) throw new Error(this.failure);
      const { engine } = this;
      try {
        return await drawToPixels(engine, scene, settings);
      } catch (error) {
        if (error instanceof RangeError || error instanceof TypeError) throw error;
        // A read-back can fail a moment before the loss of its device is announced.
        await Promise.race([engine.device.lost, new Promise((resolve) => setTimeout(resolve, 200))]);
        if (tries > 0 || (engine === this.engine && !this.recovery && !this.failure)) throw error;
      }
    }
  }

  prepare(encoder: GPUCommandEncoder, scene: Scene, options: PrepareOptions): Frame {
    this.checkDevice();
    return this.prepared.prepare(encoder, scene, checkFrame(scene, options, this.options.tolerance), options);
  }

  destroy(): void {
    this.failure = 'The renderer has been destroyed';
    this.canvases.destroy();
    this.prepared.forget();
    this.engine.destroy();
    if (!this.options.device) this.device.destroy();
  }

  private checkDevice(): void {
    if (this.failure) throw new Error(this.failure);
    if (this.recovery)
      throw new Error('The GPU device was lost, with its textures and encoders. The renderer is requesting a new one');
  }

  private renderToTexture(scene: Scene, texture: GPUTexture, options: TargetOptions): void {
    this.checkDevice();
    checkTargetTexture(texture);
    const { width, height, format, usage, sampleCount } = texture;
    const settings = checkFrame(scene, { ...options, width, height }, this.options.tolerance);
    const target = { format, usage, sampleCount, keeps: !settings.background, texture: (): GPUTexture => texture };
    drawToTexture(this.engine, scene, settings, target, Boolean(options.showTiles));
  }

  private renderToCanvas(scene: Scene, canvas: Canvas, options: TargetOptions): void {
    const frame = this.canvases.frameFor(canvas, options, this.device.limits.maxTextureDimension2D);
    const settings = checkFrame(scene, { ...options, width: 1, height: 1, ...frame }, this.options.tolerance);
    if (frame && !this.recovery) {
      const context = canvas.getContext('webgpu') as GPUCanvasContext | null;
      if (!context) throw new Error("The canvas already has another kind of context, such as '2d'");
      const { format, usage = RENDER_ATTACHMENT } = this.configure(context);
      const texture = (): GPUTexture => {
        frame.resize();
        return context.getCurrentTexture();
      };
      drawToTexture(
        this.engine,
        scene,
        settings,
        { format, usage, sampleCount: 1, keeps: false, texture },
        Boolean(options.showTiles),
      );
    }
    this.canvases.remember(canvas, scene, options);
  }

  /** Keeps the caller's own configuration if it is for this device. */
  private configure(context: GPUCanvasContext): GPUCanvasConfiguration {
    const { device } = this;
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
    this.device.lost.then((info) => (held instanceof WeakRef ? held.deref() : held)?.onLost(info));
  }

  private onLost(info: GPUDeviceLostInfo): void {
    if (this.failure) return;
    this.prepared.forget();
    this.engine.destroy();
    if (this.options.device) {
      this.failure = `The GPU device was lost (${info.message || info.reason}). Create a renderer on a new device; scenes can be reused`;
    } else this.recovery = this.recover();
    this.options.onDeviceLost?.(info);
    // A canvas whose scene has since passed a limit fails here, as an unhandled rejection.
    this.recovery?.then(() => this.failure ?? this.canvases.redrawAll());
  }

  private async recover(): Promise<void> {
    let lastError: unknown;
    for (const delay of RECOVERY_DELAYS) {
      await new Promise((resolve) => setTimeout(resolve, delay));
      if (this.failure) break;
      try {
        const device = await requestOwnDevice(Boolean(this.options.timing));
        if (this.failure) device.destroy();
        else {
          this.engine = new Engine(device, this.options);
          this.prepared = new PreparedFrames(this.engine);
          this.watch();
        }
        this.recovery = undefined;
        return;
      } catch (error) {
        lastError = error;
      }
    }
    this.failure ??= `The GPU device was lost and could not be replaced. ${lastError}`;
    this.recovery = undefined;
  }
}
