// Cuts a segment to a rectangle.
import { norm } from '../base/matrix.js';
import { ABOVE, BELOW, LEFT, type Rect, regionCode } from '../base/rect.js';

/** Receives x0, y0, x1, y1. */
export type ClipOutput = { [index: number]: number };

export function writeEnds(out: ClipOutput, x0: number, y0: number, x1: number, y1: number): true {
  out[0] = x0;
  out[1] = y0;
  out[2] = x1;
  out[3] = y1;
  return true;
}

/** The v at which a segment reaches `u`, measured from the nearer end so that a far one costs no precision. */
function valueAt(u: number, u0: number, v0: number, u1: number, v1: number): number {
  return Math.abs(u - u0) <= Math.abs(u - u1)
    ? v0 + ((v1 - v0) * (u - u0)) / (u1 - u0)
    : v1 + ((v1 - v0) * (u - u1)) / (u1 - u0);
}

/**
 * Clips a segment to a closed rectangle by the Cohen-Sutherland method.
 *
 * Returns false if nothing is left. Otherwise writes the ends to `out`, in the same direction.
 */
export function clipSegment(x0: number, y0: number, x1: number, y1: number, rect: Rect, out: ClipOutput): boolean {
  let ax = x0;
  let ay = y0;
  let bx = x1;
  let by = y1;
  let codeA = regionCode(ax, ay, rect);
  let codeB = regionCode(bx, by, rect);
  // Exact arithmetic moves each end at most twice. With rounding, an end could hop around a corner for ever.
  for (let moves = 0; moves < 4 && (codeA | codeB) !== 0; moves++) {
    if ((codeA & codeB) !== 0) return false;
    const code = Math.max(codeA, codeB);
    let x: number;
    let y: number;
    if ((code & (ABOVE | BELOW)) !== 0) {
      y = code & ABOVE ? rect.yMin : rect.yMax;
      x = valueAt(y, y0, x0, y1, x1);
    } else {
      x = code & LEFT ? rect.xMin : rect.xMax;
      y = valueAt(x, x0, y0, x1, y1);
    }
    if (code === codeA) {
      ax = x;
      ay = y;
      codeA = regionCode(x, y, rect);
    } else {
      bx = x;
      by = y;
      codeB = regionCode(x, y, rect);
    }
  }
  if ((codeA & codeB) !== 0 || Number.isNaN(ax + ay + bx + by)) return false;
  return writeEnds(out, clampX(ax, rect), clampY(ay, rect), clampX(bx, rect), clampY(by, rect));
}

export function clampX(x: number, rect: Rect): number {
  return Math.min(Math.max(x, rect.xMin), rect.xMax);
}

export function clampY(y: number, rect: Rect): number {
  return Math.min(Math.max(y, rect.yMin), rect.yMax);
}

/** @internal */
export function distanceFromOrigin(x0: number, y0: number, x1: number, y1: number): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const t = Math.min(Math.max(-(x0 * dx + y0 * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  return norm(x0 + t * dx, y0 + t * dy);
}
