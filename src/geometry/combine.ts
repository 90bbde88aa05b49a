// Boolean operations on paths, and strokes as paths.
import { checkAtLeast, checkChoice } from '../base/check.js';
import { Contours, type FillRule } from './contours.js';
import { overlay } from './overlaps/boolean.js';
import { removeOverlaps } from './overlaps/remove-overlaps.js';
import { simpleRings } from './overlaps/simple-rings.js';
import { contoursOf, flattenToRings, snapped } from './overlaps/snap.js';
import { checkPath, Path } from './path.js';
import { fillStyle, type StrokeGeometry, strokeStyle } from './style.js';
import { flattenBoundary } from './styled-path.js';

/** A boolean operation on regions. */
export type Operation = 'union' | 'intersect' | 'subtract' | 'xor';

const RULES = { union: 'nonzero', intersect: 2, subtract: 1, xor: 'evenodd' } as const;

/** Options of {@link combine}. */
export interface CombineOptions {
  /** The rule that both paths are filled by. Default `'nonzero'`. */
  rule?: FillRule;
  /** How far the straight segments that replace a curve may stray, in the paths' units. Default 0.01. */
  tolerance?: number;
}

/** The style that {@link outlineStroke} outlines. */
export interface OutlineOptions extends StrokeGeometry, Pick<CombineOptions, 'tolerance'> {}

/** A tolerance that is tiny beside a path would take without end to meet, and one that is large beside it would lose it. */
function toleranceFor(paths: readonly Path[], tolerance = 0.01): number {
  checkAtLeast('tolerance', tolerance, Number.MIN_VALUE);
  const sides = paths
    .map(({ builder }) => builder.data.bounds)
    .flatMap((box) => [box.xMax - box.xMin, box.yMax - box.yMin]);
  const longest = Math.max(...sides, 0);
  return Math.max(Math.min(tolerance, longest / 1000 || tolerance), 1e-10 * longest);
}

/** @internal Clockwise round the ink, and the other way round its holes. */
export function pathOf(boundary: Contours): Path {
  if (boundary.signedArea() < 0) boundary.reverse(0);
  const { coords, ends } = boundary;
  const path = new Path();
  ends.forEach((end, contour) => {
    const start = ends[contour - 1] ?? 0;
    path.moveTo(coords[start], coords[start + 1]);
    for (let at = start + 2; at < end; at += 2) path.lineTo(coords[at], coords[at + 1]);
    path.closePath();
  });
  return path;
}

/**
 * A boolean operation on two filled paths. The result is the true boundary of the region: polygons that neither overlap nor
 * share an edge, so that either rule fills it alike. Curves that lie within the tolerance of each other count as the same.
 */
export function combine(a: Path, b: Path, operation: Operation, options: CombineOptions = {}): Path {
  const paths = [checkPath(a), checkPath(b)];
  checkChoice('operation', operation, Object.keys(RULES));
  const { rule } = fillStyle({ rule: options.rule });
  // A quarter of the tolerance goes to flattening, and the rest to bringing two flattenings of one curve together.
  const tolerance = toleranceFor(paths, options.tolerance);
  const [first, second] = paths.map(({ builder }) => flattenToRings(builder.data, tolerance / 4));
  const slack = paths.some(({ builder }) => builder.data.hasCurves) ? 0.75 * tolerance : 0;
  const rings = snapped([...first, ...second], slack);
  const operands = [rings.slice(0, first.length), rings.slice(first.length)].map((own) =>
    removeOverlaps(contoursOf(own), rule, new Contours()),
  );
  const boundary = overlay(operands, RULES[operation], operation === 'subtract' ? [1, -1] : [1, 1]);
  return pathOf(simpleRings(boundary, 2 * slack));
}

/** The outline of a stroke, as polygons that do not overlap. `nonScaling` makes no difference, as there is no transform. */
export function outlineStroke(path: Path, options: OutlineOptions = {}): Path {
  const { builder } = checkPath(path);
  if (options.unbounded) throw new TypeError('An unbounded stroke has no outline');
  const tolerance = toleranceFor([path], options.tolerance);
  return pathOf(simpleRings(flattenBoundary({ path: builder.data, style: strokeStyle(options) }, { tolerance })));
}
