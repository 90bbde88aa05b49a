// The verbs and coordinates of a path, as everything that reads paths takes them.
import type { Matrix } from '../base/matrix.js';
import { emptyRect, include, longerSide, type Rect } from '../base/rect.js';
import type { Curve } from './curve.js';

/** Takes x, y. Every subpath starts with one. */
export const MOVE = 0;
/** Takes x, y. */
export const LINE = 1;
/** Takes the weight of both control points, the control points and the end point. */
export const CURVE = 2;
/** Takes the subpath's first point again, so the current point is always the last two coordinates. */
export const CLOSE = 3;

export function coordCount(verb: number): number {
  return verb === CURVE ? 7 : 2;
}

/** The curve whose coordinates start at `at`. */
export function curveAt(coords: readonly number[], at: number): Curve {
  return [
    coords[at - 2],
    coords[at - 1],
    coords[at + 1],
    coords[at + 2],
    coords[at + 3],
    coords[at + 4],
    coords[at + 5],
    coords[at + 6],
    1,
    coords[at],
    coords[at],
    1,
  ];
}

/**
 * A path at one moment. The arrays are shared with the path, and `verbCount` says how much of them belongs here.
 * It is good until the path is emptied.
 */
export class PathData {
  /** Encloses the control points. */
  readonly bounds: Rect = emptyRect();
  readonly hasCurves: boolean = false;

  constructor(
    readonly verbs: readonly number[],
    readonly coords: readonly number[],
    readonly verbCount: number = verbs.length,
  ) {
    for (let i = 0, at = 0; i < verbCount; i++, at += 2) {
      if (verbs[i] === CURVE) {
        this.hasCurves = true;
        include(this.bounds, coords[at + 1], coords[at + 2]);
        include(this.bounds, coords[at + 3], coords[at + 4]);
        at += 5;
      }
      include(this.bounds, coords[at], coords[at + 1]);
    }
  }

  equals(other: PathData): boolean {
    if (this.verbCount !== other.verbCount) return false;
    for (let i = 0, at = 0; i < this.verbCount && this !== other; i++) {
      if (this.verbs[i] !== other.verbs[i]) return false;
      for (const end = at + coordCount(this.verbs[i]); at < end; at++)
        if (this.coords[at] !== other.coords[at]) return false;
    }
    return true;
  }

  transformed([a, b, c, d, e, f]: Matrix): PathData {
    const verbs = this.verbs.slice(0, this.verbCount);
    let length = 0;
    for (let i = 0; i < verbs.length; i++) length += coordCount(verbs[i]);
    const coords = this.coords.slice(0, length);
    for (let i = 0, at = 0; i < verbs.length; i++) {
      const end = at + coordCount(verbs[i]);
      // A curve's weight stays as it is.
      for (at += verbs[i] === CURVE ? 1 : 0; at < end; at += 2) {
        const x = coords[at];
        const y = coords[at + 1];
        coords[at] = a * x + c * y + e;
        coords[at + 1] = b * x + d * y + f;
      }
    }
    return new PathData(verbs, coords);
  }
}

/**
 * The length up to which a segment is only rounding, such as what is left when relative steps return to their start.
 * It has no direction worth following.
 */
export function speckLength({ bounds }: PathData): number {
  return 2 ** -32 * longerSide(bounds);
}

/**
 * The point to measure a path from. It is the path's centre if the rounding of its largest coordinate would blur its
 * shorter side, as with times in epoch milliseconds.
 */
export function originOf({ bounds: { xMin, yMin, xMax, yMax } }: PathData): [x: number, y: number] {
  const distance = Math.max(xMin, -xMax, yMin, -yMax);
  const isFar = distance > 1e4 * Math.min(xMax - xMin, yMax - yMin) && distance > 1e6;
  return isFar ? [(xMin + xMax) / 2, (yMin + yMax) / 2] : [0, 0];
}
