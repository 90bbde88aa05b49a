import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import opentype from 'opentype.js';
import { Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { loadFont, systemFont, Text } from 'pochoir/text';
import { describe, expect, test, vi } from 'vitest';
import { decompress } from 'woff2-encoder';
import { fontBytes, withTables } from './support/fonts.js';
import { backends } from './support/gpu.js';
import { alphaAt, expectColor, pixelAt, sceneWith } from './support/pixels.js';

const names = ['sans', 'mono', 'latin', 'arabic', 'hebrew', 'japanese', 'layeredEmoji'];
const [sans, mono, latin, arabic, hebrew, japanese, emoji] = await Promise.all(
  names.map((name) => loadFont(fontBytes(name))),
);
/** Every character of DejaVu Sans Mono is 1233 of 2048 units wide, so at this size it is 10 px. */
const EM = (10 * 2048) / 1233;
const CELLS = { font: mono, size: EM };
const widthOf = (text, options) => new Text(text, options).metrics.width;
const outlinesOf = (text, options) => new Text(text, options).toPath().toSvgData();

describe('spans', () => {
  test.each(backends)('each has its own paint, size and lines on %s', async (_, draw) => {
    const spans = [
      { text: '█' },
      { text: '█', paint: 'red', size: 2 * EM },
      { text: '  ', underline: true },
      { text: '  ', strike: true, paint: 'lime' },
    ];
    const scene = sceneWith((s) =>
      s.add(new Text(spans, { ...CELLS, paint: 'blue', transform: [4, 0, 0, 4, 0, 130] })),
    );
    const pixels = await draw(scene, { width: 280, height: 170 });
    const rowsAt = (x) => Array.from({ length: 170 }, (_, y) => y).filter((y) => alphaAt(pixels, x, y) === 255);
    expect(rowsAt(80).length / rowsAt(20).length).toBeCloseTo(2, 1);
    expectColor(pixelAt(pixels, 20, 120), [0, 0, 255, 255]);
    expectColor(pixelAt(pixels, 80, 120), [255, 0, 0, 255]);
    const [[under], [through]] = [rowsAt(160), rowsAt(240)];
    expect([under >= 130, through < 125]).toEqual([true, true]);
    expect([pixelAt(pixels, 160, under), pixelAt(pixels, 240, through)]).toEqual([
      [0, 0, 255, 255],
      [0, 255, 0, 255],
    ]);
  });

  test.each([
    ['kerning', 'A', 'V', sans],
    ['ligature', 'of', 'fice', sans],
    ['joining', 'سل', 'ام', arabic],
  ])('a change of paint breaks no %s', (_, first, second, font) => {
    expect(outlinesOf([{ text: first }, { text: second, paint: 'red' }], { font })).toBe(
      outlinesOf(first + second, { font }),
    );
  });

  test('wrapping, carets and selection go across them', () => {
    const label = new Text([{ text: 'ab c' }, { text: 'd ef', size: 2 * EM }], { ...CELLS, maxWidth: 65 });
    expect([label.text, label.metrics.lines]).toEqual(['ab cd ef', 2]);
    expect([4, 5, 6, 7].map((index) => Math.round(label.caretAt(index).x))).toEqual([40, 60, 0, 20]);
    expect(label.indexAt(53, -3)).toBe(5);
    expect(
      label
        .selectionRects(3, 7)
        .map(({ xMin, xMax }) => [xMin, xMax].map(Math.round))
        .at(-1),
    ).toEqual([0, 20]);
  });

  test('right-to-left text is ordered across them', () => {
    const label = new Text([{ text: 'שלום ', size: 30 }, { text: 'עולם' }], { font: hebrew });
    const [first, second] = [label.selectionRects(0, 4)[0], label.selectionRects(5, 9)[0]];
    expect(second.xMax).toBeLessThan(first.xMin);
  });

  test('they are read as a copy, and a bad one changes nothing', () => {
    const label = new Text([{ text: 'a', paint: 'red' }], CELLS);
    label.spans[0].text = 'b';
    expect(() => Object.assign(label, { spans: [{ text: 'c', size: -1 }] })).toThrow(/size/);
    expect(label.spans).toEqual([{ text: 'a', paint: 'red' }]);
    label.text = 'plain';
    expect(label.spans).toEqual([{ text: 'plain' }]);
  });
});

test.each([
  ['one line is cut at a character', 'abcd efgh', { maxWidth: 75, maxLines: 1 }, 'abcd e…'],
  ['more lines are cut where they wrap', 'ab cd ef gh', { maxWidth: 45, maxLines: 2 }, 'ab\ncd…'],
  ['the ellipsis makes room for itself', 'abcd efgh ijkl', { maxWidth: 45, maxLines: 2, ellipsis: '..' }, 'abcd\nef..'],
  ['text that fits is left whole', 'ab cd', { maxWidth: 45, maxLines: 2 }, 'ab\ncd'],
  ['a tab goes to the next stop', 'a\tb\tcdef\tg', { tabSize: 4 }, 'a   b   cdef    g'],
  ['a soft hyphen shows only at a break', 'ab\u00adcd\u00adef', { maxWidth: 55 }, 'abcd-\nef'],
])('%s', (_, text, options, expected) => {
  const label = new Text(text, { ...CELLS, ...options });
  const size = { width: 180, height: 50, view: [1, 0, 0, 1, 0, 20] };
  const [ours, plain] = [label, new Text(expected, CELLS)].map((node) =>
    renderToPixels(new Scene().add(node).parent, size),
  );
  expect(Math.max(...ours.data.map((value, i) => Math.abs(value - plain.data[i])))).toBeLessThanOrEqual(2);
  expect(label.truncated).toBe(/[….]/.test(expected));
});

test('a variable font is Regular unless told otherwise, also if its own default is Thin', async () => {
  const file = Buffer.from(await decompress(fontBytes('variable')));
  // With the default at 100, the weight of 400 lies 3/8 of the way to 900, as 587.5 does in the true font.
  const at = file.readUInt32BE(file.indexOf('fvar') + 8);
  file.writeUInt32BE(100 << 16, at + file.readUInt16BE(at + 4) + 8);
  const [thin, usual] = await Promise.all(
    [file, Buffer.from(await decompress(fontBytes('variable')))].map((each) =>
      loadFont(withTables(each, { avar: undefined })),
    ),
  );
  expect(widthOf('Harbour', { font: thin })).toBeCloseTo(
    widthOf('Harbour', { font: usual, variations: { wght: 587.5 } }),
    1,
  );
});

test('the optical size follows the size', async () => {
  const font = await loadFont(
    readFileSync('node_modules/@fontsource-variable/inter/files/inter-latin-opsz-normal.woff2'),
  );
  const widths = [undefined, { opsz: 28 }, { opsz: 14 }].map((variations) =>
    widthOf('Headline', { font, size: 28, variations }),
  );
  expect(widths[0]).toBe(widths[1]);
  expect(widths[0]).toBeLessThan(widths[2] - 2);
});

test('Japanese is justified between its characters', () => {
  const label = new Text('日本語のテキストです', { font: japanese, size: 20, maxWidth: 92, align: 'justify' });
  expect([1, 2, 3].map((index) => label.caretAt(index).x)).toEqual([24, 48, 72]);
});

test('a variation selector chooses between a plain glyph and one in colour, in either order of fonts', () => {
  const [plain, colored] = [sans, emoji].map((font) => widthOf('❤', { font }));
  for (const font of [
    [sans, emoji],
    [emoji, sans],
  ])
    expect(['\ufe0e', '\ufe0f'].map((selector) => widthOf(`❤${selector}`, { font }))).toEqual([plain, colored]);
});

test('a word that is broken between joined letters fits', () => {
  for (let maxWidth = 30; maxWidth < 90; maxWidth += 3)
    expect(widthOf('استقلالياتهم', { font: arabic, size: 20, maxWidth })).toBeLessThanOrEqual(maxWidth + 0.01);
});

test('a missing non-breaking hyphen is drawn as the plain one', () => {
  expect(latin.has('\u2011')).toBe(false);
  expect(outlinesOf('\u2011', { font: latin })).toBe(outlinesOf('-', { font: latin }));
});

test('a click gives the nearest caret, also where the direction changes and where a line wraps', () => {
  const mixed = new Text('abc שלום 12', { font: sans, size: 20, direction: 'ltr' });
  const carets = Array.from({ length: 12 }, (_, i) => mixed.caretAt(i).x);
  for (let x = 0; x < mixed.metrics.width; x += 2) {
    const { index, affinity } = mixed.positionAt(x, -5);
    const nearest = Math.min(...carets.map((caret) => Math.abs(caret - x)));
    expect(Math.abs(mixed.caretAt(index, affinity).x - x)).toBeLessThanOrEqual(nearest + 1e-6);
  }
  const wrapped = new Text('日本語のテキスト', { font: japanese, size: 20, maxWidth: 85 });
  expect(wrapped.positionAt(79, -5)).toEqual({ index: 4, affinity: 'upstream' });
  expect([wrapped.caretAt(4, 'upstream').x, wrapped.caretAt(4).x]).toEqual([80, 0]);
});

test('a system font in Node is the installed file, with the other installed fonts to fall back on', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'pochoir-fonts-'));
  mkdirSync(`${folder}/fonts`);
  const fontWith = (familyName, styleName, unicode, advanceWidth) => {
    const path = new opentype.Path();
    path.moveTo(0, 0);
    path.lineTo(100, 0);
    path.lineTo(0, 100);
    const glyphs = [
      new opentype.Glyph({ name: '.notdef', advanceWidth: 1 }),
      new opentype.Glyph({ name: 'a', unicode, advanceWidth, path }),
    ];
    const weightClass = styleName === 'Bold' ? 700 : 400;
    const font = new opentype.Font({
      familyName,
      styleName,
      weightClass,
      unitsPerEm: 1000,
      ascender: 800,
      descender: -200,
      glyphs,
    });
    writeFileSync(`${folder}/fonts/${familyName}${styleName}.otf`, Buffer.from(font.toArrayBuffer()));
  };
  fontWith('Made Up', 'Regular', 97, 500);
  fontWith('Made Up', 'Bold', 97, 700);
  fontWith('Rare', 'Regular', 0xfdd0, 900);
  vi.stubEnv('XDG_DATA_HOME', folder);
  try {
    const [regular, bold] = [await systemFont('Absent, "Made Up"'), await systemFont('made up', { weight: 600 })];
    expect([regular, bold].map((font) => widthOf('a', { font, size: 10 }))).toEqual([5, expect.closeTo(7)]);
    const label = new Text('a\ufdd0', { font: [mono, regular], size: EM });
    expect([label.missing, label.metrics.width]).toEqual([[], expect.closeTo(10 + 0.9 * EM)]);
    regular.destroy();
    expect(() => new Text('a', { font: regular })).toThrow(/destroyed/);
    await expect(systemFont('')).rejects.toThrow(/families must be/);
  } finally {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  }
});
