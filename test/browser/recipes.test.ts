import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { countNear, eventually, look, serve } from '../support/browser.js';
import { docSamples } from '../support/doc-samples.js';
import { expectColor, pixelAt } from '../support/pixels.js';

const ROOT = 'out/recipes';
const FILES = ['react.jsx', 'three.js', 'd3.js', 'tiles.js', 'page.js', 'worker.js'];
mkdirSync(ROOT, { recursive: true });
for (const [i, { code }] of docSamples('docs/recipes.md').entries()) writeFileSync(`${ROOT}/${FILES[i]}`, code);
const input = FILES.slice(0, -1).map((file) => {
  const body = file.endsWith('jsx') ? '<div id="app"></div>' : '<canvas></canvas>';
  const page = resolve(ROOT, file.replace(/jsx?$/, 'html'));
  writeFileSync(
    page,
    `<!doctype html><link rel="icon" href="data:,">${body}<script type="module" src="./${file}"></script>`,
  );
  return page;
});
// Vitest's NODE_ENV gives React's development build, in which StrictMode runs effects twice.
const open = await serve({ configFile: false, root: ROOT, build: { rolldownOptions: { input } } });
const shown = (page, color) => async () => countNear(await look(page), color);

test('React: it draws, follows an edit and a resize, and leaves one viewport', async () => {
  const page = await open('react.html', { viewport: { width: 600, height: 400 } });
  await eventually(shown(page, [255, 0, 0])).toBe(200 * 200);
  await page.getByRole('button').click();
  await page.setViewportSize({ width: 600, height: 200 });
  await eventually(shown(page, [0, 0, 255])).toBe(100 * 100);
  const session = await page.context().newCDPSession(page);
  const { result } = await session.send('Runtime.evaluate', { expression: "document.querySelector('canvas')" });
  const { listeners } = await session.send('DOMDebugger.getEventListeners', { objectId: result.objectId });
  expect(listeners.filter(({ type }) => type === 'wheel')).toHaveLength(1);
});

test('three.js: the picture is upright, keeps its colours, and blends in linear light', async () => {
  const page = await open('three.html');
  await eventually(shown(page, [204, 136, 68])).toBeGreaterThan(20_000);
  const pixels = await look(page);
  expectColor(pixelAt(pixels, 150, 20), [204, 136, 68, 255]);
  expectColor(pixelAt(pixels, 150, 130), [188, 188, 188, 255]);
});

test('d3: a generator draws into a path, and a tap finds its datum', async () => {
  const page = await open('d3.html');
  await eventually(async () => (await shown(page, [255, 0, 0])()) / (Math.PI * 60 ** 2)).toBeCloseTo(0.73, 1);
  await page.locator('canvas').click({ position: { x: 55, y: 55 } });
  await eventually(() => page.title()).toBe('Value: 1');
});

test('tiles: nothing of the background shows between them', async () => {
  const page = await open('tiles.html');
  await eventually(shown(page, [0, 0, 255])).toBeGreaterThan(40_000);
  expect(Math.max(...(await look(page)).data.filter((_, i) => i % 4 === 0))).toBeLessThanOrEqual(1);
});

test('a worker draws at the pixel ratio', async () => {
  const page = await open('page.html', { deviceScaleFactor: 2 });
  await eventually(shown(page, [255, 0, 0])).toBe(6400);
});
