import { norm } from '../matrix.js';
import type { Rib, Run } from './ribs.js';

/** The most dashes that one stroke may have near the view. */
const MAX_DASHES = 1_000_000;

function ribBetween(a: Rib, b: Rib, at: number): Rib {
  const t = b.at > a.at ? (at - a.at) / (b.at - a.at) : 0;
  const tx = a.tx + (b.tx - a.tx) * t;
  const ty = a.ty + (b.ty - a.ty) * t;
  const length = norm(tx, ty);
  return {
    x: a.x + (b.x - a.x) * t,
    y: a.y + (b.y - a.y) * t,
    armX: a.armX + (b.armX - a.armX) * t,
    armY: a.armY + (b.armY - a.armY) * t,
    tx: tx / length,
    ty: ty / length,
    at,
    link: b.link,
  };
}

/** Cuts the runs of one stroke into dashes. */
export class Dasher {
  private readonly period: number;
  private count = 0;

  constructor(
    private readonly pattern: readonly number[],
    private readonly phase: number,
  ) {
    this.period = pattern.reduce((sum, length) => sum + length);
  }

  cut({ ribs, offset, fromStart, toEnd }: Run): Run[] {
    const { pattern, period } = this;
    const last = ribs.length - 1;
    const total = ribs[last].at;
    this.count += ((total / period) * pattern.length) / 2;
    if (this.count > MAX_DASHES) {
      throw new RangeError(`A stroke has more than ${MAX_DASHES} dashes near the view: use a longer dash pattern`);
    }
    const dashes: Run[] = [];
    let from = -(((((offset % period) + (this.phase % period)) % period) + period) % period);
    let next = 1;
    for (let i = 0; from < total || from <= 0; i = (i + 2) % pattern.length) {
      const to = from + pattern[i];
      if (to > 0 || from === 0) {
        const start = Math.max(from, 0);
        const end = Math.min(to, total);
        while (next < last && ribs[next].at <= start) next++;
        const dash = [last === 0 ? ribs[0] : ribBetween(ribs[next - 1], ribs[next], start)];
        if (end > start) {
          while (ribs[next].at < end) dash.push(ribs[next++]);
          dash.push(ribBetween(ribs[next - 1], ribs[next], end));
        }
        dashes.push({ ribs: dash, offset, fromStart: fromStart && start === 0, toEnd: toEnd && end === total });
      }
      from = to + pattern[i + 1];
    }
    return dashes;
  }
}
