import { invert, type Matrix } from '../geometry/matrix.js';
import type { Grid } from './grid.js';
import { isModerate, type Run } from './run.js';
import type { Sketch } from './sketch.js';
import { piecesCut, tilesMarked } from './tiles.js';

/** The largest mark that the GPU places, in pixels. The host splits the work of larger ones. */
export const MAX_MARK_SIZE = 512;

/** Some marks of a run, which one thread places. The sums bound what those that show take of the GPU's buffers. */
export class Span {
  from = 0;
  to = 0;
  /** Its box, in tiles. */
  left = 2 ** 29;
  top = 2 ** 29;
  right = 0;
  bottom = 0;
  shown = 0;
  segments = 0;
  jobs = 0;
  columns = 0;
  tiles = 0;
  slots = 0;
  pieces = 0;
  /** The marks that are centre lines, with their sides and the room for their points. */
  lines = 0;
  sides = 0;
  points = 0;
  endsCrowd = false;
  /** Why it ends: it has no room or the run no more marks, or the next mark is for the host to place or to sketch. */
  stop: 'full' | 'loose' | 'sketch' = 'full';

  constructor(
    readonly run: Run,
    readonly grid: Grid,
    readonly pixelRatio: number,
  ) {}

  /** Takes in some marks that lie in a box, and whose widths add up to `columns`. Returns a bound on their tiles. */
  include(from: number, to: number, columns: number, left: number, top: number, right: number, bottom: number): number {
    if (this.shown === 0) this.from = from;
    if (left < this.left) this.left = left;
    if (top < this.top) this.top = top;
    if (right > this.right) this.right = right;
    if (bottom > this.bottom) this.bottom = bottom;
    this.to = to;
    this.shown += to - from;
    this.columns += columns;
    const { crowds, planColumn, planRow } = this.grid;
    const tiles = columns * (bottom - top);
    this.tiles += tiles;
    if (crowds.add(planColumn + ((left + right) >> 1), planRow + ((top + bottom) >> 1), tiles)) this.endsCrowd = true;
    return tiles;
  }

  /** Counts a centre line that has been included, whose edges have this length in pixels. */
  addLine({ sides, points, edges, segments }: Sketch, length: number, tiles: number): void {
    this.lines++;
    this.sides += sides;
    this.points += points;
    this.slots += Math.min(tiles, tilesMarked(sides, length)) | 0;
    if (segments > 1) this.pieces += piecesCut(edges, length);
  }

  stopAt(mark: number, stop: Span['stop']): number {
    this.stop = stop;
    return mark;
  }
}

/** Whether the GPU can place marks under a matrix to within the host's margin, from two f32 for each coordinate. */
export function suitsSpans(m: Matrix): boolean {
  const inverse = invert(m);
  const across = Math.abs(m[0]) + Math.abs(m[1]);
  const down = Math.abs(m[2]) + Math.abs(m[3]);
  if (!inverse || !isModerate(across) || !isModerate(down)) return false;
  const reach = (column: number): number => across * Math.abs(inverse[column]) + down * Math.abs(inverse[column + 1]);
  const cancellation = reach(0) + reach(2);
  return cancellation < 8 && reach(4) < 2 ** 33;
}
