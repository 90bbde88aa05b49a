import { Path, Scene } from 'pochoir';
import { expect } from 'vitest';

export { seededRandom } from '../../bench/random.js';
export { maxDifference } from '../../bench/score.js';

export const pixelAt = ({ width, data }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 4)];
export const alphaAt = (pixels, x, y) => pixelAt(pixels, x, y)[3];

/** The covered area, in pixels. */
export function ink({ data }) {
  let sum = 0;
  for (let i = 3; i < data.length; i += 4) sum += data[i];
  return sum / 255;
}

/** The largest difference between two lists of bytes. */
export function maxByteDifference(a, b) {
  expect(a.length).toBe(b.length);
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i] - b[i]));
  return most;
}

export function premultiply({ data }) {
  return data.map((value, i) => (i % 4 === 3 ? value : (value * data[i | 3]) / 255));
}

/** The most that alpha is off the true areas, from 0 to 255. */
export function alphaError({ data }, areas) {
  let most = 0;
  for (let i = 0; i < areas.length; i++) most = Math.max(most, Math.abs(data[4 * i + 3] - 255 * areas[i]));
  return most;
}

export function expectColor(actual, expected, tolerance = 1) {
  expect(maxByteDifference(actual, expected), `[${actual}] should be [${expected}]`).toBeLessThanOrEqual(tolerance);
}

export function expectArea(pixels, area, share = 0.005) {
  expect(Math.abs(ink(pixels) / area - 1), `${ink(pixels)} should be ${area}`).toBeLessThanOrEqual(share);
}

/** A path of polygons, each a list of [x, y]. */
export function pathOf(contours, close = true) {
  const path = new Path();
  for (const contour of contours) {
    for (const [i, [x, y]] of contour.entries()) path[i === 0 ? 'moveTo' : 'lineTo'](x, y);
    if (close) path.closePath();
  }
  return path;
}

export const rect = (x, y, width, height) => new Path().rect(x, y, width, height);

export function sceneWith(build) {
  const scene = new Scene();
  build(scene);
  return scene;
}

export const transformed = (contours, [a, b, c, d, e, f]) =>
  contours.map((contour) => contour.map(([x, y]) => [a * x + c * y + e, b * x + d * y + f]));

export const box = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

export const regular = (cx, cy, radius, corners, step = 1) =>
  Array.from({ length: corners }, (_, i) => {
    const angle = (2 * Math.PI * i * step) / corners;
    return [cx + radius * Math.cos(angle), cy + radius * Math.sin(angle)];
  });
