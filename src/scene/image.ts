// Images as paints.
import { checkChoice } from '../base/check.js';
import { invert, type Matrix, multiply, scaling, type Transform, toMatrix } from '../base/matrix.js';
import { Bitmap } from './bitmap.js';
import { contentOf, type ImageSource, sizeOf } from './image-source.js';
import type { Parent } from './node.js';

const REPETITIONS = ['no-repeat', 'repeat', 'repeat-x', 'repeat-y', 'pad'] as const;
/** As in Canvas2D's `createPattern`. `'pad'` extends the edge pixels. */
export type Repetition = (typeof REPETITIONS)[number];

/** Options of {@link imagePaint}. */
export interface ImageOptions {
  /** From the image's pixels to the shape's coordinates. */
  transform?: Transform;
  /** Default `'no-repeat'`. */
  repeat?: Repetition;
  /** False shows enlarged pixels as squares. Shrunken images are always filtered. Default true. */
  smooth?: boolean;
}

/** An image as a paint. Its place is fixed, and `update` replaces its picture. */
export class ImagePaint {
  /** Tells it from a gradient. */
  readonly kind = 'image';
  /** @internal */
  readonly fromUnit: Matrix;
  /** @internal From the shape's space to the image as a unit square. Undefined if singular. */
  readonly toUnit: Matrix | undefined;
  /** @internal */
  readonly repeat: Repetition;
  /** @internal */
  readonly smooth: boolean;
  /** @internal The image to show at a size in device pixels. A vector pattern draws itself to suit. */
  readonly bitmapAt: (width: number, height: number) => Bitmap;
  /** @internal What a vector pattern repeats, within the unit square. It is drawn as shapes where it shows large. */
  tile: Parent | undefined = undefined;
  /** @internal What `update` reads again. */
  source: ImageSource | undefined;

  /** @internal */
  constructor(
    bitmapAt: ImagePaint['bitmapAt'],
    fromUnit: Matrix,
    repeat: Repetition,
    smooth: boolean,
    source?: ImageSource,
  ) {
    this.bitmapAt = bitmapAt;
    this.fromUnit = fromUnit;
    this.toUnit = invert(fromUnit);
    this.repeat = repeat;
    this.smooth = smooth;
    this.source = source;
  }

  /**
   * Replaces the picture with another of the same size, in every shape that has this paint. With no argument, it
   * reads its canvas or video again. Canvases, videos and their frames go to the GPU without passing through arrays.
   */
  update(source: ImageSource | undefined = this.source): void {
    if (!source) throw new TypeError('Only a paint made from a canvas or a video can be updated with no source');
    const bitmap = this.bitmapAt(1, 1);
    const [width, height] = sizeOf(source);
    if (width !== bitmap.width || height !== bitmap.height)
      throw new RangeError(
        `The image is ${bitmap.width} x ${bitmap.height}, and cannot be updated from one of ${width} x ${height}`,
      );
    bitmap.replace(contentOf(source, width, height, bitmap.content));
    this.source = liveSource(source);
  }
}

function bitmapOf(source: ImageSource): Bitmap {
  const [width, height] = sizeOf(source);
  return new Bitmap(width, height, contentOf(source, width, height));
}

/** Other sources are not kept, so that a photo's pixels are held only once. */
function liveSource(source: ImageSource): ImageSource | undefined {
  return 'getContext' in source || 'videoWidth' in source || 'createView' in source ? source : undefined;
}

/**
 * An image as a paint. A texture is read on every frame, and anything else is copied now. Given another image paint, it
 * places that one's picture anew with no copy, and an `update` of either shows in both.
 */
export function imagePaint(source: ImageSource | ImagePaint, options: ImageOptions = {}): ImagePaint {
  const transform = toMatrix('transform', options.transform);
  const repeat = checkChoice('repeat', options.repeat ?? 'no-repeat', REPETITIONS);
  const bitmap = source instanceof ImagePaint ? source.bitmapAt(1, 1) : bitmapOf(source);
  return new ImagePaint(
    () => bitmap,
    multiply(transform, scaling(bitmap.width, bitmap.height)),
    repeat,
    options.smooth ?? true,
    source instanceof ImagePaint ? source.source : liveSource(source),
  );
}
