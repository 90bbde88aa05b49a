import type { Rect } from '../geometry/rect.js';

const POINTS_PER_CELL = 4;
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
  /** Between the columns, and between the rows. */
  private readonly borders: Float64Array[];
  /** Where each cell ends in `order`. */
  private readonly ends: Uint32Array;
  private readonly order: Uint32Array;

  /** The positions are x, y pairs, of which there is at least one. They are not kept. */
  constructor(positions: ArrayLike<number>) {
    const count = positions.length / 2;
    const side = Math.ceil(Math.sqrt(count / POINTS_PER_CELL));
    const samples = SAMPLES_PER_LINE * side;
    // Steps of the golden ratio fall in with no pattern in the data.
    const [columns, rows] = [0, 1].map((axis) =>
      Float64Array.from({ length: samples }, (_, i) => positions[2 * Math.floor(((i * 0.618034) % 1) * count) + axis])
        .sort()
        .filter((_, i) => i > 0 && i % SAMPLES_PER_LINE === 0),
    );
    const cells = new Uint32Array(count);
    const ends = new Uint32Array(side * side + 1);
    for (let i = 0; i < count; i++) {
      cells[i] = rankOf(rows, positions[2 * i + 1]) * side + rankOf(columns, positions[2 * i]);
      ends[cells[i] + 1]++;
    }
    for (let cell = 1; cell < ends.length; cell++) ends[cell] += ends[cell - 1];
    this.order = new Uint32Array(count);
    for (let i = 0; i < count; i++) this.order[ends[cells[i]]++] = i;
    this.side = side;
    this.borders = [columns, rows];
    this.ends = ends;
  }

  /** Visits the indices of all the points in a window, and of some near it. */
  search({ xMin, yMin, xMax, yMax }: Rect, visit: (index: number) => void): void {
    const { side, ends, order } = this;
    const [columns, rows] = this.borders;
    for (let row = rankOf(rows, yMin); row <= rankOf(rows, yMax); row++) {
      const end = ends[row * side + rankOf(columns, xMax)];
      for (let at = ends[row * side + rankOf(columns, xMin) - 1] ?? 0; at < end; at++) visit(order[at]);
    }
  }
}
