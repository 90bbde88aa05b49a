// The size of each canvas, in device pixels.
import { type Matrix, multiply, scaling, toMatrix } from '../base/matrix.js';
import type { Scene } from '../scene/scene.js';
import {
  contentSize,
  deviceSize,
  isLeftToCss,
  type Observation,
  observationOf,
  observeSize,
  resizeElement,
} from './css-size.js';
import type { TargetOptions } from './types.js';

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** With these settings, an element that `pochoir/canvas` has taken over still gives the browser's own 2D context. */
export const OWN_CONTEXT: CanvasRenderingContext2DSettings = {};

/** The size to draw a canvas at, and the view in its pixels. */
export interface CanvasFrame {
  readonly width: number;
  readonly height: number;
  readonly view: Matrix;
  readonly pixelRatio?: number;
  /** Gives the canvas that size. That blanks it, so it waits until the frame is known to be drawable. */
  resize(): void;
}

interface Tracked {
  readonly canvas: WeakRef<Canvas>;
  /** Canvases hold their last frame, not the other way round, so one that leaves the page can be collected. */
  observer?: ResizeObserver;
}

interface LastFrame {
  readonly scene: Scene;
  readonly options: TargetOptions;
}

function isElement(canvas: Canvas): canvas is HTMLCanvasElement {
  return 'clientWidth' in canvas;
}

/** Sizes canvases, and remembers what each showed last so that it can be drawn again. */
export class Canvases {
  private lastFrames = new WeakMap<Canvas, LastFrame>();
  private readonly observations = new WeakMap<Canvas, Observation | undefined>();
  private tracked: Tracked[] = [];
  private ratioWatch: AbortController | undefined;

  constructor(private readonly draw: (scene: Scene, canvas: Canvas, options: TargetOptions) => void) {}

  /** Undefined if the canvas has no area, as when it is hidden. */
  frameFor(canvas: Canvas, options: TargetOptions, maxSide: number): CanvasFrame | undefined {
    const view = toMatrix('view', options.view);
    if (isElement(canvas) && this.sizesItself(canvas, options) && canvas.isConnected) {
      const [cssWidth, cssHeight] = contentSize(canvas);
      if (cssWidth <= 0 || cssHeight <= 0) return undefined;
      const ratio = Math.min(devicePixelRatio, maxSide / cssWidth, maxSide / cssHeight);
      const sides =
        ratio < devicePixelRatio
          ? [cssWidth * ratio, cssHeight * ratio]
          : deviceSize(canvas, this.observations.get(canvas));
      const [width, height] = sides.map((side) => Math.min(Math.max(Math.round(side), 1), maxSide));
      return {
        width,
        height,
        view: multiply(scaling(ratio), view),
        pixelRatio: ratio,
        resize: () => resizeElement(canvas, width, height),
      };
    }
    const { width, height } = canvas;
    if (Math.max(width, height) > maxSide)
      throw new RangeError(`The canvas is ${width} x ${height}, and the device allows at most ${maxSide} a side`);
    return width > 0 && height > 0 ? { width, height, view, resize: () => {} } : undefined;
  }

  remember(canvas: Canvas, scene: Scene, options: TargetOptions): void {
    if (!this.lastFrames.has(canvas)) {
      this.tracked = [...this.tracked.filter((entry) => entry.canvas.deref()), { canvas: new WeakRef(canvas) }];
    }
    this.lastFrames.set(canvas, { scene, options: { ...options, view: toMatrix('view', options.view) } });
    const entry = this.tracked.find((known) => known.canvas.deref() === canvas) as Tracked;
    if (entry.observer || !isElement(canvas) || !this.sizesItself(canvas, options)) return;
    entry.observer = this.observe(entry.canvas);
    if (!this.ratioWatch) this.watchRatio();
  }

  redrawAll(): void {
    for (const entry of this.tracked) this.redraw(entry.canvas.deref(), true);
  }

  destroy(): void {
    for (const { observer } of this.tracked) observer?.disconnect();
    this.ratioWatch?.abort();
    this.tracked = [];
    this.lastFrames = new WeakMap();
  }

  private sizesItself(canvas: HTMLCanvasElement, options: TargetOptions): boolean {
    return options.autoSize ?? isLeftToCss(canvas);
  }

  private observe(canvas: WeakRef<Canvas>): ResizeObserver {
    const observer = new ResizeObserver(([entry]) => {
      this.observations.set(entry.target as Canvas, observationOf(entry));
      this.redraw(canvas.deref(), false);
    });
    // `render` may be running inside the page's own observer, where starting another is reported as a loop.
    requestAnimationFrame(() => {
      const target = canvas.deref();
      if (target && this.lastFrames.has(target)) observeSize(observer, target as HTMLCanvasElement);
    });
    return observer;
  }

  private watchRatio(): void {
    this.ratioWatch = new AbortController();
    const onChange = (): void => {
      this.watchRatio();
      for (const entry of this.tracked) this.redraw(entry.canvas.deref(), false);
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', onChange, {
      once: true,
      signal: this.ratioWatch.signal,
    });
  }

  private redraw(canvas: Canvas | undefined, always: boolean): void {
    const last = canvas && this.lastFrames.get(canvas);
    if (!last) return;
    const frame = this.frameFor(canvas, last.options, Infinity);
    if (always || frame?.width !== canvas.width || frame.height !== canvas.height)
      this.draw(last.scene, canvas, last.options);
  }
}
