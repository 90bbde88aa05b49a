// Any bytes must give a picture, a font or a clear error: soon, and with nothing printed.
import { createCanvas } from '@napi-rs/canvas';
import { GifWriter } from 'omggif';
import opentype from 'opentype.js';
import { Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { decodeImage } from 'pochoir/node';
import { loadFont, Text } from 'pochoir/text';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { compress } from 'woff2-encoder';
import { fontBytes, withTables } from '../support/fonts.js';
import { ink, pixelAt, seededRandom } from '../support/pixels.js';

let printed = [];
beforeEach(() => {
  printed = ['log', 'info', 'warn', 'error'].map((name) => vi.spyOn(console, name));
});
afterEach(() => {
  expect(printed.flatMap((spy) => spy.mock.calls)).toEqual([]);
  vi.restoreAllMocks();
});

/** Copies with a few bytes changed, half of them near the start, where the headers are. Some are also cut short. */
function* mutations(file, count) {
  const random = seededRandom(file.length);
  for (let i = 0; i < count; i++) {
    const bytes = Uint8Array.from(file);
    for (let left = 1 + (i % 4); left > 0; left--)
      bytes[Math.floor(random() * Math.min(bytes.length, i % 2 ? Infinity : 400))] = [0, 255, 256 * random()][i % 3];
    yield i % 10 ? bytes : bytes.subarray(0, random() * bytes.length);
  }
}

/** Returns how many were refused. */
async function tryAll(files, read) {
  let refused = 0;
  for (const bytes of files)
    await read(bytes).catch((error) => {
      expect(`${error.name}: ${error.message}`).toMatch(
        /^(SyntaxError: The .*(damaged|is not a)|RangeError: (The .*(limit|more than)|index must))/,
      );
      refused++;
    });
  return refused;
}

test.each(['png', 'jpeg', 'gif', 'webp'])('mutated %s files are read or refused', async (format) => {
  const random = seededRandom(1);
  const canvas = createCanvas(40, 30);
  for (let i = 0; i < 40; i++)
    Object.assign(canvas.getContext('2d'), { fillStyle: `hsl(${9 * i} 80% 50%)` }).fillRect(
      40 * random(),
      30 * random(),
      9,
      9,
    );
  const refused = await tryAll(mutations(await canvas.encode(format), 200), async (bytes) => {
    const { width, height, data } = await decodeImage(bytes, { maxPixels: 2 ** 18 });
    expect(data).toHaveLength(4 * width * height);
  });
  expect(refused).toBeGreaterThan(15);
});

test.each([2, 16, 256])('a GIF of %i colours is read exactly, past the end of its table of codes', async (colors) => {
  const random = seededRandom(colors);
  const indices = Uint8Array.from({ length: 300 * 200 }, (_, i) => (i % 900 < 300 ? 1 : colors * random()));
  const bytes = Buffer.alloc(2 * indices.length);
  const writer = new GifWriter(bytes, 310, 205, { palette: Array.from({ length: colors }, (_, i) => (i << 16) | 7) });
  writer.addFrame(10, 5, 300, 200, indices, { transparent: 0 });
  const pixels = await decodeImage(bytes.subarray(0, writer.end()));
  const wrong = indices.filter(
    (index, i) =>
      `${pixelAt(pixels, 10 + (i % 300), 5 + Math.floor(i / 300))}` !== (index ? `${index},0,7,255` : '0,0,0,0'),
  );
  expect([wrong.length, pixelAt(pixels, 9, 9)]).toEqual([0, [0, 0, 0, 0]]);
});

test('an interlaced GIF has its rows in order', async () => {
  const bytes = Buffer.alloc(200);
  const writer = new GifWriter(bytes, 1, 9, { palette: Array.from({ length: 16 }, (_, i) => i << 16) });
  writer.addFrame(0, 0, 1, 9, [0, 8, 4, 2, 6, 1, 3, 5, 7]);
  bytes[bytes.indexOf(0x2c) + 9] |= 0x40;
  const { data } = await decodeImage(bytes.subarray(0, writer.end()));
  expect([...data.filter((_, i) => i % 4 === 0)]).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
});

function cffFont() {
  const source = opentype.parse(Uint8Array.from(fontBytes('mono')).buffer);
  const glyphs = [source.glyphs.get(0), ...[...'Pochir '].map((letter) => source.charToGlyph(letter))];
  const { unitsPerEm, ascender, descender } = source;
  return Buffer.from(
    new opentype.Font({
      familyName: 'Cut',
      styleName: 'Regular',
      unitsPerEm,
      ascender,
      descender,
      glyphs,
    }).toArrayBuffer(),
  );
}

const collection = (font) =>
  Buffer.concat([Buffer.from('74746366000100000000000100000010', 'hex'), withTables(font, {}, 16)]);

function inkOf(font) {
  const scene = new Scene();
  scene.add(new Text('Pochoir', { font, transform: [1, 0, 0, 1, 2, 20] }));
  return ink(renderToPixels(scene, { width: 80, height: 30 }));
}

test.each([
  ['TTF', () => fontBytes('mono')],
  ['OTF', cffFont],
  ['TTC', () => collection(cffFont())],
  ['WOFF', () => fontBytes('woff')],
  ['WOFF2', () => compress(cffFont())],
  ['variable WOFF2', () => fontBytes('variable')],
])('mutated %s files are read or refused, and break no other font', async (_, make) => {
  const file = await make();
  const sound = await loadFont(file);
  const before = inkOf(sound);
  expect(await tryAll(mutations(file, 100), async (bytes) => inkOf(await loadFont(bytes)))).toBeGreaterThan(5);
  expect([inkOf(sound), inkOf(await loadFont(file)), before > 50]).toEqual([before, before, true]);
});
