import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import opentype from 'opentype.js';
import { renderToPixels } from 'pochoir/cpu';
import { encodePng } from 'pochoir/node';
import { loadSvg } from 'pochoir/svg';
import { afterAll, describe, expect, test } from 'vitest';
import { decodePng } from '../bench/decode-png.js';
import { FONT_FILES, fontBytes } from './support/fonts.js';
import { onGpu } from './support/gpu.js';
import { expectColor, ink, maxDifference, pixelAt } from './support/pixels.js';

const SIZE = { width: 100, height: 100 };
const fonts = [fontBytes('mono'), fontBytes('sans')];
const wrap = (body, root = '') =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100" ${root}>${body}</svg>`;
const load = (body, options, root) => loadSvg(wrap(body, root), { fonts, ...options });
const onHost = async (body, options, root) => renderToPixels((await load(body, options, root)).scene, SIZE);
const dataUrl = (bytes) => `data:;base64,${Buffer.from(bytes).toString('base64')}`;
const LIME = encodePng({ width: 2, height: 1, data: Uint8Array.of(0, 255, 0, 255, 0, 255, 0, 255) });

/** Draws on both back ends, which must agree, and with no warning. */
async function draw(body, options, root) {
  const { scene, warnings } = await load(body, options, root);
  const pixels = await onGpu(scene, SIZE);
  expect(warnings).toEqual([]);
  expect(maxDifference(pixels, renderToPixels(scene, SIZE))).toBeLessThanOrEqual(2);
  return pixels;
}

