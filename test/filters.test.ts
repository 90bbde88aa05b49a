import { createRenderer, Path, Scene } from 'pochoir';
import { describe, expect, test } from 'vitest';
import { createTarget, device, onCpu, onGpu, renderer } from './support/gpu.js';
import { alphaAt, alphaError, expectColor, maxDifference, pixelAt, rect, sceneWith } from './support/pixels.js';
import { SHOWCASE_SIZE, showcase } from './support/showcase.js';

/** The normal distribution's integral, by Simpson's rule. */
function normal(z) {
  const to = Math.min(Math.max(z, -7), 7);
  let sum = 0;
  for (let i = 0; i <= 100; i++) sum += (i % 100 === 0 ? 1 : i % 2 ? 4 : 2) * Math.exp(-(((to * i) / 100) ** 2) / 2);
  return 0.5 + (sum * to) / 300 / Math.sqrt(2 * Math.PI);
}

/** Each pixel's mean of a blurred rectangle. */
function blurredRect([x, y, width, height], deviation, side) {
  const profile = (from, length) =>
    Array.from({ length: side }, (_, at) =>
      [1, 3, 5, 7].reduce(
        (sum, eighth) =>
          sum +
          (normal((at + eighth / 8 - from) / deviation) - normal((at + eighth / 8 - from - length) / deviation)) / 4,
        0,
      ),
    );
  const across = profile(x, width);
  return profile(y, height).flatMap((down) => across.map((share) => share * down));
}

const filtered = (filter, path, paint = 'black', options = {}) =>
  sceneWith((s) => s.group({ filter, ...options }).fill(path, paint));

describe.each([
  ['GPU', onGpu],
  ['CPU', onCpu],
])('%s', (_, draw) => {
  test.each([1, 1.49, 1.5, 2.2, 4.49, 4.5, 9.1, 30, 200, 700])(
    'a blur of %d px is the Gaussian, also from outside the picture',
    async (deviation) => {
      for (const box of [
        [20, 30.5, 50.3, 400],
        [-900, -900, 899, 960],
      ]) {
        const pixels = await draw(filtered(`blur(${deviation}px)`, rect(...box)), { width: 96, height: 96 });
        expect(alphaError(pixels, blurredRect(box, deviation, 96))).toBeLessThanOrEqual(3);
      }
    },
  );

  test.each([
    [
      [3, 0, 0, 3, 10, 10],
      [10, 10, 60, 30],
    ],
    [
      [0, 3, -3, 0, 60, 10],
      [30, 10, 30, 60],
    ],
  ])('a filter scales and turns with the view %j', async (view, box) => {
    const pixels = await draw(filtered('blur(2px)', rect(0, 0, 20, 10)), { width: 96, height: 96, view });
    expect(alphaError(pixels, blurredRect(box, 6, 96))).toBeLessThanOrEqual(3);
  });

  test('nested blurs add their variances', async () => {
    const scene = sceneWith((s) =>
      s
        .group({ filter: 'blur(3px)' })
        .group({ filter: 'blur(4px)' })
        .fill(rect(20, 20, 40, 40), 'black'),
    );
    expect(
      alphaError(await draw(scene, { width: 96, height: 96 }), blurredRect([20, 20, 40, 40], 5, 96)),
    ).toBeLessThanOrEqual(3);
  });

  test('a shadow lies under its shape, and the clip, the mask and the opacity come after', async () => {
    const scene = filtered('drop-shadow(10.5px 0 blue)', rect(-5, 0, 15, 9), 'red', {
      opacity: 0.8,
      clip: rect(0, 0, 40, 6),
    });
    scene.children[0].mask().fill(rect(2, 0, 40, 9), 'white');
    const pixels = await draw(scene, { width: 30, height: 9 });
    expectColor(
      [
        [8, 2],
        [15, 2],
        [20, 2],
        [15, 7],
        [1, 2],
      ].flatMap(([x, y]) => pixelAt(pixels, x, y)),
      [255, 0, 0, 204, 0, 0, 255, 204, 0, 0, 255, 102, 0, 0, 0, 0, 0, 0, 0, 0],
    );
  });

  test.each([
    ['brightness(50%)', [100, 50, 25, 255]],
    ['contrast(0)', [127.5, 127.5, 127.5, 255]],
    ['invert()', [55, 155, 205, 255]],
    ['opacity(.4)', [200, 100, 50, 102]],
    ['grayscale(1)', [117.7, 117.7, 117.7, 255]],
    ['brightness(2) brightness(0.5)', [127.5, 100, 50, 255]],
    ['hue-rotate(1turn) saturate(1) sepia(0)', [200, 100, 50, 255]],
  ])('%s', async (filter, color) =>
    expectColor(
      pixelAt(await draw(filtered(filter, rect(0, 0, 2, 2), 'rgb(200 100 50)'), { width: 2, height: 2 }), 0, 0),
      color,
    ),
  );

  // The alphas, from a backdrop of 0.6 and a source of 0.4: of the backdrop alone, of both, and of the source alone.
  test.each([
    ['source-over', 0.6, 0.76, 0.4],
    ['source-in', 0, 0.24, 0],
    ['source-out', 0, 0.16, 0.4],
    ['source-atop', 0.6, 0.6, 0],
    ['destination-over', 0.6, 0.76, 0.4],
    ['destination-in', 0, 0.24, 0],
    ['destination-out', 0.6, 0.36, 0],
    ['destination-atop', 0, 0.4, 0.4],
    ['xor', 0.6, 0.52, 0.4],
    ['copy', 0, 0.4, 0.4],
    ['lighter', 0.6, 1, 0.4],
  ])('%s', async (blend, ...alphas) => {
    const scene = sceneWith(
      (s) =>
        s.fill(rect(0, 0, 40, 20), '#f009') &&
        s.group({ blend, opacity: 0.4, clip: rect(0, 0, 60, 10) }).fill(rect(20, 0, 40, 20), 'blue'),
    );
    const pixels = await draw(scene, { width: 60, height: 20 });
    expectColor(
      [
        [2, 2],
        [30, 2],
        [50, 2],
        [2, 15],
      ].map(([x, y]) => alphaAt(pixels, x, y)),
      [...alphas, 0.6].map((alpha) => 255 * alpha),
    );
  });
});

