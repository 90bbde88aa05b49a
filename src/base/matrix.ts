// 2D affine transforms, as the six numbers that Canvas2D and SVG use.
import { checkNumber, isInRange, show } from './check.js';

/** `[a, b, c, d, e, f]` as in Canvas2D: x' = ax + cy + e, y' = bx + dy + f. */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** Six numbers as in Canvas2D, a `DOMMatrix`-like object, or a wgpu-matrix `mat3`. */
export type Transform =
  | Matrix
  | ArrayLike<number>
  | {
      readonly a: number;
      readonly b: number;
      readonly c: number;
      readonly d: number;
      readonly e: number;
      readonly f: number;
    };

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

function entriesOf(name: string, transform: Transform): unknown[] {
  if (typeof transform === 'object' && transform !== null) {
    if (!('length' in transform)) return [transform.a, transform.b, transform.c, transform.d, transform.e, transform.f];
    const m = transform;
    if (m.length === 6) return [m[0], m[1], m[2], m[3], m[4], m[5]];
    // wgpu-matrix pads each column of a mat3 to four numbers.
    if (m.length === 12) {
      if (m[2] !== 0 || m[6] !== 0 || Math.abs(m[10] - 1) > 1e-5) {
        throw new RangeError(`${name} must be affine: the last row of the mat3 is not 0, 0, 1`);
      }
      return [m[0], m[1], m[4], m[5], m[8], m[9]];
    }
  }
  throw new TypeError(`${name} must be [a, b, c, d, e, f], a DOMMatrix or a wgpu-matrix mat3, got ${show(transform)}`);
}

/** Checks and copies a caller's transform. An earlier result may be given as `own` to be written over, which spares the collector. */
export function toMatrix(name: string, transform: Transform | undefined, own: Matrix = IDENTITY): Matrix {
  if (transform === undefined || transform === IDENTITY) return IDENTITY;
  const entries = Array.isArray(transform) && transform.length === 6 ? transform : entriesOf(name, transform);
  for (let i = 0; i < 6; i++) if (!isInRange(entries[i])) checkNumber(`Each entry of ${name}`, entries[i]);
  const copy = own === IDENTITY ? [...IDENTITY] : (own as unknown as number[]);
  for (let i = 0; i < 6; i++) copy[i] = entries[i];
  return copy as unknown as Matrix;
}

/** The transform that applies `inner` first. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  if (inner === IDENTITY) return outer;
  if (outer === IDENTITY) return inner;
  return [
    outer[0] * inner[0] + outer[2] * inner[1],
    outer[1] * inner[0] + outer[3] * inner[1],
    outer[0] * inner[2] + outer[2] * inner[3],
    outer[1] * inner[2] + outer[3] * inner[3],
    outer[0] * inner[4] + outer[2] * inner[5] + outer[4],
    outer[1] * inner[4] + outer[3] * inner[5] + outer[5],
  ];
}

/** As `multiply`, into a matrix that is neither of the two. */
export function multiplyInto(out: [...Matrix], outer: Matrix, inner: Matrix): void {
  for (let column = 0; column < 6; column += 2) {
    out[column] = outer[0] * inner[column] + outer[2] * inner[column + 1];
    out[column + 1] = outer[1] * inner[column] + outer[3] * inner[column + 1];
  }
  out[4] += outer[4];
  out[5] += outer[5];
}

/** Undefined for a singular transform. */
export function invert([a, b, c, d, e, f]: Matrix): Matrix | undefined {
  const det = a * d - b * c;
  const inverse: Matrix = [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det];
  return inverse.every(Number.isFinite) ? inverse : undefined;
}

export function translation(x: number, y: number): Matrix {
  return [1, 0, 0, 1, x, y];
}

export function scaling(x: number, y: number = x): Matrix {
  return [x, 0, 0, y, 0, 0];
}

export function rotation(radians: number): Matrix {
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  return [cos, sin, -sin, cos, 0, 0];
}

/** A transform with another shift in place of its own, and the rest of it scaled. */
export function withShift(m: Matrix, x: number, y: number, scale = 1): Matrix {
  return [m[0] * scale, m[1] * scale, m[2] * scale, m[3] * scale, x, y];
}

/** Whether two transforms differ by a shift at most. */
export function isShifted(m: Matrix, other: Matrix): boolean {
  return m[0] === other[0] && m[1] === other[1] && m[2] === other[2] && m[3] === other[3];
}

export function isSameMatrix(m: Matrix, other: Matrix): boolean {
  return isShifted(m, other) && m[4] === other[4] && m[5] === other[5];
}

/** Whether a transform only scales evenly and mirrors, so that an upright box stays one. */
export function isUpright(m: Matrix): boolean {
  return m[1] === 0 && m[2] === 0 && Math.abs(Math.abs(m[0]) - Math.abs(m[3])) <= 1e-9 * Math.abs(m[0]);
}

/** Whether a transform only scales evenly, turns and mirrors. */
export function keepsAngles([a, b, c, d]: Matrix): boolean {
  return Math.min(Math.abs(a - d) + Math.abs(b + c), Math.abs(a + d) + Math.abs(b - c)) <= 1e-9 * norm(a, b);
}

/** In pixels. A shift that is this near to a whole number changes no pixel by more than a quarter of a level. */
const NEARLY_WHOLE = 1e-3;

/** The whole pixels by which one transform to pixels is shifted from another. Undefined if they differ in more than that. */
export function wholeShift(from: Matrix, to: Matrix): { x: number; y: number } | undefined {
  const x = Math.round(to[4] - from[4]);
  const y = Math.round(to[5] - from[5]);
  const rest = Math.abs(to[4] - from[4] - x) + Math.abs(to[5] - from[5] - y);
  return isShifted(from, to) && rest < NEARLY_WHOLE ? { x, y } : undefined;
}

/** `Math.hypot` without its costly guard against overflow. */
export function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

/** Half the width (`axis` 0) or height (1) of the bounds of a transformed box. */
export function reachAlong(axis: 0 | 1, m: Matrix, halfWidth: number, halfHeight: number): number {
  return Math.abs(m[axis]) * halfWidth + Math.abs(m[axis + 2]) * halfHeight;
}

/** The most that a matrix stretches any length: its larger singular value. */
export function maxStretch(m: ArrayLike<number>): number {
  const a = m[0];
  const b = m[1];
  const c = m[2];
  const d = m[3];
  if (b === 0 && c === 0) return Math.max(Math.abs(a), Math.abs(d));
  return (norm(a + d, b - c) + norm(a - d, b + c)) / 2;
}

/** The least that a matrix stretches any length: its smaller singular value. */
export function minStretch(m: ArrayLike<number>): number {
  return Math.abs(m[0] * m[3] - m[1] * m[2]) / maxStretch(m);
}

/** False if a matrix stretches one way so much more than another that curves are better flattened after it than before. */
export function isEven(m: Matrix, stretch: number = maxStretch(m)): boolean {
  return stretch * stretch <= 32 * Math.abs(m[0] * m[3] - m[1] * m[2]);
}
