import { Path } from 'pochoir';
import { combine, outlineStroke } from 'pochoir/geometry';
import { describe, expect, test } from 'vitest';
import { onCpu } from './support/gpu.js';
import { cubicLength, exactAreas } from './support/oracle.js';
import { maxDifference, pathOf, sceneWith, seededRandom } from './support/pixels.js';

/** By the shoelace formula, from the path's own text. */
function areaOf(path) {
  const contours = path
    .toSvgData()
    .split('Z')
    .filter(Boolean)
    .map((contour) =>
      contour
        .slice(1)
        .split('L')
        .map((point) => point.split(' ').map(Number)),
    );
  return contours
    .flatMap((points) =>
      points.map(([x, y], i) => (x * points[(i + 1) % points.length][1] - y * points[(i + 1) % points.length][0]) / 2),
    )
    .reduce((a, b) => a + b, 0);
}

describe.each(['nonzero', 'evenodd'])('combine under %s', (rule) => {
  test.each([0, 4])('obeys the identities of area, on a grid of %d', (grid) => {
    const random = seededRandom(grid + rule.length);
    const polygon = () =>
      Array.from({ length: 3 + Math.floor(6 * random()) }, () =>
        [0, 1].map(() => (grid ? grid * Math.floor(5 * random()) : 16 * random())),
      );
    for (let round = 0; round < 100; round++) {
      const first = polygon();
      const second = [polygon(), polygon(), first, first.toReversed()][round % 4];
      const [a, b] = [first, second].map((contour) => exactAreas([contour], 16, 16, rule).reduce((x, y) => x + y));
      const [union, both, rest, xor] = ['union', 'intersect', 'subtract', 'xor'].map((operation) =>
        areaOf(combine(pathOf([first]), pathOf([second]), operation, { rule })),
      );
      for (const error of [union + both - a - b, rest + both - a, xor + both - union, Math.min(both, 0)])
        expect(error).toBeCloseTo(0, 7);
    }
  });
});

test('two discs meet in a lens, and a stroke’s outline has its area', () => {
  const disc = (x) => new Path().arc(x, 0, 10, 0, 7);
  expect(areaOf(combine(disc(0), disc(10), 'intersect', { tolerance: 1e-4 }))).toBeCloseTo(
    100 * ((2 * Math.PI) / 3 - Math.sqrt(3) / 2),
    2,
  );
  expect(areaOf(outlineStroke(new Path('M0 5H10M5 0V10'), { width: 2, cap: 'round', tolerance: 1e-4 }))).toBeCloseTo(
    36 + 2 * Math.PI,
    2,
  );
  expect(combine(new Path(), disc(0), 'intersect').toSvgData()).toBe('');
  expect(() => combine(disc(0), disc(1), 'add')).toThrow(/Unknown operation "add"/);
});

test('length, points and bounds', () => {
  const circle = new Path().arc(5, 5, 100, 0, 2 * Math.PI);
  expect(circle.length()).toBeCloseTo(200 * Math.PI, 4);
  expect(circle.pointAt(100)).toEqual({
    x: expect.closeTo(5 + 100 * Math.cos(1), 4),
    y: expect.closeTo(5 + 100 * Math.sin(1), 4),
    angle: expect.closeTo(1 + Math.PI / 2, 5),
  });
  expect(new Path('M0 0Q0.5 0 1 1').length()).toBeCloseTo(Math.sqrt(5) / 2 + Math.asinh(2) / 4, 5);
  const lines = new Path('M0 0H3M10 10v4');
  expect([-1, 4, 99].map((distance) => lines.pointAt(distance))).toEqual([
    { x: 0, y: 0, angle: 0 },
    { x: 10, y: 11, angle: Math.PI / 2 },
    { x: 10, y: 14, angle: Math.PI / 2 },
  ]);
  expect(new Path().ellipse(0, 0, 5, 3, Math.PI / 4, 0, 7).bounds().xMax).toBeCloseTo(Math.sqrt(17), 9);
  expect(new Path('M1 1').bounds()).toBeUndefined();
  expect(() => new Path().pointAt(0)).toThrow(/empty path/);
});

test('the length of a curve is that of a fine polyline, also where it ends in a small hook', () => {
  const random = seededRandom(3);
  for (let i = 0; i < 300; i++) {
    const c = Array.from({ length: 8 }, () => 300 * random());
    const length = cubicLength(c, 2000);
    const path = new Path().moveTo(c[0], c[1]).bezierCurveTo(...c.slice(2));
    expect(Math.abs(path.length() / length - 1), `${c}`).toBeLessThan(1e-4);
  }
});

test('the length of a thin ellipse is four times its long radius', () => {
  expect(new Path().ellipse(0, 0, 1e4, 0.01, 0, 0, 2 * Math.PI).length()).toBeCloseTo(4e4, 2);
});

test('path data reads back as the same path, arcs and all', async () => {
  expect(new Path('m1 2h3a2 2 0 0 1 2 2z').toSvgData()).toBe('M1 2L4 2A2 2 0 0 1 6 4Z');
  const path = new Path().addPath(
    new Path('M9 9Q30 0 40 20C0 0 0 50 9 30').ellipse(30, 30, 20, 8, 1, 0.3, 5, true).roundRect(5, 40, 30, 15, 6),
    [1, 0.2, -0.3, 0.9, 15, 0],
  );
  const [own, read] = await Promise.all(
    [path, new Path(path.toSvgData())].map((outline) =>
      onCpu(
        sceneWith((s) => s.fill(outline, 'black')),
        { width: 64, height: 64, tolerance: 0.001 },
      ),
    ),
  );
  expect(maxDifference(own, read)).toBeLessThanOrEqual(1);
});
