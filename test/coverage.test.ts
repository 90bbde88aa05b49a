import { Path, Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { describe, expect, test } from 'vitest';
import { backends } from './support/gpu.js';
import { exactAreas } from './support/oracle.js';
import { alphaError, box, ink, pathOf, rect, sceneWith, seededRandom, transformed } from './support/pixels.js';

/** Points in order of angle about a centre inside them make a simple polygon. */
function starShaped(random, cx, cy, radius, corners, snap = (value) => value) {
  return Array.from({ length: corners }, (_, i) => {
    const angle = (2 * Math.PI * (i + 0.8 * random())) / corners;
    const reach = radius * (0.3 + 0.7 * random());
    return [snap(cx + reach * Math.cos(angle)), snap(cy + reach * Math.sin(angle))];
  });
}

const corners = (random) => 4 + Math.floor(20 * random());

const KINDS = {
  anywhere: (random) => starShaped(random, 50 * random(), 40 * random(), 40 * random(), corners(random)),
  'with edges on pixel borders and through corners': (random) => starShaped(random, 24, 20, 30, 5, Math.round),
  'with edges on tile borders': (random) =>
    box(...[-1, -1, 1, 1].map((least) => 8 * (least + Math.floor(4 * random())))),
  'with edges through tile corners': (random) =>
    [0, 1, 2].map(() => [8 * Math.floor(7 * random()), 8 * Math.floor(6 * random())]),
  'that are near-vertical slivers': (random) => {
    const x = 8 * Math.floor(5 * random()) + (random() - 0.5) * 1e-3;
    return [
      [x, -5],
      [x + random(), 20],
      [x + 10 ** (-7 * random()), 60],
    ];
  },
  'that are near-horizontal slivers': (random) => {
    const y = 8 * Math.floor(5 * random()) + (random() - 0.5) * 1e-3;
    return [
      [-5, y],
      [20, y + random()],
      [70, y + 10 ** (-7 * random())],
    ];
  },
  'inside one pixel': (random) => starShaped(random, 7.5, 8.5, 0.5, corners(random)),
  'with vertices a million pixels outside': (random) => {
    const [angle, x, y] = [2 * Math.PI * random(), 30 * random(), 30 * random()];
    const far = (turn) => [x + 1e6 * Math.cos(angle + turn), y + 1e6 * Math.sin(angle + turn)];
    return random() < 0.5 ? [far(0), far(1.5), far(Math.PI)] : [[x, y], far(0), far(3 * random())];
  },
};

const cells = ['cells', async (scene, options) => renderToPixels(scene, { ...options, rasterizer: 'cells' }), 2];

describe.each([...backends.map((backend) => [...backend, 1]), cells])('%s', (_, draw, tolerance) => {
  test.each(Object.keys(KINDS))('gives the true area of simple polygons %s', async (kind) => {
    const random = seededRandom(kind.length);
    for (let i = 0; i < 40; i++) {
      const [width, height] = i % 2 ? [48, 40] : [9 + Math.floor(44 * random()), 9 + Math.floor(36 * random())];
      const polygon = KINDS[kind](random);
      if (i % 3 === 0) polygon.reverse();
      const options = { overlap: i % 4 < 2 ? 'exact' : 'fast', rule: i % 5 ? 'nonzero' : 'evenodd' };
      // Every other contour is left open.
      const pixels = await draw(
        sceneWith((scene) => scene.fill(pathOf([polygon], i % 2 === 0), 'black', options)),
        { width, height },
      );
      expect(alphaError(pixels, exactAreas([polygon], width, height)), JSON.stringify(polygon)).toBeLessThanOrEqual(
        tolerance,
      );
    }
  });

  test.each([
    ['turned', [0.8, 0.6, -0.6, 0.8, 20.3, -9.1]],
    ['mirrored', [-1.3, 0, 0, 1.3, 90, -4]],
    ['sheared', [1, 0.2, 0.5, 0.7, -3, 2]],
  ])('gives the true area of many shapes under a %s view', async (_, view) => {
    const random = seededRandom(9);
    const polygons = Array.from({ length: 100 }, (_, i) =>
      starShaped(random, 9 * (i % 10), 9 * Math.floor(i / 10), 3.2, 5),
    );
    const scene = new Scene();
    for (const polygon of polygons) scene.fill(pathOf([polygon]), 'black');
    const pixels = await draw(scene, { width: 83, height: 77, view });
    expect(alphaError(pixels, exactAreas(transformed(polygons, view), 83, 77))).toBeLessThanOrEqual(tolerance);
  });

  test('gives the true area of a long diagonal, which is drawn in strips', async () => {
    const polygon = [
      [-20, 3.3],
      [1100, 180.2],
      [1100, 183.9],
      [-20, 4.1],
    ];
    const pixels = await draw(
      sceneWith((scene) => scene.fill(pathOf([polygon]), 'black')),
      { width: 1030, height: 170 },
    );
    expect(alphaError(pixels, exactAreas([polygon], 1030, 170))).toBeLessThanOrEqual(tolerance);
  });

  test('draws nothing for empty, flat and singular things', async () => {
    expect(ink(await draw(new Scene(), { width: 1, height: 1 }))).toBe(0);
    const scene = new Scene();
    for (let i = 0; i < 9; i++) {
      scene.fill(new Path('M1 1'), 'red');
      scene.fill(new Path('M1 1L9 9L5 5Z'), 'red');
      scene.fill(rect(2, 2, 0, 5), 'red');
      scene.fill(rect(0, 0, 9, 9), 'red', { transform: [1, 1, 2, 2, 0, 0] });
    }
    scene.fill(new Path(), 'red');
    scene.stroke(new Path(), 'red');
    expect(ink(await draw(scene, { width: 12, height: 12 }))).toBe(0);
    scene.fill(rect(0, 0, 9, 9), 'red');
    expect(ink(await draw(scene, { width: 12, height: 12, view: [0, 0, 0, 0, 0, 0] }))).toBe(0);
  });

  test('paints whole pixels without antialiasing', async () => {
    const scene = sceneWith((s) => s.fill(rect(0.6, 0, 2.1, 1), 'black', { antialias: false }));
    expect(alphaError(await draw(scene, { width: 4, height: 1 }), [0, 1, 1, 0])).toBe(0);
  });
});
