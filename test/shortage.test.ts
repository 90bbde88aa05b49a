import { createRenderer } from 'pochoir';
import { requestDevice } from 'pochoir/node';
import { expect, test, vi } from 'vitest';
import { toScene } from '../bench/drawing.js';
import { blobs } from '../bench/drawings.js';
import { onGpu, renderer as shared } from './support/gpu.js';
import { maxDifference } from './support/pixels.js';

const options = { width: 1024, height: 512 };
const scene = toScene(blobs(200));

/** A device on which the buffers that `fails` picks cannot be made. Using one is an error, which is expected here. */
async function starved(fails) {
  const device = await requestDevice();
  const { createBuffer } = device;
  device.createBuffer = (descriptor) =>
    createBuffer.call(device, fails(descriptor) ? { ...descriptor, size: 2 ** 40 } : descriptor);
  device.pushErrorScope('validation');
  const onError = vi.fn();
  return { device, onError, renderer: await createRenderer({ device, onError }) };
}

test.each([3e6, 1.5e6])('with no buffer over %d bytes, the picture is still right', async (most) => {
  const { renderer } = await starved(({ size }) => size > most);
  expect(maxDifference(await renderer.renderToPixels(scene, options), await onGpu(scene, options))).toBeLessThanOrEqual(
    1,
  );
});

test.each(['work', 'segments'])(
  'a frame whose %s cannot be allocated is reported, and the next one works',
  async (label) => {
    let isStarved = false;
    const { device, renderer, onError } = await starved((descriptor) => isStarved && descriptor.label.endsWith(label));
    isStarved = true;
    renderer.render(scene, device.createTexture({ size: [1024, 512], format: 'rgba8unorm', usage: 16 }));
    await vi.waitFor(() => expect(onError.mock.calls[0][0].message).toMatch(`bytes for ${label}`), 60_000);
    isStarved = false;
    expect(
      maxDifference(await renderer.renderToPixels(scene, options), await onGpu(scene, options)),
    ).toBeLessThanOrEqual(1);
  },
);

test('renderToPixels rejects if nothing can be allocated', async () => {
  const { renderer } = await starved(({ label }) => label.endsWith('work'));
  await expect(renderer.renderToPixels(toScene(blobs(2)), { width: 64, height: 64 })).rejects.toThrow(/out of memory/);
});

test('renderToPixels waits once, however many batches and panes it takes', async () => {
  const frugal = await createRenderer({ device: shared.device, memoryBudget: 2 ** 20 });
  const submit = vi.spyOn(shared.device.queue, 'submit');
  const reading = frugal.renderToPixels(scene, options);
  const submitted = submit.mock.calls.length;
  await reading;
  expect([frugal.stats.batches > 4, submit.mock.calls.length]).toEqual([true, submitted]);
  submit.mockRestore();
  frugal.destroy();
});
