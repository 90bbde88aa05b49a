// Gradients, images and the results of filters, as both back ends sample them.
import { invert, type Matrix, multiply, norm, scaling, translation, withShift } from '../base/matrix.js';
import { inflate, moved, type Rect, roundOut, transformRect } from '../base/rect.js';
import type { Space } from '../base/space.js';
import { toTiles } from '../base/tiles.js';
import { type BlurredBox, MAX_SOFT_RADIUS } from '../filter/box-blur.js';
import type { DrawOnCpu } from '../filter/graph.js';
import { type FilterImage, type FilterPlan, rectOf } from '../filter/passes.js';
import type { Bitmap, Level } from '../scene/bitmap.js';
import { type Gradient, SPREADS, type Stop } from '../scene/gradient.js';
import type { ImagePaint } from '../scene/image.js';

/** Kinds of shading. The shaders get these same values. */
export const LINEAR = 0;
export const RADIAL = 1;
export const CONIC = 2;
export const IMAGE = 3;
export const FILTERED = 4;
export const BLURRED_BOX = 5;
/** A blurred box that is upright and has a small radius, which cover has a quicker way for. */
export const SOFT_BOX = 6;
/** What lies beyond the ends of a gradient or the sides of an image. They follow `SPREADS`. */
export const REPEAT = 1;
export const REFLECT = 2;

/** The least size of a pattern's tile that is drawn as shapes, in pixels. These depend on no window, so all the parts of a picture agree. */
const MIN_TILE_AREA = 128 * 128;
const MIN_TILE_WIDTH = 32;
/** A large tile within another pattern is an image only past the planner's limit. It then has few sizes, up to this. */
const MAX_NESTED_SIDE = 512;

export interface GradientShading {
  readonly kind: typeof LINEAR | typeof RADIAL | typeof CONIC;
  /** From the pane's pixels to the gradient's unit space. */
  readonly matrix: Matrix;
  readonly spread: number;
  readonly shape: readonly number[];
  readonly stops: readonly Stop[];
}

/** How an image is read along one of its own axes. */
export interface ImageAxis {
  readonly repeats: boolean;
  /** The texels of the level that a pixel takes the mean of: from 1 to 2, or 0 for the nearest one alone. */
  readonly footprint: number;
  /** The image's length on screen. It makes a clear edge one pixel soft. */
  readonly pixels: number;
  /** Whether the image ends at its low and its high side. It does not where the shape's own edge comes first. */
  readonly fadesLow: boolean;
  readonly fadesHigh: boolean;
  /** The part of the unit range that the draw can see. */
  readonly from: number;
  readonly to: number;
}

export interface ImageShading {
  readonly kind: typeof IMAGE;
  /** From pixels to the image as a unit square. */
  readonly matrix: Matrix;
  readonly bitmap: Bitmap;
  readonly level: Level;
  readonly x: ImageAxis;
  readonly y: ImageAxis;
}

export interface FilterShading {
  readonly kind: typeof FILTERED;
  /** From pixels to the texels of a filter's result. */
  readonly matrix: Matrix;
  readonly image: FilterImage;
}

export interface BoxShading extends BlurredBox {
  readonly kind: typeof BLURRED_BOX | typeof SOFT_BOX;
}

/** A gradient, an image or a filter's result, placed for one draw. */
export type Shading = GradientShading | ImageShading | FilterShading | BoxShading;

/** Whether a tile is large enough to be drawn as shapes. `m` goes from the unit square to pixels. */
export function showsLarge(m: Matrix): boolean {
  const area = Math.abs(m[0] * m[3] - m[1] * m[2]);
  return area > MIN_TILE_AREA && area > MIN_TILE_WIDTH * Math.max(norm(m[0], m[1]), norm(m[2], m[3]));
}

function shadeGradient({ kind, spread, shape, stops }: Gradient, matrix: Matrix): GradientShading {
  return {
    kind: kind === 'linear' ? LINEAR : kind === 'radial' ? RADIAL : CONIC,
    matrix,
    spread: SPREADS.indexOf(spread),
    shape,
    stops,
  };
}

