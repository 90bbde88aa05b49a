import { createRenderer, Path, Scene } from 'pochoir';
import { describe, expect, test, vi } from 'vitest';
import { toScene, zoomView } from '../bench/drawing.js';
import { blobs } from '../bench/drawings.js';
import { Outline } from '../src/geometry/outline.js';
import { costOf, FRAME_BUDGET } from '../src/prepare/scheduler.js';
import { createTarget, device, onCpu, onGpu, onGpuEncoded, readTexture } from './support/gpu.js';
import { cubicLength, exactAreas, strokePieces } from './support/oracle.js';
import {
  alphaError,
  expectArea,
  ink,
  maxByteDifference,
  maxDifference,
  pathOf,
  rect,
  regular,
  sceneWith,
  seededRandom,
} from './support/pixels.js';

const SIZE = { width: 64, height: 64 };

test('strokes are exact when new, in mid-animation and once they have settled', async () => {
  const renderer = await createRenderer({ device });
  const random = seededRandom(1);
  const scribble = () => Array.from({ length: 9 }, () => [64 * random(), 64 * random()]);
  const scene = new Scene();
  // These take up the host's time for flattening.
  const others = Array.from({ length: 200 }, () =>
    scene.stroke(new Path(), '#00000001', { transform: [1, 0, 0, 0.01, 0, 70] }),
  );
  const line = scene.stroke(new Path(), 'black', { width: 2.5, miterLimit: 3 });
  const target = createTarget(64, 72);
  let points = [];
  const routes = [];
  for (let frame = 0; frame < 10; frame++) {
    if (frame < 4) {
      for (const other of others) other.path = pathOf([scribble()], false);
      points = scribble();
      line.path = pathOf([points], false);
    }
    renderer.render(scene, target, { background: 'transparent' });
    routes.push(renderer.stats.sketchedShapes);
    expect(
      alphaError(await readTexture(target), exactAreas(strokePieces(points, 2.5, 3), 64, 64)),
      `frame ${frame}`,
    ).toBeLessThanOrEqual(1);
  }
  expect([routes[0], routes[3], routes[9]]).toEqual([0, 201, 0]);
  renderer.destroy();
});

describe.each(['butt', 'round', 'square'])('with %s caps, an encoded path looks as its flat path does', (cap) => {
  test.each(['miter', 'miter-clip', 'round', 'bevel'])('and %s joins', async (join) => {
    const random = seededRandom(cap.length + 10 * join.length);
    const point = () => [8 + 48 * random(), 8 + 48 * random()];
    const builders = [
      () => 'M10 50C60 10 10 10 55 50',
      () => 'M10 50C55 10 10 10 55 50',
      () => 'M30 30A3 3 0 1 1 30 29.9Z M10 10Z',
      ...Array(5).fill(
        () =>
          `M${point()}C${point()} ${point()} ${point()}L${point()}Q${point()} ${point()}${random() < 0.5 ? 'Z' : ''}`,
      ),
    ];
    for (const [i, data] of builders.map((build) => build()).entries()) {
      const options = {
        cap,
        join,
        miterLimit: 2,
        width: [1, 4, 11][i % 3],
        dash: i % 4 === 3 ? [13, 9] : [],
        dashOffset: 40 * random(),
        nonScaling: i > 5,
        transform: [1, 0.1, 0, 0.8, 0, 0],
      };
      const build = () => sceneWith((s) => s.stroke(new Path(data), '#000', options));
      const fine = { ...SIZE, tolerance: 0.01 };
      expect(
        maxDifference(await onGpuEncoded(build(), fine), await onCpu(build(), fine)),
        `${data} ${JSON.stringify(options)}`,
      ).toBeLessThanOrEqual(8);
    }
  });
});

test('a cusp inside a dash is round, whatever the join', async () => {
  // The curve goes out along x as far as 30, and comes back.
  const options = { width: 16, join: 'bevel', dash: [30, 100] };
  const scene = sceneWith((s) => s.stroke(new Path('M10 30Q50 30 10 30'), '#000', options));
  for (const draw of [onGpuEncoded, onCpu]) expectArea(await draw(scene, SIZE), 20 * 16 + 32 * Math.PI);
});

