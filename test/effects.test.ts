import { Path, Scene } from 'pochoir';
import { loadFont, Text } from 'pochoir/text';
import { describe, expect, test } from 'vitest';
import { fontBytes } from './support/fonts.js';
import { backends, onGpu, renderer } from './support/gpu.js';
import { alphaAt, expectArea, expectColor, ink, maxDifference, pixelAt, rect, sceneWith } from './support/pixels.js';

const SIZE = { width: 100, height: 100 };
const font = await loadFont(fontBytes('sans'));
const disc = (radius) => new Path().arc(50.3, 49.6, radius, 0, 2 * Math.PI).closePath();

/** The share of a Gaussian about `at` that lies between two places, by the midpoint rule. */
function blurred(from, to, at, deviation) {
  let sum = 0;
  for (let x = from + 0.005; x < to; x += 0.01) sum += Math.exp(-0.5 * ((x - at) / deviation) ** 2);
  return (0.01 * sum) / (deviation * Math.sqrt(2 * Math.PI));
}

describe.each(backends.slice(0, 3))('%s', (_, draw) => {
  const drawn = (build, options) => draw(sceneWith(build), { ...SIZE, ...options });

  test('the shadow of a box is the Gaussian of the box, moved and spread', async () => {
    const shadows = [{ x: 10, y: 20, blur: 8, spread: 5 }];
    const pixels = await drawn((s) => s.fill(rect(20, 10, 40, 30), 'red', { shadows }));
    for (const [x, y] of [
      [50, 50],
      [50, 63],
      [50, 70],
      [75, 45],
      [78, 66],
      [24, 60],
    ]) {
      const expected = 255 * blurred(25, 75, x + 0.5, 4) * blurred(25, 65, y + 0.5, 4);
      expectColor(pixelAt(pixels, x, y).slice(3), [expected], 3);
    }
    expectColor(pixelAt(pixels, 50, 35), [255, 0, 0, 255]);
  });

  test('an inset shadow falls over the paint, and only inside', async () => {
    const shadows = [{ x: 6, blur: 4, spread: 2, inset: true }];
    const pixels = await drawn((s) => s.fill(rect(20, 20, 60, 60), 'white', { shadows }));
    for (const x of [21, 26, 28, 31, 50])
      expectColor(pixelAt(pixels, x, 50), [...Array(3).fill(255 * blurred(28, 84, x + 0.5, 2)), 255], 4);
    expectArea(pixels, 3600);
  });

  test('the first shadow is on top, and none shows through what casts it', async () => {
    const shadows = [
      { x: 10, color: 'lime' },
      { x: 20, color: 'blue' },
    ];
    const pixels = await drawn((s) => s.fill(rect(10, 10, 40, 40), '#f008', { shadows }));
    expect([45, 55, 65].map((x) => pixelAt(pixels, x, 30))).toEqual([
      [255, 0, 0, 136],
      [0, 255, 0, 255],
      [0, 0, 255, 255],
    ]);
  });

  test.each([
    ['a disc', (s, options) => s.fill(disc(20), 'red', options), Math.PI * 25 ** 2],
    ['a ring', (s, options) => s.stroke(disc(20), 'red', { width: 4, ...options }), 2 * Math.PI * 20 * 14],
    ['a triangle', (s, options) => s.fill(new Path('M20 20h40l-40 30z'), 'red', options), 600 + 5 * 120 + 25 * Math.PI],
    [
      'a group',
      (s, options) => [20, 60].reduce((g, x) => g.fill(rect(x, 20, 10, 10), 'red').parent, s.group(options)),
      800,
    ],
  ])('spread grows %s', async (_, add, area) => {
    expectArea(await drawn((s) => add(s, { shadows: [{ spread: 5 }] })), area, 0.01);
  });

  test("a label's shadow is its glyphs, moved", async () => {
    const label = (x, options) => new Text('Ag', { font, size: 30, transform: [1, 0, 0, 1, x, 50], ...options });
    const expected = await drawn((s) => [s.add(label(5)), s.add(label(52, { paint: 'blue' }))]);
    const pixels = await drawn((s) => s.add(label(5, { shadows: [{ x: 47, color: 'blue' }] })));
    expect(maxDifference(pixels, expected)).toBeLessThanOrEqual(2);
  });

  test.each([
    ['inside', 30, 24],
    ['outside', 36, 30],
    ['center', 33, 27],
  ])('a stroke that is aligned %s lies between two radii, whichever way the path runs', async (align, outer, inner) => {
    for (const path of [disc(30), new Path().arc(50, 50, 30, 0, -2 * Math.PI, true).closePath()])
      expectArea(await drawn((s) => s.stroke(path, 'red', { width: 6, align })), Math.PI * (outer ** 2 - inner ** 2));
  });

  test('an aligned stroke leaves no fringe of its fill, and no gap beside it', async () => {
    // Any number of other shapes may come first. These would part the two where a group's members are kept in leaves.
    const pair = (align) =>
      drawn((s) => {
        for (let i = 0; i < 127; i++) s.fill(rect(0, 0, 1, 1), 'blue');
        s.fill(disc(35), 'lime');
        s.stroke(disc(35), 'red', { width: 6, align });
      });
    const [inside, outside] = [await pair('inside'), await pair('outside')];
    for (let y = 0; y < 100; y++) {
      for (let x = 0; x < 100; x++) {
        if (Math.abs(Math.hypot(x + 0.5 - 50.3, y + 0.5 - 49.6) - 35) > 1) continue;
        expect((pixelAt(inside, x, y)[1] * alphaAt(inside, x, y)) / 255).toBeLessThanOrEqual(2);
        expect(alphaAt(outside, x, y)).toBeGreaterThanOrEqual(253);
      }
    }
  });

  test('a backdrop filter acts on what is beneath, within the clip, and under the members', async () => {
    const pixels = await drawn((s) => {
      s.fill(rect(0, 0, 100, 100), 'white');
      s.fill(rect(0, 0, 50, 100), 'black');
      s.group({ clip: rect(20, 20, 60, 60), backdropFilter: 'blur(4px)' }).fill(rect(0, 70, 100, 5), 'red');
      s.fill(rect(0, 25, 100, 5), 'blue');
    });
    for (const x of [25, 44, 50, 54, 75])
      expectColor(pixelAt(pixels, x, 50), [...Array(3).fill(255 * blurred(50, 120, x + 0.5, 4)), 255], 4);
    expect([10, 27, 72].map((y) => pixelAt(pixels, 49, y))).toEqual([
      [0, 0, 0, 255],
      [0, 0, 255, 255],
      [255, 0, 0, 255],
    ]);
  });

  test('with no clip, a backdrop filter acts under the members, and a second one sees the first', async () => {
    const pixels = await drawn((s) => {
      s.fill(rect(0, 0, 100, 100), 'red');
      for (const x of [10, 40]) s.group({ backdropFilter: 'invert(1)' }).fill(rect(x, 0, 50, 100), 'transparent');
    });
    const [red, cyan] = [
      [255, 0, 0, 255],
      [0, 255, 255, 255],
    ];
    expect([5, 20, 50, 80, 95].map((x) => pixelAt(pixels, x, 50))).toEqual([red, cyan, red, cyan, red]);
  });

  test('a shape blends, and reaches out of a clip only if that does not isolate', async () => {
    const pixels = await drawn((s) => {
      s.fill(rect(0, 0, 100, 100), '#ff8000');
      const add = (group, y) => group.fill(rect(0, y, 100, 20), '#80ff80', { blend: 'multiply' });
      add(s, 0);
      add(s.group({ clip: rect(20, 0, 60, 100) }), 30);
      add(s.group({ clip: { path: rect(20.5, 0, 60, 100), isolate: false } }), 60);
    });
    expectColor(pixelAt(pixels, 50, 10), [128, 128, 0, 255]);
    expectColor(pixelAt(pixels, 50, 40), [128, 255, 128, 255]);
    for (const [x, red] of [
      [10, 255],
      [20, 191.5],
      [50, 128],
    ])
      expectColor(pixelAt(pixels, x, 70), [red, 128, 0, 255]);
  });
});