/** `shape` is the box of the shape in the unit square's coordinates, and `box` that of the draw in pixels. */
function shadeImage(
  { bitmapAt, repeat, smooth, tile }: ImagePaint,
  m: Matrix,
  shape: Rect,
  box: Rect,
  bias: number,
  isNested: boolean,
): ImageShading {
  const det = Math.abs(m[0] * m[3] - m[1] * m[2]);
  const size = [norm(m[1], m[3]) / det, norm(m[0], m[2]) / det];
  const isCoarse = tile && isNested && showsLarge(invert(m) as Matrix);
  const [width, height] = isCoarse
    ? size.map((side) => Math.min(2 ** Math.ceil(Math.log2(side)), MAX_NESTED_SIDE))
    : size;
  const bitmap = bitmapAt(width, height);
  const [perPixelX, perPixelY] = [norm(m[0], m[2]), norm(m[1], m[3])];
  const halvings = (texels: number): number => Math.max(Math.floor(Math.log2(texels) + 1e-9), 0) + bias;
  const level = bitmap.level(halvings(perPixelX * bitmap.width), halvings(perPixelY * bitmap.height));
  const [repeatsX, repeatsY] = ['repeat-x', 'repeat-y'].map((axis) => repeat === 'repeat' || repeat === axis);
  // Whole repeats are taken off here, where f64 has the bits for them.
  const matrix = withShift(m, repeatsX ? m[4] % 1 : m[4], repeatsY ? m[5] % 1 : m[5]);
  const seen = transformRect(box, matrix);
  const axis = (
    repeats: boolean,
    perPixel: number,
    texels: number,
    low: number,
    high: number,
    from: number,
    to: number,
  ): ImageAxis => {
    const ends = !repeats && repeat !== 'pad';
    const footprint = !smooth && perPixel * texels < 1 + 1e-6 ? 0 : Math.min(Math.max(perPixel * texels, 1), 2);
    const slack = perPixel / 1000;
    return {
      repeats,
      footprint,
      pixels: 1 / perPixel,
      fadesLow: ends && low < -slack,
      fadesHigh: ends && high > 1 + slack,
      from,
      to,
    };
  };
  return {
    kind: IMAGE,
    matrix,
    bitmap,
    level,
    x: axis(repeatsX, perPixelX, level.width, shape.xMin, shape.xMax, seen.xMin, seen.xMax),
    y: axis(repeatsY, perPixelY, level.height, shape.yMin, shape.yMax, seen.yMin, seen.yMax),
  };
}

/** A paint on a shape that lies within `bounds` and is drawn under `matrix`. Undefined if it is degenerate and paints nothing. */
export function shadingOf(
  paint: Gradient | ImagePaint,
  bounds: Rect,
  matrix: Matrix,
  box: Rect,
  imageBias = 0,
  isNested = false,
): Shading | undefined {
  const toLocal = invert(matrix);
  if (!paint.toUnit || !toLocal) return undefined;
  const toUnit = multiply(paint.toUnit, toLocal);
  if (paint.kind !== 'image') return shadeGradient(paint, toUnit);
  return shadeImage(paint, toUnit, transformRect(bounds, paint.toUnit), toTiles(box), imageBias, isNested);
}

export function boxShading(box: BlurredBox): BoxShading {
  const isSoft = box.radius <= MAX_SOFT_RADIUS && box.matrix[1] === 0 && box.matrix[2] === 0;
  return { kind: isSoft ? SOFT_BOX : BLURRED_BOX, ...box };
}

export function isBoxShading(shading: Shading): shading is BoxShading {
  return shading.kind === BLURRED_BOX || shading.kind === SOFT_BOX;
}

export function filterShading({ result, toFilter }: FilterPlan): FilterShading {
  const { image, shiftX, shiftY } = result;
  const toTexels = multiply(scaling(1 / image.texelX, 1 / image.texelY), translation(-shiftX, -shiftY));
  return { kind: FILTERED, matrix: multiply(toTexels, toFilter), image };
}

/** The leading coefficient of a radial gradient's quadratic. It is zero when the focus lies on the circle, which rounding must not hide. */
export function radialCurvature([x, y, , growth]: readonly number[]): number {
  const curvature = x * x + y * y - growth * growth;
  return Math.abs(curvature) < 1e-7 ? 0 : curvature;
}

/** A filter's result as an image that the host has drawn, now or in an earlier frame. `matrix` is the group's. */
export function hostFilterShading(
  filter: FilterPlan,
  matrix: Matrix,
  space: Space,
  imageBias: number,
): Shading | undefined {
  const { group, result, toFilter, box, reads, fills } = filter;
  const toPixels = invert(toFilter) as Matrix;
  let image = reads?.kept.image;
  if (!image) {
    // One that is to be kept is drawn as far as it was planned, which may be further than it shows.
    const planned = roundOut(transformRect(moved(rectOf(result.image), result.shiftX, result.shiftY), toPixels));
    const drawOnCpu = group.effect?.drawOnCpu as DrawOnCpu;
    const paint = drawOnCpu(group, matrix, fills ? planned : box, space);
    image = { paint, toFilter };
    if (fills) Object.assign(fills, { image, isFilled: true });
  }
  const [, , , , x, y] = multiply(toPixels, image.toFilter).map(Math.round);
  return shadingOf(image.paint, inflate(moved(box, -x, -y), 1), translation(x, y), box, imageBias);
}
