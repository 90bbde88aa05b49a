// Works out the filters that only blur, move, tint and stack a rounded box. Those have a closed form, and need no passes.
import { invert, keepsAngles, type Matrix, maxStretch, multiply, scaling, translation } from '../base/matrix.js';
import { encloses, inflate, intersect, longerSide, moved, type Rect, roundOut, transformRect } from '../base/rect.js';
import type { RoundedBox } from '../geometry/rounded-box.js';
import type { Color } from '../scene/color.js';
import { type Primitive, regionInPixels } from './graph.js';

/** In pixels. Below this, a pixel's own square is too unlike a Gaussian to be folded into the blur. */
const MIN_DEVIATION = 0.5;
/** The variance of that square. */
const PIXEL_VARIANCE = 1 / 12;
/** In deviations. Beyond this, a blur is less than a fifth of a level. */
const REACH = 3.2;
/** In pixels. f32 would misplace the edges of a larger box. */
const MAX_SIDE = 2 ** 14;
/** In deviations. A path that strays this far from its box changes the blur by half a level. */
const MAX_ERROR = 0.005;

/** In deviations, for both back ends: how far from a point a corner's arc counts, and the longest step along it. */
export const CORNER_REACH = 2.75;
export const CORNER_STEP = 1.1;

/**
 * In deviations. Up to this radius, what a corner lacks counts as a Gaussian. Its centre is this share of the radius inside
 * both sides, and its own variance is this share of the radius squared.
 */
export const MAX_SOFT_RADIUS = 1.7;
export const CORNER_INSET = 0.2234;
export const CORNER_VARIANCE = 0.035;

/** Content whose alpha is that of one rounded box. */
export interface Silhouette {
  readonly box: RoundedBox;
  /** From the box's coordinates to the group's. */
  readonly matrix: Matrix;
  readonly alpha: number;
  /** Its straight colour, if it has just one. The alpha in that does not count. */
  readonly color: Color | undefined;
}

/** A Gaussian blur of a rounded box. Its sizes are in deviations. */
export interface BlurredBox {
  /** From pixels to deviations from the box's centre. */
  readonly matrix: Matrix;
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly radius: number;
  /** Straight. */
  readonly color: Color;
  /** It paints only the pixels whose centres lie in this. */
  readonly clip: Rect;
}

/** A filter's result in closed form. */
export interface BoxBlurs {
  /** From the bottom up. `'content'` is the group's members as they are. */
  readonly layers: readonly (BlurredBox | 'content')[];
  /** They are stacked in linear light rather than in sRGB. */
  readonly isLinear: boolean;
}

/** The silhouette after some primitives, in pixels. */
interface Copy {
  readonly x: number;
  readonly y: number;
  readonly variance: number;
  readonly alpha: number;
  /** Without one, it has the content's own colours. */
  readonly tint: Color | undefined;
  /** Undefined while no region has cut it. */
  readonly clip: Rect | undefined;
}

/** What a primitive makes of its inputs, each of which is a stack of copies. Undefined if the result is no such stack. */
function applied(primitive: Primitive, inputs: readonly (readonly Copy[])[], m: Matrix): readonly Copy[] | undefined {
  const [input = [], backdrop = []] = inputs;
  switch (primitive.kind) {
    case 'offset': {
      const [x, y] = [m[0] * primitive.x + m[2] * primitive.y, m[1] * primitive.x + m[3] * primitive.y];
      return input.map((copy) => ({
        ...copy,
        x: copy.x + x,
        y: copy.y + y,
        clip: copy.clip && moved(copy.clip, x, y),
      }));
    }
    case 'tint':
      if (input.length > 1) return undefined;
      return input.map((copy) => ({ ...copy, tint: primitive.color, alpha: copy.alpha * primitive.color[3] }));
    case 'blur':
      if (input.length > 1 || input[0]?.clip || primitive.x !== primitive.y) return undefined;
      return input.map((copy) => ({ ...copy, variance: copy.variance + (primitive.x * maxStretch(m)) ** 2 }));
    case 'composite':
      return primitive.mode === 'normal' ? [...backdrop, ...input] : undefined;
    default:
      return undefined;
  }
}

/** Undefined if the filter has no closed form under this transform to pixels. */
export function boxBlursOf(
  primitives: readonly Primitive[],
  silhouette: Silhouette,
  matrix: Matrix,
): BoxBlurs | undefined {
  const stackings = primitives.filter(({ kind }) => kind === 'composite');
  const isLinear = stackings.some((primitive) => primitive.isLinear);
  if (isLinear && !stackings.every((primitive) => primitive.isLinear)) return undefined;
  const { x, y, halfWidth, halfHeight, radius, error } = silhouette.box;
  const toPixels = multiply(multiply(matrix, silhouette.matrix), translation(x, y));
  const fromPixels = invert(toPixels);
  const bounds = transformRect({ xMin: -halfWidth, yMin: -halfHeight, xMax: halfWidth, yMax: halfHeight }, toPixels);
  if (!fromPixels || !keepsAngles(matrix) || !keepsAngles(toPixels) || !(longerSide(bounds) <= MAX_SIDE))
    return undefined;
  const reachOf = (copy: Copy): Rect =>
    inflate(moved(bounds, copy.x, copy.y), copy.variance && REACH * Math.sqrt(copy.variance + PIXEL_VARIANCE));

  // The first result is the source, so each primitive's index is one up.
  const results: (readonly Copy[])[] = [
    [{ x: 0, y: 0, variance: 0, alpha: silhouette.alpha, tint: undefined, clip: undefined }],
  ];
  for (const primitive of primitives) {
    const copies = applied(
      primitive,
      primitive.inputs.map((input) => results[input + 1]),
      matrix,
    );
    if (!copies || copies.length > primitives.length || (primitive.region && (matrix[1] !== 0 || matrix[2] !== 0)))
      return undefined;
    const region = primitive.region && regionInPixels(primitive.region, matrix);
    const cut = (copy: Copy): Copy =>
      !region || encloses(region, reachOf(copy)) ? copy : { ...copy, clip: intersect(region, copy.clip ?? region) };
    results.push(copies.map(cut));
  }

  const layers = results[primitives.length].map((copy): BlurredBox | 'content' | undefined => {
    if (copy.variance === 0 && copy.x === 0 && copy.y === 0 && !copy.tint && !copy.clip) return 'content';
    const color = copy.tint ?? silhouette.color;
    const perUnit = maxStretch(toPixels) / Math.sqrt(copy.variance + PIXEL_VARIANCE);
    if (!color || copy.variance < MIN_DEVIATION ** 2 || error * perUnit > MAX_ERROR) return undefined;
    const reach = roundOut(reachOf(copy));
    return {
      matrix: multiply(multiply(scaling(perUnit), fromPixels), translation(-copy.x, -copy.y)),
      halfWidth: halfWidth * perUnit,
      halfHeight: halfHeight * perUnit,
      radius: radius * perUnit,
      color: [color[0], color[1], color[2], copy.alpha],
      clip: intersect(reach, copy.clip ?? reach),
    };
  });
  return layers.every((layer) => layer !== undefined) ? { layers, isLinear } : undefined;
}
