// Takes in the kinds of object that an image can be made from.
import { checkChoice, checkCount, show } from '../base/check.js';
import { type BitmapContent, MAX_IMAGE_PIXELS, premultiplied } from './bitmap.js';

/** Straight-alpha RGBA8 pixels, any image that a canvas can draw, or a `GPUTexture` holding premultiplied colour. */
export type ImageSource =
  | { readonly width: number; readonly height: number; readonly data: Uint8Array | Uint8ClampedArray }
  | ImageBitmap
  | HTMLImageElement
  | HTMLCanvasElement
  | OffscreenCanvas
  | HTMLVideoElement
  | VideoFrame
  | GPUTexture;

const TEXTURE_BINDING = 4;
/** The longest side of a texture that every device allows. A larger image is kept on the host. */
const MAX_TEXTURE_SIDE = 4096;
/** @internal Of image textures, and of targets too. */
export const TEXTURE_FORMATS: readonly GPUTextureFormat[] = [
  'rgba8unorm',
  'bgra8unorm',
  'rgba8unorm-srgb',
  'bgra8unorm-srgb',
  'rgba16float',
];

/** @internal The size of the picture itself. An element's `width` and `height` are those that the page shows it at. */
export function sizeOf(source: ImageSource): [width: number, height: number] {
  if (typeof source !== 'object' || source === null)
    throw new TypeError(`An image must be pixels, an image, a canvas, a video or a GPUTexture, got ${show(source)}`);
  const [width, height] =
    'naturalWidth' in source
      ? [source.naturalWidth, source.naturalHeight]
      : 'videoWidth' in source
        ? [source.videoWidth, source.videoHeight]
        : 'displayWidth' in source
          ? [source.displayWidth, source.displayHeight]
          : [source.width, source.height];
  if (
    ('naturalWidth' in source && (!source.complete || width === 0)) ||
    ('videoWidth' in source && source.readyState < 2)
  )
    throw new TypeError("The element has no picture yet: wait for an image's decode() or a video's loadeddata event");
  checkCount('The width of an image', width, MAX_IMAGE_PIXELS);
  checkCount('The height of an image', height, MAX_IMAGE_PIXELS);
  if (width * height > MAX_IMAGE_PIXELS)
    throw new RangeError(`An image may have at most ${MAX_IMAGE_PIXELS} pixels, got ${width} x ${height}`);
  return [width, height];
}

function checkTexture(texture: GPUTexture): GPUTexture {
  checkChoice('image texture format', texture.format, TEXTURE_FORMATS);
  if (
    !(texture.usage & TEXTURE_BINDING) ||
    texture.sampleCount !== 1 ||
    texture.dimension !== '2d' ||
    texture.depthOrArrayLayers !== 1
  )
    throw new TypeError('An image texture must be 2D, with one layer, one sample and TEXTURE_BINDING usage');
  return texture;
}

/** It throws now, and not in some later frame, if the browser forbids reading a picture from another origin. */
function checkReadable(source: CanvasImageSource): void {
  const context = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.drawImage(source, 0, 0);
  context.getImageData(0, 0, 1, 1);
}

/** @internal A copy of a source's picture. With `before`, it is an update, which may draw over that earlier copy. */
export function contentOf(source: ImageSource, width: number, height: number, before?: BitmapContent): BitmapContent {
  if ('createView' in source) return checkTexture(source);
  if ('data' in source) {
    if (source.data?.length !== width * height * 4)
      throw new RangeError(
        `A ${width} x ${height} image needs ${width * height * 4} bytes of data, got ${source.data?.length}`,
      );
    return premultiplied(source.data);
  }
  if (typeof OffscreenCanvas === 'undefined')
    throw new TypeError('An image without `data` needs a browser with OffscreenCanvas');
  const isStill = !before && ('naturalWidth' in source || source instanceof ImageBitmap);
  // A photo stays on the host, so that the GPU need hold only the parts that show.
  const staysOnHost = isStill || Math.max(width, height) > MAX_TEXTURE_SIDE;
  if (!before && !staysOnHost) checkReadable(source);
  const canvas = before instanceof OffscreenCanvas && !staysOnHost ? before : new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: staysOnHost });
  if (!context) throw new RangeError(`The browser has no room for an image of ${width} x ${height}`);
  context.globalCompositeOperation = 'copy';
  context.drawImage(source, 0, 0, width, height);
  return staysOnHost ? premultiplied(context.getImageData(0, 0, width, height).data) : canvas;
}
