import { emptyRect, include } from '../geometry/rect.js';
import { ANCHORED, BOX, BOX_FLOATS, CURVED, type Run } from './run.js';
import { MARGIN, MAX_MARK_SIZE } from './span.js';
import { TILE } from './tiles.js';

/**
 * The numbers of a bunch: its anchor, its box in tiles from there, and the sums of its marks. `columns` bounds their
 * widths in tiles wherever they fall.
 */
export const BUNCH = {
  x: 0,
  y: 1,
  xMin: 2,
  yMin: 3,
  xMax: 4,
  yMax: 5,
  count: 6,
  columns: 7,
  jobs: 8,
  segments: 9,
} as const;
/** Each mark counts as being as tall as its bunch, so that may be only this many times as tall as its tallest mark. */
const MAX_SPREAD = 1.5;

/** Neighbouring marks that share an anchor, as a label's glyphs do. No view changes their sums, so they are culled as one. */
export class Bunches {
  /** For each mark that starts a bunch, where its numbers are. 0 for the others. */
  readonly starts: Int32Array;
  /** The first is not used, so that no bunch starts at 0. As a fraction, it makes this an array of doubles at once. */
  readonly numbers: number[] = [0.5];
  readonly version: number;

  constructor(
    { count, flags, boxes, origins, meshes, version }: Run,
    readonly ratio: number,
  ) {
    this.starts = new Int32Array(count);
    this.version = version;
    const unit = ratio / TILE;
    for (let first = 0, mark = 0; first < count; first = mark = Math.max(mark, first + 1)) {
      const box = emptyRect();
      let [columns, jobs, segments, tallest] = [0, 0, 0, 0];
      for (; mark < count && (flags[mark] & ~CURVED) === ANCHORED; mark++) {
        const mesh = meshes[mark];
        const at = BOX_FLOATS * mark;
        const isApart = origins[2 * mark] !== origins[2 * first] || origins[2 * mark + 1] !== origins[2 * first + 1];
        if (isApart || !mesh?.chunkCount || boxes[at + BOX.size] * ratio > MAX_MARK_SIZE) break;
        const reachX = unit * boxes[at + BOX.halfWidth] + MARGIN / TILE;
        const reachY = unit * boxes[at + BOX.halfHeight] + MARGIN / TILE;
        include(box, unit * boxes[at + BOX.offsetX] - reachX, unit * boxes[at + BOX.offsetY] - reachY);
        include(box, unit * boxes[at + BOX.offsetX] + reachX, unit * boxes[at + BOX.offsetY] + reachY);
        tallest = Math.max(tallest, 2 * reachY);
        columns += Math.ceil(2 * reachX) + 1;
        jobs += mesh.chunkCount;
        segments += mesh.segmentCount;
      }
      if (mark - first < 2 || box.yMax - box.yMin > MAX_SPREAD * tallest) continue;
      this.starts[first] = this.numbers.length;
      this.numbers.push(origins[2 * first], origins[2 * first + 1], box.xMin, box.yMin, box.xMax, box.yMax);
      this.numbers.push(mark - first, columns, jobs, segments);
    }
  }
}
