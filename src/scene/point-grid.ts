import type { Rect } from '../geometry/rect.js';

const POINTS_PER_CELL = 8;

/** @internal Points sorted into a grid. It takes four bytes a point, and is built in two passes. */
export class PointGrid {
  private readonly side: number;
  /** Where each cell ends in `order`. */
  private readonly ends: Uint32Array;
  private readonly order: Uint32Array;

  constructor(
    positions: ArrayLike<number>,
    private readonly bounds: Rect,
  ) {
    const count = positions.length / 2;
    this.side = Math.ceil(Math.sqrt(count / POINTS_PER_CELL));
    const ends = new Uint32Array(this.side ** 2 + 1);
    const cellOf = (i: number): number => this.row(positions[2 * i + 1]) * this.side + this.column(positions[2 * i]);
    for (let i = 0; i < count; i++) ends[cellOf(i) + 1]++;
    for (let cell = 1; cell < ends.length; cell++) ends[cell] += ends[cell - 1];
    this.order = new Uint32Array(count);
    for (let i = 0; i < count; i++) this.order[ends[cellOf(i)]++] = i;
    this.ends = ends;
  }

  /** Visits the indices of all the points in a window, and of some near it. */
  search({ xMin, yMin, xMax, yMax }: Rect, visit: (index: number) => void): void {
    const { side, ends, order } = this;
    for (let row = this.row(yMin); row <= this.row(yMax); row++) {
      const end = ends[row * side + this.column(xMax)];
      for (let at = ends[row * side + this.column(xMin) - 1] ?? 0; at < end; at++) visit(order[at]);
    }
  }

  private column(x: number): number {
    return this.clamp((x - this.bounds.xMin) / (this.bounds.xMax - this.bounds.xMin));
  }

  private row(y: number): number {
    return this.clamp((y - this.bounds.yMin) / (this.bounds.yMax - this.bounds.yMin));
  }

  private clamp(share: number): number {
    return Math.min(Math.max(Math.floor(share * this.side) || 0, 0), this.side - 1);
  }
}
