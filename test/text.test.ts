import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import opentype from 'opentype.js';
import { linearGradient, Path, Scene } from 'pochoir';
import { encodePng, findFont, listFonts } from 'pochoir/node';
import { loadFont, Text } from 'pochoir/text';
import { describe, expect, test } from 'vitest';
import { systemFontFolders } from '../src/text/font-folders.js';
import { fontBytes, withTables } from './support/fonts.js';
import { backends, createTarget, onCpu, onGpu, renderer } from './support/gpu.js';
import { expectColor, ink, maxDifference, pixelAt, sceneWith, seededRandom } from './support/pixels.js';

const names = ['sans', 'mono', 'latin', 'hebrew', 'arabic', 'thai', 'layeredEmoji'];
const [sans, mono, latin, hebrew, arabic, thai, emoji] = await Promise.all(
  names.map((name) => loadFont(fontBytes(name))),
);
const parsed = opentype.parse(new Uint8Array(fontBytes('sans')).buffer);
/** Every character of DejaVu Sans Mono is 1233 of 2048 units wide, so at this size it is 10 px. */
const CELLS = { font: mono, size: (10 * 2048) / 1233 };
const at = (x, y) => [1, 0, 0, 1, x, y];
const SIZE = { width: 120, height: 60 };
const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, part) => (typeof part === 'number' ? Math.round(100 * part) / 100 : part)));

describe.each(backends)('%s', (_, draw) => {
  test('glyphs are the outlines that another parser reads', async () => {
    const expected = sceneWith((s) =>
      s.fill(
        new Path(parsed.charToGlyph('g').getPath(10.3, 40, 48).toPathData({ flipY: false, decimalPlaces: 5 })),
        'navy',
      ),
    );
    const scene = sceneWith((s) =>
      s.add(new Text('g', { font: sans, size: 48, paint: 'navy', transform: at(10.3, 40) })),
    );
    const fine = { ...SIZE, tolerance: 0.002 };
    expect(maxDifference(await draw(scene, fine), await onCpu(expected, fine))).toBeLessThanOrEqual(2);
  });

  test('a translucent halo is one even coat where glyphs meet, also after the label is rewritten', async () => {
    const label = new Text('█', {
      ...CELLS,
      paint: 'transparent',
      halo: { paint: '#00ff0080', width: 4 },
      transform: at(20, 30),
    });
    const scene = sceneWith((s) => s.add(label));
    for (const text of ['██', '███']) {
      label.text = text;
      const pixels = await draw(scene, SIZE);
      for (const x of [17, 28, 31]) expect(pixelAt(pixels, x, 25)).toEqual([0, 255, 0, 128]);
    }
  });

  test('a halo lies behind every glyph, and a gradient spans the label', async () => {
    const paint = linearGradient({
      from: [0, 0],
      to: [20, 0],
      stops: [
        [0.5, 'red'],
        [0.5, 'blue'],
      ],
    });
    const pixels = await draw(
      sceneWith((s) =>
        s.add(new Text('██', { ...CELLS, paint, halo: { paint: 'lime', width: 4 }, transform: at(20, 30) })),
      ),
      SIZE,
    );
    expect([14, 17, 28, 31, 42, 46].map((x) => pixelAt(pixels, x, 25).join())).toEqual([
      '0,0,0,0',
      '0,255,0,255',
      '255,0,0,255',
      '0,0,255,255',
      '0,255,0,255',
      '0,0,0,0',
    ]);
  });

  test('a label of fixed size keeps its size and angle, and its origin follows the view', async () => {
    const fixed = sceneWith((s) => s.add(new Text('Bern', { font: sans, fixedSize: true, transform: at(3, -2) })));
    const plain = sceneWith((s) => s.add(new Text('Bern', { font: sans, transform: at(20, 30) })));
    expect(
      maxDifference(await draw(fixed, { ...SIZE, view: [0, 10, -10, 0, 0, 0] }), await onCpu(plain, SIZE)),
    ).toBeLessThanOrEqual(2);
  });

  test('a bitmap glyph is drawn as an image', async () => {
    const glyph = parsed.charToGlyphIndex('A');
    const png = encodePng({
      width: 8,
      height: 8,
      data: Uint8ClampedArray.from({ length: 256 }, (_, i) => [0, 128, 0, 255][i % 4]),
    });
    const offsets = Buffer.alloc(4 * (parsed.numGlyphs + 1));
    for (let i = 0; i <= parsed.numGlyphs; i++)
      offsets.writeUInt32BE(4 + offsets.length + (i > glyph ? 8 + png.length : 0), 4 * i);
    // One strike of 16 pixels to the em.
    const sbix = Buffer.concat([
      Buffer.from('00010001000000010000000c00100048', 'hex'),
      offsets,
      Buffer.from('\0\0\0\0png '),
      png,
    ]);
    const font = await loadFont(withTables(fontBytes('sans'), { sbix }));
    const pixels = await draw(
      sceneWith((s) => s.add(new Text('A', { font, size: 40, transform: at(10, 40) }))),
      SIZE,
    );
    expect(ink(pixels)).toBeCloseTo(400, -0.5);
    expectColor(pixelAt(pixels, 20, 30), [0, 128, 0, 255]);
  });
});

