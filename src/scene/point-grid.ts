// The grid behind both spatial indices: that of members, and that of instances.
import { type Rect, regionCode } from '../base/rect.js';

const POINTS_PER_BUCKET = 4;
const SAMPLES_PER_LINE = 8;

/** The number of borders that are at most `value`. */
function rankOf(borders: Float64Array, value: number): number {
  let low = 0;
  for (let high = borders.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (borders[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @internal Points sorted into a grid. Its columns hold about as many each, as do its rows, so clusters stay cheap. */
export class PointGrid {
  private readonly side: number;
  /** The borders between them. */
  private readonly columns: Float64Array;
  private readonly rows: Float64Array;
  /** Where each bucket ends in `order`. */
  private readonly ends: Uint32Array;
  private readonly order: Uint32Array;

  /** The positions are x, y pairs, of which there is at least one. They must not change afterwards. */
  constructor(private readonly positions: ArrayLike<number>) {
    const count = positions.length / 2;
    const side = Math.ceil(Math.sqrt(count / POINTS_PER_BUCKET));
    const samples = SAMPLES_PER_LINE * side;
    // Steps of the golden ratio fall in with no pattern in the data.
    const [columns, rows] = [0, 1].map((axis) =>
      Float64Array.from({ length: samples }, (_, i) => positions[2 * Math.floor(((i * 0.618034) % 1) * count) + axis])
        .sort()
        .filter((_, i) => i > 0 && i % SAMPLES_PER_LINE === 0),
    );
    const buckets = new Uint32Array(count);
    const ends = new Uint32Array(side * side + 1);
    for (let i = 0; i < count; i++) {
      buckets[i] = rankOf(rows, positions[2 * i + 1]) * side + rankOf(columns, positions[2 * i]);
      ends[buckets[i] + 1]++;
    }
    for (let bucket = 1; bucket < ends.length; bucket++) ends[bucket] += ends[bucket - 1];
    this.order = new Uint32Array(count);
    for (let i = 0; i < count; i++) this.order[ends[buckets[i]]++] = i;
    this.side = side;
    this.columns = columns;
    this.rows = rows;
    this.ends = ends;
  }

  /** The indices of the points in a window. */
  search(window: Rect): number[] {
    const { side, ends, order, positions, columns, rows } = this;
    const left = rankOf(columns, window.xMin);
    const right = rankOf(columns, window.xMax);
    const found: number[] = [];
    for (let row = rankOf(rows, window.yMin); row <= rankOf(rows, window.yMax); row++) {
      for (let at = ends[row * side + left - 1] ?? 0; at < ends[row * side + right]; at++) {
        const i = order[at];
        if (regionCode(positions[2 * i], positions[2 * i + 1], window) === 0) found.push(i);
      }
    }
    return found;
  }
}
