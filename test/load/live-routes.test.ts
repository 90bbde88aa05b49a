// Random edits through `render`, which unlike `renderToPixels` takes every route and depends on earlier frames.
import { createRenderer, Path } from 'pochoir';
import { loadFont, Text } from 'pochoir/text';
import { expect, test, vi } from 'vitest';
import { Framebuffers } from '../../src/gpu/output/framebuffers.js';
import { FilterCache } from '../../src/prepare/filter-cache.js';
import { Scheduler } from '../../src/prepare/scheduler.js';
import { EDITED_SIZE, editor, rebuilt } from '../support/edits.js';
import { fontBytes } from '../support/fonts.js';
import { createTarget, device, readTexture } from '../support/gpu.js';
import { maxByteDifference, pathOf, premultiply, rect, regular, seededRandom } from '../support/pixels.js';

const taken = vi.hoisted(() => new Set());
vi.mock('../../src/prepare/route.js', async (original) => {
  const module = await original();
  const routeOf = (traits) => {
    const route = module.routeOf(traits);
    taken.add(route);
    return route;
  };
  return { ...module, routeOf };
});

const font = await loadFont(fontBytes('sans'));
const still = await createRenderer({ device, damage: false });
/** The host and the GPU choose different points along a curve, so this is one at which both are close to it. */
const TOLERANCE = 0.004;

/** Adds what the editor's own shapes are too few for: a mosaic, borders, labels, filters, and more curves than a frame flattens. */
function addBulk(scene, random) {
  const mosaic = scene.group({ seamless: true, id: 'mosaic' });
  for (let i = 0; i < 80; i++)
    mosaic.fill(rect(20 + 7.3 * (i % 10), 90 + 6.3 * Math.floor(i / 10), 7.3, 6.3), `hsl(${4 * i} 60% 40%)`, {
      id: 'filler',
    });
  const lines = scene.group({ id: 'filler' });
  for (let i = 0; i < 150; i++)
    lines.stroke(pathOf([regular(200 * random(), 160 * random(), 4, 9)]), '#0008', {
      id: 'filler',
      nonScaling: true,
      join: 'round',
      width: 0.7,
    });
  scene.add(new Text('Label', { font, size: 12, fixedSize: true, id: 'filler', transform: [1, 0, 0, 1, 120, 60] }));
  const filler = { id: 'filler' };
  lines.stroke(pathOf([regular(60, 50, 30, 5)]), 'purple', { ...filler, nonScaling: true, dash: [4.3, 2.1] });
  scene
    .group({ ...filler, filter: 'drop-shadow(2px 3px 3px #0008)' })
    .fill(new Path().roundRect(130, 100, 40, 24, 5), 'gold', filler);
  scene.group({ ...filler, filter: 'blur(5px)' }).fill(pathOf([regular(150, 30, 14, 3)]), 'red', filler);
  const curves = Array.from({ length: 60 }, () => scene.stroke(new Path(), '#06a8', { id: 'filler' }));
  const redraw = () => {
    for (const { path } of curves) path.beginPath().ellipse(200 * random(), 160 * random(), 9, 6, random(), 0, 7);
  };
  redraw();
  return redraw;
}

const ahead = vi.spyOn(Scheduler.prototype, 'flattenAhead');
const mosaics = vi.spyOn(Scheduler.prototype, 'mosaicOf');
const shifts = vi.spyOn(Framebuffers.prototype, 'shift');
const filters = vi.spyOn(FilterCache.prototype, 'plan');
let partialFrames = 0;

test.each([1, 2, 3])(
  'after random edits and zooms with seed %i, each live frame is that of a fresh scene',
  async (seed) => {
    const random = seededRandom(seed);
    const state = editor(random, 0);
    const redrawCurves = addBulk(state.scene, random);
    const renderer = await createRenderer({ device });
    const target = createTarget(EDITED_SIZE.width, EDITED_SIZE.height);
    for (let frame = 0; frame < 60; frame++) {
      const kinds = Array.from({ length: 1 + Math.floor(2 * random()) }, state.edit);
      // Gestures take turns: a zoom, a pan, an animation, and a rest.
      const gesture = Math.floor(frame / 5) % 4;
      if (gesture === 0) state.view = state.view.map((value) => value * (frame % 40 < 20 ? 1.03 : 0.97));
      if (gesture === 1) state.view = state.view.map((value, i) => value + (i < 4 ? 0 : frame % 2 ? 3 : -2));
      if (gesture === 2) redrawCurves();
      const options = { ...EDITED_SIZE, view: state.view, background: '#fed', tolerance: TOLERANCE };
      renderer.render(state.scene, target, options);
      partialFrames += Number(renderer.stats.redrawnTiles < renderer.stats.pictureTiles);
      const fresh = await still.renderToPixels(rebuilt(state.scene), options);
      expect(
        maxByteDifference((await readTexture(target)).data, premultiply(fresh)),
        `frame ${frame}: ${kinds}`,
      ).toBeLessThanOrEqual(3);
    }
    renderer.destroy();
  },
);

test('those frames have taken every route', () => {
  expect([...taken].sort()).toEqual([
    'encoded, by the GPU',
    'encoded, by the host',
    'flat in device space',
    'flat, by the GPU',
    'flat, by the host',
  ]);
  expect(ahead).toHaveBeenCalled();
  expect(mosaics.mock.results.some(({ value }) => value?.isFound)).toBe(true);
  expect(shifts).toHaveBeenCalled();
  expect(filters.mock.results.some(({ value }) => value?.reads)).toBe(true);
  expect(partialFrames).toBeGreaterThan(0);
});
