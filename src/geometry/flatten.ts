// Turns curves into segments, within a tolerance.
import type { Rect } from '../base/rect.js';
import type { Contours } from './contours.js';
import { type Curve, halve, hullBend, liesOutside } from './curve.js';
import { CURVE, curveAt, MOVE, type PathData } from './path-data.js';

/** A curve that needs more steps is halved, so that its density adapts and unseen halves can be skipped. */
export const MAX_STEPS = 32;

/** Below this share of a coordinate's size, a deviation is only rounding noise and halving would not end. */
export const NOISE = 2 ** -48;

function isStraight(c: Curve, tolerance: number): boolean {
  const dx = c[6] - c[0];
  const dy = c[7] - c[1];
  const squared = dx * dx + dy * dy;
  // Flat against its own length too, or a tiny curve would lose its weight.
  const slack = Math.min((tolerance * Math.sqrt(squared)) / 50, squared / 500);
  for (let i = 2; i <= 4; i += 2) {
    const along = (c[i] - c[0]) * dx + (c[i + 1] - c[1]) * dy;
    const across = (c[i] - c[0]) * dy - (c[i + 1] - c[1]) * dx;
    if (!(Math.abs(across) < slack && along >= 0 && along <= squared)) return false;
  }
  return true;
}

/** In how many even steps to flatten a curve. With more than `MAX_STEPS`, it is to be halved first. */
export function stepsFor(c: Curve, tolerance: number): number {
  if (isStraight(c, tolerance)) return 1;
  // A single chord sags by at most 3/4 of the bend, and a little more on an arc.
  const sag = hullBend(c) * (c[8] === c[9] && c[10] === c[11] ? 0.75 : 0.83);
  const allowed = Math.max(tolerance, NOISE * (Math.abs(c[0]) + Math.abs(c[6]) + (Math.abs(c[1]) + Math.abs(c[7]))));
  return Math.max(2, Math.ceil(0.5 + Math.sqrt(0.25 + (0.72 * sag) / allowed)));
}

/**
 * Adds the points of a curve after its first, to within `tolerance` wherever it is inside `window`.
 * `shaders/expand.wgsl` gives the same points.
 *
 * Chords cut area off a curve. So the inner points are pushed outwards by two thirds of the chords'
 * sag, which gives that area back and lets the error fall on both sides.
 */
export function flattenCurve(c: Curve, tolerance: number, window: Rect | undefined, out: Contours): void {
  const steps = window && liesOutside(c, window) ? 1 : stepsFor(c, tolerance);
  if (steps === 1) {
    out.add(c[6], c[7]);
    return;
  }
  if (steps > MAX_STEPS) {
    for (const half of halve(c)) flattenCurve(half, tolerance, window, out);
    return;
  }
  // The ends stay put, so the inner points share the push of one more.
  const push = steps / (steps - 1) / 12;
  let beforeX = 0;
  let beforeY = 0;
  let x = c[0];
  let y = c[1];
  for (let i = 1; i <= steps; i++) {
    const t = i / steps;
    const s = (steps - i) / steps;
    const b0 = s * s * s * c[8];
    const b1 = 3 * s * s * t * c[9];
    const b2 = 3 * t * t * s * c[10];
    const b3 = t * t * t * c[11];
    const weight = b0 + b3 + (b1 + b2);
    const nextX = (b0 * c[0] + b3 * c[6] + (b1 * c[2] + b2 * c[4])) / weight;
    const nextY = (b0 * c[1] + b3 * c[7] + (b1 * c[3] + b2 * c[5])) / weight;
    if (i > 1) out.add(x + (2 * x - (beforeX + nextX)) * push, y + (2 * y - (beforeY + nextY)) * push);
    beforeX = x;
    beforeY = y;
    x = nextX;
    y = nextY;
  }
  out.add(c[6], c[7]);
}

/** Flattens a path for filling. Outside `window`, curves become chords, which leaves the winding inside unchanged. */
export function flattenFill(path: PathData, tolerance: number, window: Rect | undefined, out: Contours): Contours {
  const { verbs, coords } = path;
  out.reserve(path.verbCount * 2);
  for (let i = 0, at = 0; i < path.verbCount; i++) {
    if (verbs[i] === CURVE) {
      flattenCurve(curveAt(coords, at), tolerance, window, out);
      at += 7;
    } else {
      if (verbs[i] === MOVE) out.close();
      out.add(coords[at], coords[at + 1]);
      at += 2;
    }
  }
  out.close();
  return out;
}
