import { Path } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { describe, expect, test } from 'vitest';
import { Contours } from '../src/geometry/contours.js';
import { flattenFill } from '../src/geometry/flatten.js';
import { cubicAt, distanceToPolyline } from './support/oracle.js';
import { alphaAt, expectArea, ink, maxDifference, sceneWith, seededRandom } from './support/pixels.js';

const fill = (path, options = {}) =>
  renderToPixels(
    sceneWith((scene) => scene.fill(path, 'black')),
    { width: 100, height: 100, ...options },
  );
const { PI } = Math;

describe('path data', () => {
  test.each([
    ['relative commands', 'm10 10 30 0v20h-10l-10 10z', 'M10 10L40 10L40 30L30 30L20 40Z'],
    ['packed numbers', 'M1e1+10L4E+1,.5.5-0 5. 30', 'M10 10L40 0.5L0.5 0L5 30'],
    ['smooth cubics', 'M10 50C10 10 40 10 40 50s30 40 30 0', 'M10 50C10 10 40 10 40 50C40 90 70 90 70 50'],
    ['smooth quadratics', 'M10 50q15-40 30 0t30 0T90 50', 'M10 50Q25 10 40 50Q55 90 70 50Q85 10 90 50'],
    ['S after a quadratic', 'M10 50Q25 10 40 50S70 90 70 50', 'M10 50Q25 10 40 50C40 50 70 90 70 50'],
    ['packed arc flags', 'M20 50a20 20 0 0140 0', 'M20 50A20,20,0,0,1,60,50'],
    ['arc radii that are too small or negative', 'M20 50A-1 1 0 0 1 60 50', 'M20 50A20 20 0 0 1 60 50'],
    ['an arc with no radius', 'M20 50A0 9 0 0 1 60 10V50', 'M20 50L60 10V50'],
    ['a command after a close', 'M10 10h20v20z l-5 50h-5', 'M10 10H30V30ZM10 10L5 60H0'],
  ])('reads %s', (_, short, long) => {
    expect(ink(fill(new Path(long)))).toBeGreaterThan(50);
    expect(maxDifference(fill(new Path(short)), fill(new Path(long)))).toBe(0);
  });

  test.each([
    ['L1 1', 0],
    ['M1 1L2', 6],
    ['M1 1X2 2', 4],
    ['M1 1A1 1 0 2 0 5 5', 11],
    ['M1 1L2 2,', 9],
    ['M1 1Z 3', 6],
    ['M1 1e999', 3],
    ['M,1 1', 1],
    ['M1 1LNaN 2', 5],
  ])('gives the offset of the fault in %s', (data, offset) => {
    expect(() => new Path(data)).toThrow(new RegExp(`offset ${offset}:`));
  });
});

describe('Path2D methods', () => {
  test.each([
    ['arc', new Path().arc(50, 50, 30, 0, 2 * PI), 900 * PI],
    ['a counterclockwise arc', new Path().moveTo(50, 50).arc(50, 50, 30, 0, PI / 2, true), 675 * PI],
    ['a whole turn against the direction', new Path().arc(50, 50, 30, 0, 2 * PI, true), 900 * PI],
    ['ellipse', new Path().ellipse(50, 50, 40, 10, 1, 3, 3 + 2 * PI), 400 * PI],
    ['arcTo', new Path().moveTo(10, 10).arcTo(90, 10, 90, 90, 40).lineTo(90, 90).lineTo(10, 90), 4800 + 400 * PI],
    [
      'arcTo the other way',
      new Path().moveTo(10, 10).arcTo(10, 90, 90, 90, 40).lineTo(90, 90).lineTo(90, 10),
      4800 + 400 * PI,
    ],
    ['roundRect', new Path().roundRect(10, 10, 80, 60, [20, { x: 10, y: 20 }]), 4800 - 300 * (4 - PI)],
    ['a backwards roundRect with radii that do not fit', new Path().roundRect(90, 50, -80, -40, 500), 1600 + 400 * PI],
    ['quadraticCurveTo', new Path().moveTo(10, 90).quadraticCurveTo(50, -30, 90, 90), (2 / 3) * 80 * 60],
    ['bezierCurveTo', new Path().moveTo(10, 90).bezierCurveTo(10, 10, 90, 10, 90, 90), 0.6 * 80 * 80],
    ["SVG's large arc", new Path('M50 50H80A30 30 0 1 0 50 80Z'), 675 * PI],
    [
      'addPath',
      new Path().addPath(new Path().arc(0, 0, 1, 0, 7), { a: 30, b: 0, c: 5, d: 20, e: 50, f: 50 }),
      600 * PI,
    ],
  ])('%s encloses its area', (_, path, area) => expectArea(fill(path), area, 0.0005));

  test('a bad argument throws, and leaves the path as it was', () => {
    const path = new Path().rect(0, 0, 10, 10);
    expect(() => path.lineTo(Number.NaN, 0)).toThrow(/lineTo must be a finite number, got NaN/);
    expect(() => path.bezierCurveTo(1, 2, 3, 4, 5, Infinity)).toThrow(/finite/);
    expect(() => path.moveTo('1', 2)).toThrow(/finite/);
    expect(() => path.arc(0, 0, -1, 0, 1)).toThrow(/negative/);
    expect(() => path.roundRect(0, 0, 50, 50, [1, 2, 3, 4, 5])).toThrow(/1 to 4/);
    expect(() => path.addPath('M0 0')).toThrow(/Expected a Path/);
    expect(ink(fill(path))).toBe(100);
  });

  test('a copy is independent, and a path can be added to itself', () => {
    const path = new Path().rect(0, 0, 10, 10);
    const copy = new Path(path);
    path.addPath(path, [1, 0, 0, 1, 20, 0]).addPath(path);
    expect([ink(fill(copy)), ink(fill(path))]).toEqual([100, 200]);
  });
});

