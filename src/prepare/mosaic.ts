// A mosaic is a seamless group of polygons of which few overlap, as in a map. The rest need no trapezoids: their areas add up.

import { IDENTITY, type Matrix, multiply } from '../base/matrix.js';
import { longerSide, overlaps, type Rect, transformRect } from '../base/rect.js';
import { Contours } from '../geometry/contours.js';
import { NOISE } from '../geometry/flatten.js';
import { addTurned } from '../geometry/overlaps/boolean.js';
import { attempt, removeOverlaps } from '../geometry/overlaps/remove-overlaps.js';
import { flatten } from '../geometry/styled-path.js';
import type { Members } from '../scene/members.js';
import type { Parent, SceneNode } from '../scene/node.js';
import { Shape } from '../scene/shape.js';

/** A group of fewer shapes is not worth the search. */
const MIN_SHAPES = 64;
const MAX_OVERLAPPING_SHARE = 0.25;
/** A part with more segments than this is halved, if it can be. */
const STEP_SEGMENTS = 2500;
/** A part with more would stall a frame, so all its shapes count as overlapping. */
const MAX_SEGMENTS = 20_000;
/** The most that the slivers which are put down to rounding may cover together, in pixels. */
const MAX_DOUBT = 1e-3;
const AXES = [
  ['xMin', 'xMax'],
  ['yMin', 'yMax'],
] as const;

/** A shape in the coordinates of its mosaic. */
interface Polygon {
  readonly shape: Shape;
  readonly matrix: Matrix;
  readonly box: Rect;
}

/** Yields the cost of each shape, and returns false at the first that is not a filled polygon. */
function* list(group: Parent, outer: Matrix, polygons: Polygon[]): Generator<number, boolean> {
  for (const node of group.members) {
    const matrix = multiply(outer, node.matrix);
    if (node.extent.isEmpty) continue;
    if (node instanceof Shape) {
      if (node.parts || node.form.stroke || node.outline.isCurved || node.form.overlap === 'fast') return false;
      polygons.push({ shape: node, matrix, box: transformRect(node.extent, outer) });
      yield 1;
    } else if (!(yield* list(node as Parent, matrix, polygons))) return false;
  }
  return true;
}

/** Rules out, at no cost, most groups that are no mosaic. */
export function mayBeMosaic({ weight, extent }: Members): boolean {
  // Layers and instances weigh infinitely much, and all that is measured in pixels has a margin.
  return weight >= MIN_SHAPES && weight < Infinity && extent.margin === 0;
}

/** The search for the shapes of a seamless group that overlap. It holds until one of them is reshaped. */
export class Mosaic {
  /** That of the members when the search began. */
  readonly shapeRevision: number;
  /** The search has ended. */
  isSettled = false;
  /** It has found few. */
  isFound = false;
  readonly overlapping = new Set<SceneNode>();
  /** The area of the slivers. */
  private doubt = 0;
  private readonly steps: Generator<number>;

  constructor(group: Parent) {
    this.shapeRevision = group.members.shapeRevision;
    this.steps = this.survey(group);
  }

  /** Takes one step of the search, and returns its cost in segments. */
  advance(): number {
    const { done, value } = this.steps.next();
    this.isSettled = Boolean(done);
    return done ? 0 : value;
  }

  /** Whether the slivers stay too small to see at this many pixels to the unit. */
  holdsAt(stretch: number): boolean {
    return this.doubt * stretch * stretch < MAX_DOUBT;
  }

  private *survey(group: Parent): Generator<number> {
    const polygons: Polygon[] = [];
    if (!(yield* list(group, IDENTITY, polygons))) return;
    for (const segments of this.search(polygons)) {
      if (this.overlapping.size > MAX_OVERLAPPING_SHARE * polygons.length) return;
      yield segments;
    }
    this.isFound = true;
  }

  private *search(polygons: readonly Polygon[]): Generator<number> {
    const { length } = polygons;
    const segments = polygons.reduce((sum, { shape }) => sum + shape.outline.path.verbCount, 0);
    for (const [min, max] of segments > STEP_SEGMENTS ? AXES : []) {
      const middle = polygons.reduce((sum, { box }) => sum + box[min] + box[max], 0) / (2 * length);
      const low = polygons.filter(({ box }) => box[min] < middle);
      const high = polygons.filter(({ box }) => box[max] > middle);
      // Those that lie across the middle are in both halves, so they must be few.
      if (low.length ** 2 + high.length ** 2 >= 0.7 * length ** 2) continue;
      yield* this.search(low);
      return yield* this.search(high);
    }
    if (segments > MAX_SEGMENTS || !this.sweep(polygons, segments))
      for (const { shape } of polygons) this.overlapping.add(shape);
    yield segments;
  }

  /** Returns false if their edges cross more than `limit` times. */
  private sweep(polygons: readonly Polygon[], limit: number): boolean {
    const all = new Contours();
    const part = new Contours();
    for (const { shape, matrix } of polygons) {
      const boundary = attempt(flatten(shape.outline, { matrix, tolerance: 1 }), shape.form.rule, part.clear(), limit);
      if (!boundary) return false;
      addTurned(all, boundary, 1);
    }
    const twice = attempt(all, 2, new Contours(), limit);
    twice?.ends.forEach((_, i) => {
      part.clear().append(twice, i, i + 1);
      const place = part.bounds();
      // Free of overlaps, so that a hole which it touches cannot cancel its area.
      const area = Math.abs(removeOverlaps(part, 'nonzero', all.clear()).signedArea());
      if (area <= NOISE * longerSide(place) * Math.hypot(...Object.values(place))) this.doubt += area;
      else for (const { shape, box } of polygons) if (overlaps(box, place)) this.overlapping.add(shape);
    });
    return Boolean(twice);
  }
}
