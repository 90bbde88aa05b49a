// Reduces polygons to the boundary of the region that they fill, so that their signed area is their true area.
import { Contours } from '../contours.js';
import { Sweep, type SweepRule } from './sweep.js';

/** The most times that a path may cross itself, unless its shape has `overlap: 'fast'`. */
const MAX_CROSSINGS = 2_000_000;
/** A stroke with more crossings than this for each chain and each contour is cheaper to merge bit by bit. */
const CROSSINGS_PER_CHAIN = 3;
const CROSSINGS_PER_CONTOUR = 64;
/** How many neighbouring parts are merged at a time. */
const MERGE_WIDTH = 8;

let sweep: Sweep | undefined;

function tooManyCrossings(): RangeError {
  return new RangeError(`A path crosses itself more than ${MAX_CROSSINGS} times: draw it with overlap: 'fast'`);
}

/** 1 or 2, by the way that a contour turns, if it turns one way and goes round once. Any other gives 0. */
function convexTurn({ coords, ends }: Contours, contour: number, slack = 0): number {
  const end = ends[contour];
  let lastX = coords[end - 2] - coords[end - 4];
  let lastY = coords[end - 1] - coords[end - 3];
  let turns = 0;
  let reversals = 0;
  for (let p = end - 2, q = contour > 0 ? ends[contour - 1] : 0; q < end; p = q, q += 2) {
    const dx = coords[q] - coords[p];
    const dy = coords[q + 1] - coords[p + 1];
    const cross = lastX * dy - lastY * dx;
    const ahead = lastX * dx + lastY * dy;
    turns |= ahead > 0 && Math.abs(cross) <= slack * ahead ? 0 : cross > 0 ? 1 : cross < 0 ? 2 : 3;
    if ((dx > 0 || (dx === 0 && dy > 0)) !== (lastX > 0 || (lastX === 0 && lastY > 0))) reversals++;
    if (turns === 3 || reversals > 2) return 0;
    lastX = dx;
    lastY = dy;
  }
  return turns;
}

/** At most one contour, and that one convex. A turn of up to `slack` radians counts as none. */
export function isConvex(contours: Contours, slack?: number): boolean {
  const count = contours.ends.length;
  return count === 0 || (count === 1 && convexTurn(contours, 0, slack) > 0);
}

/** As `removeOverlaps`, but undefined once the crossings pass `limit` plus `limitPerChain` for each chain. */
export function attempt(
  source: Contours,
  rule: SweepRule,
  out: Contours,
  limit: number,
  limitPerChain = 0,
): Contours | undefined {
  if (typeof rule === 'string' && isConvex(source)) return source;
  sweep ??= new Sweep();
  if (!sweep.run(source, rule, limit, limitPerChain)) return undefined;
  if (sweep.boundary.isInput || sweep.boundary.isReversedInput) return source;
  sweep.trace(out);
  return out;
}

/**
 * Reduces contours to the boundary of the region that `rule` fills, so that the winding number is 0
 * outside and the same ±1 everywhere inside. Returns `source` if it needs nothing, else `out`.
 */
export function removeOverlaps(source: Contours, rule: SweepRule, out: Contours): Contours {
  const result = attempt(source, rule, out, MAX_CROSSINGS);
  if (!result) throw tooManyCrossings();
  return result;
}

/** As `removeOverlaps` for a stroke, no part of which winds against the rest. It gives up early, with undefined, on a dense tangle. */
export function removeOverlapsIfSparse(source: Contours, out: Contours): Contours | undefined {
  // Of two convex contours that turn opposite ways, one must then be a hole inside the other.
  if (source.ends.length === 2 && convexTurn(source, 0) + convexTurn(source, 1) === 3) return source;
  const limit = 1000 + Math.min(CROSSINGS_PER_CONTOUR * source.ends.length, source.length / 4);
  return attempt(source, 'nonzero', out, limit, CROSSINGS_PER_CHAIN);
}

/**
 * The union of contours, none of which winds against the others. Neighbours are merged first, so
 * edges that are buried early never meet the rest, as in a dense line chart.
 */
export function unite(parts: Contours, out: Contours): Contours {
  sweep ??= new Sweep();
  const merger = sweep;
  const pending: Contours[] = [];
  // The first merges cost a few crossings for each point whatever the drawing, so those are free.
  let allowance = MAX_CROSSINGS + 8 * parts.length;
  const merge = (from: number, to: number, depth: number, into: Contours): void => {
    pending[depth] ??= new Contours();
    const gathered = pending[depth].clear();
    const step = Math.ceil((to - from) / MERGE_WIDTH);
    if (to - from === 1) gathered.append(parts, from, to);
    else for (let i = from; i < to; i += step) merge(i, Math.min(i + step, to), depth + 1, gathered);
    if (!merger.run(gathered, 'nonzero', allowance)) throw tooManyCrossings();
    allowance -= merger.crossings;
    merger.trace(into);
  };
  if (parts.ends.length > 0) merge(0, parts.ends.length, 0, out);
  return out;
}
