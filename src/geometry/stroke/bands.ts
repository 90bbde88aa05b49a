// Finds the parts of a dense line chart whose ink is just the area between two envelopes.
import { norm } from '../../base/matrix.js';
import type { Rect } from '../../base/rect.js';
import { Contours } from '../contours.js';
import { removeOverlaps } from '../overlaps/remove-overlaps.js';
import type { PathData } from '../path-data.js';
import { DenseLine, MIN_SEGMENTS } from './dense-line.js';
import { Envelope } from './envelope.js';
import { Outliner } from './outliner.js';
import { CORNER, Sections, STRAIGHT } from './sections.js';
import type { Spine } from './spine.js';
import type { StrokeStyle } from './style.js';

/** The most unsound turns in a row that a band goes past. */
const MAX_UNSOUND = 8;
/** With more unsound turns than this, checking them would cost more than bands save. */
const MAX_UNSOUND_SHARE = 0.2;

const line = /* @__PURE__ */ new DenseLine();
const sections = /* @__PURE__ */ new Sections();
const envelope = /* @__PURE__ */ new Envelope();
const piece = /* @__PURE__ */ new Contours();
const merged = /* @__PURE__ */ new Contours();

/**
 * A line chart with many points to a pixel goes up and down over its own ink, so its outline crosses itself far
 * more often than it shows. But where the ink is unbroken along every upright line, it is exactly the area between
 * its top and its bottom, which few of its points reach. Such a length is a band.
 */
export class Bands {
  private readonly outliner: Outliner;

  constructor(
    private readonly path: PathData,
    private readonly style: StrokeStyle,
    tolerance: number,
    private readonly window: Rect | undefined,
    private readonly out: Contours,
  ) {
    this.outliner = new Outliner(sections, style, tolerance, undefined, piece);
  }

  /**
   * Takes the dense line that starts with the verb whose coordinates are `at`, and returns its number of segments.
   * Its bands go to `out`, and the rest to `spine`, with a segment of overlap that carries the join.
   */
  take(verb: number, at: number, spine: Spine): number {
    if (!line.read(this.path, verb, at, this.style, this.window)) return 0;
    const { coords } = this.path;
    const { count, wayX, wayY } = line;
    let drawn = 0;
    const drawTo = (point: number): void => {
      for (let p = at + 2 * drawn; drawn < point; drawn++, p += 2)
        spine.line(coords[p - 2], coords[p - 1], coords[p], coords[p + 1]);
    };
    for (
      let first = 0, last = 0;
      first < count && (line.unsound < MAX_UNSOUND_SHARE || this.style.join === 'round');
      first = last
    ) {
      last = this.endOfBand(first);
      if (last - first < MIN_SEGMENTS || !line.zigzags(first, last)) continue;
      drawTo(first + 1);
      spine.interrupt();
      drawn = last - 1;
      merged.clear();
      this.addEnvelope(first, last, 1);
      this.addEnvelope(first, last, -1);
      merged.close();
      merged.transform([wayX, wayY, -wayY, wayX, 0, 0]);
      this.out.append(merged);
    }
    drawTo(count);
    return count;
  }

  /** The last point of the longest band from `first`, or else the next point. */
  private endOfBand(first: number): number {
    let last = first + 1;
    if (!line.isSteep(first)) return last;
    for (;;) {
      while (line.isSound(last)) last++;
      if (line.isSwept(last, last)) {
        last++;
        continue;
      }
      let next = last;
      while (next < line.count && next <= last + MAX_UNSOUND && !line.isSound(next + 1)) next++;
      if (next === line.count || !line.isSound(next + 1)) return last;
      if (!line.isBuried(last, next) && !this.isUnbroken(last - 1, next + 1)) return last;
      last = next + 1;
    }
  }

  /** Whether the ink between two points meets each upright line just once: its boundary turns back only at its ends. */
  private isUnbroken(first: number, last: number): boolean {
    this.outline(first, last, 0);
    const { coords, ends, length } = removeOverlaps(piece, 'nonzero', merged.clear());
    let turns = 0;
    for (let p = length - 2, q = 0, heading = 0; q < length; p = q, q += 2) {
      const dx = coords[q] - coords[p];
      if (dx * heading < 0) turns++;
      heading = dx || heading;
    }
    return ends.length === 1 && turns <= 2;
  }

  /** Adds the top of a band to `merged`, or with `way` -1 its bottom. */
  private addEnvelope(first: number, last: number, way: number): void {
    const { hidden } = line;
    line.hide(first, last, way);
    envelope.reset(way);
    for (let from = first, to = from + 1; from < last; from = to++) {
      if (hidden[from] > 0 && hidden[to] > 0) continue;
      let isSound = from > first;
      for (; to < last && hidden[to] === 0; to++) isSound &&= line.isSound(to);
      // Along sound turns, only one edge can show.
      this.outline(from, to, isSound && to < last ? way : 0);
      if (piece.ends.length > 0) piece.add(piece.coords[0], piece.coords[1]);
      envelope.raise(piece);
    }
    envelope.trace(merged);
  }

  /** Outlines the segments between two points into `piece`: only the edge on one side, or with `way` 0 all round. */
  private outline(first: number, last: number, way: number): void {
    const { x, y } = line;
    const radius = this.style.width / 2;
    sections.clear();
    for (let i = first, arc = 0; i < last; i++) {
      const length = norm(x[i + 1] - x[i], y[i + 1] - y[i]);
      const tx = (x[i + 1] - x[i]) / length;
      const ty = (y[i + 1] - y[i]) / length;
      sections.add(x[i], y[i], tx, ty, radius, arc, CORNER);
      arc += length;
      sections.add(x[i + 1], y[i + 1], tx, ty, radius, arc, STRAIGHT);
    }
    piece.clear();
    if (way) this.outliner.edge(0, sections.last, way);
    else this.outliner.open(0, sections.last, false, false);
  }
}
