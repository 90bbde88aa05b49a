import { Path, Scene } from 'pochoir';
import { parseSvg } from 'pochoir/svg';
import { describe, expect, test } from 'vitest';
import { backends } from './support/gpu.js';
import { expectColor, ink, maxDifference, pixelAt, rect, sceneWith, seededRandom } from './support/pixels.js';

const at = (x, y, scale = 1) => [scale, 0, 0, scale, x, y];
const ids = (nodes) => nodes.map(({ id }) => id).join('');
const near = (box) => Object.fromEntries(Object.entries(box).map(([name, value]) => [name, expect.closeTo(value, 2)]));

test('add reorders, moves between groups, and brings back', () => {
  const scene = new Scene();
  const [a, b, c] = [...'abc'].map((id) => scene.fill(rect(0, 0, 1, 1), 'red', { id, data: { id } }));
  const group = scene.group({ id: 'g' });
  scene.add(a);
  scene.add(c, { before: b });
  expect(ids(scene.children)).toBe('cbga');
  b.remove();
  expect(group.add(b).parent).toBe(group);
  expect([scene.find('b'), scene.find('b').data, scene.find('z')]).toEqual([b, { id: 'b' }, undefined]);
  for (const [misuse, message] of [
    [() => group.add(scene), /cannot be added to itself/],
    [() => group.add(group), /cannot be added to itself/],
    [() => scene.add(a, { before: b }), /must be a member/],
    [() => scene.add({}), /Expected a shape/],
  ])
    expect(misuse).toThrow(message);
  expect([ids(scene.children), ids(group.children)]).toEqual(['cga', 'b']);
});

test('the order is that of a plain list through thousands of moves', () => {
  const random = seededRandom(1);
  const scene = new Scene();
  const list = Array.from({ length: 700 }, (_, i) => scene.fill(rect(0, 0, 1, 1), 'red', { id: `${i} ` }));
  for (let i = 0; i < 4000; i++) {
    const [node] = list.splice(Math.floor(random() * list.length), 1);
    const place = Math.floor(random() ** 3 * (list.length + 1));
    scene.add(node, { before: list[place] });
    list.splice(place, 0, node);
  }
  expect([ids(scene.children), ids(scene.hitTestAll(0.5, 0.5).reverse())]).toEqual([ids(list), ids(list)]);
});

test('add keeps to the limit on nesting', () => {
  const deep = (levels) =>
    Array.from({ length: levels }).reduce((chain) => [...chain, chain.at(-1).group()], [new Scene()]);
  expect(() => deep(200).at(-1).add(deep(56)[0])).toThrow(/at most 256 deep/);
  expect(deep(200).at(-1).add(deep(55)[0]).parent).toBeDefined();
});

test('style reads back, and a path can be emptied', () => {
  const scene = new Scene();
  expect(scene.fill(rect(0, 0, 1, 1), 'red', { rule: 'evenodd' }).style).toEqual({
    kind: 'fill',
    rule: 'evenodd',
    overlap: 'exact',
    antialias: true,
  });
  const line = scene.stroke(new Path('M0 5H9'), 'red', { width: 2, dash: [1] });
  expect(line.style).toMatchObject({ kind: 'stroke', width: 2, dash: [1, 1], cap: 'butt' });
  line.path.beginPath().moveTo(0, 20).lineTo(9, 20);
  expect([scene.hitTest(0.5, 5), scene.hitTest(0.5, 20)]).toEqual([undefined, line]);
});

test('bounds are tight, in the scene’s coordinates', () => {
  const scene = new Scene();
  const group = scene.group({ transform: [Math.SQRT2, Math.SQRT2, -Math.SQRT2, Math.SQRT2, 100, 50] });
  const ring = group.stroke(new Path().arc(0, 0, 10, 0, 7), 'red', { width: 2 });
  expect(ring.bounds()).toEqual(near({ xMin: 78, yMin: 28, xMax: 122, yMax: 72 }));
  expect(scene.fill(new Path('M0 0C0 -40 10 -40 10 0'), 'red').bounds()).toEqual(
    near({ xMin: 0, yMin: -30, xMax: 10, yMax: 0 }),
  );
  expect(scene.bounds()).toEqual(near({ xMin: 0, yMin: -30, xMax: 122, yMax: 72 }));
  const pin = scene.fill(rect(0, 0, 8, 8), 'red', { fixedSize: true, transform: at(5, 5) });
  expect(pin.bounds({ view: at(0, 0, 4) })).toEqual(near({ xMin: 5, yMin: 5, xMax: 7, yMax: 7 }));
  expect([scene.group().bounds(), scene.fill(new Path(), 'red').bounds()]).toEqual([undefined, undefined]);
});

