// The pixels of a filter's images on the CPU, and how they are read between texels.
import type { Raster } from '../filter/graph.js';
import type { FilterImage } from '../filter/passes.js';

/** The pixels of the images of a filter that are still needed. */
export type Rasters = Map<FilterImage, Raster>;

/**
 * Some neighbouring pixels of one row, as premultiplied RGBA. Paints, blends and filters all work on these: with a call for
 * each pixel instead, real SVG files take three times as long to draw.
 */
export type Row = Float32Array;

/** Evenly spaced points on a line, in texels. */
export interface Samples {
  readonly x: number;
  readonly y: number;
  readonly stepX: number;
  readonly stepY: number;
}

/** Holds the part of a raster that one row reads, once it has been mixed down to one line. */
let line = new Float32Array(0);

/** As `interpolate`, for points on a level line that starts at (x, y) from the centre of the first texel. */
function interpolateLevel(
  { width, height, data }: Raster,
  x: number,
  y: number,
  step: number,
  count: number,
  out: Row,
): void {
  const row = Math.floor(y);
  const above = row >= 0 && row < height ? row + 1 - y : 0;
  const below = row >= -1 && row + 1 < height ? y - row : 0;
  // The points that have a texel on at least one side.
  const from = Math.min(Math.max(Math.floor((-1 - x) / step) + 1, 0), count);
  const to = above + below > 0 ? Math.max(Math.min(Math.ceil((width - x) / step), count), from) : from;
  out.fill(0, 0, 4 * from).fill(0, 4 * to, 4 * count);
  if (from === to) return;
  const first = Math.floor(x + from * step);
  const [start, end] = [Math.max(first, 0), Math.min(Math.floor(x + (to - 1) * step) + 2, width)];
  const upper = 4 * (Math.max(row, 0) * width + start);
  if (above === 1 && step === 1 && Number.isInteger(x)) {
    out.set(data.subarray(upper, upper + 4 * (to - from)), 4 * from);
    return;
  }
  if (line.length < 4 * (end - first + 2)) line = new Float32Array(8 * (end - first + 2));
  const mixed = line.fill(0, 0, 4).fill(0, 4 * (end - first), 4 * (end - first + 2));
  const lower = above > 0 && below > 0 ? upper + 4 * width : upper;
  const shift = 4 * (start - first);
  if (above === 1) mixed.set(data.subarray(upper, upper + 4 * (end - start)), shift);
  else for (let i = 0; i < 4 * (end - start); i++) mixed[shift + i] = above * data[upper + i] + below * data[lower + i];
  for (let i = from; i < to; i++) {
    const place = x + i * step - first;
    const at = 4 * (place | 0);
    const right = place - (place | 0);
    out[4 * i] = mixed[at] + (mixed[at + 4] - mixed[at]) * right;
    out[4 * i + 1] = mixed[at + 1] + (mixed[at + 5] - mixed[at + 1]) * right;
    out[4 * i + 2] = mixed[at + 2] + (mixed[at + 6] - mixed[at + 2]) * right;
    out[4 * i + 3] = mixed[at + 3] + (mixed[at + 7] - mixed[at + 3]) * right;
  }
}

/** Sets `count` pixels of a row to a raster's colours at some points. It is transparent outside. Twin of `interpolated` in WGSL. */
export function interpolate(raster: Raster, samples: Samples, count: number, out: Row): void {
  const { width, height, data } = raster;
  const { stepX, stepY } = samples;
  const startX = samples.x - 0.5 - raster.x;
  const startY = samples.y - 0.5 - raster.y;
  if (stepY === 0 && stepX > 0 && count > 1) {
    interpolateLevel(raster, startX, startY, stepX, count, out);
    return;
  }
  for (let i = 0; i < count; i++) {
    const [x, y] = [startX + i * stepX, startY + i * stepY];
    out[4 * i] = out[4 * i + 1] = out[4 * i + 2] = out[4 * i + 3] = 0;
    for (let corner = 0; corner < 4; corner++) {
      const column = Math.floor(x) + (corner & 1);
      const row = Math.floor(y) + (corner >> 1);
      if (column < 0 || row < 0 || column >= width || row >= height) continue;
      const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
      for (let channel = 0; channel < 4; channel++)
        out[4 * i + channel] += weight * data[4 * (row * width + column) + channel];
    }
  }
}
