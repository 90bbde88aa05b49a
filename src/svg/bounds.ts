// The bounding boxes that SVG's relative units refer to.
import { emptyRect, include, inflate, type Rect, transformRect } from '../base/rect.js';
import { tightBounds } from '../geometry/tight-bounds.js';
import { isPainted } from './properties.js';
import { type RenderNode, strokeWidthOf } from './render-node.js';
import type { Box } from './values.js';
import { boxFrom, rectOf } from './viewport.js';

function boundsOf(node: RenderNode, withStrokes: boolean): Rect {
  const kind = withStrokes ? 'strokeBounds' : 'fillBounds';
  if (node[kind]) return node[kind];
  if (node.box) return rectOf(node.box);
  let bounds = emptyRect();
  if (node.geometry) {
    node.geometry.bounds ??= tightBounds(node.geometry.path.builder.data);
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
  return boxFrom(boundsOf(node, withStrokes));
}
