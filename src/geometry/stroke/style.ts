// A stroke's checked options, and the sizes that follow from them.
import { type PathData, speckLength } from '../path-data.js';

/** How an open end is finished. */
export type LineCap = 'butt' | 'round' | 'square';
/** How a corner is finished. Past the miter limit, `'miter'` is bevelled and `'miter-clip'` is cut off at the limit. */
export type LineJoin = 'miter' | 'miter-clip' | 'round' | 'bevel';

/** @internal A checked stroke style. `dash` is empty, or has an even length and a positive sum. */
export interface StrokeStyle {
  readonly width: number;
  readonly cap: LineCap;
  readonly join: LineJoin;
  readonly miterLimit: number;
  readonly dash: readonly number[];
  readonly dashOffset: number;
  /** Width and dashes are measured after all transforms. */
  readonly nonScaling: boolean;
  /** Each straight segment stands for the whole line through its ends. */
  readonly unbounded: boolean;
}

/** @internal How far ink can lie from the centre line. */
export function strokeReach({ width, cap, join, miterLimit }: StrokeStyle): number {
  const corner = join === 'miter' ? miterLimit : join === 'miter-clip' ? miterLimit + 1 : 1;
  return (width / 2) * Math.max(cap === 'square' ? Math.SQRT2 : 1, corner);
}

/** @internal The length up to which a stroke leaves a segment out. A far point must not make fine detail count as rounding. */
export function shortestSegment(path: PathData, width: number): number {
  return Math.min(speckLength(path), width * 1e-4);
}
