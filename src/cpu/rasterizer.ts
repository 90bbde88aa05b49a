// What the three rasterizers share: their interface, and how a draw's segments reach them.
import { CHUNK, CHUNK_FLOATS, type FlatPath } from '../geometry/flat-path.js';
import type { Draw } from '../plan/draw.js';

/** Takes a shape's coverage, as runs of pixels in a row that have the same coverage above zero. */
export interface SpanSink {
  span(y: number, left: number, right: number, coverage: number): void;
}

/** Turns one outline at a time into coverage. */
export interface Rasterizer {
  /** Starts an outline in a box of this many pixels. Segments are given from the box's corner, and may leave it. */
  begin(width: number, height: number): void;
  /** Adds the segments between the first `count` x, y pairs. All polylines together form closed contours. */
  polyline(points: Float64Array, count: number): void;
  /** Gives the coverage to `sink`, with the box's corner at (left, top). */
  sweep(evenOdd: boolean, left: number, top: number, sink: SpanSink): void;
}

/** Sums closer than this to a whole winding are rounding noise. */
const NOISE = 1e-6;

/** Coverage from a sum of signed areas. An outline with its overlaps removed only ever sums to between 0 and ±1. */
export function coverageOf(sum: number, evenOdd: boolean): number {
  const size = Math.abs(sum);
  const coverage = evenOdd ? 1 - Math.abs(size - 2 * Math.floor(size / 2) - 1) : size;
  return coverage > 1 - NOISE ? 1 : coverage < NOISE ? 0 : coverage;
}

const points = new Float64Array(256);

/** Feeds a draw's flat path to a rasterizer. A chunk that misses the box acts as its chord does, so only that is given. */
export function addDraw(rasterizer: Pick<Rasterizer, 'begin' | 'polyline'>, { geometry, box, matrix }: Draw): void {
  const { data, chunkCount } = geometry as FlatPath;
  const width = box.xMax - box.xMin;
  const height = box.yMax - box.yMin;
  const [a, b, c, d] = matrix;
  const e = matrix[4] - box.xMin;
  const f = matrix[5] - box.yMin;
  rasterizer.begin(width, height);
  for (let header = 0; header < chunkCount * CHUNK_FLOATS; header += CHUNK_FLOATS) {
    const x = data[header + CHUNK.x];
    const y = data[header + CHUNK.y];
    const halfWidth = data[header + CHUNK.halfWidth];
    const halfHeight = data[header + CHUNK.halfHeight];
    const misses =
      Math.abs(a * x + c * y + e - width / 2) > width / 2 + Math.abs(a) * halfWidth + Math.abs(c) * halfHeight + 1 ||
      Math.abs(b * x + d * y + f - height / 2) > height / 2 + Math.abs(b) * halfWidth + Math.abs(d) * halfHeight + 1;
    const first = 2 * (data[header + CHUNK.firstPoint] | 0);
    const span = 2 * (data[header + CHUNK.segments] | 0);
    const stride = misses ? span : 2;
    let length = 0;
    for (let p = first; p <= first + span; p += stride) {
      points[length++] = a * data[p] + c * data[p + 1] + e;
      points[length++] = b * data[p] + d * data[p + 1] + f;
    }
    rasterizer.polyline(points, length >> 1);
  }
}
