import { Contours } from '../geometry/contours.js';
import { flattenCurve } from '../geometry/flatten.js';
import { CURVE, coordCount, curveAt, MOVE, type PathData } from '../geometry/path-data.js';
import { emptyRect, include, inflate, type Rect, transformRect } from '../geometry/rect.js';
import { isPainted } from './properties.js';
import { strokeWidthOf } from './strokes.js';
import type { RenderNode } from './tree.js';
import type { Box } from './values.js';

/** Tight, where the path's own bounds hold its control points. */
function pathBounds({ verbs, verbCount, coords, bounds: hull }: PathData): Rect {
  const bounds = emptyRect();
  const tolerance = 1e-5 * (hull.xMax - hull.xMin + hull.yMax - hull.yMin);
  const points = new Contours();
  for (let i = 0, at = 0; i < verbCount; at += coordCount(verbs[i++])) {
    if (verbs[i] === MOVE) continue;
    include(bounds, coords[at - 2], coords[at - 1]);
    if (verbs[i] !== CURVE) include(bounds, coords[at], coords[at + 1]);
    else if (tolerance > 0) {
      flattenCurve(curveAt(coords, at), tolerance, undefined, points.clear());
      for (let p = 0; p < points.length; p += 2) include(bounds, points.coords[p], points.coords[p + 1]);
    }
  }
  return bounds;
}

function boundsOf(node: RenderNode, withStrokes: boolean): Rect {
  const kind = withStrokes ? 'strokeBounds' : 'fillBounds';
  if (node[kind]) return node[kind];
  let bounds = emptyRect();
  if (node.geometry) {
    node.geometry.bounds ??= pathBounds(node.geometry.path.builder.data);
    bounds = inflate(node.geometry.bounds, withStrokes && isPainted(node.style.stroke) ? strokeWidthOf(node) / 2 : 0);
  }
  for (const child of node.children) {
    const own = boundsOf(child, withStrokes);
    if (own.xMin > own.xMax) continue;
    // As in browsers, a turned child counts with the box around its own box.
    const { xMin, yMin, xMax, yMax } = transformRect(own, child.matrix);
    include(bounds, xMin, yMin);
    include(bounds, xMax, yMax);
  }
  node[kind] = bounds;
  return bounds;
}

/** The box around a node's geometry in its own coordinates. `withStrokes` adds half of each stroke's width all round. */
export function boxOf(node: RenderNode, withStrokes = false): Box {
  const { xMin, yMin, xMax, yMax } = boundsOf(node, withStrokes);
  return xMin > xMax
    ? { x: 0, y: 0, width: 0, height: 0 }
    : { x: xMin, y: yMin, width: xMax - xMin, height: yMax - yMin };
}
