import { checkChoice, checkCount, show } from '../geometry/check.js';
import { invert, type Matrix, multiply, scaling, type Transform, toMatrix } from '../geometry/matrix.js';
import { Bitmap, MAX_IMAGE_PIXELS } from './bitmap.js';

const REPETITIONS = ['no-repeat', 'repeat', 'repeat-x', 'repeat-y', 'pad'] as const;
/** As in Canvas2D's `createPattern`. `'pad'` extends the edge pixels. */
export type Repetition = (typeof REPETITIONS)[number];

/** Straight-alpha RGBA8 pixels, an `ImageBitmap`, or a `GPUTexture` holding premultiplied colour. */
export type ImageSource =
  | { readonly width: number; readonly height: number; readonly data: Uint8Array | Uint8ClampedArray }
  | ImageBitmap
  | GPUTexture;

/** Options of {@link imagePaint}. */
export interface ImageOptions {
  /** From the image's pixels to the shape's coordinates. */
  transform?: Transform;
  /** Default `'no-repeat'`. */
  repeat?: Repetition;
  /** False shows enlarged pixels as squares. Shrunken images are always filtered. Default true. */
  smooth?: boolean;
}

/** An immutable image paint. */
export class ImagePaint {
  /** Tells it from a gradient. */
  readonly kind = 'image';
  /** @internal From the shape's space to the image as a unit square. Undefined if singular. */
  readonly toUnit: Matrix | undefined;
  /** @internal */
  readonly repeat: Repetition;
  /** @internal */
  readonly smooth: boolean;
  /** @internal The image to show at a size in device pixels. A vector pattern draws itself to suit. */
  readonly bitmapAt: (width: number, height: number) => Bitmap;

  /** @internal */
  constructor(bitmapAt: ImagePaint['bitmapAt'], fromUnit: Matrix, repeat: Repetition, smooth: boolean) {
    this.bitmapAt = bitmapAt;
    this.toUnit = invert(fromUnit);
    this.repeat = repeat;
    this.smooth = smooth;
  }
}

const TEXTURE_BINDING = 4;
/** @internal Of image textures, and of targets too. */
export const TEXTURE_FORMATS: readonly GPUTextureFormat[] = [
  'rgba8unorm',
  'bgra8unorm',
  'rgba8unorm-srgb',
  'bgra8unorm-srgb',
  'rgba16float',
];

function toBitmap(source: ImageSource): Bitmap {
  if (typeof source !== 'object' || source === null) {
    throw new TypeError(`An image must be pixels, an ImageBitmap or a GPUTexture, got ${show(source)}`);
  }
  // An element's own width and height are those that the page shows it at.
  const { naturalWidth = source.width, naturalHeight = source.height } = source as Partial<HTMLImageElement>;
  const width = checkCount('The width of an image', naturalWidth, MAX_IMAGE_PIXELS);
  const height = checkCount('The height of an image', naturalHeight, MAX_IMAGE_PIXELS);
  if ('createView' in source) {
    checkChoice('image texture format', source.format, TEXTURE_FORMATS);
    if (
      !(source.usage & TEXTURE_BINDING) ||
      source.sampleCount !== 1 ||
      source.dimension !== '2d' ||
      source.depthOrArrayLayers !== 1
    ) {
      throw new TypeError('An image texture must be 2D, with one layer, one sample and TEXTURE_BINDING usage');
    }
    return new Bitmap(width, height, source);
  }
  if ('data' in source) {
    if (source.data?.length !== width * height * 4) {
      throw new RangeError(
        `A ${width} x ${height} image needs ${width * height * 4} bytes of data, got ${source.data?.length}`,
      );
    }
    return Bitmap.fromPixels(width, height, source.data);
  }
  const context =
    typeof OffscreenCanvas === 'undefined'
      ? null
      : new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new TypeError('An image without `data` must be an ImageBitmap, and needs OffscreenCanvas');
  context.drawImage(source, 0, 0);
  return Bitmap.fromPixels(width, height, context.getImageData(0, 0, width, height).data);
}

/** An image as a paint. Pixels and bitmaps are copied now; a texture is read on every frame. */
export function imagePaint(source: ImageSource, options: ImageOptions = {}): ImagePaint {
  const transform = toMatrix('transform', options.transform);
  const repeat = checkChoice('repeat', options.repeat ?? 'no-repeat', REPETITIONS);
  const bitmap = toBitmap(source);
  return new ImagePaint(
    () => bitmap,
    multiply(transform, scaling(bitmap.width, bitmap.height)),
    repeat,
    options.smooth ?? true,
  );
}
