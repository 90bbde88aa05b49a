// Snaps a shape with no antialiasing to whole pixels.
import { minStretch, multiply, scaling } from '../base/matrix.js';
import { scaleRect } from '../base/rect.js';
import { Contours } from './contours.js';
import { dashedPath } from './stroke/dashed-path.js';
import { type Flattening, flatten, type StyledPath } from './styled-path.js';

/** Coordinates are rounded to this part of a pixel, so that shapes agree on a tie however each was computed. */
const GRID = 2 ** 20;

const snapped = /* @__PURE__ */ new Contours();

/** The first pixel whose centre is past a coordinate. */
function pixelFrom(at: number): number {
  return Math.floor(Math.round(at * GRID) / GRID + 0.5);
}

/** Adds contours along pixel borders, with the winding number that `source` has at each pixel's centre. */
function addSteps({ coords, ends }: Contours, scale: number, isReversed: boolean): void {
  ends.forEach((end, contour) => {
    const start = ends[contour - 1] ?? 0;
    const pointAt = (i: number): number => (isReversed ? end - 2 - (i % (end - start)) : start + (i % (end - start)));
    for (let i = 0; i < end - start; i += 2) {
      const [p, q] = [pointAt(i), pointAt(i + 2)];
      const [x0, y0, x1, y1] = [coords[p] * scale, coords[p + 1] * scale, coords[q] * scale, coords[q + 1] * scale];
      const [from, to] = [pixelFrom(x0), pixelFrom(x1)];
      const way = y0 === y1 ? to - from : Math.sign(to - from);
      for (let x = from, lastRow = Number.NaN; x !== to; x += way) {
        const row = pixelFrom(y0 + ((y1 - y0) * (x + way / 2 - x0)) / (x1 - x0));
        if (row === lastRow) snapped.length -= 2;
        else snapped.add(x, row);
        snapped.add(x + way, row);
        lastRow = row;
      }
    }
    snapped.close();
  });
}

/**
 * As `flatten` in pixels, for the whole pixels whose centres the region holds. A centre on an edge belongs to the
 * side above it or left of it, as in browsers, so regions that tile the plane share out the pixels.
 * No stroke is thinner than one.
 */
export function flattenCrisp(
  region: StyledPath,
  flattening: Required<Pick<Flattening, 'matrix'>> & Flattening,
  pixelRatio: number,
): Contours {
  const { path, style } = region;
  const { stroke } = style;
  const { matrix, window } = flattening;
  snapped.clear();
  if (stroke?.nonScaling) {
    const width = stroke.width && Math.max(stroke.width, 1 / pixelRatio);
    const inCssPixels = {
      ...flattening,
      matrix: multiply(scaling(1 / pixelRatio), matrix),
      window: window && scaleRect(window, 1 / pixelRatio),
    };
    addSteps(flatten({ path, style: { ...style, stroke: { ...stroke, width } } }, inCssPixels), pixelRatio, false);
    return snapped;
  }
  addSteps(flatten(region, flattening), 1, matrix[0] * matrix[3] < matrix[1] * matrix[2]);
  if (stroke?.width && stroke.width * minStretch(matrix) < 1) {
    const hairline = { ...stroke, width: 1, dash: [], nonScaling: true };
    addSteps(flatten({ path: dashedPath(path, stroke), style: { ...style, stroke: hairline } }, flattening), 1, false);
  }
  return snapped;
}
