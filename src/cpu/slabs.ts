// The trapezoids of one pixel, from the pieces of edges that lie in it. Twin of shaders/pixels/slabs.wgsl.
import { MAX_LINES, MAX_PIECES, PIECE_ONE, SAMPLE_COLUMNS, SAMPLE_ROWS, SAMPLE_SHEAR } from '../plan/pixel-limits.js';

export const SAMPLES = SAMPLE_COLUMNS * SAMPLE_ROWS;
const PROBE = 0.5 / PIECE_ONE;
const NARROWEST = 1 / 2048;

/** A piece that runs rightwards, in the unit square. Crossing it downwards adds its weight to its owner's winding. */
export interface Line {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
  weight: number;
  owner: number;
  /** Its height at the start of the present slab, or 2 if it lies beside that. */
  height: number;
  readonly slope: number;
}

/** What one outline does in one pixel. */
export class Edges {
  readonly lines: Line[] = [];
  pieces = 0;
  /** Its winding number above all its lines. */
  base = 0;

  /** Adds the part of a segment that lies in the pixel. The ends are measured from its corner, and x is within it. */
  add(x0: number, y0: number, x1: number, y1: number): void {
    const snap = (value: number): number => Math.round(Math.min(Math.max(value, 0), 1) * PIECE_ONE) / PIECE_ONE;
    const xAt = (x: number, y: number): number =>
      snap(y < 0 || y > 1 ? x + ((Math.min(Math.max(y, 0), 1) - y) * (x1 - x0)) / (y1 - y0) : x);
    const [from, to] = [xAt(x0, y0), xAt(x1, y1)];
    this.pieces++;
    if (from < to) this.addLine(from, snap(y0), to, snap(y1), 1);
    else this.addLine(to, snap(y1), from, snap(y0), -1);
    if (y0 <= 0 !== y1 <= 0) this.addLine(y0 <= 0 ? from : to, 0, 1, 0, y0 <= 0 ? -1 : 1);
  }

  /** Finds `base`, from the integral of the winding number over the pixel. */
  settle(sum: number): void {
    this.base = Math.round(
      this.lines.reduce((rest, { x0, y0, x1, y1, weight }) => rest - weight * (x1 - x0) * (1 - (y0 + y1) / 2), sum),
    );
  }

  /** Writes its winding number at each sample. Returns false if it has too many pieces even for that. */
  sample(windings: Int32Array): boolean {
    if (this.pieces > MAX_PIECES) return false;
    const rows = SAMPLE_ROWS;
    windings.fill(0);
    for (const { x0, y0, x1, slope, weight } of this.lines) {
      for (let column = Math.ceil(x0 * SAMPLE_COLUMNS - 0.5); column + 0.5 < x1 * SAMPLE_COLUMNS; column++) {
        const y = y0 + ((column + 0.5) / SAMPLE_COLUMNS - x0) * slope;
        const row = Math.max(
          Math.ceil(y * rows - (((column * SAMPLE_SHEAR) % SAMPLE_COLUMNS) + 0.5) / SAMPLE_COLUMNS),
          0,
        );
        if (row < rows) windings[column * rows + row] += weight;
      }
    }
    for (let i = 0; i < SAMPLES; i++) windings[i] += i % rows === 0 ? this.base : windings[i - 1];
    return true;
  }

  private addLine(x0: number, y0: number, x1: number, y1: number, weight: number): void {
    const { lines } = this;
    if (x0 === x1) return;
    const same =
      lines.length <= MAX_LINES &&
      lines.find((line) => line.x0 === x0 && line.x1 === x1 && line.y0 === y0 && line.y1 === y1);
    if (same) same.weight += weight;
    else lines.push({ x0, y0, x1, y1, weight, owner: 0, height: 2, slope: (y1 - y0) / (x1 - x0) });
  }
}

/** Puts lines in order, from the top down, for the slab that starts at x. Returns where it ends, how many cross it, and its loop turns. */
export function openSlab(lines: Line[], x: number): [end: number, count: number, turns: number] {
  const probe = x + PROBE;
  let end = 1;
  let count = 0;
  let turns = 0;
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    const isActive = line.x0 <= probe && probe < line.x1;
    end = Math.min(end, isActive ? line.x1 : line.x0 > probe ? line.x0 : 1);
    count += Number(isActive);
    line.height = isActive ? line.y0 + (probe - line.x0) * line.slope : 2;
    let at = i;
    for (; at > 0 && lines[at - 1].height > line.height; at--) lines[at] = lines[at - 1];
    lines[at] = line;
    turns += 1 + i - at;
  }
  for (let i = 1; i < count; i++) {
    const closing = lines[i - 1].slope - lines[i].slope;
    if (closing > 1e-4)
      end = Math.min(end, probe + Math.max((lines[i].height - lines[i - 1].height) / closing, NARROWEST));
  }
  return [end, count, turns + count];
}

/** A line's mean height over the present slab. */
export function heightIn({ height, slope }: Line, width: number): number {
  return Math.min(Math.max(height + slope * (width / 2 - PROBE), 0), 1);
}
