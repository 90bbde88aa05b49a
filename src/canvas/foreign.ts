// What only the browser's own context can draw: its gradients and patterns, and the page's `<filter>` elements. They become pixels.
import { IDENTITY, invert, type Matrix, multiply, translation } from '../base/matrix.js';
import { areaOf, type Rect, roundOut } from '../base/rect.js';
import { renderToPixels } from '../cpu/render.js';
import { pathAround } from '../geometry/path.js';
import type { Pixels } from '../scene/bitmap.js';
import { imagePaint } from '../scene/image.js';
import { Scene } from '../scene/scene.js';
import type { Paint } from '../scene/shape.js';
import { PathSource, type Source } from './sources.js';

/** A new context of the browser's. It belongs to the page if there is one, so that it can find the page's filters. */
export function browserContext(width: number, height: number): CanvasRenderingContext2D {
  const canvas = globalThis.document?.createElement('canvas') ?? new OffscreenCanvas(1, 1);
  return Object.assign(canvas, { width, height }).getContext('2d', {
    willReadFrequently: true,
  }) as CanvasRenderingContext2D;
}

/** A canvas of the browser's that shows some pixels. */
export function browserCanvasOf({ width, height, data }: Pixels): HTMLCanvasElement {
  const context = browserContext(width, height);
  if (data.length > 0) context.putImageData(new ImageData(data, width, height), 0, 0);
  return context.canvas;
}

/** A gradient or a pattern that a context of the browser's has made. Libraries make them on one canvas for use on another. */
export class ForeignStyle {
  constructor(readonly original: CanvasGradient | CanvasPattern) {}

  /** The style within a box of the canvas. `matrix` is the context's, and `toCanvas` that of the shape. */
  paintWithin(box: Rect, matrix: Matrix, toCanvas: Matrix): Paint {
    if (areaOf(box) === 0) return 'transparent';
    const { xMin, yMin, xMax, yMax } = roundOut(box);
    const context = browserContext(xMax - xMin, yMax - yMin);
    context.rect(0, 0, xMax - xMin, yMax - yMin);
    context.setTransform(...(multiply(translation(-xMin, -yMin), matrix) as [...Matrix]));
    Object.assign(context, { fillStyle: this.original }).fill();
    const transform = multiply(invert(toCanvas) ?? IDENTITY, translation(xMin, yMin));
    return imagePaint(context.getImageData(0, 0, xMax - xMin, yMax - yMin), { transform, repeat: 'pad' });
  }
}

export function foreignStyle(value: unknown): ForeignStyle | undefined {
  const isForeign =
    typeof CanvasGradient === 'function' && (value instanceof CanvasGradient || value instanceof CanvasPattern);
  return isForeign ? new ForeignStyle(value) : undefined;
}

/** A source as the browser filters it, within the canvas. */
export function filteredByPage(source: Source, filter: string, area: Rect): Source {
  const { xMax: width, yMax: height } = area;
  const scene = new Scene();
  source.addTo(scene, 1, 'normal');
  const context = Object.assign(browserContext(width, height), { filter });
  context.drawImage(browserCanvasOf(renderToPixels(scene, { width, height })), 0, 0);
  const paint = imagePaint(context.getImageData(0, 0, width, height), { repeat: 'pad' });
  return new PathSource(pathAround(area), 'nonzero', paint, IDENTITY, areaOf(area));
}
