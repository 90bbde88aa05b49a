// A filter as both back ends run it: sources to draw, then passes that each write one image.
import type { Matrix } from '../base/matrix.js';
import type { Rect } from '../base/rect.js';
import type { Space } from '../base/space.js';
import type { Color } from '../scene/color.js';
import type { Group } from '../scene/group.js';
import type { ImagePaint } from '../scene/image.js';
import type { HostPrimitive } from './graph.js';

/** Kinds of pass. The shaders get these same values. */
export const PASSES = { RESAMPLE: 0, BLUR: 1, MATRIX: 2, TABLES: 3, COMPOSITE: 4, ARITHMETIC: 5, HOST: 6 } as const;

/** A rectangle of texels. Everything outside it is transparent, or is not needed. */
export interface FilterImage {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** The filter's pixels to a texel: powers of two. */
  readonly texelX: number;
  readonly texelY: number;
  /** Passes that lead to it, at the most. Those with the same count can run together. */
  readonly wave: number;
}

/** An image as a pass reads it. Moving, tinting and clipping it take no pass of their own. */
export interface FilterView {
  readonly image: FilterImage;
  /** In the filter's pixels. */
  readonly shiftX: number;
  readonly shiftY: number;
  readonly clip: Rect | undefined;
  /** A premultiplied colour to read through the image's alpha. */
  readonly tint: Color | undefined;
  readonly isLinear: boolean;
}

export interface FilterPass {
  readonly kind: number;
  readonly output: FilterImage;
  /** Undefined where an input is transparent. */
  readonly inputs: readonly (FilterView | undefined)[];
  readonly isLinear: boolean;
  /**
   * RESAMPLE: samples across and down, and perhaps the corner and the size of a box to mirror.
   * BLUR: the step across and down, then the weights from the middle outwards.
   * COMPOSITE: the index of a blend mode. The others: their primitive's values.
   */
  readonly values: readonly number[];
  /** With the transform from the group to the output's texels. */
  readonly host?: { readonly primitive: HostPrimitive; readonly matrix: Matrix };
}

/** A group's content, to be drawn into an image. */
export interface FilterSource {
  readonly image: FilterImage;
  /** From the group's coordinates to texels. */
  readonly matrix: Matrix;
  readonly space: Space;
}

export interface FilterPlan {
  readonly group: Group;
  readonly sources: readonly FilterSource[];
  readonly passes: readonly FilterPass[];
  /** In sRGB, with no clip and no tint. */
  readonly result: FilterView;
  /** From the pixels of the group's space to the filter's. */
  readonly toFilter: Matrix;
  /** The pixels of the group's space that the result reaches. */
  readonly box: Rect;
  /** The result is some rows of one that was kept, so there are no sources and no passes. */
  readonly reads?: { readonly kept: KeptResult; readonly firstRow: number };
  /** The back end is to keep the result here. */
  readonly fills?: KeptResult;
}

/** Where a back end keeps a filter's result between frames. */
export interface KeptResult {
  isFilled: boolean;
  /** On the GPU, its place in the buffer of kept results. */
  readonly firstTexel: number;
  /** On the CPU, its texels. */
  data?: Float32Array;
  /** For a filter that the host computes for the GPU: the finished image, and the plan's `toFilter` when it was made. */
  image?: { readonly paint: ImagePaint; readonly toFilter: Matrix };
}

/** An image's rectangle, in the filter's pixels. */
export function rectOf({ x, y, width, height, texelX, texelY }: FilterImage): Rect {
  return { xMin: x * texelX, yMin: y * texelY, xMax: (x + width) * texelX, yMax: (y + height) * texelY };
}
