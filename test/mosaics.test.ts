import { createRenderer, linearGradient, Path, Scene } from 'pochoir';
import { describe, expect, test } from 'vitest';
import { addTo, idealPicture } from './support/cell-oracle.js';
import { createTarget, device, readTexture, renderer } from './support/gpu.js';
import { expectColor, maxByteDifference, pathOf, pixelAt, rect, seededRandom } from './support/pixels.js';

const SIDE = 32;
const CLEAR = { background: 'transparent' };
const small = createTarget(SIDE, SIDE);
const encodingRenderer = await createRenderer({ device, encodesAll: true });

const corners = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

function painted(contours, random) {
  return contours.map((contour) => {
    const alpha = random() < 0.6 ? 1 : 0.2 + 0.8 * random();
    return {
      contour: random() < 0.5 ? contour : contour.toReversed(),
      rule: random() < 0.5 ? 'evenodd' : 'nonzero',
      color: [random() * alpha, random() * alpha, random() * alpha, alpha],
    };
  });
}

/** Triangles that share their edges, on a shaken grid. */
function triangles(random, cells = 12, side = SIDE) {
  const at = (i) => 1 + ((side - 2) * (i + 0.4 * random() - 0.2)) / cells;
  const grid = Array.from({ length: cells + 1 }, (_, y) => Array.from({ length: cells + 1 }, (_, x) => [at(x), at(y)]));
  return Array.from({ length: cells * cells }, (_, i) => {
    const [x, y] = [i % cells, Math.floor(i / cells)];
    return [
      [grid[y][x], grid[y][x + 1], grid[y + 1][x + 1]],
      [grid[y][x], grid[y + 1][x + 1], grid[y + 1][x]],
    ];
  }).flat();
}

/** Rectangles whose corners lie on the sides of others, at quarters of a pixel. */
function treemap(random, box = [0.5, 0.25, 31, 31.5], depth = 7) {
  if (depth === 0) return [corners(...box)];
  const axis = Number(box[3] > box[2]);
  const cut = Math.round(4 * box[2 + axis] * (0.35 + 0.3 * random())) / 4;
  const rest = box.with(axis, box[axis] + cut).with(2 + axis, box[2 + axis] - cut);
  return [box.with(2 + axis, cut), rest].flatMap((half) => treemap(random, half, depth - 1));
}

/** The same, with a copy of one shape, one inside another, and a bow tie across a few. */
function flawed(contours, random) {
  const any = () => contours[Math.floor(random() * contours.length)];
  const outer = any();
  const mean = (axis) => outer.reduce((sum, point) => sum + point[axis], 0) / outer.length;
  const inner = outer.map(([x, y]) => [(x + mean(0)) / 2, (y + mean(1)) / 2]);
  const [a, b, c, d] = corners(...any()[0], 1.5, 1.25);
  for (const flaw of [any(), inner, [a, c, b, d]]) contours.splice(Math.floor(random() * contours.length), 0, flaw);
  return contours;
}

const mosaicOf = (contours, random) => ({ children: painted(contours, random) });
const seamless = (stack) => addTo(new Scene({ seamless: true }), stack);
function addsUp({ members }, by = renderer) {
  const mosaic = by.engine.scheduler.mosaics.get(members)?.mosaic;
  return mosaic?.shapeRevision === members.shapeRevision && mosaic.isFound;
}

async function frameOf(scene, options, target = small, by = renderer) {
  by.render(scene, target, { ...CLEAR, ...options });
  return readTexture(target);
}

async function expectIdeal(scene, stack, by) {
  const { data } = await frameOf(scene, {}, small, by);
  expect(maxByteDifference(data, idealPicture(stack, SIDE, SIDE))).toBeLessThanOrEqual(1);
}

