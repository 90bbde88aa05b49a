// Takes in all that `drawImage` and `createPattern` can be given.
import { show } from '../base/check.js';
import type { Matrix } from '../base/matrix.js';
import { encloses, inflate, intersect, type Rect, roundOut } from '../base/rect.js';
import { type ImagePaint, imagePaint } from '../scene/image.js';
import type { ImageSource } from '../scene/image-source.js';
import { type Drawing, drawings, standIns } from './drawing.js';
import { browserContext } from './foreign.js';
import { Layer } from './layer.js';
import { MAX_DEPTH } from './limits.js';
import { LoadedImage } from './load-image.js';
import { SceneSource, type Source } from './sources.js';

/** A canvas or an SVG image with more than this share of the shapes and segments that a canvas may keep is drawn as pixels. */
const MAX_VECTOR_LOAD = 0.25;
/** The same for a canvas that is drawn into itself. That doubles its shapes each time, and all of them have to be drawn from then on. */
const MAX_OWN_LOAD = 0.005;

/** The pixels of an image, of which the first lies at (x, y). */
export interface ImagePixels {
  readonly paint: ImagePaint;
  readonly x: number;
  readonly y: number;
}

export interface DrawnImage {
  readonly width: number;
  readonly height: number;
  /** At least the pixels within a part of it. */
  pixelsIn(crop: Rect): ImagePixels;
  /** A part of it as shapes, if it has any and they are not too many for the drawing that is to take them. */
  shapesIn?(crop: Rect, transform: Matrix, target: Drawing): Source | undefined;
}

const BROWSER_IMAGES = [
  'HTMLImageElement',
  'SVGImageElement',
  'ImageBitmap',
  'HTMLCanvasElement',
  'OffscreenCanvas',
  'HTMLVideoElement',
  'VideoFrame',
];

/** The copies of images that never change, each with the address that its element had. */
const stills = /* @__PURE__ */ new WeakMap<object, { readonly address: string; readonly paint: ImagePaint }>();

const whole = (paint: ImagePaint): ImagePixels => ({ paint, x: 0, y: 0 });

const ifLight = (source: Source, maxLoad: number = MAX_VECTOR_LOAD): Source | undefined =>
  source.cost.geometry <= maxLoad && source.depth <= MAX_DEPTH ? source : undefined;

function invalid(message: string): DOMException {
  return new DOMException(message, 'InvalidStateError');
}

/** Zero by zero if it has no picture yet. */
function sizeOf(image: CanvasImageSource): [width: number, height: number] {
  if ('naturalWidth' in image) {
    if (image.complete && image.currentSrc && image.naturalWidth === 0)
      throw invalid(`The image ${show(image.currentSrc)} is broken`);
    return [image.naturalWidth, image.naturalHeight];
  }
  if ('videoWidth' in image) return image.readyState < 2 ? [0, 0] : [image.videoWidth, image.videoHeight];
  if ('getBBox' in image) return [Math.ceil(image.getBBox().width), Math.ceil(image.getBBox().height)];
  const [width, height] =
    'displayWidth' in image ? [image.displayWidth, image.displayHeight] : [image.width, image.height];
  if (width === 0 || height === 0) throw invalid('The image has been closed, or has a width or a height of 0');
  return [width, height];
}

function fromBrowser(image: CanvasImageSource): DrawnImage {
  const [width, height] = sizeOf(image);
  const area = { xMin: 0, yMin: 0, xMax: width, yMax: height };
  const pixelsIn = (crop: Rect): ImagePixels => {
    if ('naturalWidth' in image || image instanceof ImageBitmap) {
      const address = 'currentSrc' in image ? `${width} ${height} ${image.currentSrc}` : '';
      if (stills.get(image)?.address !== address) stills.set(image, { address, paint: imagePaint(image) });
      return whole(stills.get(image)?.paint as ImagePaint);
    }
    if (encloses(crop, area) && !('getBBox' in image)) return whole(imagePaint(image as ImageSource));
    // Nothing tells when a canvas has changed, so each sprite of one is copied anew. Filtering reads a pixel beyond it.
    const part = intersect(roundOut(inflate(crop, 1)), area);
    const context = browserContext(part.xMax - part.xMin, part.yMax - part.yMin);
    context.drawImage(image, -part.xMin, -part.yMin, width, height);
    const paint = imagePaint(context.getImageData(0, 0, context.canvas.width, context.canvas.height));
    return { paint, x: part.xMin, y: part.yMin };
  };
  return { width, height, pixelsIn };
}

/** Undefined if it has no picture yet. */
export function toImage(image: unknown): DrawnImage | undefined {
  if (image instanceof LoadedImage) {
    const { width, height, content } = image;
    return {
      width,
      height,
      pixelsIn: () => whole(image.paint),
      shapesIn: content && ((crop, transform) => ifLight(new SceneSource(content, crop, transform))),
    };
  }
  const drawing = drawings.get(image as object) ?? standIns.get(image as object)?.();
  if (drawing) {
    const { xMax: width, yMax: height } = drawing.area;
    if (width === 0 || height === 0) throw invalid('The canvas has a width or a height of 0');
    return {
      width,
      height,
      pixelsIn: () => whole(drawing.toPaint()),
      shapesIn: (crop, transform, target) =>
        ifLight(new Layer(drawing.itemsIn(crop), crop, transform), target === drawing ? MAX_OWN_LOAD : MAX_VECTOR_LOAD),
    };
  }
  const classes = globalThis as unknown as Record<string, (new () => object) | undefined>;
  if (!BROWSER_IMAGES.some((name) => classes[name] && image instanceof classes[name]))
    throw new TypeError(`Expected an image, a canvas or a video, got ${show(image)}`);
  const drawn = fromBrowser(image as CanvasImageSource);
  return drawn.width > 0 && drawn.height > 0 ? drawn : undefined;
}