describe.each([[[]], [[100, 5]], [[35, 0]]])('on both routes, with the dashes %j', (dash) => {
  const length = cubicLength([10, 30, 25, 20, 50, 30, 50, 30], 200);
  test.each([
    ['a stub within the tolerance does not steer a cap', 'M10 30C25 20 50.012 29.99 50 30', length * 8],
    ['a longer one sweeps a fan', 'M10 30C20 30 50 29.9 50 30', 40 * 8 + 4 * Math.PI],
    ['a cusp between short legs sweeps a whole disc', 'M30 30Q30.2 30 30 30', 16 * Math.PI],
  ])('%s', async (_, data, area) => {
    const build = () => sceneWith((s) => s.stroke(new Path(data), '#000', { width: 8, dash }));
    for (const draw of [onGpuEncoded, onCpu]) expectArea(await draw(build(), { ...SIZE, tolerance: 0.01 }), area);
  });
});

test('an encoded fill has the points of its flat path, and the same bytes every time', async () => {
  const options = { width: 256, height: 256, view: [0.25, 0, 0, 0.25, 0, 0] };
  const pixels = await onGpuEncoded(toScene(blobs(60)), options);
  expect(maxDifference(pixels, await onGpu(toScene(blobs(60)), options))).toBeLessThanOrEqual(1);
  expect(maxByteDifference(pixels.data, (await onGpuEncoded(toScene(blobs(60)), options)).data)).toBe(0);
});

describe.each(['nonzero', 'evenodd'])('by the rule %s', (rule) => {
  test.each([
    [8, 0],
    [3, 0],
    [1.2, 0],
    [2, 0.5],
  ])('an encoded scribble with steps of %d px on a grid of %d has its true area', async (step, grid) => {
    const random = seededRandom(step);
    const snapped = (at) => (grid ? grid * Math.round(at / grid) : at);
    let point = [12, 12];
    const contour = Array.from({ length: 150 }, () => {
      point = point.map((at) => snapped(at + 2 * step * (random() - 0.5) - (at - 12) / 20));
      return point;
    });
    const scene = sceneWith((s) => s.fill(pathOf([contour]), 'black', { rule }));
    const pixels = await onGpuEncoded(scene, { width: 24, height: 24 });
    expect(alphaError(pixels, exactAreas([contour], 24, 24, rule))).toBeLessThanOrEqual(1);
    expect((await onGpuEncoded(scene, { width: 24, height: 24 })).data).toEqual(pixels.data);
  });
});