describe('picking', () => {
  test('every edge of a rectangle is part of it', () => {
    const scene = sceneWith((s) => s.fill(rect(10, 10, 20, 20), 'red'));
    for (const [x, y] of [
      [10, 20],
      [30, 20],
      [20, 10],
      [20, 30],
      [30, 30],
    ])
      expect(scene.hitTest(x, y)).toBeDefined();
    expect(scene.hitTest(30.001, 20)).toBeUndefined();
  });

  test('tolerance is a distance in pixels, and pickable leaves out a subtree', () => {
    const scene = new Scene();
    const under = scene.fill(rect(0, 0, 1, 1), 'red', { id: 'a' });
    const over = scene.group().fill(rect(0, 0, 1, 1), 'red', { id: 'b' });
    const view = at(0, 0, 10);
    expect([4.9, 5.1].map((tolerance) => ids(scene.hitTestAll(13, 14, { view, tolerance })))).toEqual(['', 'ba']);
    over.parent.pickable = false;
    expect(scene.hitTest(5, 5, { view })).toBe(under);
  });

  test('a rectangle finds ink, and not boxes or what is clipped away', () => {
    const scene = new Scene();
    scene.stroke(new Path().arc(50, 50, 40, 0, 7), 'red', { id: 'r' });
    scene.group({ clip: rect(0, 0, 45, 100) }).fill(rect(47, 47, 5, 5), 'red', { id: 'c' });
    scene.fill(rect(55, 55, 1, 1), 'red', { id: 'd' });
    expect(ids(scene.query({ xMin: 40, yMin: 40, xMax: 60, yMax: 60 }))).toBe('d');
    expect(ids(scene.query({ xMin: 95, yMin: 60, xMax: 40, yMax: 40 }))).toBe('dr');
  });

  test('among clustered squares of every size it finds just those under a point, as thousands move and leave', () => {
    const random = seededRandom(9);
    const place = () => at(1000 * random() ** 4, 1000 * random() ** 4, 0.01 * 1e4 ** (random() ** 3));
    const scene = new Scene();
    const square = rect(0, 0, 1, 1);
    const shapes = Array.from({ length: 5000 }, () => scene.fill(square, 'red', { transform: place() }));
    scene.fill(square, 'red', { transform: at(1e9, 1e9) });
    const other = new Scene();
    for (let round = 0; round < 60; round++) {
      for (let i = 0; i < 50; i++) shapes[Math.floor(5000 * random())].transform = place();
      (round % 2 ? scene : other).add(shapes[round >> 2]);
      const [scale, , , , left, top] = shapes[round >> 2].transform;
      const [x, y] = [left + scale / 2, top + scale / 2];
      const holds = ({ transform: [side, , , , e, f] }) => x > e && x < e + side && y > f && y < f + side;
      const indices = (nodes) => nodes.map((node) => shapes.indexOf(node));
      expect(indices(scene.hitTestAll(x, y))).toEqual(indices(scene.children.filter(holds).reverse()));
    }
  });

  test('among many dots it agrees with their distances, through edits, as shapes and as instances', () => {
    const random = seededRandom(2);
    const positions = Float64Array.from({ length: 12_000 }, () => 500 * random());
    const dot = new Path().arc(0, 0, 3, 0, 7);
    const scene = new Scene();
    const shapes = Array.from({ length: 6000 }, (_, i) =>
      scene.fill(dot, 'red', { transform: at(positions[2 * i], positions[2 * i + 1]) }),
    );
    const dots = new Scene().instances(dot, 'red', { positions });
    for (let round = 0; round < 200; round++) {
      const [x, y, moved] = [500 * random(), 500 * random(), Math.floor(6000 * random())];
      if (round % 3 === 0) {
        positions.set([x + 1, y], 2 * moved);
        shapes[moved].transform = at(x + 1, y);
        dots.update();
      }
      const gaps = shapes.map((_, i) => Math.hypot(positions[2 * i] - x, positions[2 * i + 1] - y) - 4);
      if (gaps.some((gap) => Math.abs(gap) < 0.02)) continue;
      const index = gaps.findLastIndex((gap) => gap < 0);
      expect(scene.hitTest(x, y, { tolerance: 1 })).toBe(shapes[index]);
      expect(dots.indexAt(x, y, { tolerance: 1 }) ?? -1).toBe(index);
    }
  });
});

