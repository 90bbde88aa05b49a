// Dense line charts with round joins, whose bands leave out most points. The oracle takes, for thin columns, the highest and
// the lowest point that lies within a radius of any segment.
import { Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { expect, test } from 'vitest';
import { pathOf, seededRandom } from './support/pixels.js';

const [WIDTH, HEIGHT, SAMPLES] = [14, 48, 400];

/** How far the discs along a segment reach at x, downwards or with `way` -1 upwards. */
function reachAt(x, [x0, y0], [x1, y1], radius, way) {
  const fromDisc = (px, py) =>
    Math.abs(x - px) <= radius ? way * py + Math.sqrt(radius ** 2 - (x - px) ** 2) : -Infinity;
  const length = Math.hypot(x1 - x0, y1 - y0);
  const t = (x - x0 + (way * radius * (y1 - y0)) / length) / (x1 - x0);
  const fromEdge = t >= 0 && t <= 1 ? way * (y0 + t * (y1 - y0)) + (radius * (x1 - x0)) / length : -Infinity;
  return Math.max(fromDisc(x0, y0), fromDisc(x1, y1), fromEdge);
}

test.each([
  [1, 0.5, 1],
  [2, 0.5, 0.2],
  [3, 1.2, 0.6],
  [4, 0.3, 3],
])('a random walk with seed %i, radius %d and steps of %d has its true area', (seed, radius, step) => {
  const random = seededRandom(seed);
  let y = HEIGHT / 2;
  const points = Array.from({ length: 1500 }, (_, i) => {
    y += step * (random() - 0.5) - (y - HEIGHT / 2) / 100;
    return [2 + i / 150, y];
  });
  const scene = new Scene();
  scene.stroke(pathOf([points], false), 'black', { width: 2 * radius, join: 'round', cap: 'round', nonScaling: true });
  const { data } = renderToPixels(scene, { width: WIDTH, height: HEIGHT, tolerance: 0.001 });
  const areas = new Float64Array(WIDTH * HEIGHT);
  for (let sample = 0; sample < WIDTH * SAMPLES; sample++) {
    const x = (sample + 0.5) / SAMPLES;
    let [up, down] = [-Infinity, -Infinity];
    for (let i = 1; i < points.length; i++) {
      if (Math.abs(points[i][0] - x) > radius + 0.01) continue;
      up = Math.max(up, reachAt(x, points[i - 1], points[i], radius, -1));
      down = Math.max(down, reachAt(x, points[i - 1], points[i], radius, 1));
    }
    for (let row = 0; row < HEIGHT; row++)
      areas[row * WIDTH + Math.floor(x)] += Math.max(Math.min(down, row + 1) - Math.max(-up, row), 0) / SAMPLES;
  }
  expect(Math.max(...areas.map((area, i) => Math.abs(255 * area - data[4 * i + 3])))).toBeLessThanOrEqual(1);
});
