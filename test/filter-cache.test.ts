// Filtered groups keep their results. A frame that reads one has no filter passes, which its dispatches show.
import { createRenderer, imagePaint, Scene } from 'pochoir';
import { loadSvg } from 'pochoir/svg';
import { expect, test, vi } from 'vitest';
import { createTarget, device, readTexture, renderer } from './support/gpu.js';
import { maxByteDifference, pathOf, rect, regular } from './support/pixels.js';

const still = await createRenderer({ device, damage: false });
const [live, fresh] = [createTarget(160, 120), createTarget(160, 120)];
const star = pathOf([regular(40, 40, 25, 3)]);

/** Checks a frame, and gives the batches that it took beyond one for each window. A filter's sources take one. */
async function frame(scene, by = renderer) {
  const begin = vi.spyOn(by.engine.encoder, 'encode');
  by.render(scene, live, { background: 'white' });
  const sourceTrips = begin.mock.calls.length - 1;
  begin.mockRestore();
  still.render(scene, fresh, { background: 'white' });
  expect(maxByteDifference((await readTexture(live)).data, (await readTexture(fresh)).data)).toBeLessThanOrEqual(1);
  return sourceTrips;
}

test.each(['blur(9px)', 'drop-shadow(3px 2px 2px red) saturate(2)'])(
  '%s is kept while its group moves by whole pixels',
  async (filter) => {
    const scene = new Scene();
    const group = scene.group({ filter });
    const shape = group.fill(star, 'teal');
    const cursor = scene.fill(rect(30, 30, 5, 5), 'black');
    const moveTo = (x, y) => {
      group.transform = [1, 0, 0, 1, x, y];
      return frame(scene);
    };
    expect([
      await moveTo(-30.25, 0),
      await moveTo(-29.25, 3),
      await moveTo(50.75, 17),
      await moveTo(3.75, -35),
    ]).toEqual([1, 1, 0, 0]);
    cursor.transform = [1, 0, 0, 1, 9, -12];
    expect(await frame(scene)).toBe(0);
    expect(await moveTo(4, -35)).toBe(1);
    for (const edit of [
      () => (shape.paint = 'red'),
      () => (group.filter = 'blur(2px)'),
      () => group.fill(rect(50, 50, 9, 30), 'navy'),
    ]) {
      edit();
      expect([await moveTo(5, 0), await moveTo(6, 0), await moveTo(7, 0)]).toEqual([1, 1, 0]);
    }
  },
);

test('a new picture in an image paint is filtered again', async () => {
  const pixel = (red) => ({ width: 1, height: 1, data: Uint8ClampedArray.of(red, 0, 0, 255) });
  const photo = imagePaint(pixel(0), { repeat: 'repeat' });
  const scene = new Scene();
  const group = scene.group({ filter: 'blur(3px)' });
  group.group({ opacity: 0.9 }).fill(star, photo);
  for (let x = 0; x < 3; x++) await frame(Object.assign(group, { transform: [1, 0, 0, 1, x, 0] }).parent);
  photo.update(pixel(255));
  expect(await frame(scene)).toBe(1);
});

test('a filter that the host computes is kept too', async () => {
  const { scene } = await loadSvg(`<svg xmlns="http://www.w3.org/2000/svg" width="160" height="120">
    <filter id="f"><feMorphology operator="dilate" radius="3"/></filter><path d="M20 20L70 30L40 70Z" fill="teal" filter="url(#f)"/></svg>`);
  const filtered = (node) => (node.effect ? node : node.children?.map(filtered).find(Boolean));
  const group = filtered(scene);
  const drawOnCpu = vi.spyOn(group.effect, 'drawOnCpu');
  for (let x = 0; x < 6; x++) {
    group.transform = [1, 0, 0, 1, 11 * x - 30, 3 * x];
    await frame(scene);
  }
  // The fresh frames take one each.
  expect(drawOnCpu).toHaveBeenCalledTimes(6 + 2);
});

test('what is kept stays within a quarter of the memory budget', async () => {
  const memoryBudget = 2 ** 20;
  const small = await createRenderer({ device, memoryBudget });
  const scene = new Scene();
  for (let i = 0; i < 20; i++)
    scene.group({ filter: 'blur(2px)', transform: [1, 0, 0, 1, 4 * i, 2 * i] }).fill(star, '#0884');
  for (let x = 0; x < 5; x++) await frame(Object.assign(scene, { transform: [1, 0, 0, 1, x, 0] }), small);
  expect(8 * small.engine.filterCache.texels).toBeGreaterThan(memoryBudget / 8);
  expect(8 * small.engine.filterCache.texels).toBeLessThanOrEqual(memoryBudget / 4);
  small.destroy();
});
