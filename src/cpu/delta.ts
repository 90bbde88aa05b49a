// The default rasterizer, `'delta'`. Like the GPU's stencil, it keeps each pixel's difference from its neighbour.
import { coverageOf, type Rasterizer, type SpanSink } from './rasterizer.js';

/**
 * Green's theorem with a difference array (Grundmann, 2023). The outline is cut at pixel borders.
 * Each piece changes two entries of its row, and a running sum along the row gives the areas.
 *
 * One bit for each entry says whether it was written, so the sum jumps from edge to edge.
 */
export class DeltaRasterizer implements Rasterizer {
  private width = 0;
  private height = 0;
  /** Entries in a row: a multiple of 32, with room past the last pixel. */
  private stride = 0;
  /** Both are all zero between outlines. */
  private deltas = new Float64Array(0);
  private written = new Int32Array(0);

  begin(width: number, height: number): void {
    this.width = width;
    this.height = height;
    this.stride = (width + 33) & ~31;
    if (this.deltas.length < this.stride * height) {
      this.deltas = new Float64Array(2 * this.stride * height);
      this.written = new Int32Array(this.deltas.length / 32);
    }
  }

  polyline(points: Float64Array, count: number): void {
    const { width, height, stride, deltas, written } = this;
    for (let i = 0; i < 2 * count - 2; i += 2) {
      const x0 = points[i];
      const y0 = points[i + 1];
      const x1 = points[i + 2];
      const y1 = points[i + 3];
      const column = x0 | 0;
      const row = y0 | 0;
      const isInOnePixel = column === (x1 | 0) && row === (y1 | 0) && x0 >= 0 && x1 >= 0 && y0 >= 0 && y1 >= 0;
      if (isInOnePixel && column < width && row < height) {
        const at = row * stride + column;
        const toTheLeft = ((x0 + x1) * 0.5 - column) * (y1 - y0);
        deltas[at] += y1 - y0 - toTheLeft;
        deltas[at + 1] += toTheLeft;
        written[at >> 5] |= 1 << at;
      } else if (y0 !== y1) this.cutSegment(points, i);
    }
  }

  sweep(evenOdd: boolean, left: number, top: number, sink: SpanSink): void {
    const { width, height, stride, deltas, written } = this;
    for (let y = 0; y < height; y++) {
      const rowStart = y * stride;
      let sum = 0;
      // The first pixel not yet given out. Its entry holds what the piece before it left there.
      let next = 0;
      for (let word = rowStart >> 5; word < (rowStart + stride) >> 5; word++) {
        let bits = written[word];
        if (bits === 0) continue;
        written[word] = 0;
        for (; bits !== 0; bits &= bits - 1) {
          const x = (word << 5) + 31 - Math.clz32(bits & -bits) - rowStart;
          if (x > next) {
            sum += deltas[rowStart + next];
            deltas[rowStart + next] = 0;
            const between = coverageOf(sum, evenOdd);
            if (between > 0) sink.span(top + y, left + next, left + x, between);
          }
          sum += deltas[rowStart + x];
          deltas[rowStart + x] = 0;
          const coverage = coverageOf(sum, evenOdd);
          if (coverage > 0) sink.span(top + y, left + x, left + x + 1, coverage);
          next = x + 1;
        }
      }
      const rest = coverageOf(sum + deltas[rowStart + next], evenOdd);
      deltas[rowStart + next] = 0;
      if (rest > 0 && next < width) sink.span(top + y, left + next, left + width, rest);
    }
  }

  /** Cuts the segment that starts at `points[i]` into rows, and each row's part into pixels. */
  private cutSegment(points: Float64Array, i: number): void {
    const { width, height, stride, deltas, written } = this;
    const downwards = points[i + 3] > points[i + 1];
    const upper = downwards ? i : i + 2;
    const lower = downwards ? i + 2 : i;
    const upperX = points[upper];
    const upperY = points[upper + 1];
    const run = points[lower] - upperX;
    const perY = 1 / (points[lower + 1] - upperY);
    const bottom = Math.min(points[lower + 1], height);
    let y = upperY > 0 ? upperY : 0;
    let x = upperY >= 0 ? upperX : upperX + run * ((y - upperY) * perY);
    for (let row = y | 0; y < bottom; row++) {
      const nextY = row + 1 < bottom ? row + 1 : bottom;
      const nextX = upperX + run * Math.min((nextY - upperY) * perY, 1);
      const rise = downwards ? nextY - y : y - nextY;
      let from = x < nextX ? x : nextX;
      let to = x < nextX ? nextX : x;
      x = nextX;
      y = nextY;
      if (from >= width) continue;
      const rowStart = row * stride;
      let column = from | 0;
      if (from >= 0 && to <= column + 1) {
        const toTheLeft = ((from + to) * 0.5 - column) * rise;
        deltas[rowStart + column] += rise - toTheLeft;
        deltas[rowStart + column + 1] += toTheLeft;
        written[(rowStart + column) >> 5] |= 1 << column;
        continue;
      }
      const risePerX = rise / (to - from);
      if (from < 0) {
        // A piece left of the frame adds its height to the whole row.
        deltas[rowStart] += to <= 0 ? rise : rise * (from / (from - to));
        written[rowStart >> 5] |= 1;
        from = column = 0;
      }
      if (to > width) to = width;
      for (; from < to; column++) {
        const end = column + 1 < to ? column + 1 : to;
        const pieceRise = (end - from) * risePerX;
        const toTheLeft = ((from + end) * 0.5 - column) * pieceRise;
        deltas[rowStart + column] += pieceRise - toTheLeft;
        deltas[rowStart + column + 1] += toTheLeft;
        written[(rowStart + column) >> 5] |= 1 << column;
        from = end;
      }
    }
  }
}
