import { clipContours } from './clip-contours.js';
import { Contours, type FillRule } from './contours.js';
import { flattenFill } from './flatten.js';
import { invert, type Matrix, maxStretch } from './matrix.js';
import type { PathData } from './path-data.js';
import { type Rect, transformRect } from './rect.js';
import { outlineStroke } from './stroke/stroke.js';
import type { StrokeStyle } from './stroke/style.js';
import { unite, untangle, untangleIfSparse } from './untangle/untangle.js';

/** The part of the plane that a shape paints: a path's inside under `rule`, or its stroke. */
export interface Region {
  readonly path: PathData;
  readonly rule: FillRule;
  readonly stroke: StrokeStyle | undefined;
}

/** Where and how finely to turn a region into polygons. */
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

/** Polygons that give the region under its rule. They are valid until the next call to this module. */
export function traceRegion(
  { path, stroke }: Region,
  { matrix, tolerance, window }: Tracing,
  ribsPerContour = Infinity,
): Contours {
  traced.clear();
  if (stroke?.nonScaling && matrix) {
    outlineStroke(path.transformed(matrix), stroke, tolerance, window, traced, ribsPerContour);
  } else {
    const localTolerance = matrix ? tolerance / maxStretch(matrix) : tolerance;
    const inverse = matrix && invert(matrix);
    const localWindow = window && inverse ? transformRect(window, inverse) : window;
    if (matrix && !inverse) return traced;
    if (stroke) outlineStroke(path, stroke, localTolerance, localWindow, traced, ribsPerContour);
    else flattenFill(path, localTolerance, localWindow, traced);
    if (matrix) traced.transform(matrix);
  }
  return window ? clipContours(traced, window, clipped.clear()) : traced;
}

/** As `traceRegion`, reduced to the region's true boundary. */
export function traceBoundary(region: Region, tracing: Tracing): Contours {
  untangled.clear();
  if (!region.stroke) return untangle(traceRegion(region, tracing), region.rule, untangled);
  return (
    untangleIfSparse(traceRegion(region, tracing), untangled) ??
    unite(traceRegion(region, tracing, RIBS_PER_PIECE), untangled)
  );
}
