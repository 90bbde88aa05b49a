import type { Contours } from '../contours.js';
import { CLOSE, CURVE, coordCount, curveAt, MOVE, type PathData } from '../path-data.js';
import { inflate, type Rect } from '../rect.js';
import { Bands } from './bands.js';
import { Dasher } from './dash.js';
import { Outliner } from './outliner.js';
import { ARC, CORNER, LINK, RIB, Ribs, type Run } from './ribs.js';
import { Spine } from './spine.js';
import { type StrokeStyle, shortestSegment, strokeReach } from './style.js';

/** A shorter path is quick to untangle however dense it is. */
const MIN_BANDED_VERBS = 64;

const ribs = /* @__PURE__ */ new Ribs();

/** Continues the last run of a closed subpath round a corner into its first. Returns true if they are one and the same. */
function closeRuns(runs: Run[]): boolean {
  const head = runs[0];
  const tail = runs[runs.length - 1];
  if (!head?.fromStart || !tail.toEnd || head.first === head.last) return false;
  const isRing = head === tail;
  const corner = tail.last + RIB;
  const shift = ribs.data[tail.last + ARC] - ribs.data[head.first + ARC];
  for (let rib = head.first; rib <= (isRing ? head.first : head.last); rib += RIB) {
    tail.last = ribs.addCopy(rib);
    ribs.data[tail.last + ARC] += shift;
  }
  ribs.data[corner + LINK] = CORNER;
  tail.toEnd = head.fromStart = false;
  if (!isRing) runs.shift();
  return isRing;
}

/**
 * Outlines a stroke as contours whose nonzero union is the stroke, exact inside `window`.
 *
 * With a finite `ribsPerContour`, long runs are cut into pieces that can be merged bit by bit.
 */
export function addStroke(
  path: PathData,
  style: StrokeStyle,
  tolerance: number,
  window: Rect | undefined,
  out: Contours,
  ribsPerContour = Infinity,
): Contours {
  if (style.width === 0) return out;
  const { verbs, coords, verbCount } = path;
  const reachable = window && inflate(window, strokeReach(style) * 1.01);
  const outliner = new Outliner(ribs, style, tolerance, window, out);
  const dasher = style.dash.length > 0 ? new Dasher(style) : undefined;
  // Bands are not cut to the window across their width, so they must not dwarf it.
  const mayBand = !dasher && verbCount > MIN_BANDED_VERBS && !(window && style.width > window.xMax - window.xMin);
  const bands = mayBand ? new Bands(path, style, tolerance, reachable, out) : undefined;

  const shortest = shortestSegment(path, style.width);

  const trace = (solid: Run[], closed: boolean): void => {
    const runs = dasher ? solid.flatMap((run) => dasher.cut(ribs, run)) : solid;
    const isRing = closed && closeRuns(runs);
    // Other runs end where the window or a band takes over.
    const isDash = dasher !== undefined && !isRing;
    const longest = ribsPerContour * RIB;
    for (const { first, last, fromStart, toEnd } of runs) {
      if (isRing && last - first <= longest) outliner.ring(first, last);
      else {
        for (let from = first; from === first || from < last; from += longest) {
          const to = Math.min(from + longest, last);
          outliner.open(from, to, from === first && (fromStart || isDash), to === last && (toEnd || isDash));
        }
      }
    }
  };

  for (let i = 0, at = 0; i < verbCount; ) {
    const spine = new Spine(ribs.clear(), style.width / 2, tolerance, reachable, shortest);
    const moveAt = i++;
    for (at += 2; i < verbCount && verbs[i] !== MOVE; at += coordCount(verbs[i++])) {
      if (verbs[i] === CURVE) spine.curve(curveAt(coords, at));
      else if (style.unbounded) spine.unboundedLine(coords[at - 2], coords[at - 1], coords[at], coords[at + 1]);
      else {
        const taken = bands?.take(i, at, spine) ?? 0;
        if (taken === 0) spine.line(coords[at - 2], coords[at - 1], coords[at], coords[at + 1]);
        else {
          i += taken - 1;
          at += 2 * (taken - 1);
        }
      }
    }
    const hasNoLength = i > moveAt + 1 && spine.length === 0 && spine.runs.length === 0;
    if (hasNoLength && !style.unbounded) spine.dot(coords[at - 2], coords[at - 1]);
    trace(spine.finish(), verbs[i - 1] === CLOSE);
  }
  return out;
}
