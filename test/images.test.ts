import { createCanvas } from '@napi-rs/canvas';
import { encode } from 'fast-png';
import { createRenderer, imagePaint, Scene } from 'pochoir';
import { decodeImage, encodePng, requestDevice } from 'pochoir/node';
import { describe, expect, test, vi } from 'vitest';
import { createTarget, device, onCpu, onGpu, USAGE } from './support/gpu.js';
import { alphaAt, expectColor, ink, maxDifference, pixelAt, rect, sceneWith, seededRandom } from './support/pixels.js';

const imageOf = (width, height, colorAt) => ({
  width,
  height,
  data: Uint8ClampedArray.from(
    { length: 4 * width * height },
    (_, i) => colorAt((i >> 2) % width, Math.floor(i / 4 / width))[i % 4],
  ),
});
const grey = (value) => [value, value, value, 255];
const painted = (path, image, options) => sceneWith((s) => s.fill(path, imagePaint(image, options)));

describe.each([
  ['GPU', onGpu],
  ['CPU', onCpu],
])('%s', (_, draw) => {
  test.each([
    [10.5, 8],
    [0, 30],
    [10.5, 19],
  ])('an image’s edge counts once on a rectangle from %d that is %d wide', async (x, width) => {
    const pixels = await draw(
      painted(
        rect(x, 0, width, 8),
        imageOf(8, 8, () => grey(0)),
        { transform: [1, 0, 0, 1, 10.5, 0] },
      ),
      { width: 30, height: 8 },
    );
    expectColor(
      [9, 10, 11, 18, 19].map((column) => alphaAt(pixels, column, 4)),
      [0, 127.5, 255, 127.5, 0],
    );
  });

  test('shrinking one axis does not blur the other', async () => {
    const pixels = await draw(
      painted(
        rect(0, 0, 100, 100),
        imageOf(400, 10, (_, y) => grey(255 * (y % 2))),
        { transform: [0.25, 0, 0, 10, 0, 0] },
      ),
      { width: 100, height: 100 },
    );
    expectColor(
      [24, 34].map((y) => pixelAt(pixels, 50, y)[0]),
      [0.05 * 255, 0.95 * 255],
    );
  });

  test.each([10.5, 10, 1000.5])('squares at 3x from x = %d are even', async (x) => {
    const pixels = await draw(
      painted(
        rect(0, 0, 1100, 1),
        imageOf(20, 1, (i) => grey(10 * i)),
        { smooth: false, repeat: 'pad', transform: [3, 0, 0, 3, x, 0] },
      ),
      { width: 1100, height: 1 },
    );
    expect(Array.from({ length: 60 }, (_, i) => pixelAt(pixels, Math.floor(x) + i, 0)[0])).toEqual(
      Array.from({ length: 60 }, (_, i) => 10 * Math.floor(i / 3)),
    );
  });
});

test.each(['no-repeat', 'repeat'])(
  'an image of many pages with %s has no seams, as pixels and as a texture',
  async (repeat) => {
    const random = seededRandom(1);
    const image = imageOf(401, 277, () => [256 * random(), 256 * random(), 0, 255]);
    const texture = createTarget(401, 277, 'rgba8unorm', USAGE.TEXTURE_BINDING | USAGE.COPY_DST);
    device.queue.writeTexture({ texture }, image.data, { bytesPerRow: 4 * 401 }, [401, 277]);
    for (const scale of [3, 0.7, 0.21]) {
      const options = {
        repeat,
        transform: [scale, 0.1 * scale, -0.2 * scale, 0.8 * scale, 150 - 380 * scale, 100 - 250 * scale],
      };
      const size = { width: 300, height: 200 };
      const expected = await onCpu(painted(rect(0, 0, 300, 200), image, options), size);
      for (const source of [image, texture])
        expect(
          maxDifference(await onGpu(painted(rect(0, 0, 300, 200), source, options), size), expected),
        ).toBeLessThanOrEqual(2);
    }
  },
);

test('images that do not fit their budget are shown coarser', async () => {
  const own = await createRenderer({ device, imageBudget: 2 ** 20 });
  const scene = painted(
    rect(0, 0, 800, 800),
    imageOf(800, 800, (x) => grey(x / 4)),
  );
  expectColor(pixelAt(await own.renderToPixels(scene, { width: 800, height: 800 }), 400, 400), grey(100));
  own.destroy();
});