describe('an encoded path that cannot overlap itself is not untangled', () => {
  const circle = () => new Path().arc(30, 30, 20, 0, 2 * Math.PI).closePath();
  const isUntangled = async (path, width) => {
    const renderer = await createRenderer({ device, encodesAll: true });
    const dispatches = [];
    for (const overlap of ['exact', 'fast']) {
      const scene = sceneWith((s) => s[width ? 'stroke' : 'fill'](path, 'black', { width, cap: 'round', overlap }));
      await renderer.renderToPixels(scene, SIZE);
      dispatches.push(renderer.stats.dispatches);
    }
    renderer.destroy();
    return dispatches[0] > dispatches[1];
  };

  test.each([
    ['a line', new Path('M5 9L50 40'), 3, false],
    ['a gentle curve', new Path('M5 30C20 20 40 20 60 30'), 3, false],
    ['a ring', circle(), 3, false],
    ['a disc', circle(), 0, false],
    ['a rounded rectangle', new Path().roundRect(5.3, 7.1, 40, 30, 6), 0, false],
    ['two lines', new Path('M5 9L50 40M5 40L50 9'), 3, true],
    ['a corner', new Path('M5 9L50 40L50 9'), 3, true],
    ['a ring that is wider than its hole', circle(), 50, true],
    ['an arc whose caps meet', new Path().arc(30, 30, 20, 0, 6.2), 3, true],
    ['a disc that goes round twice', new Path().arc(30, 30, 20, 0, 6).arc(30, 30, 20, 6, 12), 0, true],
    ['two discs', circle().addPath(circle()), 0, true],
    ['a bow tie', new Path('M5 5L50 50L50 5L5 50Z'), 0, true],
  ])('%s', async (_, path, width, expected) => expect(await isUntangled(path, width)).toBe(expected));

  test('and is as it would be if it were', async () => {
    const random = seededRandom(9);
    const between = (low, high) => low * (high / low) ** random();
    const near = (x, y, reach) => [x + reach * (random() - 0.5), y + reach * (random() - 0.5)];
    const builders = [
      () => new Path().ellipse(32, 32, between(1, 25), between(1, 25), random(), 0, 2 * Math.PI).closePath(),
      () => new Path().ellipse(32, 32, between(1, 25), between(1, 25), random(), 0, between(0.3, 6)),
      () => new Path().roundRect(9.3, 9.6, between(2, 40), between(2, 40), between(0.5, 20)),
      () => new Path(`M10 32C${near(24, 32, 30)} ${near(40, 32, 30)} ${near(50, 32, 20)}`),
    ];
    for (let i = 0; i < 120; i++) {
      const path = builders[i % 4]();
      const options = { width: between(0.3, 12), cap: ['butt', 'round', 'square'][i % 3], nonScaling: i % 7 === 0 };
      const draw = (own) => sceneWith((s) => s[i % 5 ? 'stroke' : 'fill'](own, 'black', options));
      // A second subpath, here out of view, has any encoded path untangled.
      const withMore = new Path(path).addPath(new Path('M-30 0h9v9z'));
      expect(
        maxDifference(await onGpuEncoded(draw(path), SIZE), await onGpuEncoded(draw(withMore), SIZE)),
        `${path.toSvgData()} ${JSON.stringify(options)}`,
      ).toBeLessThanOrEqual(1);
    }
  });
});

test('a ring of many points is encoded, and is not taken for a dense chart', async () => {
  const renderer = await createRenderer({ device, encodesAll: true });
  await renderer.renderToPixels(
    sceneWith((s) => s.stroke(pathOf([regular(32, 32, 25, 200)]), 'black')),
    SIZE,
  );
  expect(renderer.stats.sketchedShapes).toBe(1);
  renderer.destroy();
});

test('crowded pixels are sampled, and stay near their true area', async () => {
  const random = seededRandom(2);
  const points = Array.from({ length: 700 }, () => [2 + 4 * random(), 2 + 4 * random()]);
  const build = () => sceneWith((s) => s.fill(pathOf([points]), 'black'));
  const size = { width: 8, height: 8 };
  expect(maxDifference(await onGpuEncoded(build(), size), await onCpu(build(), size))).toBeLessThanOrEqual(10);
});