describe('layout', () => {
  test('widths have the font’s kerning, unless that is turned off', () => {
    const [a, v] = [...'AV'].map((letter) => parsed.charToGlyph(letter));
    const widthOf = (features) => new Text('AV', { font: sans, size: 2048, features }).metrics.width;
    expect(widthOf()).toBeCloseTo(a.advanceWidth + v.advanceWidth + parsed.kerningPairs[`${a.index},${v.index}`], 0);
    expect(widthOf({ kern: false })).toBeCloseTo(a.advanceWidth + v.advanceWidth, 0);
  });

  test.each([
    ['one two three', 75, [0, 8]],
    ['one two three', 65, [0, 4, 8]],
    ['well-known it', 90, [0, 5]],
    ['a\u00a0b c', 35, [0, 4]],
    ['abcdefgh', 35, [0, 3, 6]],
    ['a\r\n\nb', 500, [0, 3, 4]],
  ])('%j within %d px starts its lines at %j', (text, maxWidth, starts) => {
    const label = new Text(text, { ...CELLS, maxWidth, lineHeight: 2 });
    expect(label.metrics.lines).toBe(starts.length);
    expect(
      rounded(starts.map((index) => [label.caretAt(index).x, label.caretAt(index).y + label.metrics.ascent])),
    ).toEqual(rounded(starts.map((_, line) => [0, 2 * CELLS.size * line])));
  });

  test('Thai wraps between words, though it has no spaces', () => {
    const label = new Text('ภาษาไทยง่าย', { font: thai, size: 20 });
    label.restyle({ maxWidth: label.caretAt(6).x });
    expect(label.caretAt(4).x).toBe(0);
  });

  test.each([
    ['left', 0],
    ['center', -20],
    ['right', -40],
    ['end', -40],
  ])('align %s starts at %d', (align, x) => {
    expect(new Text('abcd', { ...CELLS, align }).caretAt(0).x).toBeCloseTo(x, 2);
  });

  test('justified lines fill the width, and letters can be spaced', () => {
    expect(new Text('a b c defgh', { ...CELLS, maxWidth: 70, align: 'justify' }).caretAt(4).x).toBeCloseTo(60, 2);
    const spaced = (letterSpacing) => new Text('بعض النص الطويل', { font: arabic, letterSpacing }).metrics.width;
    expect(spaced(10) - spaced(0)).toBeCloseTo(2 * 10, 2);
    expect(new Text('abc', { ...CELLS, letterSpacing: 2 }).metrics.width).toBeCloseTo(36, 2);
  });

  test('mixed directions are ordered by the bidi algorithm', () => {
    const text = 'ab אב 12 גד cd';
    const label = new Text(text, { font: [latin, hebrew] });
    const order = [...text]
      .map((letter, i) => [letter, label.selectionRects(i, i + 1)[0].xMin])
      .sort((a, b) => a[1] - b[1]);
    expect(order.map(([letter]) => letter).join('')).toBe('ab דג 12 בא cd');
    expect(label.selectionRects(1, 4)).toHaveLength(2);
    expect(new Text('שלום', { font: hebrew }).bounds().xMax).toBeLessThanOrEqual(0);
  });

  test('text follows a path', () => {
    const label = new Text('abcd', { ...CELLS, along: new Path('M5 0V100'), align: 'center' });
    expect(rounded(label.caretAt(0))).toMatchObject(
      rounded({ x: 5 + label.metrics.ascent, y: 30, angle: Math.PI / 2 }),
    );
  });

  test('fallback never splits a cluster, and what no font has is a box that is reported', async () => {
    const family = '👨‍👩‍👧';
    const label = new Text(`a${family}م`, { font: [sans, emoji, arabic], size: 20 });
    expect([label.missing, label.selectionRects(1, 2)]).toEqual([[], label.selectionRects(1, 1 + family.length)]);
    const lacking = new Text('a漢\u200d', { font: latin, size: 40, transform: at(-20, 40) });
    expect(lacking.missing).toEqual(['漢']);
    expect(
      ink(
        await onCpu(
          sceneWith((s) => s.add(lacking)),
          SIZE,
        ),
      ),
    ).toBeGreaterThan(50);
  });
});

