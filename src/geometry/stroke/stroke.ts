// Strokes a path on the host. The spine takes cross-sections, the dasher cuts them, and the outliner joins them up.
import { inflate, type Rect } from '../../base/rect.js';
import type { Contours } from '../contours.js';
import { CLOSE, CURVE, coordCount, curveAt, MOVE, type PathData } from '../path-data.js';
import { Bands } from './bands.js';
import { Dasher } from './dash.js';
import { Outliner } from './outliner.js';
import { ARC, CORNER, LINK, SECTION, Sections, type Trail } from './sections.js';
import { Spine } from './spine.js';
import { type StrokeStyle, shortestSegment, strokeReach } from './style.js';

/** A shorter path is quick to rid of its overlaps however dense it is. */
const MIN_BANDED_VERBS = 64;

const sections = /* @__PURE__ */ new Sections();

/** Continues the last trail of a closed subpath round a corner into its first. Returns true if they are one and the same. */
function closeRuns(trails: Trail[]): boolean {
  const head = trails[0];
  const tail = trails[trails.length - 1];
  if (!head?.fromStart || !tail.toEnd || head.first === head.last) return false;
  const isRing = head === tail;
  const corner = tail.last + SECTION;
  const shift = sections.data[tail.last + ARC] - sections.data[head.first + ARC];
  for (let section = head.first; section <= (isRing ? head.first : head.last); section += SECTION) {
    tail.last = sections.addCopy(section);
    sections.data[tail.last + ARC] += shift;
  }
  sections.data[corner + LINK] = CORNER;
  tail.toEnd = head.fromStart = false;
  if (!isRing) trails.shift();
  return isRing;
}

/**
 * Outlines a stroke as contours whose nonzero union is the stroke, exact inside `window`.
 *
 * With a finite `sectionsPerContour`, long trails are cut into pieces that can be merged bit by bit.
 */
export function addStroke(
  path: PathData,
  style: StrokeStyle,
  tolerance: number,
  window: Rect | undefined,
  out: Contours,
  sectionsPerContour = Infinity,
): Contours {
  if (style.width === 0) return out;
  const { verbs, coords, verbCount } = path;
  const reachable = window && inflate(window, strokeReach(style) * 1.01);
  const outliner = new Outliner(sections, style, tolerance, window, out);
  const dasher = style.dash.length > 0 ? new Dasher(style, tolerance) : undefined;
  // Bands are not cut to the window across their width, so they must not dwarf it.
  const mayBand = !dasher && verbCount > MIN_BANDED_VERBS && !(window && style.width > window.xMax - window.xMin);
  const bands = mayBand ? new Bands(path, style, tolerance, reachable, out) : undefined;

  const shortest = shortestSegment(path, style.width);

  const outlineTrails = (solid: Trail[], closed: boolean): void => {
    const trails = dasher ? solid.flatMap((trail) => dasher.cut(sections, trail)) : solid;
    const isRing = closed && closeRuns(trails);
    // Other trails end where the window or a band takes over.
    const isDash = dasher !== undefined && !isRing;
    const longest = sectionsPerContour * SECTION;
    for (const { first, last, fromStart, toEnd } of trails) {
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
    const spine = new Spine(sections.clear(), style.width / 2, tolerance, reachable, shortest);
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
    const hasNoLength = i > moveAt + 1 && spine.length === 0 && spine.trails.length === 0;
    if (hasNoLength && !style.unbounded) spine.dot(coords[at - 2], coords[at - 1]);
    outlineTrails(spine.finish(), verbs[i - 1] === CLOSE);
  }
  return out;
}