describe.each([
  ['triangles', triangles],
  ['a treemap', treemap],
])('a mosaic of %s', (_, tile) => {
  test('is the area average, for no more dispatches than a plain scene', async () => {
    const random = seededRandom(1);
    const stack = mosaicOf(tile(random), random);
    await frameOf(addTo(new Scene(), stack));
    const plain = renderer.stats.dispatches;
    await expectIdeal(seamless(stack), stack);
    expect(renderer.stats.dispatches).toBe(plain);
  });

  test.each([2, 3, 4, 5, 6, 7])('is the area average where a few shapes overlap, seed %i', async (seed) => {
    const random = seededRandom(seed);
    const stack = mosaicOf(flawed(tile(random), random), random);
    const scene = seamless(stack);
    await expectIdeal(scene, stack);
    expect(addsUp(scene)).toBe(true);
    // The shapes that overlap and those that do not are then encoded alike.
    await expectIdeal(scene, stack, encodingRenderer);
  });

  test('goes over what is beneath it, and over another mosaic, as one picture', async () => {
    const random = seededRandom(8);
    const stacks = [1, 1, 0.7].map((opacity) => ({ ...mosaicOf(flawed(tile(random), random), random), opacity }));
    const scene = new Scene();
    scene.fill(rect(0, 0, SIDE, SIDE), 'yellow');
    const groups = stacks.map((stack) => addTo(scene.group({ seamless: true, opacity: stack.opacity }), stack));
    const expected = stacks
      .map((stack) => idealPicture(stack, SIDE, SIDE))
      .reduce(
        (under, top) => top.map((value, i) => value + under[i] * (1 - top[i | 3] / 255)),
        Array.from({ length: 4 * SIDE * SIDE }, (_, i) => (i % 4 === 2 ? 0 : 255)),
      );
    expect(maxByteDifference((await frameOf(scene)).data, expected)).toBeLessThanOrEqual(1);
    expect(groups.map((group) => addsUp(group))).toEqual([true, true, true]);
  });

  test('may lie in plain groups with transforms of their own', async () => {
    const random = seededRandom(9);
    const stack = mosaicOf(flawed(tile(random), random), random);
    const scene = new Scene({ seamless: true });
    const mirrored = (fill) => ({ ...fill, contour: fill.contour.map(([x, y]) => [(100 - x) / 3, y]) });
    addTo(scene.group({ transform: [-3, 0, 0, 1, 100, 0] }), { children: stack.children.slice(0, 80).map(mirrored) });
    addTo(scene.group(), { children: stack.children.slice(80, 90) });
    addTo(scene, { children: stack.children.slice(90) });
    await expectIdeal(scene, stack);
    expect(addsUp(scene)).toBe(true);
  });

  test('is cut exactly by a clip', async () => {
    const random = seededRandom(10);
    const clip = { contour: corners(3.5, 4.25, 20, 21), rule: 'nonzero' };
    const stack = { ...mosaicOf(tile(random), random), clip };
    const scene = seamless(stack);
    scene.clip = pathOf([clip.contour]);
    await expectIdeal(scene, stack);
  });
});

/** Eighty white bars side by side, which meet in the middles of pixels. */
function bars(paint = 'white') {
  const scene = new Scene({ seamless: true });
  for (let i = 0; i < 80; i++) scene.fill(rect(0.5 + (i % 10) * 3, Math.floor(i / 10) * 4, 3, 4), paint);
  return scene;
}

