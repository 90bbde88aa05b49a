// Upright rectangles, given by their sides.
import type { Matrix } from './matrix.js';

/** A closed, axis-aligned rectangle. */
export interface Rect {
  xMin: number;
  yMin: number;
  xMax: number;
  yMax: number;
}

/**
 * A rectangle by its centre and half its sides. As a class it shares its layout with no object literal, so V8 writes
 * its numbers in place. As a literal it cost 64 bytes for each write.
 */
export class CentredBox {
  x = Number.NaN;
  y = Number.NaN;
  halfWidth = -Infinity;
  halfHeight = -Infinity;
}

export const LEFT = 1;
const RIGHT = 2;
export const ABOVE = 4;
export const BELOW = 8;

/** The Cohen-Sutherland code of a point: one bit for each side of `rect` that it lies beyond. */
export function regionCode(x: number, y: number, rect: Rect): number {
  return (x < rect.xMin ? LEFT : x > rect.xMax ? RIGHT : 0) | (y < rect.yMin ? ABOVE : y > rect.yMax ? BELOW : 0);
}

export function emptyRect(): Rect {
  return { xMin: Infinity, yMin: Infinity, xMax: -Infinity, yMax: -Infinity };
}

export function copyRect(to: Rect, from: Rect): void {
  to.xMin = from.xMin;
  to.yMin = from.yMin;
  to.xMax = from.xMax;
  to.yMax = from.yMax;
}

export const UNIT_SQUARE: Readonly<Rect> = { xMin: 0, yMin: 0, xMax: 1, yMax: 1 };

export function include(rect: Rect, x: number, y: number): void {
  if (x < rect.xMin) rect.xMin = x;
  if (x > rect.xMax) rect.xMax = x;
  if (y < rect.yMin) rect.yMin = y;
  if (y > rect.yMax) rect.yMax = y;
}

export function inflate(rect: Rect, x: number, y: number = x): Rect {
  return { xMin: rect.xMin - x, yMin: rect.yMin - y, xMax: rect.xMax + x, yMax: rect.yMax + y };
}

export function overlaps(a: Rect, b: Rect): boolean {
  return a.xMin <= b.xMax && a.yMin <= b.yMax && b.xMin <= a.xMax && b.yMin <= a.yMax;
}

/** Empty unless the two overlap. */
export function intersect(a: Rect, b: Rect): Rect {
  return {
    xMin: Math.max(a.xMin, b.xMin),
    yMin: Math.max(a.yMin, b.yMin),
    xMax: Math.min(a.xMax, b.xMax),
    yMax: Math.min(a.yMax, b.yMax),
  };
}

export function encloses(outer: Rect, inner: Rect): boolean {
  return (regionCode(inner.xMin, inner.yMin, outer) | regionCode(inner.xMax, inner.yMax, outer)) === 0;
}

/** The bounds of a transformed rectangle. */
export function transformRect(rect: Rect, m: Matrix): Rect {
  const bounds = emptyRect();
  for (let corner = 0; corner < 4; corner++) {
    const x = corner & 1 ? rect.xMax : rect.xMin;
    const y = corner & 2 ? rect.yMax : rect.yMin;
    include(bounds, m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]);
  }
  return bounds;
}

export function moved({ xMin, yMin, xMax, yMax }: Rect, x: number, y: number): Rect {
  return { xMin: xMin + x, yMin: yMin + y, xMax: xMax + x, yMax: yMax + y };
}

export function scaleRect({ xMin, yMin, xMax, yMax }: Rect, by: number): Rect {
  return { xMin: xMin * by, yMin: yMin * by, xMax: xMax * by, yMax: yMax * by };
}

/** Grows `rect` to hold `other`, which may be empty. */
export function includeRect(rect: Rect, other: Rect): void {
  if (other.xMin < rect.xMin) rect.xMin = other.xMin;
  if (other.xMax > rect.xMax) rect.xMax = other.xMax;
  if (other.yMin < rect.yMin) rect.yMin = other.yMin;
  if (other.yMax > rect.yMax) rect.yMax = other.yMax;
}

/** Whether it holds no point at all. */
export function isEmpty({ xMin, yMin, xMax, yMax }: Rect): boolean {
  return !(xMin <= xMax && yMin <= yMax);
}

export function areaOf({ xMin, yMin, xMax, yMax }: Rect): number {
  return Math.max(xMax - xMin, 0) * Math.max(yMax - yMin, 0);
}

export function longerSide({ xMin, yMin, xMax, yMax }: Rect): number {
  return Math.max(xMax - xMin, yMax - yMin);
}

/** The whole pixels around a box. */
export function roundOut({ xMin, yMin, xMax, yMax }: Rect): Rect {
  return { xMin: Math.floor(xMin), yMin: Math.floor(yMin), xMax: Math.ceil(xMax), yMax: Math.ceil(yMax) };
}
