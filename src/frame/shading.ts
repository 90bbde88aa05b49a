import { invert, type Matrix, maxStretch, multiply, norm } from '../geometry/matrix.js';
import type { Bitmap, MipLevel } from '../scene/bitmap.js';
import { type Gradient, SPREADS, type Stop } from '../scene/gradient.js';
import type { ImagePaint } from '../scene/image.js';
import type { Plan } from './plan.js';

/** Kinds of shading. The shaders get these same values. */
export const LINEAR = 0;
export const RADIAL = 1;
export const CONIC = 2;
export const IMAGE = 3;
/** What lies beyond the ends of a gradient or the sides of an image. The first three follow `SPREADS`. */
const PAD = 0;
export const REPEAT = 1;
export const REFLECT = 2;
export const CLEAR = 3;

export interface GradientShading {
  readonly kind: typeof LINEAR | typeof RADIAL | typeof CONIC;
  /** From the pane's pixels to the gradient's unit space. */
  readonly matrix: Matrix;
  readonly spread: number;
  readonly shape: readonly number[];
  readonly stops: readonly Stop[];
}

export interface ImageShading {
  readonly kind: typeof IMAGE;
  /** From the pane's pixels to the image as a unit square. */
  readonly matrix: Matrix;
  readonly spreadX: number;
  readonly spreadY: number;
  readonly bitmap: Bitmap;
  /** The two sizes to sample, and the weight of the smaller. */
  readonly fine: MipLevel;
  readonly coarse: MipLevel;
  readonly coarseWeight: number;
  readonly nearest: boolean;
  /** The image's size on screen, across its sides. It makes a clear edge one pixel soft. */
  readonly pixelsX: number;
  readonly pixelsY: number;
}

/** A gradient or image, placed for one draw. */
export type Shading = GradientShading | ImageShading;

function shadeGradient({ kind, spread, shape, stops }: Gradient, matrix: Matrix): GradientShading {
  return {
    kind: kind === 'linear' ? LINEAR : kind === 'radial' ? RADIAL : CONIC,
    matrix,
    spread: SPREADS.indexOf(spread),
    shape,
    stops,
  };
}

function shadeImage({ bitmapAt, repeat, smooth }: ImagePaint, m: Matrix): ImageShading {
  const det = Math.abs(m[0] * m[3] - m[1] * m[2]);
  const bitmap = bitmapAt(norm(m[1], m[3]) / det, norm(m[0], m[2]) / det);
  const { width, height, levels } = bitmap;
  const texelsPerPixel = maxStretch([m[0] * width, m[1] * height, m[2] * width, m[3] * height]);
  const level = Math.min(Math.max(Math.log2(texelsPerPixel), 0), levels.length - 1);
  const spread = (axis: string): number =>
    repeat === 'pad' ? PAD : repeat === 'repeat' || repeat === axis ? REPEAT : CLEAR;
  const spreadX = spread('repeat-x');
  const spreadY = spread('repeat-y');
  return {
    kind: IMAGE,
    // Whole repeats are taken off here, where f64 has the bits for them.
    matrix: [m[0], m[1], m[2], m[3], spreadX === REPEAT ? m[4] % 1 : m[4], spreadY === REPEAT ? m[5] % 1 : m[5]],
    spreadX,
    spreadY,
    bitmap,
    fine: levels[Math.floor(level)],
    coarse: levels[Math.ceil(level)],
    coarseWeight: level % 1,
    nearest: !smooth && level < 1e-6,
    pixelsX: 1 / norm(m[0], m[2]),
    pixelsY: 1 / norm(m[1], m[3]),
  };
}

/** The shading of a SHADED item. Undefined if its paint is degenerate and paints nothing. */
export function shadingOf(plan: Plan, item: number): Shading | undefined {
  const paint = plan.list.paints.get(item) as Gradient | ImagePaint;
  const toLocal = invert(plan.itemMatrix(item));
  if (!paint.toUnit || !toLocal) return undefined;
  const matrix = multiply(paint.toUnit, toLocal);
  return paint.kind === 'image' ? shadeImage(paint, matrix) : shadeGradient(paint, matrix);
}

/** The leading coefficient of a radial gradient's quadratic. It is zero when the focus lies on the circle, which rounding must not hide. */
export function radialCurvature([x, y, , growth]: readonly number[]): number {
  const curvature = x * x + y * y - growth * growth;
  return Math.abs(curvature) < 1e-7 ? 0 : curvature;
}
