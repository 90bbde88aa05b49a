// Writes PNG files.
import { encode } from 'fast-png';
import { checkCount } from '../base/check.js';
import type { Pixels } from '../scene/bitmap.js';

/** Encodes pixels as an 8-bit RGBA PNG. */
export function encodePng(pixels: Pixels): Uint8Array {
  const width = checkCount('width', pixels?.width, 2 ** 31 - 1);
  const height = checkCount('height', pixels.height, 2 ** 31 - 1);
  const { data } = pixels;
  if (data?.length !== 4 * width * height)
    throw new RangeError(`${width} x ${height} pixels need ${4 * width * height} bytes, got ${data?.length}`);
  return encode({ width, height, data, channels: 4, depth: 8 });
}
