// Flattens a path in a style, whether that is a fill or a stroke.
import {
  IDENTITY,
  invert,
  isEven,
  type Matrix,
  maxStretch,
  minStretch,
  multiply,
  norm,
  translation,
} from '../base/matrix.js';
import { areaOf, includeRect, type Rect, transformRect } from '../base/rect.js';
import { clipContours } from './clip-contours.js';
import { Contours, type FillRule } from './contours.js';
import { flattenFill } from './flatten.js';
import { overlay } from './overlaps/boolean.js';
import { removeOverlaps, removeOverlapsIfSparse, unite } from './overlaps/remove-overlaps.js';
import { subpathsOf } from './path-builder.js';
import { originOf, type PathData } from './path-data.js';
import { addStroke } from './stroke/stroke.js';
import type { StrokeStyle } from './stroke/style.js';

/** How a path that overlaps itself is covered. `'fast'` adds up signed area, which is wrong in pixels that hold several windings. */
export type Overlap = 'exact' | 'fast';

/** @internal What a path paints. Equal keys cover a path equally. */
export interface Style {
  readonly rule: FillRule;
  readonly overlap: Overlap;
  readonly stroke: StrokeStyle | undefined;
  readonly key: string;
  /** How far ink can lie from the path, in the path's own units. */
  readonly reach: number;
  /** How far a non-scaling stroke reaches, in CSS pixels. Infinite for unbounded lines. */
  readonly pixelReach: number;
  /** It has round caps or joins. */
  readonly isRounded: boolean;
  /** It is a stroke that lies on one side of its path. None is ever encoded. */
  readonly isAligned: boolean;
  /** The region is made of these, and its own path only bounds them. Only a clip has them, and none is ever encoded. */
  readonly union?: readonly StyledPath[];
}

/** @internal The part of the plane that a shape paints. */
export interface StyledPath {
  readonly path: PathData;
  readonly style: Style;
}

/** @internal Where and how finely to turn a region into polygons. */
export interface Flattening {
  /** From the path's space to the result's. Not singular. */
  readonly matrix?: Matrix;
  /** In the result's space. */
  readonly tolerance: number;
  /** In the result's space. Whatever lies outside is cut away. */
  readonly window?: Rect;
}

/** Cross-sections in each piece of a stroke that is merged bit by bit. */
const SECTIONS_PER_PART = 16;
const FLOOD_TRIES = 4;

const flattened = /* @__PURE__ */ new Contours();
const clipped = /* @__PURE__ */ new Contours();
const withoutOverlaps = /* @__PURE__ */ new Contours();

function addContours(
  path: PathData,
  stroke: StrokeStyle | undefined,
  { tolerance, window }: Flattening,
  sectionsPerContour: number,
): void {
  if (stroke) addStroke(path, stroke, tolerance, window, flattened, sectionsPerContour);
  else flattenFill(path, tolerance, window, flattened);
}

/** Flattens in the path's own space, and then transforms. */
function flattenLocally(
  path: PathData,
  stroke: StrokeStyle | undefined,
  outer: Matrix,
  { tolerance, window }: Flattening,
  sectionsPerContour: number,
): void {
  const [x, y] = originOf(path);
  const matrix = x || y ? multiply(outer, translation(x, y)) : outer;
  const inverse = invert(matrix);
  if (!inverse) return;
  const local = { tolerance: tolerance / maxStretch(matrix), window: window && transformRect(window, inverse) };
  addContours(x || y ? path.transformed(translation(-x, -y)) : path, stroke, local, sectionsPerContour);
  flattened.transform(matrix);
}

/** A stroke of twice the width, cut to the inside or the outside of its path. */
function flattenAligned(path: PathData, style: Style, flattening: Flattening): Contours {
  const { align, ...stroke } = style.stroke as StrokeStyle;
  const parts = [{ ...stroke, width: 2 * stroke.width }, undefined].map((own) =>
    flattenBoundary({ path, style: { ...style, stroke: own, isAligned: false } }, flattening).copy(),
  );
  return align === 'inside' ? overlay(parts, 2) : overlay(parts, 1, [1, -1]);
}

/** @internal Polygons that give the region under its rule. They are valid until the next call to this module. */
export function flatten({ path, style }: StyledPath, flattening: Flattening, sectionsPerContour = Infinity): Contours {
  const { stroke, union } = style;
  const { matrix, window } = flattening;
  if (union)
    return overlay(
      union.map((part) => flattenBoundary(part, flattening).copy()),
      'nonzero',
    );
  if (style.isAligned) return flattenAligned(path, style, flattening);
  flattened.clear();
  if (matrix && (stroke ? !stroke.nonScaling : isEven(matrix)))
    flattenLocally(path, stroke, matrix, flattening, sectionsPerContour);
  else addContours(matrix ? path.transformed(matrix) : path, stroke, flattening, sectionsPerContour);
  return window ? clipContours(flattened, window, clipped.clear()) : flattened;
}

/**
 * A stroke that is far wider than the window has every part cross every other there. So it is first tried just wide enough to
 * reach across, and one subpath at a time. The result is undefined unless that already covers all of the window.
 */
function flooded({ path, style }: StyledPath, flattening: Flattening): Contours | undefined {
  const { matrix = IDENTITY, window } = flattening;
  const stroke = style.stroke as StrokeStyle;
  if (!window || stroke.unbounded) return undefined;
  const both = transformRect(path.bounds, matrix);
  includeRect(both, window);
  const width =
    (2.02 * norm(both.xMax - both.xMin, both.yMax - both.yMin)) / (stroke.nonScaling ? 1 : minStretch(matrix));
  if (!(stroke.width > width)) return undefined;
  const narrower = { ...style, stroke: { ...stroke, width } };
  for (const subpath of subpathsOf(path, FLOOD_TRIES)) {
    const ink = flattenBoundary({ path: subpath, style: narrower }, flattening, false);
    if (Math.abs(ink.signedArea()) >= (1 - 1e-12) * areaOf(window)) return ink;
  }
  return undefined;
}

/** @internal As `flatten`, reduced to the region's true boundary. */
export function flattenBoundary(region: StyledPath, flattening: Flattening, mayFlood = true): Contours {
  const { stroke, rule, union, isAligned } = region.style;
  if (union || isAligned) return flatten(region, flattening);
  const flood = stroke && mayFlood && flooded(region, flattening);
  if (flood) return flood;
  withoutOverlaps.clear();
  if (!stroke) return removeOverlaps(flatten(region, flattening), rule, withoutOverlaps);
  return (
    removeOverlapsIfSparse(flatten(region, flattening), withoutOverlaps) ??
    unite(flatten(region, flattening, SECTIONS_PER_PART), withoutOverlaps)
  );
}
