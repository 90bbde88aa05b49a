import { emptyRect, include } from '../geometry/rect.js';
import { ANCHORED, BOX, BOX_FLOATS, CURVED, type Run } from './run.js';
import { MAX_MARK_SIZE, type Span } from './span.js';
import { MARGIN, TILE } from './tiles.js';

/**
 * The numbers of a bunch: its anchor, its box in tiles from there, and the sums of its marks. `columns` bounds their
 * widths in tiles wherever they fall.
 */
const BUNCH = {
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
  private readonly numbers: number[] = [0.5];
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

  /** Takes into a span the bunch that starts at a mark, if it shows. Returns the mark after it, or the same if there is no room. */
  gather(span: Span, mark: number, spanLength: number): number {
    const { numbers } = this;
    const { toTiles: m, columns, rows } = span.grid;
    const bunch = this.starts[mark];
    const end = mark + (numbers[bunch + BUNCH.count] | 0);
    const x = m[0] * numbers[bunch + BUNCH.x] + m[2] * numbers[bunch + BUNCH.y] + m[4];
    const y = m[1] * numbers[bunch + BUNCH.x] + m[3] * numbers[bunch + BUNCH.y] + m[5];
    const left = Math.max(Math.floor(x + numbers[bunch + BUNCH.xMin]), 0);
    const top = Math.max(Math.floor(y + numbers[bunch + BUNCH.yMin]), 0);
    const right = Math.min(Math.ceil(x + numbers[bunch + BUNCH.xMax]), columns);
    const bottom = Math.min(Math.ceil(y + numbers[bunch + BUNCH.yMax]), rows);
    if (!(left < right && top < bottom)) return end;
    if (span.shown > 0 && end - span.from > spanLength) return mark;
    const width = Math.min(numbers[bunch + BUNCH.columns], (end - mark) * (right - left)) | 0;
    span.slots += span.include(mark, end, width, left | 0, top | 0, right | 0, bottom | 0);
    span.segments += numbers[bunch + BUNCH.segments] | 0;
    span.jobs += numbers[bunch + BUNCH.jobs] | 0;
    return end;
  }
}
