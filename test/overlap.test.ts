import { Scene } from 'pochoir';
import { describe, expect, test } from 'vitest';
import { backends, onGpu } from './support/gpu.js';
import { exactAreas } from './support/oracle.js';
import {
  alphaAt,
  alphaError,
  box,
  expectArea,
  pathOf,
  regular,
  sceneWith,
  seededRandom,
  transformed,
} from './support/pixels.js';

const SIZE = 32;
const square = box(4.5, 4.5, 20, 20);
const reversed = (contour) => contour.toReversed();
const VIEWS = [
  [1, 0, 0, 1, 0, 0],
  [0.9, 0.5, -0.5, 0.9, 9.3, -6.2],
  [0, 2.7, 0.6, 0, 3, -20],
];

async function expectExact(contours, views = VIEWS) {
  for (const rule of ['nonzero', 'evenodd']) {
    const scene = sceneWith((s) => s.fill(pathOf(contours), 'black', { rule }));
    for (const view of views) {
      const areas = exactAreas(transformed(contours, view), SIZE, SIZE, rule);
      for (const [name, draw] of backends) {
        const error = alphaError(await draw(scene, { width: SIZE, height: SIZE, view }), areas);
        expect(error, `${name} ${rule} ${view} ${JSON.stringify(contours).slice(0, 600)}`).toBeLessThanOrEqual(1);
      }
    }
  }
}

test.each([
  ['a pentagram', [regular(16, 16, 15, 5, 2)]],
  ['a star whose edges all pass near its centre', [regular(16, 16, 15, 31, 15)]],
  [
    'a bow tie',
    [
      [
        [2, 3],
        [29, 28],
        [29, 3],
        [2, 28],
      ],
    ],
  ],
  ['a contour twice', [square, square]],
  ['a contour 301 times', Array(301).fill(square)],
  ['a slanted contour 301 times', Array(301).fill(regular(16, 16, 13, 3))],
  ['a contour and its reverse', [square, reversed(square)]],
  [
    'opposite-wound neighbours',
    [
      [
        [2, 2],
        [29.5, 2],
        [2, 28.3],
      ],
      [
        [29.5, 2],
        [2, 28.3],
        [29.5, 28.3],
      ],
    ],
  ],
  ['partly coincident edges', [box(2.5, 2.5, 12, 20), reversed(box(14.5, 8.25, 12, 20)), box(6.5, 2.5, 15, 4)]],
  [
    'holes that touch the outline and each other',
    [square, reversed(box(4.5, 8.5, 8, 8)), reversed(box(12.5, 12.5, 12, 12))],
  ],
  [
    'holes that cross the outline and each other',
    [square, reversed(regular(8, 10, 7, 6)), reversed(regular(15, 14, 6, 5))],
  ],
  [
    'spikes that double back',
    [
      [
        [4, 4],
        [20.5, 4],
        [20.5, 12],
        [30, 17.3],
        [20.5, 12],
        [20.5, 30],
        [20.5, 22],
        [4, 22],
        [15, 13],
        [4, 22],
      ],
    ],
  ],
  [
    'many edges through one point',
    [regular(16.3, 16.3, 15, 24).flatMap((p, i, all) => (i < 12 ? [p, all[i + 12]] : []))],
  ],
])('%s has its true area', (_, contours) => expectExact(contours));

describe('random polygons have their true area', () => {
  const polygon = (count, point) => Array.from({ length: count }, point);

  test.each([3, 4, 5, 7, 10, 20, 50, 200])('%i vertices, on a coarse grid and off it', async (count) => {
    const random = seededRandom(count);
    for (let i = 0; i < (count > 20 ? 1 : 5); i++) {
      const onGrid = () => [0, 1].map(() => 1.5 + 7 * Math.floor(5 * random()));
      await expectExact([polygon(count, onGrid)]);
      await expectExact([polygon(count, () => [36 * random() - 2, 36 * random() - 2])], VIEWS.slice(0, 2));
      // Turned before it is untangled, coincidences survive only to within rounding.
      await expectExact(transformed([polygon(count, onGrid)], VIEWS[1]), VIEWS.slice(0, 1));
    }
  });

  test('many small tangles, with coincidences disturbed at every scale', async () => {
    const random = seededRandom(77);
    const [, draw] = backends[2];
    for (let i = 0; i < 3000; i++) {
      const noise = i % 3 === 0 ? 0 : 10 ** (-17 * random());
      const point = () =>
        [0, 1].map(() => 0.5 + 2.3 * Math.floor(4 * random()) + (random() < 0.5 ? noise * (random() - 0.5) : 0));
      const contours = polygon(1 + (i % 3), () => polygon(3 + Math.floor(9 * random()), point));
      const rule = i % 2 ? 'evenodd' : 'nonzero';
      const view = i % 5 ? VIEWS[0] : [0.6, 0.8, -0.8, 0.6, 5, -2];
      const pixels = await draw(
        sceneWith((s) => s.fill(pathOf(contours), 'black', { rule })),
        { width: 8, height: 8, view },
      );
      expect(
        alphaError(pixels, exactAreas(transformed(contours, view), 8, 8, rule)),
        JSON.stringify(contours),
      ).toBeLessThanOrEqual(1);
    }
  });
});

test.each(backends)("%s: overlap: 'fast' adds up signed area", async (_, draw) => {
  const twice = (rule) =>
    draw(
      sceneWith((s) => s.fill(pathOf([square, square]), 'black', { rule, overlap: 'fast' })),
      { width: SIZE, height: SIZE },
    );
  const [nonzero, evenodd] = [await twice('nonzero'), await twice('evenodd')];
  expect([
    alphaAt(nonzero, 4, 10),
    alphaAt(nonzero, 10, 10),
    alphaAt(evenodd, 4, 10),
    alphaAt(evenodd, 10, 10),
  ]).toEqual([255, 255, 255, 0]);
});

test("a path past the crossing limit names overlap: 'fast', and then draws with it", async () => {
  const scene = new Scene();
  const shape = scene.fill(pathOf([regular(16, 16, 15, 4001, 2000)]), 'black');
  await expect(onGpu(scene, { width: SIZE, height: SIZE })).rejects.toThrow(/more than 2000000 times.*overlap: 'fast'/);
  shape.restyle({ overlap: 'fast' });
  // A star with so many thin spikes covers a third of its circle.
  expectArea(await onGpu(scene, { width: SIZE, height: SIZE }), (Math.PI * 15 ** 2) / 3);
});
