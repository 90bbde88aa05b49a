// Pans by whole pixels move the kept picture. Each frame is compared with one that is drawn from nothing.
import { createRenderer, imagePaint, linearGradient, Path, Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { describe, expect, test } from 'vitest';
import { KeptPicture } from '../src/cpu/kept-picture.js';
import { checkFrame } from '../src/plan/options.js';
import { FilterCache } from '../src/prepare/filter-cache.js';
import { createTarget, device, readTexture, renderer } from './support/gpu.js';
import { maxByteDifference, pathOf, rect, regular, seededRandom } from './support/pixels.js';

const [width, height] = [301, 203];
const still = await createRenderer({ device, damage: false });
const solid = (...rgba) => ({
  width: 2,
  height: 2,
  data: Uint8ClampedArray.from({ length: 16 }, (_, i) => rgba[i % 4]),
});

function map(random) {
  const scene = new Scene();
  const anywhere = () => [600 * random() - 150, 500 * random() - 150];
  const stops = [
    [0, 'gold'],
    [1, 'teal'],
  ];
  scene.fill(rect(-100, -100, 500, 260), linearGradient({ from: [0, 0], to: [300, 90], stops }));
  const shapes = Array.from({ length: 60 }, (_, i) =>
    scene.fill(pathOf([regular(...anywhere(), 25, 5)]), `hsl(${6 * i} 70% 50% / 0.7)`),
  );
  for (const { path } of shapes) scene.stroke(path, 'black', { nonScaling: true });
  for (const filter of ['blur(2px)', 'blur(11px)', 'drop-shadow(4px 5px 6px black)']) {
    scene.group({ filter }).fill(pathOf([regular(300 * random(), 200 * random(), 40, 3)]), 'black');
    scene.group({ filter }).fill(new Path().roundRect(...anywhere(), 70, 40, 9), 'white');
  }
  const photo = imagePaint(solid(255, 0, 0, 255), { repeat: 'repeat' });
  scene.fill(rect(100, 80, 30, 30), photo);
  scene.group({ filter: 'blur(3px)' }).fill(rect(160, 80, 30, 30), photo);
  scene.fill(rect(-4, -4, 8, 8), 'navy', { fixedSize: true, transform: [1, 0, 0, 1, 90, 70] });
  return { scene, shapes, photo };
}

/** Each back end gives a function that draws a live frame, and one that draws a fresh one. */
const BACK_ENDS = {
  GPU() {
    const [live, fresh] = [createTarget(width, height), createTarget(width, height)];
    return {
      async draw(scene, options) {
        renderer.render(scene, live, options);
        const { redrawnTiles, pictureTiles } = renderer.stats;
        return { data: (await readTexture(live)).data, share: redrawnTiles / pictureTiles };
      },
      async fresh(scene, options) {
        still.render(scene, fresh, options);
        return (await readTexture(fresh)).data;
      },
    };
  },
  CPU() {
    const [picture, cache] = [new KeptPicture(), new FilterCache()];
    return {
      draw(scene, options) {
        const windows = picture.draw(scene, checkFrame(scene, { ...options, width, height }), cache);
        const area = windows.reduce((sum, { xMin, yMin, xMax, yMax }) => sum + (xMax - xMin) * (yMax - yMin), 0);
        return { data: new Uint8Array(picture.words.buffer), share: area / (width * height) };
      },
      fresh: (scene, options) => renderToPixels(scene, { ...options, width, height }).data,
    };
  },
};

describe.each(Object.keys(BACK_ENDS))('on the %s', (name) => {
  test('a long pan with edits draws little of each frame, and stays true', async () => {
    const random = seededRandom(1);
    const { scene, shapes, photo } = map(random);
    const { draw, fresh } = BACK_ENDS[name]();
    const view = [1.1, 0.1, -0.1, 1.1, 0.37, 0.61];
    const options = { view, background: 'white' };
    await draw(scene, options);
    for (let frame = 0; frame < 40; frame++) {
      view[4] += Math.round(14 * random() - 7);
      view[5] += Math.round(10 * random() - 5);
      if (frame % 4 === 1) shapes[frame].paint = 'red';
      if (frame % 8 === 2) photo.update(solid(0, 6 * frame, 255, 255));
      const { data, share } = await draw(scene, options);
      expect(maxByteDifference(data, await fresh(scene, options)), `frame ${frame}`).toBeLessThanOrEqual(2);
      expect(share, `frame ${frame}`).toBeLessThan(frame % 4 === 0 ? 0.12 : 0.5);
    }
  });

  test('steps that are nearly whole do not add up to a drift', async () => {
    const scene = new Scene();
    scene.fill(rect(100, 50, 60, 60), 'black');
    const { draw, fresh } = BACK_ENDS[name]();
    const at = (frame) => ({ view: [1, 0, 0, 1, (frame % 2) + 0.0009 * frame, 0], background: 'white' });
    for (let frame = 0; frame < 30; frame++) await draw(scene, at(frame));
    expect(maxByteDifference((await draw(scene, at(30))).data, await fresh(scene, at(30)))).toBeLessThanOrEqual(1);
  });

  test.each([
    [0.5, 0],
    [400, 0],
    [-3, -300],
  ])('a move by %d, %d draws everything', async (x, y) => {
    const { scene } = map(seededRandom(2));
    const { draw } = BACK_ENDS[name]();
    await draw(scene, { background: 'white' });
    expect((await draw(scene, { view: [1, 0, 0, 1, x, y], background: 'white' })).share).toBe(1);
  });
});
