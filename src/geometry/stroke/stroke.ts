import type { Contours } from '../contours.js';
import { CLOSE, CURVE, coordCount, curveAt, MOVE, type PathData } from '../path-data.js';
import { inflate, type Rect } from '../rect.js';
import { Dasher } from './dash.js';
import { Outliner } from './outliner.js';
import { CORNER, type Rib, type Run } from './ribs.js';
import { Spine } from './spine.js';
import { type StrokeStyle, strokeReach } from './style.js';

/** Continues `ribs` with `more` round a corner, keeping arc length rising. */
function continueWith(ribs: Rib[], more: readonly Rib[]): void {
  const shift = ribs[ribs.length - 1].at - more[0].at;
  more.forEach((rib, i) => {
    ribs.push({ ...rib, at: rib.at + shift, link: i === 0 ? CORNER : rib.link });
  });
}

/** Joins the last run of a closed subpath to its first. Returns true if they are one and the same. */
function closeRuns(runs: Run[]): boolean {
  const first = runs[0];
  const last = runs[runs.length - 1];
  if (!first?.fromStart || !last.toEnd || first.ribs.length === 1) return false;
  continueWith(last.ribs, first === last ? first.ribs.slice(0, 1) : first.ribs);
  if (first !== last) runs.shift();
  return first === last;
}

/**
 * Outlines a stroke as contours whose nonzero union is the stroke, exact inside `window`.
 *
 * With a finite `ribsPerContour`, long runs are cut into pieces that can be merged bit by bit.
 */
export function outlineStroke(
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
  const outliner = new Outliner(style, tolerance, window, out);
  const dasher = style.dash.length > 0 ? new Dasher(style.dash, style.dashOffset) : undefined;

  const trace = (solid: Run[], closed: boolean): void => {
    const runs = dasher ? solid.flatMap((run) => dasher.cut(run)) : solid;
    const isRing = closed && closeRuns(runs);
    for (const { ribs } of runs) {
      const last = ribs.length - 1;
      if (isRing && last <= ribsPerContour) outliner.ring(ribs);
      else {
        for (let from = 0; from === 0 || from < last; from += ribsPerContour) {
          const to = Math.min(from + ribsPerContour, last);
          outliner.open(ribs, from, to, from === 0 && !isRing, to === last && !isRing);
        }
      }
    }
  };

  for (let i = 0, at = 0; i < verbCount; ) {
    const spine = new Spine(style.width / 2, tolerance, reachable);
    const moveAt = i++;
    for (at += 2; i < verbCount && verbs[i] !== MOVE; at += coordCount(verbs[i++])) {
      if (verbs[i] === CURVE) spine.curve(curveAt(coords, at));
      else if (style.unbounded) spine.unboundedLine(coords[at - 2], coords[at - 1], coords[at], coords[at + 1]);
      else spine.line(coords[at - 2], coords[at - 1], coords[at], coords[at + 1]);
    }
    const hasNoLength = i > moveAt + 1 && spine.length === 0 && spine.runs.length === 0;
    if (hasNoLength && !style.unbounded) spine.dot(coords[at - 2], coords[at - 1]);
    trace(spine.finish(), verbs[i - 1] === CLOSE);
  }
  return out;
}
