import { renderToPixels } from 'pochoir/cpu';
import { decodeImage, encodePng } from 'pochoir/node';
import { loadSvg, toSvg } from 'pochoir/svg';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { seededRandom } from '../bench/random.js';
import { AVIF, IMAGE_FILES, middlesOf, QUARTERS, TIFF } from './support/image-files.js';
import { expectColor } from './support/pixels.js';

const showing = (file) =>
  `<svg xmlns="http://www.w3.org/2000/svg"><image href="data:image/png;base64,${file.toString('base64')}"/></svg>`;

test.each(Object.entries(IMAGE_FILES).filter(([, [, colors]]) => colors !== null))(
  '%s has its colours',
  async (_, [file, colors = QUARTERS]) => {
    for (const [i, color] of middlesOf(await decodeImage(file)).entries())
      expectColor(color, [...colors[i], 255].slice(0, 4), 3);
  },
);

test.each(Object.entries({ AVIF, TIFF }))('%s is named as a format that is not read', async (name, file) => {
  await expect(decodeImage(file)).rejects.toThrow(`in the ${name} format`);
  await expect(loadSvg(file)).rejects.toThrow(new RegExp(`Not an SVG: it is an? ${name} file`));
  expect((await loadSvg(showing(file))).warnings).toEqual([expect.stringContaining(`in the ${name} format`)]);
});

test('a JPEG that came in through loadSvg goes out with its bytes, until its picture is replaced', async () => {
  const [file] = IMAGE_FILES['a JPEG in Display P3'];
  const { scene } = await loadSvg(showing(file));
  const size = { width: 70, height: 50 };
  const written = toSvg(scene, size);
  expect(written).toContain(`data:image/jpeg;base64,${file.toString('base64')}`);
  expect(renderToPixels((await loadSvg(written)).scene, size)).toEqual(renderToPixels(scene, size));
  scene.hitTest(5, 5).paint.update({ ...size, data: new Uint8Array(4 * 70 * 50) });
  expect(toSvg(scene, size)).not.toContain('image/jpeg');
});

test.each([0, 1])('libpng reads back what encodePng writes from %i bytes into a buffer', async (offset) => {
  const random = seededRandom(1);
  const data = Uint8ClampedArray.from({ length: 4 * 31 * 17 + offset }, () => 256 * random()).subarray(offset);
  const read = await sharp(encodePng({ width: 31, height: 17, data }))
    .raw()
    .toBuffer();
  expect([...read]).toEqual([...data]);
});

test('no decoder leaves a global behind', async () => {
  for (const [file] of Object.values(IMAGE_FILES)) await decodeImage(file);
  expect(globalThis.ImageData).toBeUndefined();
});
