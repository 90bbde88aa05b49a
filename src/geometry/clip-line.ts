// Clippers for the unbounded line through two points. Each returns false if the line misses the
// closed rectangle, or if the points are equal and so define no line. Otherwise it writes the two
// ends to `out`, ordered as the points are. A line that only touches a corner gives that corner twice.

import type { Rect } from '../base/rect.js';
import { type ClipOutput, clampX, clampY, writeEnds } from './clip-segment.js';

function clipAxisParallel(x0: number, y0: number, dx: number, dy: number, rect: Rect, out: ClipOutput): boolean {
  const { xMin, yMin, xMax, yMax } = rect;
  if (dx === 0) {
    if (dy === 0 || x0 < xMin || x0 > xMax) return false;
    return dy > 0 ? writeEnds(out, x0, yMin, x0, yMax) : writeEnds(out, x0, yMax, x0, yMin);
  }
  if (y0 < yMin || y0 > yMax) return false;
  return dx > 0 ? writeEnds(out, xMin, y0, xMax, y0) : writeEnds(out, xMax, y0, xMin, y0);
}

function writeOrdered(out: ClipOutput, forward: boolean, ax: number, ay: number, bx: number, by: number): true {
  return forward ? writeEnds(out, ax, ay, bx, by) : writeEnds(out, bx, by, ax, ay);
}

/** Liang-Barsky: narrows the line's parameter range by all four sides. Equal points give false. */
export function clipLineLB(x0: number, y0: number, x1: number, y1: number, rect: Rect, out: ClipOutput): boolean {
  const dx = x1 - x0;
  const dy = y1 - y0;
  let enter = -Infinity;
  let leave = Infinity;
  if (dx !== 0) {
    enter = ((dx > 0 ? rect.xMin : rect.xMax) - x0) / dx;
    leave = ((dx > 0 ? rect.xMax : rect.xMin) - x0) / dx;
  } else if (dy === 0 || x0 < rect.xMin || x0 > rect.xMax) return false;
  if (dy !== 0) {
    const near = ((dy > 0 ? rect.yMin : rect.yMax) - y0) / dy;
    const far = ((dy > 0 ? rect.yMax : rect.yMin) - y0) / dy;
    if (near > enter) enter = near;
    if (far < leave) leave = far;
  } else if (y0 < rect.yMin || y0 > rect.yMax) return false;
  if (!(enter <= leave)) return false;
  return writeEnds(
    out,
    clampX(x0 + enter * dx, rect),
    clampY(y0 + enter * dy, rect),
    clampX(x0 + leave * dx, rect),
    clampY(y0 + leave * dy, rect),
  );
}

/**
 * LSA (Skala and Bui): compares the line's direction with the rectangle's diagonal, and meets the
 * likelier pair of sides first. Equal points give false.
 */
export function clipLineLSA(x0: number, y0: number, x1: number, y1: number, rect: Rect, out: ClipOutput): boolean {
  const dx = x1 - x0;
  const dy = y1 - y0;
  if (dx === 0 || dy === 0) return clipAxisParallel(x0, y0, dx, dy, rect, out);
  const { xMin, yMin, xMax, yMax } = rect;
  let ax = dx > 0 ? xMin : xMax;
  let bx = dx > 0 ? xMax : xMin;
  let ay = dy > 0 ? yMin : yMax;
  let by = dy > 0 ? yMax : yMin;
  if (Math.abs(dy) * (xMax - xMin) < Math.abs(dx) * (yMax - yMin)) {
    const enter = y0 + ((ax - x0) * dy) / dx;
    if (dy > 0 ? enter > yMax : enter < yMin) return false;
    const leave = y0 + ((bx - x0) * dy) / dx;
    if (dy > 0 ? leave < yMin : leave > yMax) return false;
    if (enter < yMin || enter > yMax) ax = x0 + ((ay - y0) * dx) / dy;
    else ay = enter;
    if (leave < yMin || leave > yMax) bx = x0 + ((by - y0) * dx) / dy;
    else by = leave;
  } else {
    const enter = x0 + ((ay - y0) * dx) / dy;
    if (dx > 0 ? enter > xMax : enter < xMin) return false;
    const leave = x0 + ((by - y0) * dx) / dy;
    if (dx > 0 ? leave < xMin : leave > xMax) return false;
    if (enter < xMin || enter > xMax) ay = y0 + ((ax - x0) * dy) / dx;
    else ax = enter;
    if (leave < xMin || leave > xMax) by = y0 + ((bx - x0) * dy) / dx;
    else bx = leave;
  }
  return writeEnds(out, ax, ay, bx, by);
}

// SF and MSF sort lines into the paper's cases a to g by the sign of the separation function at the
// corners V1 (xMin, yMax), V2 (xMax, yMax), V3 (xMax, yMin) and V4 (xMin, yMin). The paper tests
// products, which a zero sends into the wrong case. Here a zero counts as negative, which is right
// for every line but one that touches a corner from that side: case f looks for those.

