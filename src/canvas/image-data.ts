// `ImageData`: the browser's where there is one, and else one of our own.
import { MAX_IMAGE_PIXELS } from '../scene/bitmap.js';
import { indexSizeError } from './arguments.js';

class OwnImageData {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;
  readonly colorSpace = 'srgb';

  constructor(first: Uint8ClampedArray | number, second: number, third?: number) {
    if (second === undefined) throw new TypeError('An ImageData needs a width and a height, or its data and a width');
    const data = first instanceof Uint8ClampedArray ? first : undefined;
    if (data && (data.length === 0 || data.length % 4 !== 0))
      throw new DOMException(
        `The data must be some pixels of four bytes, got ${data.length} bytes`,
        'InvalidStateError',
      );
    const width = (data ? second : (first as number)) >>> 0;
    const height = (data ? (third ?? data.length / 4 / width) : second) >>> 0;
    if (width === 0 || height === 0 || (data && data.length !== 4 * width * height))
      throw indexSizeError(`An ImageData cannot be ${width} x ${height}${data ? ` with ${data.length} bytes` : ''}`);
    if (width * height > 2 * MAX_IMAGE_PIXELS)
      throw new RangeError(`An ImageData may have at most ${2 * MAX_IMAGE_PIXELS} pixels, got ${width} x ${height}`);
    this.width = width;
    this.height = height;
    this.data = data ?? new Uint8ClampedArray(4 * width * height);
    for (const name of Object.keys(this)) Object.defineProperty(this, name, { writable: false });
  }
}

/** Some packages define a global of that name which only holds its three arguments. */
const isReal = (known: typeof globalThis.ImageData | undefined): boolean => 'data' in (known?.prototype ?? {});

/** The browser's `ImageData`, or in Node one that is like it. */
export const ImageData = (
  isReal(globalThis.ImageData) ? globalThis.ImageData : OwnImageData
) as typeof globalThis.ImageData;
export type ImageData = globalThis.ImageData;
