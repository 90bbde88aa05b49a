// Decodes an image file of any format that is read.
import { checkBytes, checkCount } from '../base/check.js';
import { checkWasm } from '../base/wasm.js';
import { MAX_IMAGE_PIXELS, type Pixels } from '../scene/bitmap.js';
import { type ImageFormat, readHeader } from './header.js';

/** Options of {@link decodeImage}. */
export interface DecodeOptions {
  /** A larger picture is refused before it is decoded. Default and at most 2^27. */
  maxPixels?: number;
}

type Decoder = (bytes: Uint8Array, pixels: number) => Pixels | Promise<Pixels>;

/** Each decoder is loaded when a file first needs it. */
const LOADERS: Record<ImageFormat, () => Promise<Decoder>> = {
  PNG: async () => (await import('./png.js')).decodePng,
  GIF: async () => (await import('./gif.js')).decodeGif,
  async WebP() {
    checkWasm('Reading a WebP file');
    return (await import('./webp.js')).decodeWebp;
  },
  async JPEG() {
    const { decode } = (await import('jpeg-js')).default;
    return (bytes, pixels) => {
      const limits = { maxResolutionInMP: pixels / 1e6 + 1, maxMemoryUsageInMB: (40 * pixels) / 1e6 + 64 };
      const { width, height, data } = decode(bytes, { useTArray: true, ...limits });
      return { width, height, data: new Uint8ClampedArray(data.buffer as ArrayBuffer, data.byteOffset, data.length) };
    };
  },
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

/**
 * Decodes a PNG, JPEG, GIF or WebP file, turned as its EXIF orientation says. A GIF gives its first frame. Colours are
 * taken to be sRGB. It rejects with a SyntaxError for a damaged file, and a RangeError for one past the limit.
 */
export async function decodeImage(source: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): Promise<Pixels> {
  const bytes = checkBytes('Expected the bytes of an image file', source);
  const maxPixels = checkCount('maxPixels', options.maxPixels ?? MAX_IMAGE_PIXELS, MAX_IMAGE_PIXELS);
  const { format, width, height, orientation } = readHeader(bytes);
  if (width * height > maxPixels)
    throw new RangeError(`The ${format} file has ${width} x ${height} pixels, which exceeds the limit of ${maxPixels}`);
  // A decoder that does not load says nothing of the file.
  const decode = await LOADERS[format]();
  try {
    return oriented(await decode(bytes, width * height), orientation);
  } catch (cause) {
    throw new SyntaxError(`The ${format} file is damaged: ${(cause as Error).message}`, { cause });
  }
}