describe('flattening', () => {
  const flatten = (c, tolerance) => {
    const path = new Path().moveTo(c[0], c[1]).bezierCurveTo(...c.slice(2));
    const { coords, length } = flattenFill(path.builder.data, tolerance, undefined, new Contours());
    return Array.from({ length: length / 2 }, (_, i) => [coords[2 * i], coords[2 * i + 1]]);
  };

  test('stays within the tolerance, and gives the same points in both directions', () => {
    const random = seededRandom(2);
    for (let i = 0; i < 150; i++) {
      const size = 10 ** (3 * random());
      const curve = Array.from({ length: 8 }, () => size * random());
      const points = flatten(curve, 0.05);
      const exact = Array.from({ length: 1001 }, (_, step) => cubicAt(curve, step / 1000));
      expect(Math.max(...exact.map((point) => distanceToPolyline(points, ...point)))).toBeLessThanOrEqual(0.05);
      expect(Math.max(...points.map((point) => distanceToPolyline(exact, ...point)))).toBeLessThanOrEqual(0.05);
      expect(
        flatten(
          [6, 7, 4, 5, 2, 3, 0, 1].map((index) => curve[index]),
          0.05,
        ).reverse(),
      ).toEqual(points);
    }
  });

  test.each([0.7, 1, 2, 5])('a circle of radius %d keeps its weight', (radius) => {
    const k = 0.5522847498;
    const cubics = new Path(`M1 0C1 ${k} ${k} 1 0 1S-1 ${k} -1 0S${-k} -1 0 -1S1 ${-k} 1 0`);
    for (const unit of [new Path().arc(0, 0, 1, 0, 7), cubics]) {
      expectArea(fill(unit, { view: [radius, 0, 0, radius, 10.3, 10.6] }), PI * radius * radius);
    }
  });

  test.each([
    [1e2, 0.05],
    [1e4, 0.05],
    [1e6, 0.05],
    [1e3, 0.002],
  ])('a circle zoomed %d times is within %d px', (scale, tolerance) => {
    // Far up a circle this large, each pixel column holds as much ink as the arc is high there.
    const radius = 7 * scale;
    const [cx, cy] = [50 - radius * Math.sin(0.1), 50 + radius * Math.cos(0.1)];
    const pixels = fill(new Path().arc(0, 0, 7, 0, 7), { view: [scale, 0, 0, scale, cx, cy], tolerance });
    for (let x = 0; x < 100; x++) {
      const column = Array.from({ length: 100 }, (_, y) => alphaAt(pixels, x, y) / 255).reduce((a, b) => a + b);
      expect(Math.abs(100 - column - (cy - Math.sqrt(radius ** 2 - (x + 0.5 - cx) ** 2)))).toBeLessThan(
        tolerance + 1 / 255,
      );
    }
  });
});
