import { createRenderer, imagePaint, Path, Scene } from 'pochoir';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createTarget, device, onCpu, onGpu, readTexture, renderer, USAGE } from './support/gpu.js';
import { maxByteDifference, maxDifference, pathOf, pixelAt, rect, sceneWith, seededRandom } from './support/pixels.js';
import { checkRandomEdits, whole } from './support/random-edits.js';

// test/load has longer runs, also with labels and effects.
test('after random edits, each frame has the bytes of a fresh scene', async () => {
  await checkRandomEdits(2, 300, 0.05, undefined, 20);
});

test('damage takes in flattened points that stray over the border of a tile', async () => {
  const random = seededRandom(7);
  for (let i = 0; i < 30; i++) {
    const [radius, width] = [2 + 20 * random(), 1 + 20 * random()];
    const options = { width: 256, height: 256, tolerance: i % 2 ? 0.05 : 1 };
    const scene = sceneWith((s) => s.fill(rect(0, 0, 4, 4), 'red'));
    await onGpu(scene, options);
    // Its true edge ends just short of a tile.
    const circle = new Path().arc(127.99 - radius - width / 2, 99, radius, 0, 7);
    scene.stroke(circle, 'black', { width, join: 'round' });
    const pixels = await onGpu(scene, options);
    expect(renderer.stats.redrawnTiles).toBeLessThan(200);
    expect(maxByteDifference(pixels.data, (await whole.renderToPixels(scene, options)).data)).toBe(0);
  }
});

describe('an edit costs what it changes', () => {
  const target = createTarget(512, 512);
  const dot = new Path().arc(0, 0, 1.5, 0, 7);
  const build = async () => {
    const renderer = await createRenderer({ device });
    onTestFinished(() => renderer.destroy());
    const random = seededRandom(1);
    const scene = new Scene();
    const group = scene.group();
    for (let i = 0; i < 5000; i++) group.fill(dot, 'teal', { transform: [1, 0, 0, 1, 512 * random(), 512 * random()] });
    renderer.render(scene, target);
    return { renderer, scene, group, shape: group.children[2000] };
  };

  test.each([
    ['paint', ({ shape }) => Object.assign(shape, { paint: 'red' }), 1],
    ['transform', ({ shape }) => Object.assign(shape, { transform: [1, 0, 0, 1, 9, 9] }), 1],
    ['opacity', ({ shape }) => Object.assign(shape, { opacity: 0.5 }), 1],
    ['visibility', ({ shape }) => Object.assign(shape, { visible: false }), 1],
    ['path', ({ shape }) => Object.assign(shape, { path: rect(0, 0, 3, 3) }), 1],
    ['adding', ({ group }) => group.fill(dot, 'red'), 16],
    ['removing', ({ shape }) => shape.remove(), 128],
    ['reordering', ({ group, shape }) => group.add(shape), 256],
  ])('%s', async (_, edit, uploads) => {
    const built = await build();
    const { renderer } = built;
    edit(built);
    renderer.render(built.scene, target);
    expect(renderer.stats.uploadedShapes).toBeLessThanOrEqual(uploads);
    expect(renderer.stats.redrawnTiles).toBeLessThanOrEqual(8);
    expect(renderer.stats.shapes).toBeLessThan(30);
  });

  test('shapes that only shift send their origins alone', async () => {
    const { renderer, scene, group } = await build();
    for (const shape of group.children) shape.transform = [1, 0, 0, 1, shape.transform[5], shape.transform[4]];
    const writes = vi.spyOn(device.queue, 'writeBuffer');
    renderer.render(scene, target);
    const labels = writes.mock.calls.map(([buffer]) => buffer.label);
    writes.mockRestore();
    expect(labels).toContain('pochoir origins');
    expect(labels).not.toContain('pochoir shapes');
  });

  test('moving a group uploads none of its members, and no edit draws nothing', async () => {
    const { renderer, scene, group } = await build();
    group.transform = [1, 0, 0, 1, 0.5, 0];
    renderer.render(scene, target);
    expect(renderer.stats).toMatchObject({ uploadedShapes: 0, uploadedSegments: 0, redrawnTiles: 4096 });
    renderer.render(scene, target);
    expect(renderer.stats).toMatchObject({ redrawnTiles: 0, dispatches: 0 });
    renderer.render(scene, target, { damage: false });
    expect(renderer.stats.redrawnTiles).toBe(4096);
  });
});

