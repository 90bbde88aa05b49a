import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createRenderer, imagePaint, Path, Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { describe, expect, test } from 'vitest';
import { replay, toScene } from '../../bench/drawing.js';
import { counties } from '../../bench/drawings.js';
import { emoji } from '../../bench/svg-drawings.js';
import { backends, createTarget, device, onGpu, readTexture, renderer } from '../support/gpu.js';
import { exactAreas } from '../support/oracle.js';
import {
  alphaError,
  ink,
  maxByteDifference,
  maxDifference,
  pathOf,
  pixelAt,
  premultiply,
  rect,
  regular,
  sceneWith,
  seededRandom,
  transformed,
} from '../support/pixels.js';
import { SHOWCASE_SIZE, showcase } from '../support/showcase.js';

async function expectAsOnCpu(scene, options) {
  const pixels = await onGpu(scene, options);
  expect(renderer.stats.workingBytes).toBeLessThanOrEqual(128 * 2 ** 20);
  expect(ink(pixels)).toBeGreaterThan(1000);
  expect(maxDifference(pixels, renderToPixels(scene, options))).toBeLessThanOrEqual(1);
}

describe('heavy scenes are right, within the default budget', { timeout: 600_000 }, () => {
  const size = { width: 1024, height: 1024 };

  test("500 tigers' worth of artwork: 65,000 curved shapes", async () => {
    const { outlines, items } = emoji();
    const paths = outlines.map((outline) => replay(outline, new Path()));
    const scene = new Scene();
    for (let copy = 0; copy < 40; copy++) {
      const group = scene.group({ transform: [1, 0, 0, 1, 1.7 * copy, 0.9 * copy] });
      for (const { outline, color } of items) group.fill(paths[outline], `rgb(${color.slice(0, 3)})`);
    }
    await expectAsOnCpu(scene, size);
    expect(renderer.stats.batches).toBeGreaterThan(1);
  });

  test('200,000 shapes', async () => {
    const random = seededRandom(1);
    const scene = new Scene();
    for (let i = 0; i < 200_000; i++)
      scene.fill(pathOf([regular(1024 * random(), 1024 * random(), 4, 3)]), i % 2 ? '#c336' : 'teal');
    await expectAsOnCpu(scene, size);
  });

  test('600,000 instances, of which the view shows a part', async () => {
    const random = seededRandom(6);
    const scene = new Scene();
    // Each lies near the last, so some blocks of them are in view, some are outside, and some are cut.
    const positions = Float32Array.from({ length: 1_200_000 }, (_, i) => (i % 2 ? 1024 * random() : i / 800));
    scene.instances(new Path().arc(0, 0, 0.6, 0, 2 * Math.PI), '#0004', { positions, fixedSize: true });
    await expectAsOnCpu(scene, { ...size, view: [1.1, 0, 0, 1.1, -200, -30] });
  });

  test('one path of 5 million segments', async () => {
    const path = new Path();
    for (let i = 0; i < 5e6; i++) {
      const angle = (2 * Math.PI * i) / 5e6;
      const radius = 400 + 80 * Math.sin(300 * angle);
      path.lineTo(512 + radius * Math.cos(angle), 512 + radius * Math.sin(angle));
    }
    const scene = sceneWith((s) => s.fill(path, 'teal'));
    await expectAsOnCpu(scene, size);
    expect(ink(await onGpu(scene, size)) / (Math.PI * (400 ** 2 + 80 ** 2 / 2))).toBeCloseTo(1, 4);
  });

  test('10,000 thin diagonals across a 4K target', async () => {
    const scene = new Scene();
    for (let i = 0; i < 10_000; i++) {
      const x = 0.7 * i - 3300;
      scene.stroke(new Path().moveTo(x, 0).lineTo(x + 3500, 2160), i % 2 ? 'navy' : 'crimson', { width: 0.2 });
    }
    await expectAsOnCpu(scene, { width: 3840, height: 2160 });
  });

  test('a 4352 x 4352 target', async () => {
    const scene = toScene(counties());
    const view = [4.25, 0, 0, 4.25, 0, 0];
    const target = createTarget(4352, 4352);
    renderer.render(scene, target, { view });
    const expected = premultiply(renderToPixels(scene, { width: 4352, height: 4352, view }));
    expect(maxByteDifference((await readTexture(target)).data, expected)).toBeLessThanOrEqual(1);
    target.destroy();
  });

  test("pixels past the device's texture size", async () => {
    const width = device.limits.maxTextureDimension2D + 4001;
    const polygon = [
      [-5, 1.2],
      [width - 3.3, 9.9],
      [width / 2, 29.5],
    ];
    const pixels = await onGpu(
      sceneWith((s) => s.fill(pathOf([polygon]), 'black')),
      { width, height: 30 },
    );
    expect(alphaError(pixels, exactAreas([polygon], width, 30))).toBeLessThanOrEqual(1);
  });
});

