// A glyph run is some neighbouring records on one anchor, as the glyphs of a label of fixed size are. No view changes
// their sums, so the host culls them as one.
import { emptyRect, include } from '../base/rect.js';
import { MARGIN, TILE } from '../base/tiles.js';
import { ANCHORED, BOX, BOX_FLOATS, CURVED, MAX_RANGED_SIZE, type RecordBuffer } from './records.js';

/**
 * The numbers of a glyph run: its anchor, its box in tiles from there, and the sums of its records. `columns` bounds
 * their widths in tiles wherever they fall.
 */
export const GLYPH_RUN = {
  x: 0,
  y: 1,
  xMin: 2,
  yMin: 3,
  xMax: 4,
  yMax: 5,
  count: 6,
  columns: 7,
  slices: 8,
  segments: 9,
} as const;
/** Each glyph counts as being as tall as its run, so that may be only this many times as tall as its tallest glyph. */
const MAX_SPREAD = 1.5;

/** The glyph runs among some records, at one pixel ratio. */
export class GlyphRuns {
  /** For each record that starts a run, where its numbers are. -1 for the others. */
  readonly starts: Int32Array;
  readonly numbers: Float64Array;
  readonly revision: number;

  constructor(
    records: RecordBuffer,
    readonly pixelRatio: number,
  ) {
    const { count, flags, boxes, origins, stored, revision } = records;
    this.starts = new Int32Array(count).fill(-1);
    this.revision = revision;
    const numbers: number[] = [];
    const unit = pixelRatio / TILE;
    for (let first = 0, index = 0; first < count; first = index = Math.max(index, first + 1)) {
      const box = emptyRect();
      let [columns, slices, segments, tallest] = [0, 0, 0, 0];
      for (; index < count && (flags[index] & ~CURVED) === ANCHORED; index++) {
        const path = stored[index];
        const at = BOX_FLOATS * index;
        if (
          records.unitAt(index) !== records.unitAt(first) ||
          path?.kind !== 'flat' ||
          path.chunkCount === 0 ||
          boxes[at + BOX.size] * pixelRatio > MAX_RANGED_SIZE
        )
          break;
        const reachX = unit * boxes[at + BOX.halfWidth] + MARGIN / TILE;
        const reachY = unit * boxes[at + BOX.halfHeight] + MARGIN / TILE;
        include(box, unit * boxes[at + BOX.offsetX] - reachX, unit * boxes[at + BOX.offsetY] - reachY);
        include(box, unit * boxes[at + BOX.offsetX] + reachX, unit * boxes[at + BOX.offsetY] + reachY);
        tallest = Math.max(tallest, 2 * reachY);
        columns += Math.ceil(2 * reachX) + 1;
        slices += path.chunkCount;
        segments += path.segmentCount;
      }
      if (index - first < 2 || box.yMax - box.yMin > MAX_SPREAD * tallest) continue;
      this.starts[first] = numbers.length;
      numbers.push(origins[2 * first], origins[2 * first + 1], box.xMin, box.yMin, box.xMax, box.yMax);
      numbers.push(index - first, columns, slices, segments);
    }
    this.numbers = Float64Array.from(numbers);
  }
}
