import { ARC, RIB, type Ribs, type Run } from './ribs.js';

/** The most dashes that one stroke may have near the view. */
const MAX_DASHES = 1_000_000;

/** Cuts the runs of one stroke into dashes. */
export class Dasher {
  private readonly period: number;
  private count = 0;

  constructor(
    private readonly ribs: Ribs,
    private readonly pattern: readonly number[],
    private readonly phase: number,
  ) {
    this.period = pattern.reduce((sum, length) => sum + length);
  }

  cut({ first, last, offset, fromStart, toEnd }: Run): Run[] {
    const { ribs, pattern, period } = this;
    const total = ribs.data[last + ARC];
    this.count += ((total / period) * pattern.length) / 2;
    if (this.count > MAX_DASHES) {
      throw new RangeError(`A stroke has more than ${MAX_DASHES} dashes near the view: use a longer dash pattern`);
    }
    const dashes: Run[] = [];
    let from = -(((((offset % period) + (this.phase % period)) % period) + period) % period);
    let next = first + RIB;
    for (let i = 0; from < total || from <= 0; i = (i + 2) % pattern.length) {
      const to = from + pattern[i];
      if (to > 0 || from === 0) {
        const start = Math.max(from, 0);
        const end = Math.min(to, total);
        while (next < last && ribs.data[next + ARC] <= start) next += RIB;
        const dash = last === first ? ribs.addCopy(first) : ribs.addBefore(next, start);
        if (end > start) {
          for (; ribs.data[next + ARC] < end; next += RIB) ribs.addCopy(next);
          ribs.addBefore(next, end);
        }
        dashes.push({
          first: dash,
          last: ribs.last,
          offset,
          fromStart: fromStart && start === 0,
          toEnd: toEnd && end === total,
        });
      }
      from = to + pattern[i + 1];
    }
    return dashes;
  }
}
