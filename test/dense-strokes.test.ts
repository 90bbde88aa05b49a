import { renderToPixels } from 'pochoir/cpu';
import { expect, test } from 'vitest';
import { toScene } from '../bench/drawing.js';
import { chart } from '../bench/drawings.js';
import { flatten } from '../src/geometry/styled-path.js';
import { onGpu } from './support/gpu.js';
import { exactAreas, strokePieces } from './support/oracle.js';
import { alphaError, ink, maxDifference, pathOf, sceneWith, seededRandom, transformed } from './support/pixels.js';

const stroked = (points, options, close = false) =>
  sceneWith((scene) => scene.stroke(pathOf([points], close), 'black', options));

/** A signal about y = 0 that advances along x. `memory` runs from white noise at 0 to a random walk at 1. */
function signal(random, count, { advance, step, memory = 1, grain = 0 }) {
  let [x, y] = [0, 0];
  return Array.from({ length: count }, () => {
    x += advance();
    y = memory * y + (random() - 0.5) * step;
    return [x, grain ? Math.round(y / grain) * grain : y];
  });
}

test.each([
  ['bevel', 0],
  ['miter', 10],
])('a dense chart with %s joins has its exact area in every pixel', async (join, miterLimit) => {
  const random = seededRandom(1);
  const points = signal(random, 120, { advance: () => 0.03, step: 3, memory: 0.9 });
  const view = [4, 0, 0, 4, 8, 32];
  const pixels = await onGpu(stroked(points, { width: 1.5, join }), { width: 32, height: 64, view });
  const areas = exactAreas(transformed(strokePieces(points, 1.5, miterLimit), view), 32, 64);
  expect(alphaError(pixels, areas)).toBeLessThanOrEqual(1);
});

test('random dense charts are the union of their pieces, whichever way they advance', () => {
  const random = seededRandom(2);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  for (let i = 0; i < 80; i++) {
    const gap = pick(0.003, 0.01, 0.04);
    const line = signal(random, 160, {
      advance: pick(
        () => gap,
        () => 2 * gap * random(),
        () => (random() < 0.01 ? -20 * gap : gap),
      ),
      step: pick(0.1, 0.5, 2),
      memory: pick(0, 0.9, 0.99),
      grain: pick(0, 0, 0.125),
    });
    const points = transformed(
      [line],
      pick([1, 0, 0, 1, 0, 0], [-1, 0, 0, 1, 0, 0], [0, 1, 1, 0, 0, 0], [0, -1, 1, 0, 0, 0]),
    )[0];
    const [width, miterLimit] = [pick(0.3, 1.5), pick(1, 3, 10)];
    // Close enough that a missed notch would show. The closest view is also cut to a window.
    const scale = pick(12, 40, 3000);
    const [x, y] = scale > 99 ? strokePieces(points, width)[100][0] : points[80];
    const frame = { width: 160, height: 160, view: [scale, 0, 0, scale, 80 - scale * x, 80 - scale * y] };
    const pieces = sceneWith((scene) => scene.fill(pathOf(strokePieces(points, width, miterLimit)), 'black'));
    const pixels = renderToPixels(stroked(points, { width, miterLimit }), frame);
    expect(maxDifference(pixels, renderToPixels(pieces, frame))).toBeLessThanOrEqual(1);
  }
});

test('with round joins and caps, a dense chart is the union of its segments and a disc at each point', async () => {
  const random = seededRandom(3);
  const points = transformed(
    [signal(random, 200, { advance: () => 0.1, step: 9, memory: 0.9 })],
    [1, 0, 0, 1, 10, 32],
  )[0];
  const scene = stroked(points, { width: 8, join: 'round', cap: 'round' });
  const pieces = pathOf(strokePieces(points, 8));
  for (const [x, y] of points) pieces.moveTo(x + 4, y).arc(x, y, 4, 0, 7);
  const frame = { width: 160, height: 256, view: [4, 0, 0, 4, 0, 0], tolerance: 0.002 };
  const expected = renderToPixels(
    sceneWith((s) => s.fill(pieces, 'black')),
    frame,
  );
  expect(maxDifference(await onGpu(scene, frame), expected)).toBeLessThanOrEqual(1);
});

test.each([false, true])('caps go only on the true ends of a dense chart (closed: %s)', (closed) => {
  const random = seededRandom(4);
  // Long level leads carry the ends out of the picture, so every cap style gives the same one.
  const line = signal(random, 400, { advance: () => 0.01, step: 1, memory: 0.9 });
  const points = [[-99, 50], [-99, 0], ...line, [99, 0], [99, 50]];
  const draw = (cap) =>
    renderToPixels(stroked(points, { width: 1.5, join: 'bevel', cap }, closed), {
      width: 80,
      height: 80,
      view: [10, 0, 0, 10, 20, 40],
    });
  expect(ink(draw('butt'))).toBeGreaterThan(80 * 15);
  for (const cap of ['round', 'square']) expect(maxDifference(draw(cap), draw('butt'))).toBe(0);
});

test("a long straight line of many points stays one simple polygon, so overlap: 'fast' is exact", () => {
  const points = Array.from({ length: 200 }, (_, i) => [10.3, 2 + i / 10]);
  const pixels = renderToPixels(stroked(points, { width: 1.5, overlap: 'fast' }), { width: 20, height: 24 });
  expect(alphaError(pixels, exactAreas(strokePieces([points[0], points[199]], 1.5), 20, 24))).toBeLessThanOrEqual(1);
});

test('a chart with a hundred points to a pixel is outlined with fewer points than it has', () => {
  const { outline } = toScene(chart(100_000)).children[0];
  const { length } = flatten(outline, { tolerance: 0.05 });
  expect(length / 2).toBeLessThan(100_000 / 2);
});

test.each([1e9, 1e15, 1e22, -1e22])('a dense chart keeps its shape around readings of %f', (outlier) => {
  const random = seededRandom(6);
  const line = signal(random, 400, { advance: () => 0.02, step: 2, memory: 0.9 });
  const spiked = (y) => line.map((point, i) => (i % 97 === 50 ? [point[0], y] : point));
  const frame = { width: 120, height: 120, view: [12, 0, 0, 12, 12, 60] };
  // A spike this tall is already upright to within a hundredth of a step of alpha.
  const pieces = pathOf(strokePieces(spiked(Math.sign(outlier) * 1e6), 0.5));
  const expected = renderToPixels(
    sceneWith((scene) => scene.fill(pieces, 'black')),
    frame,
  );
  const pixels = renderToPixels(stroked(spiked(outlier), { width: 0.5, join: 'bevel' }), frame);
  expect(maxDifference(pixels, expected)).toBeLessThanOrEqual(1);
});