describe.each(backends)('%s', (_, draw) => {
  const SIZE = { width: 40, height: 40 };

  test('an imported file can be placed, found by id and cloned', async () => {
    const scene = new Scene();
    const icon = scene.add(parseSvg('<svg><g id="g"><rect id="r" width="4" height="4" fill="red"/></g></svg>').scene);
    const copy = scene.add(icon.clone());
    copy.transform = at(10, 0);
    copy.find('r').paint = 'blue';
    expect([copy.find('r').path === icon.find('r').path, icon.find('g').find('r').id]).toEqual([true, 'r']);
    const pixels = await draw(scene, SIZE);
    expect([pixelAt(pixels, 1, 1), pixelAt(pixels, 11, 1)]).toEqual([
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
  });

  test.each([false, true])('instances are the shapes that they stand for, with fixedSize %s', async (fixedSize) => {
    const random = seededRandom(3);
    const [positions, scales] = [400, 200].map((length, i) =>
      Float32Array.from({ length }, () => (i ? 2 : 20) * random()),
    );
    const colors = Uint8Array.from({ length: 800 }, () => 256 * random());
    const path = new Path('M0 0H2L0 3Z');
    const shapes = sceneWith((s) => {
      for (let i = 0; i < 200; i++)
        s.fill(path, `#${Buffer.from(colors.subarray(4 * i, 4 * i + 4)).toString('hex')}`, {
          fixedSize,
          transform: at(positions[2 * i], positions[2 * i + 1], scales[i]),
        });
    });
    const instances = sceneWith((s) => s.instances(path, 'black', { positions, colors, scales, fixedSize }));
    const options = { ...SIZE, view: [1.8, 0.3, -0.3, 1.8, 5, 0] };
    expect(maxDifference(await draw(instances, options), await draw(shapes, options))).toBeLessThanOrEqual(1);
    expect(instances.bounds(options)).toEqual(near(shapes.bounds(options)));
  });

  test.each([false, true])('instances follow each of their arrays, with fixedSize %s', async (fixedSize) => {
    const random = seededRandom(4);
    const arrays = { positions: new Float32Array(60), colors: new Uint8Array(120), scales: new Float32Array(30) };
    const ranges = { positions: 30, colors: 256, scales: 2 };
    const build = () => sceneWith((s) => s.instances(new Path('M1 1Q6 2 2 5Z'), 'red', { ...arrays, fixedSize }));
    const scene = build();
    for (const name of ['scales', 'colors', 'positions', 'positions', 'scales', 'positions', 'colors']) {
      arrays[name].set(arrays[name].map(() => ranges[name] * random()));
      scene.children[0].update();
      expect(maxDifference(await draw(scene, SIZE), await draw(build(), SIZE)), name).toBe(0);
    }
  });

  test('a bad update leaves the instances as they were', async () => {
    const positions = Float32Array.of(0, 0, 5, 5);
    const scene = sceneWith((s) => s.instances(rect(0, 0, 2, 2), 'red', { positions }));
    positions[2] = Number.NaN;
    expect(() => scene.children[0].update()).toThrow(/positions\[2\] must be a finite number/);
    expect(() => scene.instances(rect(0, 0, 1, 1), 'red', { positions: [0, 0], colors: [1] })).toThrow(
      /colors must hold 4 numbers/,
    );
    const pixels = await draw(scene, SIZE);
    expect(ink(pixels)).toBe(8);
    expectColor(pixelAt(pixels, 6, 6), [255, 0, 0, 255]);
  });
});