describe('a mosaic', () => {
  test('of gradients has no seam', async () => {
    const stops = [0, 1].map((offset) => [offset, offset ? '#0000ff80' : '#ff000080']);
    const scene = bars(linearGradient({ from: [0, 0], to: [SIDE, 0], stops }));
    expectColor(pixelAt(await frameOf(scene), 15, 9), [(128 * 16.5) / SIDE, 0, (128 * 15.5) / SIDE, 128]);
    expect(addsUp(scene)).toBe(true);
  });

  const under = (scene) => ({ before: scene.children[0] });
  test.each([
    ['adding', (scene) => scene.add(new Scene().fill(rect(0.5, 0, 3, 4), 'red'), under(scene))],
    ['moving', (_, red) => Object.assign(red, { transform: [1, 0, 0, 1, -100, 0] })],
    ['a new path', (_, red) => Object.assign(red, { path: rect(0.5, 0, 3, 4) })],
    ['an edit of the path', (_, red) => red.path.rect(0.5, 0, 3, 4)],
    ['moving a group', (_, red) => Object.assign(red.parent, { transform: [1, 0, 0, 1, -100, 0] })],
    ['showing', (_, _red, hidden) => Object.assign(hidden, { visible: true })],
    ['a new rule', (_, _red, _hidden, doubled) => doubled.restyle({ rule: 'nonzero' })],
  ])('notices an overlap that comes by %s', async (_, edit) => {
    const scene = bars();
    const group = scene.add(new Scene(), under(scene));
    const red = group.fill(rect(100.5, 0, 3, 4), 'red');
    const hidden = group.fill(rect(0.5, 0, 3, 4), 'red', { visible: false });
    const doubled = group.fill(rect(0.5, 0, 3, 4).rect(0.5, 0, 3, 4), 'red', { rule: 'evenodd' });
    await frameOf(scene);
    expect(addsUp(scene)).toBe(true);
    edit(scene, red, hidden, doubled);
    // The white bar hides the red one, before the next search and after it.
    for (let frame = 0; frame < 4; frame++) {
      expect(addsUp(scene)).toBe(frame === 0 || frame > 1);
      const pixels = await frameOf(scene, { damage: false });
      expectColor(pixelAt(pixels, 0, 1), [128, 128, 128, 128]);
      expectColor(pixelAt(pixels, 3, 1), [255, 255, 255, 255]);
    }
  });

  test('is mended with the same bytes as a full frame, and a new paint redraws only its own tiles', async () => {
    const random = seededRandom(11);
    const scene = seamless(mosaicOf(flawed(triangles(random, 24, 256), random), random));
    const [live, whole] = [createTarget(256, 256), createTarget(256, 256)];
    const other = await createRenderer({ device, damage: false });
    const any = () => scene.children[Math.floor(random() * 1000)];
    let exactSteps = 0;
    const step = async () => {
      const pixels = await frameOf(scene, {}, live);
      const { redrawnTiles, pictureTiles } = renderer.stats;
      const expected = await frameOf(scene, {}, whole, other);
      // Each renderer searches by itself, and the two ways may round one level apart.
      const isSameWay = addsUp(scene) === addsUp(scene, other);
      expect(maxByteDifference(pixels.data, expected.data)).toBeLessThanOrEqual(isSameWay ? 0 : 1);
      exactSteps += Number(isSameWay);
      return redrawnTiles / pictureTiles;
    };
    await step();
    for (let round = 0; round < 3; round++) {
      expect(addsUp(scene)).toBe(true);
      any().paint = 'teal';
      any().opacity = 0.5;
      expect(await step()).toBeLessThan(0.6);
      expect(addsUp(scene)).toBe(true);
      any().transform = [1, 0, 0, 1, 2.3, 0.4];
      for (let frame = 0; frame < 5; frame++) await step();
      // Only a frame that is drawn whole searches, and a new background makes one.
      for (const background of ['red', 'blue', 'red', 'blue', 'red']) await frameOf(scene, { background }, live);
      await step();
    }
    expect(exactSteps).toBeGreaterThan(12);
    other.destroy();
  });

  test('of many shapes is searched a part at a time, and finds overlaps between the parts', async () => {
    const scene = new Scene({ seamless: true });
    const target = createTarget(304, 304);
    await frameOf(scene, {}, target);
    // A red copy lies under every cell of one diagonal.
    for (const paint of ['red', 'white'])
      for (let y = 0; y < 60; y++)
        for (let x = 0; x < 60; x++)
          if (paint === 'white' || x === y) scene.fill(rect(5 * x + 0.5, 5 * y + 0.5, 5, 5), paint);
    let frames = 0;
    for (; frames < 100 && !addsUp(scene); frames++) renderer.render(scene, target, { ...CLEAR, damage: false });
    expect(frames).toBeGreaterThan(4);
    expect(frames).toBeLessThan(30);
    const pixels = await frameOf(scene, {}, target);
    for (let i = 1; i < 300; i++)
      for (const x of [i, Math.min(i + 3, 299)]) expectColor(pixelAt(pixels, x, i), [255, 255, 255, 255]);
  });

  test.each([1e-3, 1e-6, 1e-9])('counts an overlap that is %d wide, once the zoom shows it', async (width) => {
    const scene = bars();
    scene.add(new Scene().fill(rect(30.5 - width, 1, 1, 1), 'red'), under(scene));
    const scale = 4 / width;
    // The white bar ends at 16.5, and hides the red one from 12.5 on.
    const pixels = await frameOf(scene, { view: [scale, 0, 0, scale, 16.5 - 30.5 * scale, -1.5 * scale] });
    expectColor(pixelAt(pixels, 12, 5), [255, 255, 255, 255]);
    expectColor(pixelAt(pixels, 16, 5), [255, 128, 128, 255]);
  });

  test.each([
    ['a curve', (scene) => scene.fill(new Path().arc(100, 100, 2, 0, 7), 'red')],
    ['a stroke', (scene) => scene.stroke(rect(100, 100, 2, 2), 'red')],
    ['a shape of fixed size', (scene) => scene.fill(rect(100, 100, 2, 2), 'red', { fixedSize: true })],
    ['a layer', (scene) => scene.group({ opacity: 0.5 }).fill(rect(100, 100, 2, 2), 'red')],
    ['a shape over all the rest', (scene) => scene.fill(rect(0.5, 0, 30, 32), 'white')],
  ])('is given up for cells with %s in it', async (_, add) => {
    const scene = bars();
    add(scene);
    expectColor(pixelAt(await frameOf(scene), 3, 1), [255, 255, 255, 255]);
    expect(addsUp(scene)).toBe(false);
  });
});
