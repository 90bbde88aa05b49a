import { renderToPixels } from 'pochoir/cpu';
import { expect, test } from 'vitest';
import { toScene, zoomView } from '../bench/drawing.js';
import { blobs, chart, counties, text, world } from '../bench/drawings.js';
import { CellsRasterizer, effectiveArea } from '../src/cpu/cells.js';
import { onCpu, onGpu } from './support/gpu.js';
import { ink, maxByteDifference, maxDifference } from './support/pixels.js';
import { SHOWCASE_SIZE, showcase } from './support/showcase.js';

test.each([
  ['counties', counties],
  ['world', world],
  ['text', text],
  ['blobs', () => blobs(300)],
  ['chart', () => chart(10_000)],
])('%s: every back end agrees with the reference, and a frame repeats exactly', async (_, build) => {
  const scene = toScene(build());
  const options = { width: 1024, height: 1024, view: zoomView(3) };
  const reference = await onCpu(scene, options);
  const gpu = await onGpu(scene, options);
  expect(ink(reference)).toBeGreaterThan(5000);
  expect(maxDifference(gpu, reference)).toBeLessThanOrEqual(1);
  expect(maxDifference(renderToPixels(scene, options), reference)).toBeLessThanOrEqual(1);
  expect(maxDifference(renderToPixels(scene, { ...options, rasterizer: 'cells' }), reference)).toBeLessThanOrEqual(4);
  await onGpu(scene, { width: 64, height: 64, view: zoomView(200) });
  expect(maxByteDifference((await onGpu(scene, options)).data, gpu.data)).toBe(0);
});

test.each([
  [1, 0, 0, 1, 0, 0],
  [2.2, 0.9, -0.9, 2.2, -50, -170],
  [0.3, 0, 0.1, 0.5, 20, 20],
])('every feature at once agrees under the view %d %d', async (...view) => {
  const scene = showcase();
  const options = { ...SHOWCASE_SIZE, view };
  const reference = await onCpu(scene, options);
  expect(maxDifference(await onGpu(scene, options), reference)).toBeLessThanOrEqual(2);
  expect(maxDifference(renderToPixels(scene, options), reference)).toBeLessThanOrEqual(1);
  expect(maxDifference(renderToPixels(scene, { ...options, rasterizer: 'cells' }), reference)).toBeLessThanOrEqual(2);
});

test("cl-aa's worked cells give effective areas of 1 and 1", () => {
  expect([effectiveArea(4, 1, 6), effectiveArea(4, 1 - 1, -2)]).toEqual([1, 1]);
  // At 1/4 px, a triangle with its tip on the border between pixels 2 and 3 of row 2 has those cells.
  const rasterizer = new CellsRasterizer(4);
  rasterizer.begin(5, 3);
  rasterizer.polyline(Float64Array.of(2.5, 2, 3, 2.25, 3.5, 2, 2.5, 2), 4);
  expect(rasterizer.cells).toEqual([
    { x: 2, y: 2, cover: 1, area: 6 },
    { x: 3, y: 2, cover: -1, area: -2 },
  ]);
  const spans = [];
  rasterizer.sweep(false, 0, 0, { span: (...span) => spans.push(span) });
  expect(spans).toEqual([
    [2, 2, 3, 1 / 16],
    [2, 3, 4, 1 / 16],
  ]);
});
