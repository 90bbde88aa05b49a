import { createRenderer } from 'pochoir';
import { requestDevice } from 'pochoir/node';
import { describe, expect, test, vi } from 'vitest';
import { createTarget, device, onCpu, readTexture, renderer, USAGE } from './support/gpu.js';
import {
  expectColor,
  maxByteDifference,
  maxDifference,
  pathOf,
  pixelAt,
  premultiply,
  rect,
  regular,
  sceneWith,
} from './support/pixels.js';
import { SHOWCASE_SIZE, showcase } from './support/showcase.js';

const { width, height } = SHOWCASE_SIZE;
const FORMATS = ['rgba8unorm', 'bgra8unorm', 'rgba8unorm-srgb', 'bgra8unorm-srgb', 'rgba16float'];
const scene = showcase();
const expected = async (options) => premultiply(await onCpu(scene, { ...SHOWCASE_SIZE, ...options }));

function drawInPass(encoder, frames, colorAttachment, rest = {}) {
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ loadOp: 'clear', storeOp: 'store', ...colorAttachment }],
    ...rest,
  });
  for (const frame of frames) frame.draw(pass);
  pass.end();
}

describe.each(FORMATS)('a texture of %s', (format) => {
  test.each([
    ['drawn', 0],
    ['copied', USAGE.COPY_DST],
  ])('gets the same colours when %s', async (_, extra) => {
    const texture = createTarget(width, height, format, USAGE.RENDER_ATTACHMENT | USAGE.COPY_SRC | extra);
    for (const background of [undefined, 'white', '#0808']) {
      renderer.render(scene, texture, { background });
      expect(maxByteDifference((await readTexture(texture)).data, await expected({ background }))).toBeLessThanOrEqual(
        2,
      );
    }
  });

  test('keeps what it held, without a background', async () => {
    const texture = createTarget(4, 1, format);
    renderer.render(
      sceneWith((s) => s.fill(rect(0, 0, 4, 1), '#c84')),
      texture,
    );
    renderer.render(
      sceneWith((s) => s.fill(rect(0, 0, 1.25, 1), 'blue')),
      texture,
    );
    expectColor(
      (await readTexture(texture)).data.subarray(0, 12),
      [0, 0, 255, 255, 153, 102, 114.75, 255, 204, 136, 68, 255],
    );
  });
});

describe('prepare and draw', () => {
  test.each([
    [undefined, 1],
    ['depth24plus', 4],
    ['depth32float', 1],
    ['depth16unorm', 1],
    ['depth24plus-stencil8', 4],
    ['stencil8', 1],
  ])('work in a pass with %s and %i samples', async (depthStencilFormat, sampleCount) => {
    const attachment = (format) =>
      device.createTexture({ size: [width, height], format, sampleCount, usage: USAGE.RENDER_ATTACHMENT }).createView();
    const target = createTarget(width, height, 'bgra8unorm');
    const encoder = device.createCommandEncoder();
    const frame = renderer.prepare(encoder, scene, {
      ...SHOWCASE_SIZE,
      format: 'bgra8unorm',
      depthStencilFormat,
      sampleCount,
    });
    const color =
      sampleCount === 1
        ? { view: target.createView() }
        : { view: attachment('bgra8unorm'), resolveTarget: target.createView() };
    const depthStencilAttachment = depthStencilFormat && {
      view: attachment(depthStencilFormat),
      ...(depthStencilFormat.includes('depth') && { depthLoadOp: 'clear', depthClearValue: 0, depthStoreOp: 'store' }),
      ...(depthStencilFormat.includes('stencil') && { stencilReadOnly: true }),
    };
    drawInPass(encoder, [frame], color, { depthStencilAttachment });
    device.queue.submit([encoder.finish()]);
    expect(maxByteDifference((await readTexture(target)).data, await expected())).toBeLessThanOrEqual(2);
  });

  test('several scenes and views go in one submit, even as the buffers grow and other frames are drawn', async () => {
    const own = await createRenderer({ device, memoryBudget: 2 ** 18 });
    const encoders = [device.createCommandEncoder(), device.createCommandEncoder()];
    const views = [
      [1, 0, 0, 1, 0, 0],
      [3, 0, 0, 3, -200, -100],
      [0.5, 0, 0, 0.5, 0, 0],
    ];
    const targets = views.map((view, i) => {
      const target = createTarget(width, height);
      const frame = own.prepare(encoders[i % 2], scene, { ...SHOWCASE_SIZE, format: 'rgba8unorm', view });
      own.render(
        sceneWith((s) => s.fill(pathOf([regular(50, 50, 40, 5000 * (i + 1))]), 'red')),
        createTarget(300, 300),
      );
      drawInPass(encoders[i % 2], [frame], { view: target.createView() });
      return target;
    });
    device.queue.submit(encoders.map((encoder) => encoder.finish()));
    for (const [i, view] of views.entries()) {
      expect(maxByteDifference((await readTexture(targets[i])).data, await expected({ view }))).toBeLessThanOrEqual(2);
    }
    own.destroy();
  });

  test('frames blend over the pass in order, and expire with a clear error', async () => {
    const target = createTarget(2, 1);
    const options = { width: 2, height: 1, format: 'rgba8unorm' };
    const encoder = device.createCommandEncoder();
    const frames = ['red', '#00f6'].map((color, x) =>
      renderer.prepare(
        encoder,
        sceneWith((s) => s.fill(rect(0, 0, x + 1, 1), color)),
        options,
      ),
    );
    drawInPass(encoder, frames, { view: target.createView(), clearValue: [0, 1, 0, 1] });
    device.queue.submit([encoder.finish()]);
    expectColor((await readTexture(target)).data, [153, 0, 102, 255, 0, 153, 102, 255]);
    for (let i = 0; i < 3; i++) renderer.prepare(device.createCommandEncoder(), scene, options);
    expect(() => frames[0].draw(undefined)).toThrow(/expired/);
  });
});

