// Whether a point lies in a filled path.
import { translation } from '../base/matrix.js';
import { encloses, inflate, longerSide } from '../base/rect.js';
import { distanceFromOrigin } from './clip-segment.js';
import type { FillRule } from './contours.js';
import type { PathData } from './path-data.js';
import { fillStyle } from './style.js';
import { flatten } from './styled-path.js';

/** As a share of the path's size. A point that is this close to an edge is on it. */
const ON_EDGE = 1e-9;

export function containsPoint(path: PathData, x: number, y: number, rule: FillRule): boolean {
  const style = fillStyle({ rule });
  const reach = ON_EDGE * longerSide(path.bounds);
  if (!(reach > 0 && encloses(inflate(path.bounds, reach), { xMin: x, yMin: y, xMax: x, yMax: y }))) return false;
  // Curves are flattened finely only where they pass the window, whose own border must not count as an edge.
  const window = inflate({ xMin: 0, yMin: 0, xMax: 0, yMax: 0 }, 16 * reach);
  const near = flatten({ path, style }, { matrix: translation(-x, -y), tolerance: reach / 2, window });
  return near.contains(0, 0, rule) || near.someEdge((x0, y0, x1, y1) => distanceFromOrigin(x0, y0, x1, y1) <= reach);
}
