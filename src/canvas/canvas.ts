// A canvas that is no element. It needs no WebGPU and no browser.
import { dataUrl } from '../base/bytes.js';
import { checkChoice } from '../base/check.js';
import { encodePng } from '../image/encode-png.js';
import type { Scene } from '../scene/scene.js';
import { toInteger } from './arguments.js';
import { Context } from './context.js';
import { Drawing, drawings } from './drawing.js';
import type { Context2D } from './types.js';

const CONTEXT_TYPES = ['2d', 'bitmaprenderer', 'webgl', 'webgl2', 'webgpu'] as const;

const toSide = (name: string, value: unknown): number => toInteger(`The ${name} of a canvas`, value, 0);

/** As an `OffscreenCanvas`, with a 2D context only. */
export class Canvas {
  private readonly drawing: Drawing;
  private context: Context<Canvas> | undefined;

  constructor(width: number, height: number) {
    this.drawing = new Drawing(toSide('width', width), toSide('height', height));
    drawings.set(this, this.drawing);
  }

  /** Setting it empties the canvas and resets its context. */
  get width(): number {
    return this.drawing.area.xMax;
  }

  set width(width: number) {
    this.resize(toSide('width', width), this.height);
  }

  /** Setting it empties the canvas and resets its context. */
  get height(): number {
    return this.drawing.area.yMax;
  }

  set height(height: number) {
    this.resize(this.width, toSide('height', height));
  }

  /**
   * What has been drawn, clipped to the canvas. It is always the same scene, and follows all later drawing. Render it, pick
   * in it, export it, or add it to a scene of your own. Its members and its transform are the canvas's to change.
   */
  get scene(): Scene {
    return this.drawing.scene;
  }

  /** The same context on every call. With `alpha: false` in the first, the canvas starts black and stays opaque. */
  getContext(type: '2d', settings?: CanvasRenderingContext2DSettings): Context2D<Canvas>;
  getContext(type: string, settings?: unknown): Context2D<Canvas> | null;
  getContext(type: string, settings?: unknown): Context2D<Canvas> | null {
    if (checkChoice('kind of context', type, CONTEXT_TYPES) !== '2d') return null;
    const { alpha = true } = (settings ?? {}) as CanvasRenderingContext2DSettings;
    this.context ??= new Context(this, this.drawing, { alpha: Boolean(alpha) });
    return this.context as unknown as Context2D<Canvas>;
  }

  /** The bytes of a PNG file, drawn on the CPU. In Node they are a `Buffer`. */
  toBuffer(type: 'image/png' = 'image/png'): Uint8Array {
    checkChoice('type of file', type, ['image/png']);
    const file = encodePng(this.drawing.toPixels());
    return globalThis.Buffer?.from(file.buffer, file.byteOffset, file.length) ?? file;
  }

  /** A PNG file as a URL. As the standard allows, that is the answer for any type. */
  toDataURL(_type?: string): string {
    if (this.width === 0 || this.height === 0) return 'data:,';
    return dataUrl('image/png', this.toBuffer());
  }

  /** A PNG file. */
  async convertToBlob(): Promise<Blob> {
    return new Blob([this.toBuffer() as Uint8Array<ArrayBuffer>], { type: 'image/png' });
  }

  private resize(width: number, height: number): void {
    this.drawing.resize(width, height);
    this.context?.reset();
  }
}

/** Makes a canvas whose drawing becomes a scene. */
export function createCanvas(width: number, height: number): Canvas {
  return new Canvas(width, height);
}