test.each([
  'blur(3px)',
  'drop-shadow(5px -3px 7px #08f8) hue-rotate(70deg) blur(0.7px)',
  'sepia(0.7) drop-shadow(-40px 0 20px red)',
])('%s is the same on the CPU, and in a small budget', async (filter) => {
  const frugal = await createRenderer({ device, memoryBudget: 2 ** 17 });
  for (const transform of [undefined, [0.9, 0.3, 0.1, 0.6, 0, 0]]) {
    const scene = Object.assign(showcase(), { filter, transform });
    const pixels = await onGpu(scene, SHOWCASE_SIZE);
    expect(maxDifference(pixels, await onCpu(scene, SHOWCASE_SIZE))).toBeLessThanOrEqual(2);
    expect(maxDifference(pixels, await frugal.renderToPixels(scene, SHOWCASE_SIZE))).toBeLessThanOrEqual(1);
  }
  frugal.destroy();
});

test('a group that a narrow shadow reads at two resolutions keeps all its shapes when the frame is split', async () => {
  const scene = new Scene();
  const group = scene.group({ filter: 'drop-shadow(1px 1px 1px red)' });
  for (let i = 0; i < 24; i++)
    group.fill(new Path().arc(20 + 40 * (i % 6), 20 + 40 * Math.floor(i / 6), 9, 0, 7), 'teal');
  const size = { width: 240, height: 160 };
  const frugal = await createRenderer({ device, memoryBudget: 2 ** 17, damage: false });
  expect(maxDifference(await frugal.renderToPixels(scene, size), await onCpu(scene, size))).toBeLessThanOrEqual(2);
  expect(frugal.stats.batches).toBeGreaterThan(2);
  await frugal.renderToPixels(scene, size);
  expect(frugal.stats.uploadedShapes).toBe(0);
  frugal.destroy();
});

test('many shadows share their dispatches, and an edit inside one draws only what it reaches', () => {
  const cards = (count) =>
    sceneWith((s) => {
      for (let i = 0; i < count; i++)
        s.group({
          filter: 'drop-shadow(1px 1px 2px)',
          transform: [1, 0, 0, 1, 50 * (i % 10), 50 * Math.floor(i / 10)],
        }).fill(new Path().roundRect(9, 9, 30, 30, 4), 'white');
    });
  const target = createTarget(512, 512);
  const [one, many] = [cards(1), cards(100)];
  const dispatches = [one, many].map((scene) => renderer.render(scene, target) ?? renderer.stats.dispatches);
  expect(dispatches[1]).toBe(dispatches[0]);
  many.children[55].children[0].paint = 'red';
  renderer.render(many, target);
  expect(renderer.stats.redrawnTiles).toBeLessThan(100);
});

test.each([
  'blur(-1px)',
  'blur(2)',
  'blur(2em)',
  'glow(2px)',
  'url(#a)',
  'drop-shadow(1px)',
  'drop-shadow(1px 1px nope)',
  'blur(1px',
  'invert(1 1)',
  'constructor()',
])('%s is refused', (filter) => {
  const group = new Scene().group({ filter: 'invert(1)' });
  expect(() => Object.assign(group, { filter })).toThrow(/Invalid filter function/);
  expect(group.filter).toBe('invert(1)');
});