test('concurrent reads each get their own picture', async () => {
  const own = await createRenderer({ device, memoryBudget: 2 ** 17 });
  const views = [1, 2, 3].map((scale) => [scale, 0, 0, scale, 0, 0]);
  const pictures = await Promise.all(views.map((view) => own.renderToPixels(scene, { ...SHOWCASE_SIZE, view })));
  for (const [i, view] of views.entries())
    expect(maxDifference(pictures[i], await onCpu(scene, { ...SHOWCASE_SIZE, view }))).toBeLessThanOrEqual(2);
  own.destroy();
});

test('a borrowed device reports its loss, and the scene works on a new renderer', async () => {
  const doomed = await requestDevice();
  const onDeviceLost = vi.fn();
  const borrower = await createRenderer({ device: doomed, onDeviceLost });
  const scene = sceneWith((s) => s.fill(pathOf([regular(30, 30, 20, 5)]), 'red'));
  const before = await borrower.renderToPixels(scene, SHOWCASE_SIZE);
  doomed.destroy();
  await expect(borrower.renderToPixels(scene, SHOWCASE_SIZE)).rejects.toThrow(/device was lost/);
  expect(onDeviceLost).toHaveBeenCalledOnce();
  expect(() => borrower.render(scene, createTarget(4, 4))).toThrow(/device was lost/);
  expect(maxDifference(await renderer.renderToPixels(scene, SHOWCASE_SIZE), before)).toBe(0);
});

test("it runs within compatibility mode's limits", async () => {
  const limited = await requestDevice({ compatibility: true });
  expect([limited.limits.maxComputeInvocationsPerWorkgroup, limited.limits.maxTextureDimension2D]).toEqual([128, 4096]);
  limited.pushErrorScope('validation');
  const own = await createRenderer({ device: limited });
  own.render(
    scene,
    limited.createTexture({ size: [width, height], format: 'rgba8unorm', usage: USAGE.RENDER_ATTACHMENT }),
  );
  const pixels = await own.renderToPixels(scene, SHOWCASE_SIZE);
  expect((await limited.popErrorScope())?.message).toBeUndefined();
  expect(maxDifference(pixels, await onCpu(scene, SHOWCASE_SIZE))).toBeLessThanOrEqual(2);
  limited.destroy();
});

test('stats give segments, tiles, bytes and the time of each stage', async () => {
  const own = await createRenderer({ device, timing: true });
  own.render(
    sceneWith((s) => s.fill(rect(1, 1, 30, 14), 'red')),
    createTarget(64, 64),
  );
  expect(own.stats).toMatchObject({ shapes: 1, segments: 4, tiles: 8, batches: 1 });
  expect(own.stats.bytes).toBeGreaterThan(own.stats.workingBytes);
  await vi.waitFor(() => expect(own.stats.times?.stencil).toBeGreaterThan(0), 20_000);
  own.destroy();
});

test('showTiles tints the tiles with edges and no others', async () => {
  const target = createTarget(40, 40);
  renderer.render(
    sceneWith((s) => s.fill(rect(4, 4, 32, 32), 'black')),
    target,
    { showTiles: true, background: 'white' },
  );
  const pixels = await readTexture(target);
  expect(pixelAt(pixels, 20, 20)).toEqual([0, 0, 0, 255]);
  expect(pixelAt(pixels, 20, 6)[2]).toBeGreaterThan(40);
});
