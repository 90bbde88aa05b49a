import { Path, Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { expect, test } from 'vitest';
import { toScene } from '../bench/drawing.js';
import { counties } from '../bench/drawings.js';
import { pathOf, rect, regular, seededRandom } from './support/pixels.js';

test('finds the topmost visible shape, through transforms and the view', () => {
  const scene = new Scene();
  const under = scene.fill(rect(0, 0, 100, 100), 'red');
  const over = scene.group({ transform: [2, 0, 0, 2, 10, 10] }).fill(new Path().arc(10, 10, 10, 0, 7), 'transparent');
  expect(scene.hitTest(30, 49.9)).toBe(over);
  expect(scene.hitTest(30, 50.1)).toBe(under);
  expect(scene.hitTest(101, 50)).toBeUndefined();
  expect(scene.hitTest(803, 3, { view: [0.1, 0, 0, 0.1, 800, 0] })).toBe(over);
  over.parent.visible = false;
  expect(scene.hitTest(30, 30)).toBe(under);
  expect(() => scene.hitTest(Number.NaN, 0)).toThrow(/x must be a finite number/);
});

test('honours fill rules and clips', () => {
  const scene = new Scene();
  const group = scene.group();
  const star = group.fill(pathOf([regular(50, 50, 40, 5, 2)]), 'red');
  expect(scene.hitTest(50, 50)).toBe(star);
  star.restyle({ rule: 'evenodd' });
  expect([scene.hitTest(50, 50), scene.hitTest(80, 50)]).toEqual([undefined, star]);
  group.clip = rect(0, 0, 75, 100);
  expect([scene.hitTest(80, 50), scene.hitTest(70, 50)]).toEqual([undefined, star]);
});

test('honours a stroke’s width, caps, dashes and scaling', () => {
  const scene = new Scene();
  const line = scene.stroke(new Path('M10 10H90'), 'red', { width: 6, dash: [10, 10] });
  const hits = (points, view) => points.map(([x, y]) => scene.hitTest(x, y, { view }) === line);
  expect(
    hits([
      [15, 12.9],
      [15, 13.1],
      [25, 10],
      [9, 10],
    ]),
  ).toEqual([true, false, false, false]);
  line.restyle({ cap: 'round' });
  expect(
    hits([
      [8, 10],
      [7.5, 12.5],
    ]),
  ).toEqual([true, false]);
  line.restyle({ dash: [], nonScaling: true, unbounded: true });
  expect(
    hits(
      [
        [-5000, 102.9],
        [500, 103.1],
      ],
      [10, 0, 0, 10, 0, 0],
    ),
  ).toEqual([true, false]);
});

test('agrees with the picture of the county map', () => {
  const scene = toScene(counties());
  const random = seededRandom(1);
  let hits = 0;
  for (let i = 0; i < 150; i++) {
    const [x, y] = [1024 * random(), 200 + 600 * random()];
    const { data } = renderToPixels(scene, {
      width: 1,
      height: 1,
      view: [1e4, 0, 0, 1e4, 0.5 - 1e4 * x, 0.5 - 1e4 * y],
    });
    const shape = scene.hitTest(x, y);
    if (shape) hits++;
    expect(shape?.paint ?? '#00000000').toBe(`#${Buffer.from(data).toString('hex')}`);
  }
  expect(hits).toBeGreaterThan(50);
});

test('finds the same shapes once they have been drawn, however coarsely', () => {
  const random = seededRandom(9);
  const point = () => [100 * random(), 100 * random()];
  const build = (draw) => {
    const path = new Path().moveTo(...draw[0]);
    for (let i = 1; i < 10; i += 3)
      if (draw.isCurved) path.bezierCurveTo(...draw[i], ...draw[i + 1], ...draw[i + 2]);
      else path.lineTo(...draw[i]).lineTo(...draw[i + 1]);
    const scene = new Scene();
    scene[draw.kind](path, 'red', { ...draw.options, transform: [0.9, 0.3, -0.2, 0.7, 15, 0] });
    return scene;
  };
  const styles = [
    ['fill', {}],
    ['fill', { rule: 'evenodd' }],
    ['fill', { rule: 'evenodd', overlap: 'fast' }],
    ['stroke', { width: 12, join: 'round' }],
    ['stroke', { width: 12, dash: [20, 5], overlap: 'fast' }],
    ['stroke', { width: 6, nonScaling: true }],
  ];
  let hits = 0;
  for (let round = 0; round < 4; round++)
    for (const [kind, options] of styles) {
      const draw = Object.assign(Array.from({ length: 10 }, point), { kind, options, isCurved: round > 0 });
      const [drawn, fresh] = [build(draw), build(draw)];
      const scale = 8 ** -Math.max(round - 1, 0);
      renderToPixels(drawn, { width: 128, height: 128, view: [scale, 0, 0, scale, 0, 0] });
      const points = Array.from({ length: 300 }, point);
      const found = (scene) => points.map(([x, y]) => scene.hitTest(x, y) !== undefined);
      const expected = found(fresh);
      expect(found(drawn)).toEqual(expected);
      hits += expected.filter(Boolean).length;
    }
  expect(hits).toBeGreaterThan(500);
});

test('nearest gives the shape or the instance whose edge is closest, and of those under the point the topmost', () => {
  const random = seededRandom(9);
  const discs = Array.from({ length: 60 }, () => [200 * random(), 200 * random(), 2 + 10 * random()]);
  const [scene, unit] = [new Scene(), new Path().arc(0, 0, 1, 0, 7)];
  const shapes = discs.map(([x, y, radius]) => scene.fill(unit, 'red', { transform: [radius, 0, 0, radius, x, y] }));
  const arrays = { positions: discs.flatMap((disc) => disc.slice(0, 2)), scales: discs.map(([, , radius]) => radius) };
  const dots = new Scene().instances(unit, 'red', arrays);
  let compared = 0;
  for (let i = 0; i < 300; i++) {
    const [x, y, tolerance] = [400 * random(), 400 * random(), i % 2 ? 20 : 1e9];
    const gaps = discs.map(([cx, cy, radius]) => Math.max(Math.hypot(x - 2 * cx, y - 2 * cy) - 2 * radius, 0));
    const least = Math.min(...gaps);
    // Curves are flattened to a hundredth of a pixel, so near ties may go either way.
    if ([...gaps, tolerance].some((gap) => gap !== least && Math.abs(gap - least) < 0.05)) continue;
    const expected = least <= tolerance ? gaps.lastIndexOf(least) : undefined;
    const options = { view: [2, 0, 0, 2, 0, 0], tolerance };
    expect(dots.nearestIndex(x, y, options)).toBe(expected);
    expect(scene.nearest(x, y, options) === shapes[expected]).toBe(true);
    compared++;
  }
  expect(compared).toBeGreaterThan(280);
});
