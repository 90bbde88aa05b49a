// Cuts a stroke into dashes as it is flattened.
import { ARC, CORNER, LINK, SECTION, type Sections, type Trail, TX, TY } from './sections.js';
import { hasStackedDashes, type StrokeStyle } from './style.js';

/** The most dashes that one stroke may have near the view. */
const MAX_DASHES = 1_000_000;
/** The most pairs of dashes that may lie over each other. Removing more overlaps than that would take many seconds. */
const MAX_OVERLAPS = 1_000_000;
/** Fewer than this on each side of a corner are not counted. */
const MANY_DASHES = 64;
/** The share of a length by which its measure may be off. */
const LENGTH_ERROR = 2e-6;

/** Lays the dash pattern of one stroke along its subpaths. */
export class Dasher {
  private readonly period: number;
  /** A gap up to this long leaves a dent between two caps that is far below the tolerance, so it is bridged. */
  private readonly shortGap: number;
  private count = 0;
  private overlaps = 0;

  constructor(
    private readonly style: StrokeStyle,
    tolerance = 0,
  ) {
    this.period = style.dash.reduce((sum, length) => sum + length);
    // Two discs of diameter w that are g apart leave a dent of g² / 4w. Two squares leave none along a straight line.
    const bridged = style.cap === 'round' ? Math.sqrt((style.width * tolerance) / 4) : style.width / 2;
    this.shortGap = hasStackedDashes(style) ? Math.min(bridged, style.width / 2) : 0;
  }

  /** Visits the dashes of a length that starts `offset` into its subpath. */
  walk(offset: number, total: number, visit: (start: number, end: number) => void): void {
    const { period } = this;
    const { dash, dashOffset } = this.style;
    this.count += ((total / period) * dash.length) / 2;
    if (this.count > MAX_DASHES) {
      throw new RangeError(`A stroke has more than ${MAX_DASHES} dashes near the view: use a longer dash pattern`);
    }
    // A dash that should just meet an end must not leave a sliver there, which its caps would make a dot.
    const slack = LENGTH_ERROR * Math.min(total, 1000 * period);
    const snapped = (at: number): number => (Math.abs(at) <= slack ? 0 : Math.abs(at - total) <= slack ? total : at);
    let position = -(((((offset % period) + (dashOffset % period)) % period) + period) % period);
    for (let i = 0; snapped(position) < total || position <= 0; i = (i + 2) % dash.length) {
      const from = snapped(position);
      const to = snapped(position + dash[i]);
      if (to > 0 || from === 0) visit(Math.max(from, 0), Math.min(to, total));
      position += dash[i] + dash[i + 1];
    }
  }

  /** Cuts a trail into dashes. */
  cut(sections: Sections, { first, last, offset, fromStart, toEnd }: Trail): Trail[] {
    const total = sections.data[last + ARC];
    const dashes: Trail[] = [];
    let next = first + SECTION;
    for (const [start, end] of this.stretchesOf(sections, first, last, offset, total)) {
      while (next < last && sections.data[next + ARC] <= start) next += SECTION;
      const dash = last === first ? sections.addCopy(first) : sections.addBefore(next, start);
      if (end > start) {
        for (; sections.data[next + ARC] < end; next += SECTION) sections.addCopy(next);
        sections.addBefore(next, end);
      }
      dashes.push({
        first: dash,
        last: sections.last,
        offset,
        fromStart: fromStart && start === 0,
        toEnd: toEnd && end === total,
      });
    }
    return dashes;
  }

  /** The dashes of a trail, where those that are stacked are run together. */
  private stretchesOf(
    { data }: Sections,
    first: number,
    last: number,
    offset: number,
    total: number,
  ): [number, number][] {
    const { shortGap, period } = this;
    const { cap, width } = this.style;
    const stretches: [start: number, end: number][] = [];
    let [turn, nearest] = [first + SECTION, 0];
    /** A dash that is run round a corner would get its join. Square caps stick out along a curve too. */
    const turnsWithin = (from: number, to: number): boolean => {
      while (turn < last && (data[turn + ARC] < from || (cap === 'round' && data[turn + LINK] !== CORNER)))
        turn += SECTION;
      return turn < last && data[turn + ARC] <= to;
    };
    this.walk(offset, total, (start, end) => {
      const before = stretches.at(-1);
      if (before && shortGap > 0 && start - before[1] <= shortGap && !turnsWithin(start - 2 * period, end + period))
        before[1] = end;
      else {
        stretches.push([start, end]);
        while (shortGap > 0 && stretches[nearest][1] < start - width) nearest++;
        this.overlaps += shortGap > 0 ? stretches.length - 1 - nearest : 0;
      }
    });
    // Inside a corner, each dash with no cap crosses those on the other side.
    for (let at = first + SECTION; cap === 'butt' && at < last; at += SECTION) {
      if (data[at + LINK] !== CORNER) continue;
      const cosine = data[at + TX] * data[at - SECTION + TX] + data[at + TY] * data[at - SECTION + TY];
      const reach = Math.min((width / 2) * Math.min(Math.sqrt((1 - cosine) / (1 + cosine)), 1), total / 2) / period;
      if (reach > MANY_DASHES) this.overlaps += reach ** 2;
    }
    if (this.overlaps > MAX_OVERLAPS)
      throw new RangeError(`A stroke's dashes overlap more than ${MAX_OVERLAPS} times: use a longer dash pattern`);
    return stretches;
  }
}
