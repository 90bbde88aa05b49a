// The exact bounds of curves.
import { emptyRect, include, type Rect } from '../base/rect.js';
import { type Curve, halve } from './curve.js';
import { CURVE, coordCount, curveAt, MOVE, type PathData } from './path-data.js';

/** Each halving takes a curve's control points four times closer to it. */
const MAX_HALVINGS = 24;

/** Halves a curve only where its control points stick out. Its ends are in `bounds` already. */
function includeCurve(bounds: Rect, c: Curve, depth: number): void {
  // A level line stays level only up to rounding, and must not be halved all along its length.
  const beyond = (x: number, y: number): boolean =>
    Math.max(bounds.xMin - x, x - bounds.xMax) > 2 ** -48 * Math.abs(x) ||
    Math.max(bounds.yMin - y, y - bounds.yMax) > 2 ** -48 * Math.abs(y);
  if (depth === MAX_HALVINGS || !(beyond(c[2], c[3]) || beyond(c[4], c[5]))) return;
  const [first, second] = halve(c);
  include(bounds, second[0], second[1]);
  includeCurve(bounds, first, depth + 1);
  includeCurve(bounds, second, depth + 1);
}

/** The smallest box around a path's segments, where the path's own bounds hold its control points. */
export function tightBounds({ verbs, verbCount, coords }: PathData): Rect {
  const bounds = emptyRect();
  for (let i = 0, at = 0; i < verbCount; at += coordCount(verbs[i++])) {
    if (verbs[i] === MOVE) continue;
    const end = at + coordCount(verbs[i]) - 2;
    include(bounds, coords[at - 2], coords[at - 1]);
    include(bounds, coords[end], coords[end + 1]);
    if (verbs[i] === CURVE) includeCurve(bounds, curveAt(coords, at), 0);
  }
  return bounds;
}
