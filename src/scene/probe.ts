// The place that a pick asks about.
import { checkAtLeast, checkNumber, show } from '../base/check.js';
import { invert, type Matrix, multiply, toMatrix, translation } from '../base/matrix.js';
import { inflate, type Rect } from '../base/rect.js';
import { clipSegment, distanceFromOrigin } from '../geometry/clip-segment.js';
import type { Contours, FillRule } from '../geometry/contours.js';
import type { Outline } from '../geometry/outline.js';
import { overlay } from '../geometry/overlaps/boolean.js';
import { type Flattening, flatten, flattenBoundary } from '../geometry/styled-path.js';
import type { ViewOptions } from './node.js';

/** Options of the methods that pick at a point. */
export interface PickOptions extends ViewOptions {
  /** How far from the point a shape may be, in pixels. Default 0. */
  tolerance?: number;
}

/** How far a flattened curve may stray, in pixels. */
const FLATNESS = 0.01;
/** @internal Well more than that. */
export const SPARE = 0.1;
/** A point this close to an edge is on it. */
const ON_EDGE = 1e-9;

const ends = [0, 0, 0, 0];

/** @internal The pixels that a search asks about: a disc or a rectangle about the origin, within some clips. */
export class Probe {
  private constructor(
    /** From the scene to pixels that are measured from the probe's centre. */
    readonly view: Matrix,
    readonly box: Rect,
    private readonly radius: number | undefined,
    /** The boundaries of the clips that pass through it. */
    private readonly clips: readonly Contours[] = [],
  ) {}

  static atPoint(x: number, y: number, { view, tolerance = 0 }: PickOptions): Probe {
    const shift = translation(-checkNumber('x', x), -checkNumber('y', y));
    const radius = checkAtLeast('tolerance', tolerance, 0) + ON_EDGE;
    return new Probe(
      multiply(shift, toMatrix('view', view)),
      inflate({ xMin: 0, yMin: 0, xMax: 0, yMax: 0 }, radius),
      radius,
    );
  }

  static overRect(rect: Rect, { view }: ViewOptions): Probe {
    if (typeof rect !== 'object' || rect === null)
      throw new TypeError(`Expected { xMin, yMin, xMax, yMax }, got ${show(rect)}`);
    const [x0, y0, x1, y1] = (['xMin', 'yMin', 'xMax', 'yMax'] as const).map((name) => checkNumber(name, rect[name]));
    // A rectangle that was dragged up or left has its corners swapped.
    const [xMax, yMax] = [Math.abs(x1 - x0) / 2 + ON_EDGE, Math.abs(y1 - y0) / 2 + ON_EDGE];
    const centred = multiply(translation(-(x0 + x1) / 2, -(y0 + y1) / 2), toMatrix('view', view));
    return new Probe(centred, { xMin: -xMax, yMin: -yMax, xMax, yMax }, undefined);
  }

  /** What is left of it inside a clip. Undefined if nothing is. */
  within(clip: Outline, matrix: Matrix): Probe | undefined {
    if (!invert(matrix)) return undefined;
    const boundary = flattenBoundary(clip, this.flattening(matrix));
    if (this.meetsEdge(boundary)) return new Probe(this.view, this.box, this.radius, [...this.clips, boundary.copy()]);
    return boundary.contains(0, 0, 'nonzero') ? this : undefined;
  }

  touches(outline: Outline, matrix: Matrix): boolean {
    const toLocal = invert(matrix);
    if (!toLocal) return false;
    if (this.clips.length === 0)
      return (
        outline.surelyHolds(toLocal[4], toLocal[5]) ||
        this.meets(flatten(outline, this.flattening(matrix)), outline.style.rule)
      );
    const own = flattenBoundary(outline, this.flattening(matrix)).copy();
    return this.meets(overlay([...this.clips, own], this.clips.length + 1), 'nonzero');
  }

  /** The window's own border must lie outside the probe. */
  private flattening(matrix: Matrix): Flattening {
    return { matrix, tolerance: FLATNESS, window: inflate(this.box, SPARE) };
  }

  private meets(contours: Contours, rule: FillRule): boolean {
    return contours.contains(0, 0, rule) || this.meetsEdge(contours);
  }

  private meetsEdge(contours: Contours): boolean {
    const { radius, box } = this;
    return contours.someEdge((x0, y0, x1, y1) =>
      radius === undefined ? clipSegment(x0, y0, x1, y1, box, ends) : distanceFromOrigin(x0, y0, x1, y1) <= radius,
    );
  }
}