test('shadows of rounded boxes take no filter pass', async () => {
  const dispatchesWith = async (shadows) => {
    await onGpu(
      sceneWith((s) => s.fill(new Path().roundRect(20, 20, 50, 40, 6), 'red', { shadows })),
      SIZE,
    );
    return renderer.stats.dispatches;
  };
  expect(await dispatchesWith([{ y: 4, blur: 9, spread: 2 }, { blur: 3 }])).toBe(await dispatchesWith([]));
});

test('bounds count shadows and filters only when asked to, and picking never does', () => {
  const scene = new Scene();
  const group = scene.group({ filter: 'blur(2px)' });
  const shape = group.fill(rect(0, 0, 10, 10), 'red', {
    shadows: [
      { x: 20, blur: 2, spread: 1 },
      { x: 99, inset: true },
    ],
  });
  expect(scene.bounds()).toEqual({ xMin: 0, yMin: 0, xMax: 10, yMax: 10 });
  expect(shape.bounds({ effects: true })).toEqual({ xMin: 0, yMin: -4, xMax: 34, yMax: 14 });
  expect(group.bounds({ effects: true })).toEqual({ xMin: -6, yMin: -10, xMax: 40, yMax: 20 });
  expect([scene.hitTest(5, 5), scene.hitTest(25, 5)]).toEqual([shape, undefined]);
});

test('an aligned stroke is picked and bounded on its own side', () => {
  const scene = new Scene();
  const rim = scene.stroke(rect(10, 10, 20, 20), 'red', { width: 4, align: 'outside' });
  expect([rim.bounds(), scene.hitTest(7, 20), scene.hitTest(11, 20)]).toEqual([
    { xMin: 6, yMin: 6, xMax: 34, yMax: 34 },
    rim,
    undefined,
  ]);
  rim.restyle({ align: 'inside' });
  expect([rim.bounds(), scene.hitTest(9, 20), scene.hitTest(13, 20)]).toEqual([
    { xMin: 10, yMin: 10, xMax: 30, yMax: 30 },
    undefined,
    rim,
  ]);
});

test.each([
  ['shadows', 'black', /shadows must be a list/],
  ['shadows', [{ blur: -1 }], /blur/],
  ['shadows', [{ color: 'reddish' }], /reddish/],
  ['backdropFilter', 'smudge(2px)', /smudge/],
  ['priority', Number.NaN, /priority/],
])('a bad value of %s throws, and changes nothing', async (name, value, message) => {
  const scene = new Scene({ shadows: [{ x: 10 }] });
  scene.fill(rect(0, 0, 10, 10), 'red');
  const before = scene[name];
  expect(() => Object.assign(scene, { [name]: value })).toThrow(message);
  expect([scene[name], ink(await onGpu(scene, SIZE))]).toEqual([before, 200]);
});
