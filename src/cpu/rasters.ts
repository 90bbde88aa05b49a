// The images of filters on the CPU, and how they are sampled.
import type { Raster } from '../filter/graph.js';
import type { FilterImage } from '../filter/passes.js';

/** The pixels of the images of a plan's filters. */
export type Rasters = Map<FilterImage, Raster>;

/** Adds a raster's colour at a point, in texels, to `out`. Twin of `interpolated` in shaders/filter-atlas.wgsl. */
export function interpolate({ x, y, width, height, data }: Raster, u: number, v: number, out: Float64Array): void {
  const left = Math.floor(u - 0.5);
  const top = Math.floor(v - 0.5);
  const right = u - 0.5 - left;
  const down = v - 0.5 - top;
  for (let corner = 0; corner < 4; corner++) {
    const weight = (corner & 1 ? right : 1 - right) * (corner & 2 ? down : 1 - down);
    const column = left + (corner & 1) - x;
    const row = top + (corner >> 1) - y;
    if (weight === 0 || column < 0 || row < 0 || column >= width || row >= height) continue;
    const at = 4 * (row * width + column);
    for (let channel = 0; channel < 4; channel++) out[channel] += weight * data[at + channel];
  }
}