describe('editing', () => {
  test('a font with only a plain space gives the other spaces too', async () => {
    const glyph = (name, unicode) =>
      new opentype.Glyph({ name, unicode, advanceWidth: 900, path: new opentype.Path() });
    const glyphs = [glyph('.notdef', 0), glyph('space', 32)];
    const metrics = { unitsPerEm: 1000, ascender: 800, descender: -200 };
    const subset = new opentype.Font({ familyName: 'Subset', styleName: 'Regular', ...metrics, glyphs });
    const font = [await loadFont(subset.toArrayBuffer()), sans];
    expect(new Text('\u00a0\u00a0', { font, size: 10 }).metrics.width).toBeCloseTo(18);
  });

  test('carets, indices and selections agree, also inside a ligature', () => {
    const scene = new Scene();
    const label = scene.add(new Text('office\nhours', { font: sans, size: 20, transform: at(100, 50) }));
    for (let index = 0; index <= label.text.length; index++) {
      const { x, y, height } = label.caretAt(index);
      expect(label.indexAt(2 * (100 + x), 2 * (50 + y + height / 2), { view: [2, 0, 0, 2, 0, 0] })).toBe(index);
    }
    expect(rounded(new Text('abcd\nef', CELLS).selectionRects(6, 2).map(({ xMin, xMax }) => [xMin, xMax]))).toEqual([
      [20, 40],
      [0, 10],
    ]);
    expect([scene.hitTest(104, 45), scene.hitTest(99, 45)]).toEqual([label, undefined]);
    expect(new Text('', CELLS).caretAt(0).x).toBe(0);
  });

  test('a label is picked by its halo, and by ink that hangs over its boxes', () => {
    const scene = new Scene();
    const label = scene.add(new Text('j', { font: sans, size: 2048 }));
    // The tail of the j reaches left of its origin.
    const { xMin, yMin } = parsed.charToGlyph('j').getMetrics();
    const beside = (gap) => scene.query({ xMin: -999, yMin: -2000, xMax: xMin - gap, yMax: -yMin });
    expect(xMin).toBeLessThan(-9);
    expect([beside(-1), beside(1)]).toEqual([[label], []]);
    label.restyle({ halo: { paint: 'white', width: 30 } });
    expect([beside(29), beside(31)]).toEqual([[label], []]);
    expect(scene.hitTest(xMin - 20, -yMin - 50)).toBe(label);
  });

  test('changing one of many labels uploads little and draws little', () => {
    const scene = new Scene();
    const labels = Array.from({ length: 2000 }, (_, i) =>
      scene.add(
        new Text(`${1000 + i}`, { font: sans, size: 6, transform: at(20 * (i % 25), 8 + 6 * Math.floor(i / 25)) }),
      ),
    );
    const target = createTarget(512, 512);
    renderer.render(scene, target);
    labels[700].text = '4321';
    renderer.render(scene, target);
    expect(renderer.stats).toMatchObject({ uploadedSegments: 0, uploadedShapes: 4 });
    expect(renderer.stats.redrawnTiles).toBeLessThan(20);
  });

  test.each([
    [(label) => Object.assign(label, { text: 5 }), /must be a string/],
    [(label) => label.restyle({ size: -1 }), /size must not be negative/],
    [(label) => label.restyle({ font: 'Arial' }), /Font from loadFont/],
    [(label) => label.restyle({ features: { ligatures: true } }), /four letters/],
    [(label) => label.restyle({ halo: { paint: 'nope', width: 1 } }), /Unknown colour/],
    [(label) => label.caretAt(3), /from 0 to 2/],
  ])('%s throws and changes nothing', (misuse, message) => {
    const label = new Text('ab', CELLS);
    expect(() => misuse(label)).toThrow(message);
    expect([label.text, rounded(label.metrics.width)]).toEqual(['ab', 20]);
  });
});

