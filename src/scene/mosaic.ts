// A mosaic is a seamless group of polygons of which few overlap, as in a map. The rest need no cells: their areas add up.
import { Contours } from '../geometry/contours.js';
import { NOISE } from '../geometry/flatten.js';
import { IDENTITY, type Matrix, multiply } from '../geometry/matrix.js';
import { longerSide, overlaps, type Rect, transformRect } from '../geometry/rect.js';
import { traceRegion } from '../geometry/region.js';
import { addTurned } from '../geometry/untangle/boolean.js';
import { attempt, untangle } from '../geometry/untangle/untangle.js';
import type { Parent, SceneNode } from './node.js';
import { Shape } from './shape.js';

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

/** What a frame has left for the search, in segments. */
interface Budget {
  left: number;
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

/** @internal The search for the shapes of a seamless group that overlap. It holds until one of them is reshaped. */
export class Mosaic {
  /** The search has ended, and found few. */
  isFound = false;
  private readonly overlapping = new Set<SceneNode>();
  /** The area of the slivers. */
  private doubt = 0;
  private readonly steps: Generator<number>;

  private constructor(
    group: Parent,
    private readonly firstBudget: Budget,
  ) {
    this.steps = this.survey(group);
  }

  /**
   * The shapes that overlap, if a refreshed seamless group is known to be a mosaic. Whole frames find that out bit by
   * bit, once the group has stopped changing.
   */
  static overlappingIn(
    group: Parent,
    stretch: number,
    budget: Budget,
    isPartial?: boolean,
  ): Set<SceneNode> | undefined {
    const { members } = group;
    // Layers and instances weigh infinitely much, and all that is measured in pixels has a margin.
    if (members.weight < MIN_SHAPES || members.weight === Infinity || members.extent.margin > 0) return undefined;
    members.mosaic ??= new Mosaic(group, budget);
    const { mosaic } = members;
    while (!isPartial && budget.left > 0 && (budget !== mosaic.firstBudget || budget.left === Infinity)) {
      const { done, value } = mosaic.steps.next();
      if (done) break;
      budget.left -= value;
    }
    return mosaic.isFound && mosaic.doubt * stretch * stretch < MAX_DOUBT ? mosaic.overlapping : undefined;
  }

  private *survey(group: Parent): Generator<number> {
    const polygons: Polygon[] = [];
    if (!(yield* list(group, IDENTITY, polygons))) return;
    for (const segments of this.search(polygons)) {
      if (this.overlapping.size > MAX_OVERLAPPING_SHARE * polygons.length) return;
      yield segments;
    }
    this.isFound = true;
    // Plain sums round differently from cells, so no earlier picture may be mended with them.
    group.touch();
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
      const boundary = attempt(
        traceRegion(shape.outline, { matrix, tolerance: 1 }),
        shape.form.rule,
        part.clear(),
        limit,
      );
      if (!boundary) return false;
      addTurned(all, boundary, 1);
    }
    const twice = attempt(all, 2, new Contours(), limit);
    twice?.ends.forEach((_, i) => {
      part.clear().append(twice, i, i + 1);
      const place = part.bounds();
      // Untangled, so that a hole which it touches cannot cancel its area.
      const area = Math.abs(untangle(part, 'nonzero', all.clear()).signedArea());
      if (area <= NOISE * longerSide(place) * Math.hypot(...Object.values(place))) this.doubt += area;
      else for (const { shape, box } of polygons) if (overlaps(box, place)) this.overlapping.add(shape);
    });
    return Boolean(twice);
  }
}
