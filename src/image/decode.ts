// Decodes an image file of any format that is read.
import { checkBytes, checkCount } from '../base/check.js';
import { MAX_IMAGE_PIXELS, type Pixels } from '../scene/bitmap.js';
import { decodeInBrowser, hasBrowserDecoder } from './browser.js';
import type { Decoder, StoredImage } from './decoder.js';
import { formatOf, isRead, type ReadFormat } from './formats.js';
import { type ImageHeader, readHeader } from './header.js';

/** Options of {@link decodeImage}. */
export interface DecodeOptions {
  /** A larger picture is refused before it is decoded. Default and at most 2^27. */
  maxPixels?: number;
}

/** Each decoder is loaded when a file first needs it. */
const LOADERS: Record<ReadFormat, () => Promise<Decoder>> = {
  PNG: async () => (await import('./png.js')).loadPngDecoder(),
  JPEG: async () => (await import('./jpeg.js')).loadJpegDecoder(),
  GIF: async () => (await import('./gif.js')).decodeGif,
  WebP: async () => (await import('./webp.js')).loadWebpDecoder(),
};

/** Turns and mirrors a picture as EXIF says that it is to be shown. */
function oriented(stored: Pixels, orientation: number): Pixels {
  if (orientation === 1) return stored;
  const isTurned = orientation >= 5;
  const [flipsX, flipsY] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const [width, height] = isTurned ? [stored.height, stored.width] : [stored.width, stored.height];
  const from = new Uint32Array(stored.data.buffer, stored.data.byteOffset, width * height);
  const words = new Uint32Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [column, row] = isTurned ? [y, x] : [x, y];
      words[y * width + x] =
        from[(flipsY ? stored.height - 1 - row : row) * stored.width + (flipsX ? stored.width - 1 - column : column)];
    }
  }
  return { width, height, data: new Uint8ClampedArray(words.buffer) };
}

async function decodeWithLibrary(bytes: Uint8Array, header: ImageHeader): Promise<Pixels> {
  // A decoder that does not load says nothing of the file.
  const decode = await LOADERS[header.format]();
  let stored: StoredImage;
  try {
    stored = await decode(bytes, header);
  } catch (cause) {
    throw new SyntaxError(`The ${header.format} file is damaged: ${(cause as Error).message}`, { cause });
  }
  const { profile, ...pixels } = stored;
  if (profile) await (await import('./to-srgb.js')).convertToSrgb(pixels.data, profile);
  return oriented(pixels, header.orientation);
}

/** @internal `checkSize` hears the picture's size once, as early as that is known, and may throw. */
export async function decodeChecked(
  bytes: Uint8Array,
  checkSize: (width: number, height: number) => void,
): Promise<Pixels> {
  const format = formatOf(bytes);
  const other = format && !isRead(format) && hasBrowserDecoder() && (await decodeInBrowser(bytes, checkSize));
  if (other) return other;
  const header = readHeader(bytes);
  checkSize(header.width, header.height);
  // Where the browser refuses a file, the library can tell why.
  return (hasBrowserDecoder() && (await decodeInBrowser(bytes, () => {}))) || decodeWithLibrary(bytes, header);
}

/**
 * Decodes a PNG, JPEG, GIF or WebP file as a browser shows it: converted from its colour profile to sRGB, and turned as its
 * EXIF orientation says. An animation gives its first frame. It rejects with a SyntaxError for a damaged file or another
 * format, and a RangeError for a picture past the limit.
 */
export async function decodeImage(source: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): Promise<Pixels> {
  const bytes = checkBytes('Expected the bytes of an image file', source);
  const maxPixels = checkCount('maxPixels', options.maxPixels ?? MAX_IMAGE_PIXELS, MAX_IMAGE_PIXELS);
  return decodeChecked(bytes, (width, height) => {
    if (width * height > maxPixels)
      throw new RangeError(
        `The ${formatOf(bytes)} file has ${width} x ${height} pixels, which exceeds the limit of ${maxPixels}`,
      );
  });
}
