// The rasterizer `'pairs'`, which runs the kernel for pairs of a pixel and a segment. It is the reference.
import { rectAreaBelow } from '../geometry/kernel.js';
import { coverageOf, type Rasterizer, type SpanSink } from './rasterizer.js';

/**
 * The reference: `rectAreaBelow` on each pixel that a segment passes through, as the GPU's stencil does.
 * It is written to be read, and visits every pixel of each shape's box.
 */
export class PairsRasterizer implements Rasterizer {
  private width = 0;
  private height = 0;
  /** Each pixel's signed area, less that of the pixel above it. */
  private steps = new Float64Array(0);

  begin(width: number, height: number): void {
    this.width = width;
    this.height = height;
    const size = width * (height + 1);
    if (this.steps.length < size) this.steps = new Float64Array(size);
    else this.steps.fill(0, 0, size);
  }

  polyline(points: Float64Array, count: number): void {
    for (let i = 0; i < 2 * count - 2; i += 2) this.segment(points[i], points[i + 1], points[i + 2], points[i + 3]);
  }

  sweep(evenOdd: boolean, left: number, top: number, sink: SpanSink): void {
    const { steps, width, height } = this;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const area = steps[y * width + x];
        steps[(y + 1) * width + x] += area;
        const coverage = coverageOf(area, evenOdd);
        if (coverage > 0) sink.span(top + y, left + x, left + x + 1, coverage);
      }
    }
  }

  private segment(px: number, py: number, qx: number, qy: number): void {
    if (px === qx) return;
    const { steps, width, height } = this;
    const direction = Math.sign(qx - px);
    const rowAt = (x: number): number =>
      Math.min(Math.max(Math.floor(py + ((qy - py) * (x - px)) / (qx - px)), 0), height - 1);
    const left = Math.max(Math.min(px, qx), 0);
    const right = Math.min(Math.max(px, qx), width);
    for (let x = Math.floor(left); x < right; x++) {
      const from = Math.max(left, x);
      const to = Math.min(right, x + 1);
      const lastRow = Math.max(rowAt(from), rowAt(to));
      // The area of each pixel that lies past the segment: none above it, and its full width below it.
      let above = 0;
      for (let y = Math.min(rowAt(from), rowAt(to)); y <= lastRow; y++) {
        const past = to - from - rectAreaBelow(px, py, qx, qy, x, x + 1, y, y + 1);
        steps[y * width + x] += direction * (past - above);
        above = past;
      }
      steps[(lastRow + 1) * width + x] += direction * (to - from - above);
    }
  }
}
