// The renderer that `fallback: 'cpu'` gives.
import { renderToPixels } from '../cpu/render.js';
import { NO_STATS, type RendererStats } from '../gpu/stats.js';
import { checkFrame, type SizedOptions } from '../plan/options.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import { Canvases } from './canvases.js';
import type { FormerGpu } from './former-gpu.js';
import type { Renderer, RenderTarget, TargetOptions } from './types.js';

/** The largest 2D canvas that every browser allows. */
const MAX_CANVAS_SIDE = 16_384;

/** Stands in for the GPU renderer on canvases, where there is no WebGPU. */
export class CpuRenderer implements Renderer {
  readonly backend = 'cpu';
  readonly device = undefined;
  /** Nothing is on a GPU. */
  readonly stats: RendererStats = NO_STATS;
  private readonly canvases = new Canvases((scene, canvas, options) => this.render(scene, canvas, options));
  private isDestroyed = false;

  /** `former` is there if the renderer started on a GPU. */
  constructor(
    private readonly tolerance: number | undefined,
    private readonly former?: FormerGpu,
  ) {}

  render(scene: Scene, target: RenderTarget, options: TargetOptions = {}): void {
    this.checkAlive();
    if (typeof target !== 'object' || target === null || !('getContext' in target)) {
      throw new TypeError('Without WebGPU, the target must be a canvas');
    }
    const frame = this.canvases.frameFor(target, options, MAX_CANVAS_SIDE);
    if (frame) {
      const { width, height, data } = this.draw(scene, { ...options, ...frame });
      const context = target.getContext('2d') as CanvasRenderingContext2D | null;
      if (!context && !this.former?.canShowOn(target))
        throw new Error("The canvas already has another kind of context, such as 'webgl' or 'webgpu'");
      frame.resize();
      if (context) context.putImageData(new ImageData(data, width, height), 0, 0);
      else this.former?.show(target, new ImageData(data, width, height));
    } else checkFrame(scene, options, undefined, { width: 1, height: 1 });
    this.canvases.remember(target, scene, options);
  }

  async renderToPixels(scene: Scene, options: SizedOptions): Promise<Pixels> {
    this.checkAlive();
    return this.draw(scene, options);
  }

  prepare(): never {
    throw new Error('prepare needs WebGPU, and this renderer has fallen back to the CPU');
  }

  async warmUp(): Promise<void> {
    this.checkAlive();
  }

  destroy(): void {
    this.isDestroyed = true;
    this.canvases.destroy();
  }

  private draw(scene: Scene, options: SizedOptions): Pixels {
    return renderToPixels(scene, { ...options, tolerance: options?.tolerance ?? this.tolerance });
  }

  private checkAlive(): void {
    if (this.isDestroyed) throw new Error('The renderer has been destroyed');
  }
}