describe('a long stroke is encoded only where it shows', () => {
  const walk = (random, count, side, step) => {
    let point = [side / 2, side / 2];
    return Array.from({ length: count }, () => {
      point = point.map((at) => at + step * (random() - 0.5) - (at - side / 2) / 40);
      return point;
    });
  };
  const redrawn = async (renderer, scene, target) => {
    renderer.render(scene, target, { background: 'transparent' });
    return readTexture(target);
  };

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('and a part of the picture is as it is in the whole, seed %d', async (seed) => {
    const random = seededRandom(seed);
    const [first, ...rest] = walk(random, 600, 192, 40);
    const steps = rest.map((point, i) =>
      seed > 4 && i % 3 ? `Q${point[0] + 9} ${point[1] - 5} ${point}` : `L${point}`,
    );
    // It starts in view, or ends on a closing segment of no length that is out of view.
    const data = seed % 4 ? `M${first}${steps.join('')}` : `M9 9${steps.join('')}L9 9`;
    const join = ['miter', 'round', 'bevel', 'miter-clip'][seed % 4];
    const options = { width: 3, join, cap: seed % 3 ? 'square' : 'round', miterLimit: 6, nonScaling: seed === 3 };
    const scene = sceneWith((s) => s.stroke(new Path(seed % 2 ? data : `${data}Z`), '#0008', options));
    const whole = await onGpuEncoded(scene, { width: 256, height: 256, view: [1, 0.1, 0, 0.9, 32, 32] });
    const part = await onGpuEncoded(scene, { width: 40, height: 40, view: [1, 0.1, 0, 0.9, 32 - 104, 32 - 112] });
    const rows = Array.from({ length: 40 }, (_, y) => [
      ...whole.data.subarray(4 * (256 * (112 + y) + 104)).subarray(0, 160),
    ]);
    expect(ink(part)).toBeGreaterThan(100);
    expect(maxByteDifference(part.data, rows.flat())).toBeLessThanOrEqual(1);
  });

  test('so one that is too much for a batch is drawn in parts, with its true area', async () => {
    const renderer = await createRenderer({ device, memoryBudget: 6 * 2 ** 20, encodesAll: true });
    const random = seededRandom(3);
    const points = Array.from({ length: 9000 }, (_, i) => [
      8 + ((i * 5) % 500) + 6 * random(),
      8 + i / 18 + 4 * random(),
    ]);
    const scene = sceneWith((s) => s.stroke(pathOf([points], false), 'black', { width: 1, join: 'bevel' }));
    const pixels = await redrawn(renderer, scene, createTarget(520, 520));
    expect(renderer.stats.sketchedShapes).toBeGreaterThan(1);
    expect(maxDifference(pixels, await onCpu(scene, { width: 520, height: 520 }))).toBeLessThanOrEqual(1);
    renderer.destroy();
  });

  test('and a very long one gets a flat path once it has stayed the same for a while', async () => {
    const renderer = await createRenderer({ device });
    const points = Array.from({ length: 21_000 }, (_, i) => [(i / 50) * Math.cos(i / 20), (i / 50) * Math.sin(i / 20)]);
    const scene = sceneWith((s) => s.stroke(pathOf([points], false), 'black', { width: 0.5 }));
    const target = createTarget(16, 16);
    const first = await redrawn(renderer, scene, target);
    expect(renderer.stats.sketchedShapes).toBe(1);
    expect(renderer.stats.uploadedSegments).toBeLessThan(points.length / 10);
    for (let frame = 0; frame < 40; frame++) renderer.render(scene, target, { background: 'transparent' });
    expect(maxDifference(await redrawn(renderer, scene, target), first)).toBeLessThanOrEqual(1);
    expect(renderer.stats.redrawnTiles).toBe(0);
    renderer.destroy();
  });
});

test.each([
  ['lines', 2, 20_000, (path, x, y) => path.lineTo(x, y)],
  ['curves', 2, 20_000, (path, x, y) => path.quadraticCurveTo(x, y, x, y)],
  ['curves', 60, 500, (path, x, y) => path.quadraticCurveTo(x, y, x, y)],
])('new fills of %s that outweigh a batch are flattened: %d of %d each', async (_, count, points, extend) => {
  const renderer = await createRenderer({ device, memoryBudget: 6 * 2 ** 20 });
  const scene = new Scene();
  const target = createTarget(24, 24);
  renderer.render(scene, target);
  for (let i = 0; i < count; i++) {
    const path = new Path();
    for (const [x, y] of regular(12, 12, 10, points)) extend(path, x, y);
    scene.fill(path, 'black', { opacity: i === 0 ? 1 : 1e-5 });
  }
  renderer.render(scene, target, { background: 'transparent' });
  expect(alphaError(await readTexture(target), exactAreas([regular(12, 12, 10, 500)], 24, 24))).toBeLessThanOrEqual(1);
  renderer.destroy();
});

test('large new shapes in a seamless group do not split the frame down to its tiles', async () => {
  const renderer = await createRenderer({ device, memoryBudget: 6 * 2 ** 20 });
  const scene = new Scene({ seamless: true });
  const target = createTarget(64, 64);
  renderer.render(scene, target);
  for (let i = 0; i < 80; i++) scene.fill(pathOf([regular(i - 900, 32, 900, 1000)]), `hsl(${9 * i} 80% 50%)`);
  renderer.render(scene, target, { background: 'white' });
  expect([renderer.stats.sketchedShapes > 0, renderer.stats.batches < 8]).toEqual([true, true]);
  const expected = await onCpu(scene, { ...SIZE, background: 'white' });
  expect(maxDifference(await readTexture(target), expected)).toBeLessThanOrEqual(1);
  renderer.destroy();
});

