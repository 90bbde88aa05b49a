import { clipContours } from './clip-contours.js';
import { Contours, type FillRule } from './contours.js';
import { flattenFill } from './flatten.js';
import { invert, isEven, type Matrix, maxStretch, multiply, translation } from './matrix.js';
import { originOf, type PathData } from './path-data.js';
import { type Rect, transformRect } from './rect.js';
import { addStroke } from './stroke/stroke.js';
import type { StrokeStyle } from './stroke/style.js';
import { overlay } from './untangle/boolean.js';
import { unite, untangle, untangleIfSparse } from './untangle/untangle.js';

/** How a path that overlaps itself is covered. `'fast'` adds up signed area, which is wrong in pixels that hold several windings. */
export type Overlap = 'exact' | 'fast';

/** @internal What a path paints. Equal keys cover a path equally. */
export interface Style {
  readonly rule: FillRule;
  readonly overlap: Overlap;
  readonly stroke: StrokeStyle | undefined;
  readonly key: string;
  /** The region is made of these, and its own path only bounds them. Only a clip has them, and none is ever sketched. */
  readonly union?: readonly Region[];
}

/** @internal The part of the plane that a shape paints. */
export interface Region {
  readonly path: PathData;
  readonly style: Style;
}

/** @internal Where and how finely to turn a region into polygons. */
export interface Tracing {
  /** From the path's space to the result's. Not singular. */
  readonly matrix?: Matrix;
  /** In the result's space. */
  readonly tolerance: number;
  /** In the result's space. Whatever lies outside is cut away. */
  readonly window?: Rect;
}

/** Ribs in each piece of a stroke that is merged bit by bit. */
const RIBS_PER_PIECE = 16;

const traced = /* @__PURE__ */ new Contours();
const clipped = /* @__PURE__ */ new Contours();
const untangled = /* @__PURE__ */ new Contours();

function trace(
  path: PathData,
  stroke: StrokeStyle | undefined,
  { tolerance, window }: Tracing,
  ribsPerContour: number,
): void {
  if (stroke) addStroke(path, stroke, tolerance, window, traced, ribsPerContour);
  else flattenFill(path, tolerance, window, traced);
}

/** Traces in the path's own space, and then transforms. */
function traceLocally(
  path: PathData,
  stroke: StrokeStyle | undefined,
  outer: Matrix,
  { tolerance, window }: Tracing,
  ribsPerContour: number,
): void {
  const [x, y] = originOf(path);
  const matrix = x || y ? multiply(outer, translation(x, y)) : outer;
  const inverse = invert(matrix);
  if (!inverse) return;
  const local = { tolerance: tolerance / maxStretch(matrix), window: window && transformRect(window, inverse) };
  trace(x || y ? path.transformed(translation(-x, -y)) : path, stroke, local, ribsPerContour);
  traced.transform(matrix);
}

/** @internal Polygons that give the region under its rule. They are valid until the next call to this module. */
export function traceRegion({ path, style }: Region, tracing: Tracing, ribsPerContour = Infinity): Contours {
  const { stroke, union } = style;
  const { matrix, window } = tracing;
  if (union)
    return overlay(
      union.map((part) => traceBoundary(part, tracing).copy()),
      'nonzero',
    );
  traced.clear();
  if (matrix && (stroke ? !stroke.nonScaling : isEven(matrix)))
    traceLocally(path, stroke, matrix, tracing, ribsPerContour);
  else trace(matrix ? path.transformed(matrix) : path, stroke, tracing, ribsPerContour);
  return window ? clipContours(traced, window, clipped.clear()) : traced;
}

/** @internal As `traceRegion`, reduced to the region's true boundary. */
export function traceBoundary(region: Region, tracing: Tracing): Contours {
  const { stroke, rule, union } = region.style;
  if (union) return traceRegion(region, tracing);
  untangled.clear();
  if (!stroke) return untangle(traceRegion(region, tracing), rule, untangled);
  return (
    untangleIfSparse(traceRegion(region, tracing), untangled) ??
    unite(traceRegion(region, tracing, RIBS_PER_PIECE), untangled)
  );
}
