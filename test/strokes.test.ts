import { Path } from 'pochoir';
import { describe, expect, test } from 'vitest';
import { backends } from './support/gpu.js';
import { cubicAt, distanceToPolyline, exactAreas, sampledAreas, strokePieces } from './support/oracle.js';
import {
  alphaAt,
  alphaError,
  box,
  expectArea,
  ink,
  pathOf,
  rect,
  regular,
  sceneWith,
  seededRandom,
  transformed,
} from './support/pixels.js';

const { PI } = Math;
const SIZE = 64;
/** The tolerance along a pixel's diagonal, and the oracle's own sampling. */
const FLATTENING_ERROR = 255 * 0.05 * Math.SQRT2 + 3;

describe.each([backends[0], backends[1]])('%s', (_, draw) => {
  const stroke = (path, options, view) =>
    draw(
      sceneWith((scene) => scene.stroke(typeof path === 'string' ? new Path(path) : path, 'black', options)),
      { width: SIZE, height: SIZE, view },
    );
  const expectShape = (pixels, contours, rule, tolerance = 1) =>
    expect(alphaError(pixels, exactAreas(contours, SIZE, SIZE, rule))).toBeLessThanOrEqual(tolerance);

  test.each([
    ['a butt line', 'M10 10L40 50', { width: 6 }, 300],
    ['a square-capped line', 'M10 10L40 50', { width: 6, cap: 'square' }, 336],
    ['a round-capped line', 'M10 10L40 50', { width: 6, cap: 'round' }, 300 + 9 * PI],
    ['a 0.1 px line', 'M10 10L40 50', { width: 0.1 }, 5],
    ['a miter', 'M10 10H50V50', { width: 8 }, 640],
    ['a bevel', 'M10 10H50V50', { width: 8, join: 'bevel' }, 632],
    ['a round join', 'M10 10H50V50', { width: 8, join: 'round' }, 624 + 4 * PI],
    ['a miter past its limit', 'M10 10H50V50', { width: 8, miterLimit: 1.41 }, 632],
    [
      'a clipped miter',
      'M10 10H50V50',
      { width: 8, join: 'miter-clip', miterLimit: 1 },
      640 - (4 * Math.SQRT2 - 4) ** 2,
    ],
    ['a round turn right back', 'M10 30H50H20', { width: 8, join: 'round' }, 320 + 8 * PI],
    ['a circle', new Path().arc(32, 32, 20, 0, 7).closePath(), { width: 3 }, 120 * PI],
    ['a tiny circle', new Path().arc(32.2, 32.4, 2, 0, 7).closePath(), { width: 1 }, 4 * PI],
    ['a circle narrower than its stroke', new Path().arc(32, 32, 4, 0, 7).closePath(), { width: 30 }, 361 * PI],
    ['a quarter circle whose ribs cross', new Path().arc(32, 32, 4, 0, PI / 2), { width: 30 }, ((361 + 121) * PI) / 4],
    ['a pill', new Path().roundRect(8, 20, 48, 20, 99), { width: 4 }, (56 + 20 * PI) * 4],
    [
      'corners whose radius the width exceeds',
      new Path().roundRect(16, 16, 32, 32, 2),
      { width: 12 },
      44 * 44 - 64 * (4 - PI) - 400,
    ],
    ['a round dot', 'M30 30Z', { width: 10, cap: 'round' }, 25 * PI],
    ['a tiny round dot', 'M30.2 30.3h0', { width: 1.5, cap: 'round' }, 0.5625 * PI],
    ['a square dot', 'M30 30L30 30', { width: 10, cap: 'square' }, 100],
    ['a cubic that is one point', 'M30 30C30 30 30 30 30 30', { width: 10, cap: 'round' }, 25 * PI],
    ['a cubic with almost no length', 'M30 30c1e-7 0 1e-7 1e-7 0 1e-7', { width: 10, cap: 'round' }, 25 * PI],
    ['a cubic with coincident control points', 'M10 10C10 10 40 50 40 50', { width: 6, cap: 'square' }, 336],
    ['dashes round a circle', new Path().arc(32, 32, 20, 0, 7), { width: 4, dash: [2 * PI, 3 * PI] }, 64 * PI],
    ['dots made of dashes', 'M8 30H58', { width: 4, cap: 'round', dash: [0, 10] }, 20 * PI],
  ])('%s has its area', async (_, path, options, area) => expectArea(await stroke(path, options), area));

  test('width 0, butt dots and a lone move draw nothing', async () => {
    expect(ink(await stroke('M10 10L40 50', { width: 0, cap: 'round' }))).toBe(0);
    expect(ink(await stroke('M10 10Z', { width: 9 }))).toBe(0);
    expect(ink(await stroke('M10 10', { width: 9, cap: 'round' }))).toBe(0);
  });

  test('a closed 1 px square on half pixels is crisp', async () => {
    expectShape(
      await stroke(rect(10.5, 10.5, 20, 20), { width: 1 }),
      [box(10, 10, 21, 21), box(11, 11, 19, 19)],
      'evenodd',
      1e-6,
    );
  });

  test('a mitred contour that closes 0.001 from its start has no spike', async () => {
    expectShape(
      await stroke('M20 20H44V44H20V20.001Z', { width: 8 }),
      [box(16, 16, 32, 32), box(24, 24, 16, 16)],
      'evenodd',
    );
  });

  test.each([
    [
      'butt caps on a corner far shorter than the width',
      [
        [31, 32],
        [32, 32],
        [32, 33],
      ],
      40,
    ],
    [
      'a width that swallows the next vertex',
      [
        [10, 30],
        [40, 30],
        [42, 33],
        [39, 35],
        [41, 60],
      ],
      24,
    ],
  ])('%s', async (_, points, width) => {
    expectShape(await stroke(pathOf([points], false), { width, join: 'bevel' }), strokePieces(points, width));
  });

  test('random polylines are the union of their pieces, also under a non-uniform transform', async () => {
    const random = seededRandom(8);
    for (let i = 0; i < 30; i++) {
      const spread = i % 2 ? 50 : 12;
      const points = Array.from({ length: 2 + (i % 9) }, () => [8 + spread * random(), 8 + spread * random()]);
      const width = 0.2 + 10 * random();
      const transform = i % 3 ? [1, 0, 0, 1, 0, 0] : [2, 0.3, -0.2, 0.4, 0, 5];
      expectShape(
        await stroke(pathOf([points], false), { width, join: 'bevel', transform }),
        transformed(strokePieces(points, width), transform),
      );
    }
  });

  test('a dense scribble, which is merged bit by bit, is the union of its pieces', async () => {
    const random = seededRandom(12);
    const points = Array.from({ length: 110 }, () => [20 + 11 * random(), 20 + 20 * random()]);
    expectShape(await stroke(pathOf([points], false), { width: 1.5, join: 'bevel' }), strokePieces(points, 1.5));
  });

  test('a small closed polygon under a wide stroke has no hole', async () => {
    const inradius = 3 * Math.cos(PI / 6);
    expectShape(await stroke(pathOf([regular(32, 32, 3, 6)]), { width: 9 }), [
      regular(32, 32, (3 * (inradius + 4.5)) / inradius, 6),
    ]);
  });

  test('a closed polygon is the union of its pieces, whether or not it has a hole', async () => {
    const random = seededRandom(21);
    for (let i = 0; i < 60; i++) {
      const corners = regular(32, 32, 2 + 14 * random(), 3 + (i % 5), i % 2 ? 1 : -1);
      const points = corners.map((point) => point.map((at) => at + (i % 3) * 6 * (random() - 0.5)));
      const [width, miterLimit] = [0.3 * 60 ** random(), 1.3 * (i % 4)];
      expectShape(
        await stroke(pathOf([points]), { width, miterLimit }),
        strokePieces([...points, ...points.slice(0, 2)], width, miterLimit),
      );
    }
  });

  test.each([
    ['a cusp', [10, 50, 54, 10, 10, 10, 54, 50]],
    ['a cusp away from the middle', [20, 20, 32, 32, 20, 32, 20 + 36, 20 - 36 / 3]],
    ['a tight loop', [12, 50, 60, 10, 4, 10, 52, 50]],
    ['a line that doubles back', [20, 30, 80, 30, -10, 30, 40, 30]],
  ])('a round stroke of %s holds the points within reach of it', async (_, curve) => {
    const points = Array.from({ length: 201 }, (_, i) => cubicAt(curve, i / 200));
    const pixels = await stroke(new Path().moveTo(curve[0], curve[1]).bezierCurveTo(...curve.slice(2)), {
      width: 12,
      cap: 'round',
      join: 'round',
    });
    const areas = sampledAreas(
      (x, y) => distanceToPolyline(points, x, y) < 6,
      SIZE,
      SIZE,
      (x, y) => Math.abs(distanceToPolyline(points, x, y) - 6) > 0.71,
    );
    expect(alphaError(pixels, areas)).toBeLessThan(FLATTENING_ERROR);
  });

  test('a translucent stroke does not darken where it crosses itself', async () => {
    const pixels = await stroke('M10 10L50 50V10L10 50', { width: 6, opacity: 0.4 });
    expect(Math.max(...pixels.data)).toBe(102);
    expect(alphaAt(pixels, 30, 30)).toBe(102);
  });

  test('a thin stroke in a 2 x 2 drawing, scaled up 500 times', async () => {
    const pixels = await stroke(new Path().arc(1, 1, 0.9, 0, 7), { width: 0.01 }, [500, 0, 0, 500, -790, -790]);
    const areas = sampledAreas((x, y) => Math.abs(Math.hypot(x + 290, y + 290) - 450) < 2.5, SIZE, SIZE);
    expect(alphaError(pixels, areas)).toBeLessThan(FLATTENING_ERROR);
  });

  test('a coordinate near 1e22', async () => {
    expectShape(await stroke('M10 20.25H1e22', { width: 3 }), [box(10, 18.75, 99, 3)]);
    expectShape(await stroke('M1e22 1e22L10 10', { width: Math.SQRT2 }), [
      [
        [10.5, 9.5],
        [99.5, 98.5],
        [98.5, 99.5],
        [9.5, 10.5],
      ],
    ]);
    expectShape(await stroke('M10 20.25C1e22 20.25 1e22 1e22 1e22 1e22', { width: 3 }), [box(10, 18.75, 99, 3)]);
  });

  test('dashes keep their phase along a line 1e8 long, and past a curve out of sight', async () => {
    const dashes = Array.from({ length: 14 }, (_, i) => box(5 * i - 1.5, 29, 3, 2));
    expectShape(await stroke('M-5e7 30H5e7', { width: 2, dash: [3, 2], dashOffset: 1.5 }), dashes);
    const radius = 1e4 / PI;
    expectShape(
      await stroke(`M-1e5 ${30 + 2 * radius}A${radius} ${radius} 0 0 1 -1e5 30H99`, {
        width: 2,
        dash: [3, 2],
        dashOffset: -3.5,
      }),
      dashes,
      'nonzero',
      3,
    );
  });

  test('a dash runs round the start of a closed path, and an odd pattern repeats', async () => {
    const corner = [
      [18, 18],
      [30, 18],
      [30, 22],
      [22, 22],
      [22, 30],
      [18, 30],
    ];
    expectShape(await stroke(rect(20, 20, 20, 20), { width: 4, dash: [20, 60], dashOffset: 10 }), [corner]);
    expectShape(
      await stroke('M0 30H50', { width: 2, dash: [10] }),
      [0, 20, 40].map((x) => box(x, 29, 10, 2)),
    );
  });

  test('a non-scaling stroke keeps its width in pixels under any view', async () => {
    const scene = sceneWith((s) => s.stroke(new Path('M1 1H2V2'), 'black', { width: 3, nonScaling: true }));
    for (const [sx, sy, shift] of [
      [10, 20, 0],
      [10, 20, 3.3],
      [25, 7, 0],
      [1e7, 1e7, 20 - 1e7],
    ]) {
      const outline = [
        [sx, sy - 1.5],
        [2 * sx + 1.5, sy - 1.5],
        [2 * sx + 1.5, 2 * sy],
        [2 * sx - 1.5, 2 * sy],
        [2 * sx - 1.5, sy + 1.5],
        [sx, sy + 1.5],
      ];
      expectShape(
        await draw(scene, { width: SIZE, height: SIZE, view: [sx, 0, 0, sy, shift, shift] }),
        transformed([outline], [1, 0, 0, 1, shift, shift]),
      );
    }
  });

  test('an unbounded line crosses the view wherever it goes', async () => {
    const scene = sceneWith((s) =>
      s.stroke(new Path('M0 0L3 4'), 'black', { width: 2, unbounded: true, nonScaling: true }),
    );
    for (const [scale, along] of [
      [1, 0],
      [1, 1e6],
      [1e5, -2],
      [1e-4, 7],
    ]) {
      const view = [scale, 0, 0, scale, 30 - 3 * along * scale, 30 - 4 * along * scale];
      expectShape(
        await draw(scene, { width: SIZE, height: SIZE, view }),
        strokePieces(
          [
            [-30, -50],
            [90, 110],
          ],
          2,
        ),
      );
    }
    const dashes = Array.from({ length: 8 }, (_, i) => box(9, 10 * i - 3, 2, 6));
    expectShape(await stroke('M10 1007V1008', { width: 2, unbounded: true, dash: [6, 4] }), dashes);
  });

  test('too many dashes are refused', async () => {
    await expect(stroke('M0 0L60 60', { dash: [1e-9] })).rejects.toThrow(/more than 1000000 dashes/);
  });
});