describe('text', () => {
  // Every glyph of DejaVu Sans Mono is 1233 of 2048 units wide, so at this size it is 10 px.
  const EM = 20480 / 1233;
  const text = (attributes, content) => `<text font-size="${EM}" ${attributes}>${content}</text>`;
  const letters = (...places) => places.map(([letter, x, y = 50]) => text(`x="${x}" y="${y}"`, letter)).join('');

  test('in a column, a full stop takes its vertical form, and a decoration is one line across fonts', async () => {
    const square = (name, unicode, x, y) => {
      const path = new opentype.Path();
      path.moveTo(x, y);
      for (const [dx, dy] of [
        [200, 0],
        [200, 200],
        [0, 200],
      ])
        path.lineTo(x + dx, y + dy);
      return new opentype.Glyph({ name, unicode, advanceWidth: 1000, path });
    };
    const glyphs = [
      square('.notdef', 0, 0, 0),
      square('stop', 0x3002, 0, -100),
      square('vertical', undefined, 800, 600),
    ];
    const stops = new opentype.Font({
      familyName: 'Stops',
      styleName: 'Regular',
      unitsPerEm: 1000,
      ascender: 800,
      descender: -200,
      glyphs,
    });
    stops.substitution.addSingle('vert', { sub: 1, by: 2 });
    const options = { fonts: [fontBytes('sans'), stops.toArrayBuffer(), fontBytes('japanese')] };
    const column = (attributes, content) =>
      load(`<text x="50" font-size="40" writing-mode="tb" ${attributes}>${content}</text>`, options);
    const stop = (await column('font-family="Stops"', '。')).scene.bounds();
    expect([stop.xMin, stop.yMin, stop.xMax, stop.yMax]).toEqual([62, 0, 70, 8].map((at) => expect.closeTo(at, 2)));
    const { scene } = await column('text-decoration="overline"', '本l');
    const sides = [10, 45].map((y) =>
      Array.from({ length: 60 }, (_, i) => scene.hitTest(70 + i / 4, y)).findLastIndex(Boolean),
    );
    expect(sides[0]).toBeGreaterThan(0);
    expect(sides[0]).toBe(sides[1]);
  });

  test.each([
    ['anchors', text('x="50" y="50" text-anchor="middle"', 'AB'), letters(['A', 40], ['B', 50])],
    [
      'lists of positions',
      text('x="10 40" y="50" dy="0 0 9"', 'A<tspan dx="3">BC</tspan>'),
      letters(['A', 10], ['B', 43], ['C', 53, 59]),
    ],
    ['white space', text('y="50"', '\n A \t<tspan> B</tspan> '), letters(['A', 0], ['B', 20])],
    ['kept white space', text('y="50" xml:space="preserve"', ' A  B'), letters(['A', 10], ['B', 40])],
    ['spacing', text('y="50" letter-spacing="2" word-spacing="5"', 'A B'), letters(['A', 0], ['B', 29])],
    ['textLength', text('y="50" textLength="70"', 'ABC'), letters(['A', 0], ['B', 30], ['C', 60])],
    [
      'a baseline shift',
      text('y="50"', 'A<tspan baseline-shift="7">B</tspan>C'),
      letters(['A', 0], ['B', 10, 43], ['C', 20]),
    ],
    [
      'an override of direction',
      text('x="50" y="50" direction="rtl" unicode-bidi="bidi-override"', 'AB'),
      letters(['B', 30], ['A', 40]),
    ],
    [
      'a path',
      `<path id="p" d="M0 50H45" fill="none"/>${text('', '<textPath href="#p" startOffset="20">ABCD</textPath>')}`,
      letters(['A', 20], ['B', 30], ['C', 40]),
    ],
    ['rotation', text('x="50" y="50" rotate="90"', 'A'), text('transform="translate(50 50) rotate(90)"', 'A')],
    [
      'vertical writing',
      text('x="50" y="10" writing-mode="tb"', 'AB'),
      text('transform="translate(50 10) rotate(90)" dominant-baseline="central"', 'AB'),
    ],
    [
      'a made-up italic',
      text('x="50" y="50" font-style="italic"', 'A'),
      text('transform="matrix(1 0 -.25 1 50 50)"', 'A'),
    ],
    [
      'the font shorthand',
      `<text y="50" style="font: ${EM}px/2 'No Such', 'DejaVu Sans Mono'; text-transform: uppercase">a</text>`,
      letters(['A', 0]),
    ],
    [
      'a clip',
      `<clipPath id="c">${text('y="50"', 'A<tspan>B</tspan>')}</clipPath><rect width="99" height="99" clip-path="url(#c)"/>`,
      letters(['AB', 0]),
    ],
  ])('%s', async (_, actual, expected) => {
    const pixels = await draw(actual);
    expect(ink(pixels)).toBeGreaterThan(20);
    expect(maxDifference(pixels, await onHost(expected))).toBeLessThanOrEqual(6);
  });

  test('a family is found by its name, by a mapping, or in the file', async () => {
    const sans = await onHost('<text y="50" font-family="DejaVu Sans">Wig</text>');
    const face = `<style>@font-face { font-family: Own; src: url(${dataUrl(fontBytes('sans'))}) }</style>`;
    expect(maxDifference(sans, await onHost('<text y="50">Wig</text>'))).toBeGreaterThan(100);
    expect(
      maxDifference(
        sans,
        await draw('<text y="50" font-family="Nope">Wig</text>', { families: { serif: 'DejaVu Sans' } }),
      ),
    ).toBeLessThanOrEqual(1);
    expect(
      maxDifference(sans, await draw(`${face}<text y="50" font-family="own">Wig</text>`, { fonts: [] })),
    ).toBeLessThanOrEqual(1);
  });

  test('a made-up bold and an underline add ink', async () => {
    const [plain, bold, lined] = await Promise.all(
      ['', 'font-weight="bold"', 'text-decoration="underline"'].map(async (more) =>
        ink(await onHost(text(`y="50" ${more}`, 'AAAA'))),
      ),
    );
    expect(bold / plain).toBeGreaterThan(1.2);
    // The font's underline is 90 units thick.
    expect(lined - plain).toBeCloseTo((40 * EM * 90) / 2048, 0);
  });

  const label = (html, style) =>
    `<foreignObject width="100" height="100"><div xmlns="http://www.w3.org/1999/xhtml" style="font-size: ${EM}px; line-height: 20px; ${style}">${html}</div></foreignObject>`;

  // The font reaches 15 px up and 4 down, so a line of 20 has its baseline at 15.
  test.each([
    [
      'wraps and centres',
      label('AB CD <span>E</span><br/>F', 'width: 40px; text-align: center'),
      letters(['AB', 10, 15], ['CD E', 0, 35], ['F', 15, 55]),
    ],
    [
      'is centred by flex',
      label(
        '<div><div style="display: inline-block">AB</div></div>',
        'display: flex; align-items: unsafe center; justify-content: center; width: 60px; height: 2px; padding-top: 49px; margin-left: 20px',
      ),
      letters(['AB', 40, 55]),
    ],
    [
      'has colours',
      label('<span><p style="margin: 0; background: lime; color: red">AB</p></span>', 'display: table-cell'),
      `<rect width="20" height="20" fill="lime"/><g fill="red">${letters(['AB', 0, 15])}</g>`,
    ],
    [
      'is centred in the cell of a table',
      label(
        '<div style="display: table-cell; text-align: center; vertical-align: middle">AB</div>',
        'display: table; width: 100%; height: 100%',
      ),
      letters(['AB', 40, 55]),
    ],
    [
      'gives room to a space that may not hang',
      label('A B CD', 'width: 30px; white-space: break-spaces'),
      letters(['A', 0, 15], ['B', 0, 35], ['CD', 0, 55]),
    ],
    ['raises a span', label('A<span style="vertical-align: 6px">B</span>', ''), letters(['A', 0, 21], ['B', 10, 15])],
    ...[
      ['top', 15],
      ['baseline', 35],
      ['bottom', 35],
    ].map(([align, y]) => [
      `has an inline block at the ${align}`,
      label(`A<div style="display: inline-block; vertical-align: ${align}">B<br/>C</div>`, ''),
      letters(['A', 0, y], ['B', 10, 15], ['C', 10, 35]),
    ]),
    ['hides its overflow', label('A<br/>B', 'max-height: 20px; overflow: hidden'), letters(['A', 0, 15])],
    ['has a least height', label('<div style="min-height: 30px">A</div>B', ''), letters(['A', 0, 15], ['B', 0, 45])],
    [
      'is underlined a pixel below its baseline',
      label('<u>AB</u>', ''),
      `<rect y="16" width="20" height="1"/>${letters(['AB', 0, 15])}`,
    ],
  ])('a label %s', async (_, actual, expected) => {
    expect(maxDifference(await draw(actual), await onHost(expected))).toBeLessThanOrEqual(6);
  });

  test.each([
    ['<table/>', '<table> is not supported'],
    ['<div style="display: table-cell">A</div>'.repeat(2), 'several cells'],
  ])('a label with %s gives way to the next choice', async (html, warning) => {
    const { scene, warnings } = await load(`<switch>${label(html, '')}<rect width="5" height="5"/></switch>`);
    expect([ink(renderToPixels(scene, SIZE)), ...warnings]).toEqual([25, expect.stringContaining(warning)]);
  });

  test('a lack of fonts or of glyphs is named', async () => {
    expect((await load('<text>A</text>', { fonts: [] })).warnings).toEqual([expect.stringContaining('--font')]);
    expect((await load('<text>A中</text>')).warnings).toEqual([expect.stringContaining('中')]);
  });

  test('an animation of a span is warned of', async () => {
    const { warnings } = await load('<text><tspan>A<set begin="click" attributeName="fill" to="red"/></tspan></text>');
    expect(warnings).toEqual(['line 1: <set> is ignored: the picture is still']);
  });
});

