import { invert, type Matrix, maxStretch, multiply, translation } from '../geometry/matrix.js';
import type { Rect } from '../geometry/rect.js';
import { traceRegion } from '../geometry/region.js';
import { strokeReach } from '../geometry/stroke/style.js';
import type { Group } from './group.js';
import { Shape } from './shape.js';

// Every matrix here ends with a move that puts the tested point at the origin.
const AROUND_ORIGIN: Rect = { xMin: -1, yMin: -1, xMax: 1, yMax: 1 };
const TOLERANCE = 0.01;

function mayCover({ path, style: { stroke } }: Shape, m: Matrix): boolean {
  if (stroke?.unbounded) return true;
  const { xMin, yMin, xMax, yMax } = path.builder.data.bounds;
  const reach = stroke ? strokeReach(stroke) * (stroke.nonScaling ? 1 : maxStretch(m)) : 0;
  const [x, y, halfX, halfY] = [(xMin + xMax) / 2, (yMin + yMax) / 2, (xMax - xMin) / 2, (yMax - yMin) / 2];
  return (
    Math.abs(m[0] * x + m[2] * y + m[4]) <= Math.abs(m[0]) * halfX + Math.abs(m[2]) * halfY + reach + 1 &&
    Math.abs(m[1] * x + m[3] * y + m[5]) <= Math.abs(m[1]) * halfX + Math.abs(m[3]) * halfY + reach + 1
  );
}

function covers(shape: Shape, matrix: Matrix): boolean {
  if (!mayCover(shape, matrix) || !invert(matrix)) return false;
  const { rule, stroke } = shape.style;
  const region = { path: shape.path.builder.data, rule, stroke };
  return traceRegion(region, { matrix, tolerance: TOLERANCE, window: AROUND_ORIGIN }).contains(0, 0, rule);
}

function topmost(node: Shape | Group, outer: Matrix): Shape | undefined {
  if (!node.shown) return undefined;
  const matrix = multiply(outer, node.matrix);
  if (node instanceof Shape) return covers(node, matrix) ? node : undefined;
  if (node.clipShape && !covers(node.clipShape, matrix)) return undefined;
  const { children } = node;
  for (let i = children.length - 1; i >= 0; i--) {
    const hit = topmost(children[i], matrix);
    if (hit) return hit;
  }
  return undefined;
}

export function hitTest(root: Group, x: number, y: number, view: Matrix): Shape | undefined {
  return topmost(root, multiply(translation(-x, -y), view));
}