describe('a tiny budget', () => {
  const pile = (group) => {
    for (let i = 0; i < 400; i++)
      group.fill(pathOf([regular(9 + i / 200, 9, 3 + (i % 7), 3 + (i % 4))]), `hsl(${i * 11} 80% 50% / 0.1)`);
  };

  test.each([
    ['every feature', showcase, SHOWCASE_SIZE, 2 ** 15],
    ['every feature, with room for spans', showcase, SHOWCASE_SIZE, 2 ** 20],
    ['a pile of shapes on one tile', () => sceneWith(pile), { width: 20, height: 20, background: '#fc08' }, 2 ** 14],
    ['counties', () => toScene(counties()), { width: 256, height: 256, view: [0.25, 0, 0, 0.25, 0, 0] }, 2 ** 17],
  ])('gives the same picture of %s', async (_, build, options, memoryBudget) => {
    const scene = build();
    const frugal = await createRenderer({ device, memoryBudget });
    const expected = await onGpu(scene, options);
    expect(maxDifference(await frugal.renderToPixels(scene, options), expected)).toBeLessThanOrEqual(1);
    const target = createTarget(options.width, options.height);
    frugal.render(scene, target, options);
    expect(maxByteDifference((await readTexture(target)).data, premultiply(expected))).toBeLessThanOrEqual(1);
    expect(frugal.stats.batches).toBeGreaterThan(1);
    expect(frugal.stats.workingBytes).toBeLessThanOrEqual(memoryBudget);
    frugal.destroy();
  });

  test.each([
    ['a faded group', { opacity: 0.5 }],
    ['a seamless group', { seamless: true }],
  ])('gives the same picture of a pile in %s', async (_, options) => {
    const frugal = await createRenderer({ device, memoryBudget: 2 ** 14 });
    const scene = sceneWith(
      (s) => s.fill(rect(0, 0, 12, 20), 'gold') && pile(s.group({ clip: rect(1.5, 0, 15, 20) }).group(options)),
    );
    const size = { width: 20, height: 20 };
    expect(maxDifference(await frugal.renderToPixels(scene, size), await onGpu(scene, size))).toBeLessThanOrEqual(1);
    frugal.destroy();
  });
});

describe.each(backends)('%s is exact far from the origin', (_, draw) => {
  const random = seededRandom(2);
  const coast = (cx, cy, radius) =>
    regular(0, 0, 1, 300).map(([x, y]) => [
      cx + x * radius * (1 + 0.2 * random()),
      cy + y * radius * (1 + 0.2 * random()),
    ]);

  test.each([
    ['a coast, zoomed up to a million times', coast(500, 500, 300), [1, 7, 13, 50, 1e3, 1.01e3, 1e5, 1e6]],
    ['Web Mercator near 2e7', coast(2.0e7, -1.9e7, 40), [0.3, 1, 30, 1e3, 1e4]],
  ])('on %s', async (_, polygon, scales) => {
    const scene = sceneWith((s) => s.fill(pathOf([polygon]), 'black'));
    const [x, y] = polygon[40];
    for (const scale of scales) {
      for (const pan of [0, 0.25, 9]) {
        const view = [scale, 0, 0, scale, 16 + pan - scale * x, 16 - scale * y];
        const areas = exactAreas(transformed([polygon], view), 32, 32);
        expect(alphaError(await draw(scene, { width: 32, height: 32, view }), areas), `${scale}`).toBeLessThanOrEqual(
          1,
        );
      }
    }
  });
});