function clipTouchedCorner(c1: number, c2: number, c3: number, c4: number, rect: Rect, out: ClipOutput): boolean {
  if (c1 !== 0 && c2 !== 0 && c3 !== 0 && c4 !== 0) return false;
  const x = c1 === 0 || c4 === 0 ? rect.xMin : rect.xMax;
  const y = c1 === 0 || c2 === 0 ? rect.yMax : rect.yMin;
  return writeEnds(out, x, y, x, y);
}

/** SF (Skala and Bui): finds the two sides from the corners' signs, then meets only those. Equal points give false. */
export function clipLineSF(x0: number, y0: number, x1: number, y1: number, rect: Rect, out: ClipOutput): boolean {
  const dx = x1 - x0;
  const dy = y1 - y0;
  if (dx === 0 || dy === 0) return clipAxisParallel(x0, y0, dx, dy, rect, out);
  const { xMin, yMin, xMax, yMax } = rect;
  const c = x1 * y0 - x0 * y1;
  const c1 = dy * xMin - dx * yMax + c;
  const c2 = dy * xMax - dx * yMax + c;
  const c3 = dy * xMax - dx * yMin + c;
  const c4 = dy * xMin - dx * yMin + c;
  const side = c1 > 0;
  if (side !== c3 > 0) {
    if (side === c2 > 0) {
      const right = y0 + ((xMax - x0) * dy) / dx;
      if (side === c4 > 0) return writeOrdered(out, dx > 0, x0 + ((yMin - y0) * dx) / dy, yMin, xMax, right); // a
      return writeOrdered(out, dx > 0, xMin, y0 + ((xMin - x0) * dy) / dx, xMax, right); // c
    }
    const top = x0 + ((yMax - y0) * dx) / dy;
    if (side === c4 > 0) return writeOrdered(out, dy > 0, x0 + ((yMin - y0) * dx) / dy, yMin, top, yMax); // d
    return writeOrdered(out, dx > 0, xMin, y0 + ((xMin - x0) * dy) / dx, top, yMax); // b
  }
  if (side !== c2 > 0) {
    return writeOrdered(out, dx > 0, x0 + ((yMax - y0) * dx) / dy, yMax, xMax, y0 + ((xMax - x0) * dy) / dx); // e
  }
  if (side === c4 > 0) return clipTouchedCorner(c1, c2, c3, c4, rect, out); // f
  return writeOrdered(out, dx > 0, xMin, y0 + ((xMin - x0) * dy) / dx, x0 + ((yMin - y0) * dx) / dy, yMin); // g
}

/** MSF (Skala and Bui): SF with the corner values built from each other and reused for the ends. Equal points give false. */
export function clipLineMSF(x0: number, y0: number, x1: number, y1: number, rect: Rect, out: ClipOutput): boolean {
  if (x0 === x1 || y0 === y1) return clipAxisParallel(x0, y0, x1 - x0, y1 - y0, rect, out);
  return clipLineMSF1(x0, y0, x1, y1, rect, out);
}

/**
 * MSF-1 (Skala and Bui): MSF without its first test.
 *
 * Precondition: `x0 !== x1` and `y0 !== y1`. The result for any other input is unspecified.
 */
export function clipLineMSF1(x0: number, y0: number, x1: number, y1: number, rect: Rect, out: ClipOutput): boolean {
  const dx = x1 - x0;
  const dy = y1 - y0;
  const { xMin, yMin, xMax, yMax } = rect;
  const down = dx * (yMax - yMin);
  const c1 = dy * (xMin - x0) - dx * (yMax - y0);
  const c2 = c1 + dy * (xMax - xMin);
  const c3 = c2 + down;
  const c4 = c1 + down;
  const side = c1 > 0;
  if (side !== c3 > 0) {
    if (side === c2 > 0) {
      if (side === c4 > 0) return writeOrdered(out, dx > 0, xMin - c4 / dy, yMin, xMax, yMax + c2 / dx); // a
      const t = 1 / dx;
      return writeOrdered(out, dx > 0, xMin, yMax + c1 * t, xMax, yMax + c2 * t); // c
    }
    if (side !== c4 > 0) return writeOrdered(out, dx > 0, xMin, yMax + c1 / dx, xMin - c1 / dy, yMax); // b
    const t = 1 / dy;
    return writeOrdered(out, dy > 0, xMin - c4 * t, yMin, xMin - c1 * t, yMax); // d
  }
  if (side !== c2 > 0) return writeOrdered(out, dx > 0, xMin - c1 / dy, yMax, xMax, yMax + c2 / dx); // e
  if (side === c4 > 0) return clipTouchedCorner(c1, c2, c3, c4, rect, out); // f
  return writeOrdered(out, dx > 0, xMin, yMax + c1 / dx, xMin - c4 / dy, yMin); // g
}
