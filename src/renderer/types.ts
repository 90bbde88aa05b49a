// The public interface of renderers.
import type { Frame, PrepareOptions } from '../gpu/output/prepared.js';
import type { PassFormat } from '../gpu/pipelines/variants.js';
import type { RendererStats } from '../gpu/stats.js';
import type { RenderOptions, SizedOptions } from '../plan/options.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';

/** What `render` draws into. */
export type RenderTarget = HTMLCanvasElement | OffscreenCanvas | GPUCanvasContext | GPUTexture;

/** Options of `render`. */
export interface TargetOptions extends RenderOptions {
  /**
   * Keeps an HTML canvas at its CSS size times `devicePixelRatio`, draws in CSS pixels, and draws
   * again when either changes. Default: true if the page gave the canvas no `width` or `height`.
   */
  autoSize?: boolean;
  /** Tints the tiles in which edges were stencilled, from blue for one shape towards red for many. GPU only. */
  showTiles?: boolean;
  /** Overrides the renderer's `damage` for this frame. */
  damage?: boolean;
}

/** Options of `createRenderer`. */
export interface RendererOptions {
  /** A device to borrow. Without one, the renderer requests its own, and replaces it if it is lost. */
  device?: GPUDevice;
  /** With `'cpu'`, a machine without WebGPU, or whose GPU is lost for good or cannot compile a shader, draws to canvases through the CPU path, which is loaded on demand. */
  fallback?: 'cpu';
  /** Bytes of GPU working memory. A larger frame is drawn in batches. Default 128 MiB, at least 16 KiB. */
  memoryBudget?: number;
  /** Bytes of GPU memory for the parts of images that show. A frame that needs more shows them coarser. Default 256 MiB, at least 1 MiB. */
  imageBudget?: number;
  /** A frame draws only the tiles that an edit reaches or a pan brings into view, and filters keep their results. False draws every frame whole. Default true. */
  damage?: boolean;
  /** The default for each frame's `tolerance`. */
  tolerance?: number;
  /** Fills in `stats.times`, by reading timestamps back in the background. */
  timing?: boolean;
  /** Called when the device is lost, whether or not the renderer goes on to replace it. */
  onDeviceLost?: (info: GPUDeviceLostInfo) => void;
  /** Called when the renderer has replaced its own lost device. Make your textures again on the new one. */
  onDeviceRestored?: (device: GPUDevice) => void;
  /** Hears of faults that show only after `render` has returned, such as a lack of GPU memory or a shader that the GPU cannot compile. Default: `console.error`. */
  onError?: (error: Error) => void;
  /** @internal Leaves to the GPU all that it can outline. */
  encodesAll?: boolean;
  /** @internal Has the shaders count their work. Needs `timing`. */
  counting?: boolean;
}

/** Draws scenes. A call that throws has drawn nothing, and the renderer stays usable. */
export interface Renderer {
  /** `'cpu'` only with `fallback: 'cpu'`. */
  readonly backend: 'gpu' | 'cpu';
  /** The device in use, on which target textures must be made. Undefined on the CPU. */
  readonly device: GPUDevice | undefined;
  /** What the last frame took. */
  readonly stats: RendererStats;
  /** Draws a scene. It submits the work and returns, reading nothing back. */
  render(scene: Scene, target: RenderTarget, options?: TargetOptions): void;
  /** Draws the scene as it is now and reads it back. The size may exceed the device's texture limit. */
  renderToPixels(scene: Scene, options: SizedOptions): Promise<Pixels>;
  /** Records the compute stages in the caller's encoder, which must have no pass open. */
  prepare(encoder: GPUCommandEncoder, scene: Scene, options: PrepareOptions): Frame;
  /**
   * Compiles the shaders for every feature off the main thread. From then on, no frame waits for one. Name the passes
   * that have depth or several samples, if you draw into any. It rejects if the GPU cannot compile a shader.
   */
  warmUp(...passes: PassFormat[]): Promise<void>;
  /** Frees the renderer's GPU memory, and its device if it requested one. */
  destroy(): void;
}