test('a curve zoomed a million times costs only the segments near the view', async () => {
  const circle = new Path().arc(0, 0, 500, 0, 7);
  const scene = sceneWith((s) => s.fill(circle, 'red') && s.stroke(circle, 'blue', { width: 1e-5, dash: [2e-5] }));
  const pixels = await onGpu(scene, { width: 256, height: 256, view: [1e6, 0, 0, 1e6, 128 - 3e8, 128 - 4e8] });
  expect(ink(pixels) / 256 ** 2).toBeCloseTo(0.51, 1);
  expect(renderer.stats.segments).toBeLessThan(500);
});

test('2,000 frames of changes leave memory flat, and destroy frees everything', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const target = createTarget(48, 48);
  const live = new Set();
  const { createBuffer } = device;
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer.call(device, descriptor);
    live.add(buffer);
    return Object.assign(buffer, {
      destroy: () => live.delete(buffer) && Object.getPrototypeOf(buffer).destroy.call(buffer),
    });
  };
  const own = await createRenderer({ device });
  const random = seededRandom(3);
  const scene = new Scene();
  const blob = () => new Path().arc(48 * random(), 48 * random(), 2 + 6 * random(), 0, 5);
  const shapes = Array.from({ length: 30 }, () => scene.fill(blob(), 'red'));
  const usage = [];
  for (let frame = 1; frame <= 2000; frame++) {
    shapes.shift().remove();
    shapes.push(scene.stroke(blob(), `hsl(${frame % 360} 50% 50%)`, { width: 1 + random() }));
    shapes[7].path = blob();
    if (frame % 2) own.render(scene, target);
    else own.prepare(device.createCommandEncoder(), scene, { width: 48, height: 48, format: 'rgba8unorm' });
    if (frame % 100 === 0) await device.queue.onSubmittedWorkDone();
    if (frame % 500 === 0) {
      collect();
      usage.push({
        gpu: [...live].reduce((sum, buffer) => sum + buffer.size, 0),
        heap: process.memoryUsage().heapUsed,
      });
    }
  }
  expect(usage[3].gpu).toBeLessThan(1.5 * usage[0].gpu);
  expect(usage[3].heap - usage[0].heap).toBeLessThan(2 ** 20);
  own.destroy();
  device.createBuffer = createBuffer;
  expect([live.size, own.stats.bytes]).toEqual([0, 0]);
  expect(() => own.render(scene, target)).toThrow(/destroyed/);
});

test('twenty photos of 24 megapixels draw and zoom within the budget for images', { timeout: 600_000 }, async () => {
  const own = await createRenderer({ device });
  const [scene, data] = [new Scene(), new Uint8Array(4 * 6000 * 4000)];
  for (let i = 0; i < 20; i++) {
    new Uint32Array(data.buffer).fill(0xff000000 + 10 * i);
    const transform = [0.02, 0, 0, 0.02, 120 * (i % 4), 80 * (i >> 2)];
    scene.fill(rect(0, 0, 6000, 4000), imagePaint({ width: 6000, height: 4000, data }), { transform });
  }
  for (const scale of [1, 7, 60]) {
    // The middle of the sixth photo stays in place.
    const view = [scale, 0, 0, scale, 180 - 180 * scale, 120 - 120 * scale];
    expect(pixelAt(await own.renderToPixels(scene, { width: 480, height: 400, view }), 180, 120)).toEqual([
      50, 0, 0, 255,
    ]);
    expect(own.stats.bytes).toBeLessThan(256 * 2 ** 20);
  }
  own.destroy();
});