test('no frame of a zoom flattens more than a few curves, also when it jumps', async () => {
  const renderer = await createRenderer({ device });
  const scene = toScene(blobs(400));
  const target = createTarget(64, 64);
  const frame = (index) => renderer.render(scene, target, { view: zoomView(index).map((value) => value / 16) });
  frame(0);
  const flatten = vi.spyOn(Outline.prototype, 'addFlatPath');
  const flattened = [68, 69, 70, 150, 20].map(
    (index) => flatten.mockClear() && (frame(index) ?? flatten.mock.calls.length),
  );
  flatten.mockRestore();
  expect([Math.max(...flattened) < 200, flattened[0] > 0]).toEqual([true, true]);
  renderer.destroy();
});

test.each([
  ['in', 1.01],
  ['out', 1 / 1.01],
])('a steady zoom %s finds its curves flattened at each step, and draws what a first frame does', async (_, factor) => {
  const renderer = await createRenderer({ device });
  const scene = toScene(blobs(400));
  const target = createTarget(64, 64);
  const optionsAt = (frame) => {
    const scale = factor ** (frame - 75) / 40;
    return { view: [scale, 0, 0, scale, 0, 0], background: 'white' };
  };
  renderer.render(scene, target, optionsAt(0));
  const flatten = vi.spyOn(Outline.prototype, 'addFlatPath');
  const frames = Array.from({ length: 150 }, (_, i) => {
    flatten.mockClear();
    renderer.render(scene, target, optionsAt(i + 1));
    const costs = flatten.mock.calls.map(([detail], call) => costOf(flatten.mock.contexts[call], detail));
    return { costs, encoded: renderer.stats.sketchedShapes };
  });
  flatten.mockRestore();
  // The last curve of a frame may take it over its budget.
  for (const { costs } of frames) expect(costs.slice(0, -1).reduce((a, b) => a + b, 0)).toBeLessThan(FRAME_BUDGET);
  const total = frames.flatMap(({ costs }) => costs).length;
  expect(frames.filter(({ encoded }) => encoded > 0)).toEqual([]);
  // Two steps are crossed, and a third is near. No curve is flattened twice for one of them.
  expect([total >= 800, total <= 1200]).toEqual([true, true]);
  const first = await onCpu(toScene(blobs(400)), { ...SIZE, ...optionsAt(150) });
  expect(maxDifference(await readTexture(target), first)).toBeLessThanOrEqual(1);
  renderer.destroy();
});

test('no shape goes missing as the view pans, turns and zooms, far from the origin', async () => {
  const random = seededRandom(5);
  const far = 2e7;
  const scene = sceneWith((s) => {
    for (let i = 0; i < 1500; i++) {
      const path = i % 2 ? rect(0, 0, 9 * random(), 9 * random()) : new Path().arc(0, 0, 4 * random(), 0, 5);
      s.fill(path, `hsl(${i} 80% 50% / 0.7)`, { transform: [1, 0, 0, 1, far + 300 * random(), 300 * random()] });
    }
  });
  const camera = { x: far + 150, y: 150, scale: 0.3, angle: 0 };
  for (let i = 0; i < 60; i++) {
    camera.scale *= i < 40 ? 1.09 : 0.87;
    camera.x += (20 * random() - 7) / Math.max(camera.scale, 2);
    camera.y += (20 * random() - 13) / Math.max(camera.scale, 2);
    camera.angle += i % 20 < 10 ? 0 : 0.1;
    const [cos, sin] = [Math.cos(camera.angle), Math.sin(camera.angle)].map((value) => value * camera.scale);
    const view = [cos, sin, -sin, cos, 48 - cos * camera.x + sin * camera.y, 48 - sin * camera.x - cos * camera.y];
    const options = { width: 96, height: 96, view };
    const pixels = await onGpu(scene, options);
    expect(ink(pixels)).toBeGreaterThan(0);
    expect(maxDifference(pixels, await onCpu(scene, options))).toBeLessThanOrEqual(2);
  }
});