test('a texture of a lost device is reported, and the rest of the frame is drawn', async () => {
  const doomed = await requestDevice();
  const texture = doomed.createTexture({ size: [4, 4], format: 'rgba8unorm', usage: USAGE.TEXTURE_BINDING });
  const scene = new Scene();
  scene.fill(rect(0, 0, 4, 4), imagePaint(texture));
  scene.fill(rect(4, 0, 4, 4), 'red');
  doomed.destroy();
  const onError = vi.fn();
  const own = await createRenderer({ device, onError });
  for (let frame = 0; frame < 2; frame++)
    expect(ink(await own.renderToPixels(scene, { width: 8, height: 4 }))).toBe(16);
  expect(onError.mock.calls).toEqual([
    [expect.objectContaining({ message: expect.stringMatching(/image paint is left out/) })],
  ]);
  own.destroy();
});

describe('decodeImage', () => {
  const canvas = createCanvas(64, 32);
  const context = canvas.getContext('2d');
  for (const [i, color] of ['red', 'lime', 'blue', 'white'].entries())
    Object.assign(context, { fillStyle: color }).fillRect(32 * (i % 2), 16 * (i >> 1), 32, 16);
  const COLORS = { r: [255, 0, 0, 255], g: [0, 255, 0, 255], b: [0, 0, 255, 255], w: grey(255) };
  const expectCorners = (pixels, letters) => {
    for (const [i, letter] of [...letters].entries())
      expectColor(pixelAt(pixels, i % 2 ? pixels.width - 2 : 1, i > 1 ? pixels.height - 2 : 1), COLORS[letter], 12);
  };

  test.each(['png', 'jpeg', 'gif', 'webp'])(
    'reads %s, and refuses one that is cut short or too large',
    async (format) => {
      const bytes = await canvas.encode(format);
      expectCorners(await decodeImage(bytes), 'rgbw');
      await expect(decodeImage(bytes.subarray(0, 9))).rejects.toThrow(/damaged|not a PNG/);
      await expect(decodeImage(bytes.subarray(0, bytes.length >> 1))).rejects.toThrow(/damaged/);
      await expect(decodeImage(bytes, { maxPixels: 2047 })).rejects.toThrow(/64 x 32 pixels, which exceeds/);
    },
  );

  test.each(['rgbw', 'grwb', 'wbgr', 'bwrg', 'rbgw', 'brwg', 'wgbr', 'gwrb'].map((corners, i) => [i + 1, corners]))(
    'honours the EXIF orientation %i',
    async (orientation, corners) => {
      const jpeg = await canvas.encode('jpeg');
      const exif = Buffer.from(
        `ffe10022457869660000 4d4d002a00000008 0001 0112000300000001000${orientation}0000 00000000`.replaceAll(' ', ''),
        'hex',
      );
      const pixels = await decodeImage(Buffer.concat([jpeg.subarray(0, 2), exif, jpeg.subarray(2)]));
      expect(pixels.width).toBe(orientation > 4 ? 32 : 64);
      expectCorners(pixels, corners);
    },
  );

  test.each([
    [{ channels: 1, depth: 16, data: Uint16Array.of(0x8080, 0) }, [128, 128, 128, 255]],
    [{ channels: 2, depth: 8, data: Uint8Array.of(9, 99, 0, 0) }, [9, 9, 9, 99]],
    [
      {
        channels: 1,
        depth: 2,
        data: Uint8Array.of(0b01000000),
        palette: [
          [0, 0, 0, 0],
          [1, 2, 3, 4],
        ],
      },
      [1, 2, 3, 4],
    ],
  ])('reads other kinds of PNG', async (png, color) =>
    expect(pixelAt(await decodeImage(encode({ width: 2, height: 1, ...png })), 0, 0)).toEqual(color),
  );

  test('refuses a huge picture from its header', async () => {
    const png = Buffer.from(encodePng(imageOf(1, 1, () => grey(0))));
    for (const at of [16, 20]) png.writeUInt32BE(60_000, at);
    await expect(decodeImage(png)).rejects.toThrow(/exceeds the limit/);
  });
});
