import { Path, Scene } from 'pochoir';
import { loadFont, Text } from 'pochoir/text';
import { describe, expect, test } from 'vitest';
import { fontBytes } from './support/fonts.js';
import { backends, createTarget, onCpu, renderer } from './support/gpu.js';
import { ink, maxDifference, rect, sceneWith, seededRandom } from './support/pixels.js';

const font = await loadFont(fontBytes('sans'));
const SIZE = { width: 200, height: 120 };
const STYLE = { font, size: 12, align: 'center', halo: { paint: 'white', width: 2 } };
const zoom = (scale, x = 0, y = 0) => [scale, 0, 0, scale, x, y];
const named = (along, options) =>
  sceneWith((s) => s.add(new Text('Main Street', { ...STYLE, along, fixedGlyphs: true, ...options })));

describe.each(backends.slice(0, 3))('%s', (_, draw) => {
  test('fixed glyphs are text that is laid out anew along the path as the view shows it', async () => {
    const road = new Path('M5 30Q40 5 75 35');
    const scene = named(road);
    for (const view of [zoom(1.3, 20, 20), zoom(2.4, 4, 9), [2, 0.4, -0.4, 2, 30, 0]]) {
      const expected = named(new Path().addPath(road, view), { fixedGlyphs: false });
      const pixels = await draw(scene, { ...SIZE, view, tolerance: 0.01 });
      expect(ink(pixels)).toBeGreaterThan(300);
      expect(maxDifference(pixels, await onCpu(expected, { ...SIZE, tolerance: 0.01 }))).toBeLessThanOrEqual(12);
    }
  });

  test('they stay upright, follow edits to their path, and hide where they do not fit or bend too much', async () => {
    const road = new Path('M190 60H10');
    const scene = named(road);
    expect(
      maxDifference(await draw(scene, SIZE), await onCpu(named(new Path('M10 60H190')), SIZE)),
    ).toBeLessThanOrEqual(2);
    expect(ink(await draw(scene, { ...SIZE, view: zoom(0.3) }))).toBe(0);
    road.beginPath().moveTo(40, 20).lineTo(100, 20).lineTo(100, 80);
    expect([ink(await draw(scene, SIZE)), scene.hitTest(90, 17)]).toEqual([0, undefined]);
    road.beginPath().moveTo(10, 30).lineTo(190, 30);
    expect(
      maxDifference(await draw(scene, SIZE), await onCpu(named(new Path('M10 30H190')), SIZE)),
    ).toBeLessThanOrEqual(2);
    expect(scene.hitTest(100, 26)).toBe(scene.children[0]);
  });

  test('of two markers that collide, in any subgroups, the one of higher priority is drawn and picked', async () => {
    const scene = new Scene({ declutter: true });
    const [small, large] = [10, 14].map((side, i) =>
      scene.group().fill(rect(0, 0, side, side), 'red', { fixedSize: true, transform: zoom(1, 20 + 8 * i, 20) }),
    );
    expect([ink(await draw(scene, SIZE)), scene.hitTestAll(29, 25)]).toEqual([100, [small]]);
    large.priority = 1;
    expect([ink(await draw(scene, SIZE)), scene.hitTestAll(29, 25)]).toEqual([196, [large]]);
    expect(ink(await draw(scene, { ...SIZE, view: zoom(2) }))).toBe(296);
    large.remove();
    expect(ink(await draw(scene, SIZE))).toBe(100);
  });
});

function crowd(side) {
  const random = seededRandom(1);
  const scene = new Scene({ declutter: true });
  for (let i = 0; i < 400; i++)
    scene.add(
      new Text(`Town ${i}`, {
        font,
        size: 11,
        fixedSize: true,
        priority: random(),
        transform: zoom(1, side * random(), side * random()),
      }),
    );
  return scene;
}

const EVERYWHERE = { xMin: -1e5, yMin: -1e5, xMax: 1e5, yMax: 1e5 };

test('through a zoom no two labels overlap, few come and go, and a pan changes none', () => {
  const scene = crowd(400);
  const changes = new Map();
  let before = scene.query(EVERYWHERE);
  for (let scale = 1; scale < 2; scale *= 1.02) {
    const view = zoom(scale);
    const shown = scene.query(EVERYWHERE, { view });
    expect(scene.query(EVERYWHERE, { view: zoom(scale, 33.3, -71) })).toEqual(shown);
    const boxes = shown.map((label) => label.bounds({ view }));
    const meet = (a, b) => a !== b && a.xMin < b.xMax && a.yMin < b.yMax && b.xMin < a.xMax && b.yMin < a.yMax;
    expect(boxes.some((a) => boxes.some((b) => meet(a, b)))).toBe(false);
    for (const label of scene.children)
      if (shown.includes(label) !== before.includes(label)) changes.set(label, (changes.get(label) ?? 0) + 1);
    before = shown;
  }
  expect(before.length).toBeGreaterThan(200);
  expect([...changes.values()].filter((count) => count > 1).length).toBeLessThan(40);
});

test('a pan of decluttered labels redraws little', () => {
  const scene = crowd(512);
  const target = createTarget(512, 512);
  for (const view of [zoom(1), zoom(1), zoom(1, 7, 5)]) renderer.render(scene, target, { view });
  expect(renderer.stats.redrawnTiles / renderer.stats.pictureTiles).toBeLessThan(0.06);
});
