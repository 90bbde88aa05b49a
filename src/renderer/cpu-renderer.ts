// The renderer that `fallback: 'cpu'` gives.

import { tilesIn } from '../base/tiles.js';
import { KeptPicture } from '../cpu/kept-picture.js';
import { renderToPixels } from '../cpu/render.js';
import { NO_STATS, type RendererStats } from '../gpu/stats.js';
import { checkFrame, type SizedOptions } from '../plan/options.js';
import { FilterCache } from '../prepare/filter-cache.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import { Canvases, OWN_CONTEXT } from './canvases.js';
import type { FormerGpu } from './former-gpu.js';
import type { Renderer, RendererOptions, RenderTarget, TargetOptions } from './types.js';

/** The largest 2D canvas that every browser allows. */
const MAX_CANVAS_SIDE = 16_384;

/** Stands in for the GPU renderer on canvases, where there is no WebGPU. */
export class CpuRenderer implements Renderer {
  readonly backend = 'cpu';
  readonly device = undefined;
  /** Nothing is on a GPU, so only tiles are counted. */
  stats: RendererStats = NO_STATS;
  private pictures = new WeakMap<object, KeptPicture>();
  private readonly filterCache = new FilterCache();
  private readonly canvases = new Canvases((scene, canvas, options) => this.render(scene, canvas, options));
  private isDestroyed = false;

  /** `former` is there if the renderer started on a GPU. */
  constructor(
    private readonly options: Pick<RendererOptions, 'tolerance' | 'damage'>,
    private readonly former?: FormerGpu,
  ) {}

  render(scene: Scene, target: RenderTarget, options: TargetOptions = {}): void {
    this.checkAlive();
    if (typeof target !== 'object' || target === null || !('getContext' in target)) {
      throw new TypeError('Without WebGPU, the target must be a canvas');
    }
    const frame = this.canvases.frameFor(target, options, MAX_CANVAS_SIDE);
    if (frame) {
      const { width, height, data } = this.update(scene, target, { ...options, ...frame });
      const context = target.getContext('2d', OWN_CONTEXT) as CanvasRenderingContext2D | null;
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
    this.pictures = new WeakMap();
    this.filterCache.clear();
  }

  /** Brings a canvas's picture up to date. */
  private update(scene: Scene, canvas: object, options: TargetOptions & SizedOptions): Pixels {
    const settings = checkFrame(scene, options, this.options.tolerance);
    const { width, height } = settings;
    const picture = this.pictures.get(canvas) ?? new KeptPicture();
    this.pictures.set(canvas, picture);
    const tracksDamage = options.damage ?? this.options.damage ?? true;
    const windows = picture.draw(scene, settings, tracksDamage ? this.filterCache : undefined);
    this.stats = {
      ...NO_STATS,
      redrawnTiles: windows.reduce((sum, window) => sum + tilesIn(window), 0),
      pictureTiles: tilesIn({ xMin: 0, yMin: 0, xMax: width, yMax: height }),
    };
    return { width, height, data: new Uint8ClampedArray(picture.words.buffer) };
  }

  private draw(scene: Scene, options: SizedOptions): Pixels {
    return renderToPixels(scene, { ...options, tolerance: options?.tolerance ?? this.options.tolerance });
  }

  private checkAlive(): void {
    if (this.isDestroyed) throw new Error('The renderer has been destroyed');
  }
}
