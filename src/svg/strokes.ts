import { curveLength } from '../geometry/curve.js';
import { norm } from '../geometry/matrix.js';
import { CURVE, coordCount, curveAt, MOVE, type PathData } from '../geometry/path-data.js';
import type { ShapeOptions, StrokeOptions } from '../scene/shape.js';
import type { RenderNode, TreeBuilder } from './tree.js';
import { type Length, parseNumber, resolve, wholeFor } from './values.js';

function lengthOf({ verbs, verbCount, coords }: PathData): number {
  let length = 0;
  for (let i = 0, at = 0; i < verbCount; at += coordCount(verbs[i++])) {
    if (verbs[i] === CURVE) length += curveLength(curveAt(coords, at));
    else if (verbs[i] !== MOVE) length += norm(coords[at] - coords[at - 2], coords[at + 1] - coords[at - 1]);
  }
  return length;
}

function along(length: Length, { viewport }: RenderNode): number {
  return resolve(length, length.isPercent ? wholeFor('r', viewport) : 0);
}

export function strokeWidthOf(node: RenderNode): number {
  return along(node.style['stroke-width'], node);
}

/** A shape's stroke properties, as options for the scene. */
export function strokeOptionsOf(
  node: RenderNode,
  path: PathData,
  { document, segments }: TreeBuilder,
  { transform, opacity, antialias }: ShapeOptions,
): StrokeOptions {
  const { element, style } = node;
  const join = style['stroke-linejoin'];
  if (join === 'arcs') document.warn(element, 'has the join arcs, which is drawn as miter');
  const dashes = style['stroke-dasharray'];
  const claimed = dashes.length > 0 ? (document.attribute(element, 'pathLength', parseNumber) ?? 0) : 0;
  segments.spend(10 * dashes.length + (claimed > 0 ? 10 * path.verbCount : 0));
  const dashScale = claimed > 0 ? lengthOf(path) / claimed : 1;
  return {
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
