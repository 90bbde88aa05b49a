// The rasterizer `'cells'`, which sorts sparse cells and sweeps them into spans.
import { coverageOf, type Rasterizer, type SpanSink } from './rasterizer.js';

/** Steps per pixel, as in cl-aa and AntiGrain. */
export const DEFAULT_ACCURACY = 256;
export const MAX_ACCURACY = 4096;

/** The pieces of outline in one pixel, in steps: their height, and twice the area between them and the pixel's left side. */
export interface Cell {
  readonly x: number;
  readonly y: number;
  cover: number;
  area: number;
}

/** A pixel's covered area in square steps, from its cells' area and the cover of all cells up to and including them. */
export function effectiveArea(accuracy: number, cover: number, area: number): number {
  return accuracy * cover - area / 2;
}

/** cl-aa's method: integer coordinates, a sparse list of cells, a sort, and a sweep into spans. */
export class CellsRasterizer implements Rasterizer {
  cells: Cell[] = [];
  private width = 0;
  private height = 0;

  constructor(private readonly accuracy: number = DEFAULT_ACCURACY) {}

  begin(width: number, height: number): void {
    this.width = width;
    this.height = height;
    this.cells = [];
  }

  polyline(points: Float64Array, count: number): void {
    const snap = (i: number): number => Math.round(points[i] * this.accuracy);
    for (let i = 0; i < 2 * count - 2; i += 2) this.line(snap(i), snap(i + 1), snap(i + 2), snap(i + 3));
  }

  sweep(evenOdd: boolean, left: number, top: number, sink: SpanSink): void {
    const { accuracy, width } = this;
    const cells = this.cells.sort((a, b) => a.y - b.y || a.x - b.x);
    const emit = (y: number, from: number, to: number, area: number): void => {
      const coverage = coverageOf(area / (accuracy * accuracy), evenOdd);
      if (coverage > 0 && from >= 0 && from < to) sink.span(top + y, left + from, left + to, coverage);
    };
    let cover = 0;
    for (let i = 0; i < cells.length; ) {
      const { x, y } = cells[i];
      let area = 0;
      for (; i < cells.length && cells[i].x === x && cells[i].y === y; i++) {
        cover += cells[i].cover;
        area += cells[i].area;
      }
      const rowGoesOn = i < cells.length && cells[i].y === y;
      emit(y, x, x + 1, effectiveArea(accuracy, cover, area));
      emit(y, x + 1, rowGoesOn ? cells[i].x : width, effectiveArea(accuracy, cover, 0));
      if (!rowGoesOn) cover = 0;
    }
  }

  /** Splits a line at pixel borders, rounding each cut to a step. All of it left of the box goes into column -1. */
  private line(x0: number, y0: number, x1: number, y1: number): void {
    const { accuracy, width, height } = this;
    const sign = Math.sign(y1 - y0);
    const xAt = (y: number): number => x0 + Math.round(((y - y0) * (x1 - x0)) / (y1 - y0));
    const bottom = Math.min(Math.max(y0, y1), height * accuracy);
    for (let y = Math.max(Math.min(y0, y1), 0); y < bottom; ) {
      const row = Math.floor(y / accuracy);
      const nextY = Math.min((row + 1) * accuracy, bottom);
      const [upperX, lowerX] = [xAt(y), xAt(nextY)];
      // The row's part, from left to right.
      const [endX, endY] = upperX < lowerX ? [lowerX, nextY] : [upperX, y];
      let [fromX, fromY] = upperX < lowerX ? [upperX, y] : [lowerX, nextY];
      for (let column = Math.max(Math.floor(fromX / accuracy), -1); column < width; column++) {
        const side = column * accuracy;
        const toX = Math.min(side + accuracy, endX);
        const toY =
          toX === endX ? endY : Math.min(Math.max(y0 + Math.round(((toX - x0) * (y1 - y0)) / (x1 - x0)), y), nextY);
        const cover = sign * Math.abs(toY - fromY);
        this.addCell(column, row, cover, column < 0 ? 0 : cover * (fromX + toX - 2 * side));
        if (toX === endX) break;
        [fromX, fromY] = [toX, toY];
      }
      y = nextY;
    }
  }

  private addCell(x: number, y: number, cover: number, area: number): void {
    const last = this.cells[this.cells.length - 1];
    if (last?.x === x && last.y === y) {
      last.cover += cover;
      last.area += area;
    } else if (cover !== 0) this.cells.push({ x, y, cover, area });
  }
}
