// What the primitives that run on the host share.
import { type Matrix, norm } from '../../base/matrix.js';
import { inflate, type Rect, roundOut, transformRect } from '../../base/rect.js';
import type { Raster } from '../../filter/graph.js';
import type { Box } from '../values.js';
import { rectOf } from '../viewport.js';

/** One channel of a pixel. Outside the raster it is 0. */
export function channelAt({ x, y, width, height, data }: Raster, column: number, row: number, channel: number): number {
  const isInside = column >= x && column < x + width && row >= y && row < y + height;
  return isInside ? data[4 * ((row - y) * width + column - x) + channel] : 0;
}

/** `at` is the index of the pixel's first channel. */
export function eachPixel(
  { x, y, width, height }: Raster,
  visit: (column: number, row: number, at: number) => void,
): void {
  for (let row = y, at = 0; row < y + height; row++)
    for (let column = x; column < x + width; column++, at += 4) visit(column, row, at);
}

export const clamp = (value: number, low = 0, high = 1): number => (value > low ? (value < high ? value : high) : low);

export const wrap = (value: number, start: number, end: number): number =>
  value - Math.floor((value - start) / (end - start)) * (end - start);

/** The pixels that a region takes. */
export const pixelsOf = (region: Box, matrix: Matrix): Rect =>
  roundOut(inflate(transformRect(rectOf(region), matrix), -1e-3));

/** The pixels to a user unit, along each axis. */
export const scaleOf = (m: Matrix): [x: number, y: number] => [norm(m[0], m[1]), norm(m[2], m[3])];
