import { createRenderer } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { requestDevice } from 'pochoir/node';
import { afterEach, beforeEach, expect } from 'vitest';

export const device = await requestDevice();
export const renderer = await createRenderer({ device });

// Any WebGPU error fails the test in which it arose.
beforeEach(() => {
  device.pushErrorScope('out-of-memory');
  device.pushErrorScope('validation');
});
afterEach(async () => {
  expect((await device.popErrorScope())?.message).toBeUndefined();
  expect((await device.popErrorScope())?.message).toBeUndefined();
});

export const onGpu = (scene, options) => renderer.renderToPixels(scene, options);
const encodingRenderer = await createRenderer({ device, encodesAll: true });
/** By the route that changing geometry takes. */
export const onGpuEncoded = (scene, options) => encodingRenderer.renderToPixels(scene.clone(), options);
export const onCpu = async (scene, options) => renderToPixels(scene, { ...options, rasterizer: 'pairs' });

/** For `describe.each`: the back ends that must all give the exact area. */
export const backends = [
  ['GPU', onGpu],
  ['GPU, encoded', onGpuEncoded],
  ['pairs', onCpu],
  ['delta', async (scene, options) => renderToPixels(scene, options)],
];

export const USAGE = { COPY_SRC: 1, COPY_DST: 2, TEXTURE_BINDING: 4, RENDER_ATTACHMENT: 16 };

export function createTarget(width, height, format = 'rgba8unorm', usage = USAGE.RENDER_ATTACHMENT | USAGE.COPY_SRC) {
  return device.createTexture({ size: [width, height], format, usage });
}

export async function readBuffer(size, copyInto) {
  const buffer = device.createBuffer({ size, usage: 1 | 8 });
  const encoder = device.createCommandEncoder();
  copyInto(encoder, buffer);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(1);
  const bytes = buffer.getMappedRange().slice(0);
  buffer.destroy();
  return bytes;
}

function fromHalf(bits) {
  const exponent = bits >> 10;
  return exponent === 0 ? (bits & 1023) * 2 ** -24 : (1 + (bits & 1023) / 1024) * 2 ** (exponent - 15);
}

/** A texture's stored values as premultiplied RGBA, from 0 to 255. */
export async function readTexture(texture) {
  const { width, height, format } = texture;
  const isWide = format === 'rgba16float';
  const bytesPerRow = Math.ceil((width * (isWide ? 8 : 4)) / 256) * 256;
  const bytes = await readBuffer(bytesPerRow * height, (encoder, buffer) =>
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]),
  );
  const values = isWide ? new Uint16Array(bytes) : new Uint8Array(bytes);
  const order = format.startsWith('bgra') ? [2, 1, 0, 3] : [0, 1, 2, 3];
  const data = new Uint8ClampedArray(4 * width * height);
  for (let y = 0; y < height; y++) {
    for (let i = 0; i < 4 * width; i++) {
      const value = values[(y * bytesPerRow) / values.BYTES_PER_ELEMENT + (i & ~3) + order[i & 3]];
      data[4 * y * width + i] = isWide ? 255 * fromHalf(value) : value;
    }
  }
  return { width, height, data };
}