describe('images', () => {
  test.each([
    ['is fitted', `<image width="40" height="40" href="${dataUrl(LIME)}"/>`, 800],
    ['is sliced', `<image width="40" height="40" preserveAspectRatio="xMinYMin slice" href="${dataUrl(LIME)}"/>`, 1600],
    ['keeps its proportions', '<image x="0.5" height="10" href="a.png"/>', 200],
    [
      'may be an SVG',
      `<image width="50" height="50" href="data:image/svg+xml,${encodeURIComponent(wrap('<rect x="-50" width="100" height="50" fill="lime"/>'))}"/>`,
      625,
    ],
  ])('an image %s', async (_, body, area) => {
    const pixels = await draw(body, { resolve: async (href) => (href === 'a.png' ? LIME : undefined) });
    expect(ink(pixels)).toBeCloseTo(area, 0);
    expect(pixelAt(pixels, 15, area === 800 ? 15 : 5)).toEqual([0, 255, 0, 255]);
  });

  test('one that is missing, damaged or holds itself gives a warning', async () => {
    const files = { cut: LIME.subarray(0, 40), self: Buffer.from(wrap('<image href="self"/>')) };
    const { warnings } = await load('<image href="none"/><image href="cut"/><image href="self"/>', {
      resolve: (href) => files[href],
    });
    expect(warnings).toEqual(
      [/not loaded/, /damaged/, /holds an SVG.*not loaded/].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

describe('filters', () => {
  const filtered = (primitives, space = 'sRGB') =>
    `<filter id="f" filterUnits="userSpaceOnUse" x="0" y="0" width="100" height="100" color-interpolation-filters="${space}">${primitives}</filter><rect x="40" y="40" width="20" height="20" fill="#c84" filter="url(#f)"/>`;
  const OWN = [204, 136, 68, 255];

  test('an edge that a matrix makes hard is still antialiased', async () => {
    const filter = `<filter id="f"><feColorMatrix values="${'0 '.repeat(18)}127 0"/></filter>`;
    const pixels = await draw(`${filter}<rect x="10.7" y="10" width="20" height="20" filter="url(#f)"/>`);
    // Of the two samples across, one holds some ink.
    expectColor([pixelAt(pixels, 10, 20)[3], pixelAt(pixels, 11, 20)[3]], [128, 255]);
  });

  test.each([
    ['<feOffset dx="30"/>', 400, [75, 50], OWN],
    ['<feGaussianBlur stdDeviation="2"/>', 400, [50, 50], OWN],
    ['<feFlood flood-color="blue" x="10" y="10" width="5" height="6"/>', 30, [12, 12], [0, 0, 255, 255]],
    ['<feFlood flood-color="blue"/><feComposite in2="SourceAlpha" operator="out"/>', 9600, [5, 5], [0, 0, 255, 255]],
    [
      '<feFlood flood-color="#808080"/><feBlend in2="SourceGraphic" mode="multiply"/>',
      10_000,
      [50, 50],
      [102, 68, 34, 255],
    ],
    ['<feComposite in2="SourceGraphic" operator="arithmetic" k1="1"/>', 400, [50, 50], [163, 73, 18, 255]],
    [
      '<feOffset dx="10" in="SourceAlpha" result="a"/><feMerge><feMergeNode in="a"/><feMergeNode in="SourceGraphic"/></feMerge>',
      600,
      [55, 50],
      OWN,
    ],
    ['<feDropShadow dx="20" dy="0" stdDeviation="0" flood-color="red"/>', 800, [70, 50], [255, 0, 0, 255]],
    ['<feColorMatrix values="0 0 1 0 0 0 1 0 0 0 1 0 0 0 0 0 0 0 1 0"/>', 400, [50, 50], [68, 136, 204, 255]],
    [
      '<feComponentTransfer><feFuncR type="table" tableValues="1 0"/><feFuncG type="discrete" tableValues="0 1"/></feComponentTransfer>',
      400,
      [50, 50],
      [51, 255, 68, 255],
    ],
    ['<feMorphology operator="dilate" radius="5 2"/>', 30 * 24, [36, 39], OWN],
    ['<feMorphology radius="5"/>', 100, [50, 50], OWN],
    ['<feConvolveMatrix order="3 1" kernelMatrix="1 0 0"/>', 400, [39, 50], OWN],
    ['<feOffset x="40" y="40" width="40" height="20"/><feTile/>', 6000, [85, 5], OWN],
    [
      '<feFlood flood-color="red"/><feDisplacementMap in="SourceGraphic" scale="40" xChannelSelector="R" yChannelSelector="G"/>',
      400,
      [25, 75],
      OWN,
    ],
    ['<feDiffuseLighting><feDistantLight elevation="30"/></feDiffuseLighting>', 10_000, [50, 50], [128, 128, 128, 255]],
    [
      '<feSpecularLighting specularConstant="0.2"><feDistantLight elevation="90"/></feSpecularLighting>',
      undefined,
      [50, 50],
      [255, 255, 255, 51],
    ],
    // Perlin noise is zero on its lattice.
    ['<feTurbulence type="fractalNoise" baseFrequency="0.1"/>', undefined, [30, 70], [128, 128, 128, 128]],
    [`<feImage href="${dataUrl(LIME)}"/>`, 5000, [50, 50], [0, 255, 0, 255]],
  ])('%s', async (primitives, area, [x, y], color) => {
    const pixels = await draw(filtered(primitives));
    if (area) expect(Math.abs(ink(pixels) - area)).toBeLessThan(2);
    expectColor(pixelAt(pixels, x, y), color);
  });

  test('half of white in linear light is 188 in sRGB', async () => {
    const pixels = await draw(
      filtered(
        '<feFlood flood-color="white"/><feComponentTransfer><feFuncR type="linear" slope="0.5"/></feComponentTransfer>',
        'linearRGB',
      ),
    );
    expectColor(pixelAt(pixels, 5, 5), [188, 255, 255, 255]);
  });

  test('a list runs in order, and an empty group can flood', async () => {
    const pixels = await draw(
      '<filter id="f" filterUnits="userSpaceOnUse"><feFlood flood-color="red"/></filter><g style="filter: url(#f) invert(1)"/>',
    );
    expectColor(pixelAt(pixels, 5, 5), [0, 255, 255, 255]);
  });
});

describe('CSS', () => {
  const square = (style, more = '') => `<rect width="10" height="10" style="${style}" ${more}/>`;

  test.each([
    [square('translate: 50px 20px; rotate: 90deg; scale: 2 1'), '<rect x="40" y="20" width="10" height="20"/>'],
    [square('transform: translate3d(calc(10% + 2 * 5px), 1em, 9px)'), '<rect x="20" y="16" width="10" height="10"/>'],
    [
      square('fill: light-dark(rgb(1, 2, 200), red); width: calc(100% - 30px)'),
      '<rect width="70" height="10" fill="#0102c8"/>',
    ],
    [square('fill: red') + square('fill: lime; mix-blend-mode: plus-lighter'), square('fill: yellow')],
    [
      `<style>@keyframes a { to { fill: red } } @font-face { font-family: U; src: url(u.woff) } rect::before, rect:focus { fill: red } @media (prefers-color-scheme: dark) { rect { fill: red } }</style><text> </text>${square('')}`,
      square(''),
    ],
  ])('%s', async (actual, expected) => {
    expect(maxDifference(await draw(actual), await onHost(expected))).toBeLessThanOrEqual(1);
  });

  test("the root has a background, and keeps its height under CSS's auto", async () => {
    for (const height of ['auto', 'intrinsic'])
      expect(ink(await draw('', {}, `viewBox="0 0 2 1" style="background: #fff; height: ${height}"`))).toBe(10_000);
  });

  test("ex is the font's, and a property that is not applied is named", async () => {
    // An x of DejaVu Sans Mono is 1120 units high.
    expect(ink(await draw('<rect width="1ex" height="10" font-size="102.4"/>'))).toBeCloseTo(560, 0);
    expect((await load(square('backdrop-filter: blur(2px)'))).warnings).toEqual([
      expect.stringContaining('backdrop-filter'),
    ]);
  });
});

test.each([
  [
    'pixels',
    `<image href="${dataUrl(Buffer.concat([LIME.subarray(0, 16), Buffer.from('0000400000004000', 'hex'), LIME.subarray(24)]))}"/>`,
  ],
  [
    'nesting of its images',
    Array.from({ length: 10 }).reduce((inner) => `<image href="${dataUrl(wrap(inner))}"/>`, ''),
  ],
  ['characters', `<text>${'a'.repeat(1_000_001)}</text>`],
  [
    'primitives in a filter',
    `<filter id="f">${'<feOffset/>'.repeat(257)}</filter><rect width="9" height="9" filter="url(#f)"/>`,
  ],
  [
    'primitives applied',
    `<filter id="f">${'<feOffset/>'.repeat(250)}</filter>${'<rect width="9" height="9" filter="url(#f)"/>'.repeat(201)}`,
  ],
  ['kernel', '<filter id="f"><feConvolveMatrix order="17"/></filter><rect width="9" height="9" filter="url(#f)"/>'],
])('a file past the limit on %s is refused', async (what, body) => {
  await expect(load(body)).rejects.toThrow(new RegExp(`refused: .*${what}`));
});

describe('the command line', () => {
  const folder = mkdtempSync(join(tmpdir(), 'pochoir-links-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'in/below'), { recursive: true });
  for (const name of ['outside.png', 'in/below/a b.png']) writeFileSync(join(folder, name), LIME);
  symlinkSync(join(folder, 'outside.png'), join(folder, 'in/link.png'));
  const render = async (body, ...flags) => {
    writeFileSync(join(folder, 'in/a.svg'), wrap(body));
    const args = [
      '--max-old-space-size=300',
      resolve('dist/cli.js'),
      'render',
      'in/a.svg',
      '--backend',
      'cpu',
      ...flags,
    ];
    const { stderr, status } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: 60_000 });
    expect(status).toBe(0);
    return [ink(await decodePng(readFileSync(join(folder, 'in/a.png')))), stderr];
  };

  test.each([
    ['below/a%20b.png', [], 2, /^$/],
    ['../outside.png', [], 0, /--resources/],
    ['link.png', [], 0, /--resources/],
    ['../outside.png', ['--resources', '.'], 2, /^$/],
    ['https://example.invalid/a.png', [], 0, /is a URL/],
  ])('links to %s with %j', async (href, flags, area, message) => {
    expect(await render(`<image href="${href}"/>`, ...flags)).toEqual([area, expect.stringMatching(message)]);
  });

  test('takes fonts and mappings, and says what to do with none', async () => {
    const body = '<text y="50" font-family="x">Wig</text>';
    const flags = ['mono', 'latin'].flatMap((name) => ['--font', resolve(FONT_FILES[name])]);
    const expected = ink(await onHost(body, { fonts: [fontBytes('latin')] }));
    expect(await render(body, '--no-system-fonts', ...flags, '--font-family', 'x=Inter')).toEqual([expected, '']);
    expect(await render(body, '--no-system-fonts')).toEqual([0, expect.stringContaining('--font')]);
  });

  test('--seamless hides a shape under its copy', async () => {
    const body = '<rect x="0.5" width="1" height="10"/>'.repeat(9);
    expect((await render(body, '--seamless'))[0]).toBeCloseTo(10, 0);
  });

  test('huge radii, octaves and regions end under a cap on memory and time', async () => {
    const primitives =
      '<feTurbulence baseFrequency="9" numOctaves="1e9"/><feMorphology operator="dilate" radius="3"/><feFlood x="0" y="0" width="50" height="50"/><feMorphology radius="1e9"/><feGaussianBlur stdDeviation="1e9"/>';
    expect(
      await render(
        `<filter id="f" x="-1e9" y="-1e9" width="2e9" height="2e9">${primitives}</filter><rect width="9" height="9" filter="url(#f)"/>`,
      ),
    ).toEqual([0, '']);
  });
});