describe('damage', () => {
  const colorIn = async (target, x = 1) => pixelAt(await readTexture(target), x, 1).join();
  const options = { background: 'white' };

  test('is right after the caller has drawn on the target, and for several targets and renderers', async () => {
    const scene = sceneWith((s) => s.fill(rect(0, 0, 4, 4), 'red') && s.fill(rect(60, 0, 4, 4), 'red'));
    const targets = [0, 1].map(() => createTarget(128, 64));
    const other = await createRenderer({ device });
    const draws = [
      () => renderer.render(scene, targets[0], options),
      () => renderer.render(scene, targets[1], { ...options, view: [1, 0, 0, 1, 1, 0] }),
      () => other.render(scene, targets[0], options),
    ];
    for (const [i, paint] of ['blue', 'lime', 'blue'].entries()) {
      for (const [k, draw] of draws.entries()) {
        if (k === i) continue;
        whole.render(
          sceneWith(() => {}),
          targets[k % 2],
          { background: 'black' },
        );
        scene.children[0].paint = paint;
        draw();
        expect([await colorIn(targets[k % 2]), await colorIn(targets[k % 2], 62)]).toEqual([
          paint === 'blue' ? '0,0,255,255' : '0,255,0,255',
          '255,0,0,255',
        ]);
      }
    }
    other.destroy();
  });

  test('takes in a texture paint on every frame, and an image when it is updated', async () => {
    const texture = createTarget(1, 1, 'rgba8unorm', USAGE.TEXTURE_BINDING | USAGE.COPY_DST);
    const pixel = (...data) => ({ width: 1, height: 1, data: Uint8Array.from(data) });
    const image = imagePaint(pixel(0, 0, 0, 255), { repeat: 'pad' });
    const scene = sceneWith(
      (s) => s.fill(rect(0, 0, 4, 4), imagePaint(texture, { repeat: 'pad' })) && s.fill(rect(500, 0, 4, 4), image),
    );
    const target = createTarget(512, 256);
    for (const value of [10, 20, 30]) {
      device.queue.writeTexture({ texture }, pixel(value, 0, 0, 255).data, {}, [1, 1]);
      image.update(pixel(0, value, 0, 255));
      renderer.render(scene, target);
      expect([await colorIn(target), await colorIn(target, 501)]).toEqual([`${value},0,0,255`, `0,${value},0,255`]);
    }
    expect(renderer.stats.redrawnTiles).toBeLessThan(100);
  });

  test('keeps a bounded number of pictures', async () => {
    const own = await createRenderer({ device });
    const sizes = Array.from(
      { length: 12 },
      () =>
        own.render(
          sceneWith(() => {}),
          createTarget(256, 256),
        ) ?? own.stats.bytes,
    );
    expect(sizes[11]).toBe(sizes[4]);
    own.destroy();
  });
});

test('prepared frames keep their own picture of an edited scene, and a steady one allocates nothing', async () => {
  const own = await createRenderer({ device });
  const scene = sceneWith((s) => s.fill(rect(0, 0, 4, 4), 'red'));
  const targets = [0, 1].map(() => createTarget(4, 4));
  const frame = () => {
    const encoder = device.createCommandEncoder();
    for (const [i, paint] of ['lime', 'blue'].entries()) {
      scene.children[0].paint = paint;
      const prepared = own.prepare(encoder, scene, { width: 4, height: 4, format: 'rgba8unorm' });
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view: targets[i].createView(), loadOp: 'clear', storeOp: 'store' }],
      });
      prepared.draw(pass);
      pass.end();
    }
    device.queue.submit([encoder.finish()]);
  };
  for (let i = 0; i < 6; i++) frame();
  const createBuffer = vi.spyOn(device, 'createBuffer');
  for (let i = 0; i < 6; i++) frame();
  expect(createBuffer).not.toHaveBeenCalled();
  createBuffer.mockRestore();
  expect([pixelAt(await readTexture(targets[0]), 1, 1), pixelAt(await readTexture(targets[1]), 1, 1)]).toEqual([
    [0, 255, 0, 255],
    [0, 0, 255, 255],
  ]);
  own.destroy();
});

test('a small layer takes memory for its own tiles only', async () => {
  const bytesOf = async (opacity) => {
    const own = await createRenderer({ device });
    await own.renderToPixels(
      sceneWith((s) =>
        s
          .group({ opacity })
          .group({ opacity })
          .fill(rect(9, 9, 9, 9), 'red'),
      ),
      { width: 1024, height: 1024 },
    );
    const { workingBytes } = own.stats;
    own.destroy();
    return workingBytes;
  };
  expect((await bytesOf(0.5)) - (await bytesOf(1))).toBeLessThan(2 ** 15);
});

test.each([
  [
    'grid lines at 4K',
    (s) =>
      s.stroke(
        pathOf(
          [
            [
              [0, 5],
              [3840, 5],
            ],
            [
              [0, 9],
              [3840, 9],
            ],
          ],
          false,
        ),
        'red',
      ),
    { width: 3840, height: 16 },
  ],
  [
    'a zigzag zoomed 300 times',
    (s) => s.fill(pathOf([Array.from({ length: 200 }, (_, i) => [i / 20, 10 * (i % 2)])]), 'red'),
    { width: 512, height: 2048, view: [300, 0, 0, 300, 0, 0] },
  ],
  [
    '20,000 dots in one tile',
    (s) =>
      s.instances(rect(0, 0, 1, 1), '#f001', { positions: Float32Array.from({ length: 40_000 }, seededRandom(1)) }),
    { width: 64, height: 64 },
  ],
])('no thread has a long loop on %s', async (_, build, { width, height, view }) => {
  const counted = await createRenderer({ device, timing: true, counting: true });
  const scene = sceneWith(build);
  counted.render(scene, createTarget(width, height), { view });
  await counted.engine.profiler.reading;
  const { longestWalk, longestList } = counted.engine.profiler.counts;
  expect([longestWalk > 0, longestWalk < 800, longestList < 2300], `${longestWalk} ${longestList}`).toEqual([
    true,
    true,
    true,
  ]);
  expect(
    maxDifference(await onGpu(scene, { width, height, view }), await onCpu(scene, { width, height, view })),
  ).toBeLessThanOrEqual(1);
  counted.destroy();
});
