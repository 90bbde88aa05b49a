// A stroke's checked options, and the sizes that follow from them.
import { CLOSE, MOVE, type PathData, speckLength } from '../path-data.js';

/** How an open end is finished. */
export type LineCap = 'butt' | 'round' | 'square';
/** How a corner is finished. Past the miter limit, `'miter'` is bevelled and `'miter-clip'` is cut off at the limit. */
export type LineJoin = 'miter' | 'miter-clip' | 'round' | 'bevel';

/** Which side of its path a stroke lies on. The inside is what the path would fill by the nonzero rule. */
export type StrokeAlign = 'center' | 'inside' | 'outside';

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
  /** Absent for a stroke that is centred. */
  readonly align?: 'inside' | 'outside';
}

/** @internal How far ink can lie from the centre line. */
export function strokeReach({ width, cap, join, miterLimit, align }: StrokeStyle): number {
  const corner = join === 'miter' ? miterLimit : join === 'miter-clip' ? miterLimit + 1 : 1;
  return (align ? width : width / 2) * Math.max(cap === 'square' ? Math.SQRT2 : 1, corner);
}

/** @internal The length up to which a stroke leaves a segment out. A far point must not make fine detail count as rounding. */
export function shortestSegment(path: PathData, width: number): number {
  return Math.min(speckLength(path), width * 1e-4);
}

/** @internal Whether the ink is just all that lies within half the width of the path. */
export function isRoundAllOver(
  { verbs, verbCount }: PathData,
  { width, cap, join, dash, align }: StrokeStyle,
): boolean {
  if (join !== 'round' || dash.length > 0 || align || width === 0) return false;
  for (let i = 0; i < verbCount; i++) {
    const endsSubpath = i + 1 === verbCount || verbs[i + 1] === MOVE;
    if (endsSubpath && (verbs[i] === MOVE || (verbs[i] !== CLOSE && cap !== 'round'))) return false;
  }
  return true;
}

/** With more dashes than this over one point, their caps cross too often to be drawn one by one. */
const MAX_STACKED_DASHES = 16;

/** @internal Whether the caps of many dashes lie over each other. */
export function hasStackedDashes({ width, cap, dash }: StrokeStyle): boolean {
  if (cap === 'butt' || dash.length === 0) return false;
  const period = dash.reduce((sum, length) => sum + length, 0);
  return (width * dash.length) / 2 > MAX_STACKED_DASHES * period;
}
