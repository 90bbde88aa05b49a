// Cuts a stroke into dashes as it is flattened.
import { ARC, SECTION, type Sections, type Trail } from './sections.js';
import type { StrokeStyle } from './style.js';

/** The most dashes that one stroke may have near the view. */
const MAX_DASHES = 1_000_000;
/** The share of a length by which its measure may be off. */
const LENGTH_ERROR = 2e-6;

/** Lays the dash pattern of one stroke along its subpaths. */
export class Dasher {
  private readonly period: number;
  private count = 0;

  constructor(private readonly style: StrokeStyle) {
    this.period = style.dash.reduce((sum, length) => sum + length);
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
    this.walk(offset, total, (start, end) => {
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
    });
    return dashes;
  }
}