describe('font files', () => {
  test('WOFF, WOFF2 and collections', async () => {
    const widthIn = (font) => new Text('Zürich', { font }).metrics.width;
    expect(widthIn(await loadFont(fontBytes('woff')))).toBe(widthIn(latin));
    const first = withTables(fontBytes('sans'), {}, 20);
    const head = Buffer.from('747463660001000000000002000000140000000', 'hex');
    const offset = Buffer.alloc(20);
    head.copy(offset);
    offset.writeUInt32BE(20 + first.length, 16);
    const collection = Buffer.concat([offset, first, withTables(fontBytes('mono'), {}, 20 + first.length)]);
    expect((await loadFont(collection, { index: 1 })).family).toBe('DejaVu Sans Mono');
    await expect(loadFont(collection, { index: 2 })).rejects.toThrow(/below 2/);
  });

  test.each(['sans', 'woff', 'latin'])(
    'a %s file that is cut short is refused, and a scrambled one never hangs',
    async (name) => {
      const bytes = fontBytes(name);
      for (const length of [0, 11, 100, bytes.length >> 1, bytes.length - 40])
        await expect(loadFont(bytes.subarray(0, length))).rejects.toThrow(/font is damaged|not a TTF/);
      const random = seededRandom(1);
      const outcomes = [];
      for (let round = 0; round < 20; round++) {
        const scrambled = Buffer.from(bytes);
        for (let i = 0; i < 30; i++) scrambled[Math.floor(random() ** 3 * bytes.length)] = 256 * random();
        outcomes.push(
          await loadFont(scrambled).then(
            (font) => `${new Text('office', { font }).metrics.lines} line`,
            ({ message }) => message,
          ),
        );
      }
      expect(outcomes.filter((outcome) => !/^1 line$|font/.test(outcome))).toEqual([]);
    },
  );

  test('installed fonts are found by family, weight and style', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'pochoir-fonts-'));
    mkdirSync(join(folder, 'sub'));
    symlinkSync(join(process.cwd(), 'node_modules/dejavu-fonts-ttf/ttf'), join(folder, 'sub/linked'));
    symlinkSync(folder, join(folder, 'sub/loop'));
    writeFileSync(join(folder, 'broken.ttf'), 'no font');
    const folders = [folder, join(folder, 'missing')];
    expect(await listFonts({ folders })).toHaveLength(22);
    expect(await findFont('dejavu sans', { folders, weight: 600, style: 'italic' })).toMatchObject({
      family: 'DejaVu Sans',
      weight: 700,
      style: 'italic',
      stretch: 100,
    });
    expect(await findFont('DejaVu Sans', { folders, weight: 300 })).toMatchObject({ weight: 200, style: 'normal' });
    expect(await findFont('Nothing', { folders })).toBeUndefined();
    expect([systemFontFolders('darwin')[0], systemFontFolders('win32', { WINDIR: 'W' })[0]]).toEqual([
      '/System/Library/Fonts',
      join('W', 'Fonts'),
    ]);
    rmSync(folder, { recursive: true });
  });
});

test('many labels of fixed size are all drawn as the view moves and as they change', async () => {
  const random = seededRandom(2);
  const scene = new Scene();
  const labels = Array.from({ length: 150 }, (_, i) => {
    const [cos, sin] = i % 5 ? [1, 0] : [0.8, 0.6];
    const transform = [cos, sin, -sin, cos, 200 * random() - 40, 120 * random() - 30];
    return scene.add(
      new Text(`Wij ${i}`, { font: sans, size: 5 + (i % 30), paint: '#0006', fixedSize: true, transform }),
    );
  });
  for (let frame = 0; frame < 8; frame++) {
    if (frame > 4) labels[frame].text = 'A longer name';
    const step = Math.min(frame, 4);
    const options = { ...SIZE, view: [1 + step / 3, step / 9, 0, 1, -7.3 * step, 3.1 * step] };
    expect(maxDifference(await onGpu(scene, options), await onCpu(scene, options))).toBeLessThanOrEqual(2);
  }
});
