// Dashes in pixels, which the GPU cuts while the view zooms. The host cuts and strokes them by another method.
import { Scene } from 'pochoir';
import { expect, test } from 'vitest';
import { createTarget, onCpu, readTexture, renderer } from './support/gpu.js';
import { maxByteDifference, pathOf, premultiply, regular, seededRandom } from './support/pixels.js';

const SIDE = 96;
const target = createTarget(SIDE, SIDE);
const TURNED = [1.1, 0.3, -0.3, 1.1, 11, -19];

async function zoomTo(scene, view) {
  const options = { background: 'transparent', tolerance: 0.002 };
  for (const share of [0.8, 0.85, 0.9, 0.95, 1])
    renderer.render(scene, target, { ...options, view: view.map((value) => value * share) });
  const { uploadedSegments, sketchedShapes } = renderer.stats;
  const expected = premultiply(await onCpu(scene, { ...options, width: SIDE, height: SIDE, view }));
  expect(maxByteDifference((await readTexture(target)).data, expected)).toBeLessThanOrEqual(2);
  return { uploadedSegments, sketchedShapes };
}

function sceneOf(style, seed) {
  const random = seededRandom(seed);
  const scene = new Scene();
  const options = { nonScaling: true, width: 2.5, ...style };
  const line = Array.from({ length: 30 }, (_, i) => [8 + 2.6 * i, 10 + 20 * random()]);
  scene.stroke(pathOf([line], false), '#000a', options);
  scene.stroke(pathOf([regular(28, 60, 17 + random(), 5), regular(66, 62, 15 + random(), 29)]), 'navy', options);
  return scene;
}

test.each([
  { dash: [5, 3] },
  { dash: [7], dashOffset: 9.5, join: 'bevel' },
  { dash: [11, 2, 1, 4], dashOffset: -3, miterLimit: 3 },
  { dash: [4, 6], cap: 'round', join: 'round', width: 4 },
  { dash: [0, 5], cap: 'round', join: 'round' },
  { dash: [300, 2], join: 'round' },
])('%j is cut on the GPU, and nothing of it is sent', async (style) => {
  for (const seed of [1, 2])
    expect(await zoomTo(sceneOf(style, seed), TURNED)).toEqual({ uploadedSegments: 0, sketchedShapes: 2 });
});

test.each([
  [{ dash: [5, 3] }, [1.2, 0, 0, 0.7, 0, 0]],
  [{ dash: [5, 3, 1] }, TURNED],
  [{ dash: [5, 3], cap: 'round' }, TURNED],
])('%j under %j is cut by the host', async (style, view) => {
  expect((await zoomTo(sceneOf(style, 1), view)).uploadedSegments).toBeGreaterThan(0);
});
