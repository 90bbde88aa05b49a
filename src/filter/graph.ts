// A filter as the scene holds it: a graph of primitives.
import { type Matrix, norm } from '../base/matrix.js';
import { emptyRect, includeRect, inflate, intersect, moved, type Rect, roundOut, transformRect } from '../base/rect.js';
import type { BlendMode } from '../scene/blend-modes.js';
import type { Color } from '../scene/color.js';
import type { Extent } from '../scene/extent.js';
import type { ImagePaint } from '../scene/image.js';
import type { Parent } from '../scene/node.js';
import { BLUR_REACH, PIXEL_REACH, VISIBLE_BLUR_REACH } from './reach.js';

/** @internal The input that stands for the group's own content. */
export const SOURCE = -1;

/** @internal A rectangle of premultiplied RGBA from 0 to 1, for primitives that run on the host. */
export interface Raster {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly data: Float32Array;
}

/** @internal A primitive that only the host computes. `matrix` goes from the group's coordinates to the rasters' pixels. */
export interface HostPrimitive {
  readonly kind: 'host';
  /** The pixels of its inputs that some of its own depend on. */
  needs(output: Rect, matrix: Matrix): Rect;
  run(inputs: readonly Raster[], output: Raster, matrix: Matrix): void;
}

/** @internal What a primitive does. Lengths are in the group's coordinates. */
export type Operation =
  | { readonly kind: 'blur' | 'offset'; readonly x: number; readonly y: number }
  /** A colour, through its input's alpha. */
  | { readonly kind: 'tint'; readonly color: Color }
  /** Four rows of five, on straight colours. With no input it floods. */
  | { readonly kind: 'matrix'; readonly values: readonly number[] }
  /** A table of `TABLE_SIZE` values for each straight channel. */
  | { readonly kind: 'tables'; readonly values: readonly number[] }
  /** The first input onto the second. */
  | { readonly kind: 'composite'; readonly mode: BlendMode }
  | { readonly kind: 'arithmetic'; readonly values: readonly number[] }
  /** Its input within a box, mirrored at the sides of that to fill the plane. */
  | { readonly kind: 'mirror'; readonly box: Rect }
  /** Its input is computed at this many samples along a pixel's side, and it gives their mean. */
  | { readonly kind: 'average'; readonly samples: number }
  | HostPrimitive;

/** @internal */
export const TABLE_SIZE = 256;

/** @internal One step of a filter. */
export type Primitive = Operation & {
  /** Earlier primitives, by their index, or SOURCE. */
  readonly inputs: readonly number[];
  /** Outside this its result is transparent. One that can paint where its inputs are transparent must have it. */
  readonly region?: Rect;
  /** It works in linear light rather than in sRGB. */
  readonly isLinear?: boolean;
};

/** @internal The whole pixels that a primitive's region lets through. */
export function regionInPixels(region: Rect, matrix: Matrix): Rect {
  // A border that rounding has moved a hair past a pixel's must not take another pixel.
  return roundOut(inflate(transformRect(region, matrix), -1e-3));
}

/** @internal Whether it can paint where its inputs are transparent. */
export function floods(primitive: Primitive): boolean {
  return (
    primitive.kind === 'host' ||
    (primitive.kind === 'matrix' && primitive.values[19] > 0) ||
    (primitive.kind === 'arithmetic' && primitive.values[3] > 0) ||
    (primitive.kind === 'tables' && primitive.values[3 * TABLE_SIZE] > 0)
  );
}

/** @internal Draws a group's filtered content over a box of pixels, and gives a paint that lays it there. */
export type DrawOnCpu = (
  group: Parent,
  matrix: Matrix,
  box: Rect,
  quality: { pixelRatio: number; tolerance: number },
) => ImagePaint;

/** @internal A graph of primitives, of which the last gives the result. */
export class Filter {
  /** A filter with host primitives has this, so that the GPU's entry need not hold the CPU path. */
  readonly drawOnCpu?: DrawOnCpu;

  constructor(
    /** What `group.filter` reads back. */
    readonly text: string,
    readonly primitives: readonly Primitive[],
  ) {}

  /** The same filter, of its source mirrored at the sides of a box. That is how a backdrop is blurred up to its edge. */
  within(box: Rect): Filter {
    const later = this.primitives.map((primitive) => ({
      ...primitive,
      inputs: primitive.inputs.map((input) => input + 1),
    }));
    return new Filter(this.text, [{ kind: 'mirror', box, inputs: [SOURCE] }, ...later]);
  }

  /** The box in which the result shows, given that of the content. `m` leads from the group's coordinates to the boxes'. */
  boundsOf(content: Rect, m: Matrix): Rect {
    const results = [content];
    for (const primitive of this.primitives) {
      let box = emptyRect();
      for (const input of primitive.inputs) includeRect(box, results[input + 1]);
      if (primitive.kind === 'offset')
        box = moved(box, m[0] * primitive.x + m[2] * primitive.y, m[1] * primitive.x + m[3] * primitive.y);
      if (primitive.kind === 'blur') {
        const [x, y] = [VISIBLE_BLUR_REACH * primitive.x, VISIBLE_BLUR_REACH * primitive.y];
        box = inflate(box, norm(m[0] * x, m[2] * y), norm(m[1] * x, m[3] * y));
      }
      const region = primitive.region && transformRect(primitive.region, m);
      results.push(!region ? box : floods(primitive) ? region : intersect(box, region));
    }
    return results[results.length - 1];
  }

  /** Grows the extent of some content to that of all the pixels which the filter can change through it. */
  spread(extent: Extent): void {
    for (const primitive of this.primitives) {
      if (primitive.kind !== 'blur' && primitive.kind !== 'offset') continue;
      extent.grow(
        (primitive.kind === 'blur' ? BLUR_REACH : 1) * Math.max(Math.abs(primitive.x), Math.abs(primitive.y)),
      );
      extent.margin += PIXEL_REACH;
    }
  }
}
