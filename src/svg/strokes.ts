// SVG's stroke properties.
import type { PathData } from '../geometry/path-data.js';
import { Ruler } from '../geometry/ruler.js';
import type { ShapeOptions, StrokeOptions } from '../scene/shape.js';
import { along, type RenderNode, strokeWidthOf } from './render-node.js';
import type { TreeBuilder } from './tree.js';
import { parseNumber } from './values.js';

/** A shape's stroke properties, as options for the scene. */
export function strokeOptionsOf(
  node: RenderNode,
  path: PathData,
  { document, segments }: TreeBuilder,
  { id, transform, opacity, antialias }: ShapeOptions,
): StrokeOptions {
  const { element, style } = node;
  const join = style['stroke-linejoin'];
  if (join === 'arcs') document.warn(element, 'has the join arcs, which is drawn as miter');
  const dashes = style['stroke-dasharray'];
  const claimed = dashes.length > 0 ? (document.attribute(element, 'pathLength', parseNumber) ?? 0) : 0;
  segments.spend(10 * dashes.length + (claimed > 0 ? 10 * path.verbCount : 0));
  const dashScale = claimed > 0 ? new Ruler(path).length / claimed : 1;
  return {
    id,
    transform,
    opacity,
    antialias,
    width: strokeWidthOf(node),
    cap: style['stroke-linecap'],
    join: join === 'arcs' ? 'miter' : join,
    miterLimit: style['stroke-miterlimit'],
    dash: dashes.map((dash) => along(dash, node) * dashScale),
    dashOffset: along(style['stroke-dashoffset'], node) * dashScale,
    nonScaling: style['vector-effect'] === 'non-scaling-stroke',
  };
}
