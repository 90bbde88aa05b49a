// Cuts outlines into pieces, for the pixels of seamless groups.
import { rectAreaBelow } from '../geometry/kernel.js';
import type { Rasterizer } from './rasterizer.js';

/** Takes a pixel, and the ends of the part of a segment that is in its column, measured from its corner. */
type PieceSink = (x: number, y: number, x0: number, y0: number, x1: number, y1: number) => void;

/** Cuts an outline into the pieces that lie in each pixel, as the GPU's stencil does, and sums its winding. */
export class Cutter implements Pick<Rasterizer, 'begin' | 'polyline'> {
  width = 0;
  height = 0;
  /** For each pixel, the integral of the winding number less that of the pixel above. */
  steps = new Float64Array(0);

  sink: PieceSink = () => {};

  constructor(private readonly sums: boolean) {}

  begin(width: number, height: number): void {
    this.width = width;
    this.height = height;
    if (!this.sums) return;
    if (this.steps.length < width * (height + 1)) this.steps = new Float64Array(2 * width * (height + 1));
    else this.steps.fill(0, 0, width * (height + 1));
  }

  polyline(points: Float64Array, count: number): void {
    for (let i = 0; i < 2 * count - 2; i += 2) this.segment(points[i], points[i + 1], points[i + 2], points[i + 3]);
  }

  private segment(px: number, py: number, qx: number, qy: number): void {
    const { width, height, steps } = this;
    const [left, right] = [Math.max(Math.min(px, qx), 0), Math.min(Math.max(px, qx), width)];
    const yAt = (x: number): number => (x === qx ? qy : py + ((qy - py) * (x - px)) / (qx - px));
    for (let x = Math.floor(left); x < right && left <= right; x++) {
      const [from, to] =
        px < qx ? [Math.max(left, x), Math.min(right, x + 1)] : [Math.min(right, x + 1), Math.max(left, x)];
      const [y0, y1] = px === qx ? [py, qy] : [yAt(from), yAt(to)];
      const bottom = Math.max(y0, y1);
      let above = 0;
      let y = Math.max(Math.floor(Math.min(y0, y1)), 0);
      for (; y < bottom && y < height; y++) {
        this.sink(x, y, from - x, y0 - y, to - x, y1 - y);
        if (!this.sums) continue;
        const past = Math.abs(to - from) - rectAreaBelow(from, y0, to, y1, x, x + 1, y, y + 1);
        steps[y * width + x] += Math.sign(to - from) * (past - above);
        above = past;
      }
      if (this.sums && y < height) steps[y * width + x] += to - from - Math.sign(to - from) * above;
    }
  }
}
