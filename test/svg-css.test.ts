// What drawing programs and web pages put into SVG files through CSS.
import opentype from 'opentype.js';
import { renderToPixels } from 'pochoir/cpu';
import { loadSvg, parseSvg } from 'pochoir/svg';
import { expect, test } from 'vitest';
import { fontBytes, withTables } from './support/fonts.js';
import { onGpu } from './support/gpu.js';
import { expectArea, expectColor, ink, maxDifference, pixelAt } from './support/pixels.js';

const SIZE = { width: 100, height: 100 };
const fonts = ['sans', 'mono', 'layeredEmoji'].map(fontBytes);
const wrap = (body, root = '') =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100" ${root}>${body}</svg>`;
const square = (attributes) => `<rect width="100" height="100" ${attributes}/>`;
const div = (style) =>
  `<foreignObject width="100" height="100"><div xmlns="http://www.w3.org/1999/xhtml" style="height: 100%; ${style}"/></foreignObject>`;

/** Draws on both back ends, which must agree, and with no warning. */
async function draw(body, root) {
  const { scene, warnings } = await loadSvg(wrap(body, root), { fonts });
  const pixels = await onGpu(scene, SIZE);
  expect(warnings).toEqual([]);
  expect(maxDifference(pixels, renderToPixels(scene, SIZE))).toBeLessThanOrEqual(2);
  return pixels;
}

const MIX = 'color-mix(in srgb, red 25%, blue)';
const MIXED = [63.75, 0, 191.25, 255];
const FADE = '@keyframes fade { from { fill: red } 50% { fill: gray } to { fill: lime } }';
const animated = (animation) => `<style>${FADE} rect { fill: blue; animation: ${animation} }</style>${square('')}`;

test.each([
  ['a mix as an attribute', square(`fill="${MIX}"`), MIXED],
  [
    'a mix of the current colour',
    square('color="red" style="fill: color-mix(in srgb, currentColor 25%, blue)"'),
    MIXED,
  ],
  [
    'a mix in a stop',
    `<linearGradient id="g"><stop stop-color="${MIX}"/></linearGradient>${square('fill="url(#g)"')}`,
    MIXED,
  ],
  ['a mix in a flood', `<filter id="f"><feFlood flood-color="${MIX}"/></filter>${square('filter="url(#f)"')}`, MIXED],
  ['a mix as a fallback', square(`style="--c: ${MIX}; fill: var(--c)"`), MIXED],
  ['a relative colour', square('style="fill: rgb(from #204080 b calc(g * 2) r)"'), [128, 128, 32, 255]],
  ['light-dark()', square('style="fill: light-dark(lime, red)"'), [0, 255, 0, 255]],
  ['a system colour', square('fill="Canvas"'), [255, 255, 255, 255]],
  ['an animation that fills forwards', animated('fade 1s forwards'), [0, 255, 0, 255]],
  ['one that runs backwards', animated('fade 1s reverse both'), [255, 0, 0, 255]],
  ['one that alternates twice', animated('fade 1s 2 alternate forwards'), [255, 0, 0, 255]],
  [
    'a conic gradient behind a div',
    div('background: conic-gradient(from 90deg at 0 50.5px, red, lime 0.5turn, blue)'),
    [255, 0, 0, 255],
  ],
  ['a linear gradient behind a div', div('background: linear-gradient(to right, red, blue)'), [126, 0, 129, 255]],
  ['a backdrop filter on a div', square('fill="red"') + div('backdrop-filter: invert(1)'), [0, 255, 255, 255]],
])('%s', async (_, body, color) => {
  expectColor(pixelAt(await draw(body), 50, 50), color, 2);
});

test('a filter on the root has the viewport as its box', async () => {
  const body = '<filter id="f"><feDropShadow dx="50" dy="0" stdDeviation="0"/></filter><rect width="10" height="10"/>';
  expectArea(await draw(body, 'filter="url(#f)"'), 200);
});

test('BackgroundImage is transparent, as in browsers', async () => {
  const { scene } = parseSvg(
    wrap(
      `<filter id="f"><feBlend in="SourceGraphic" in2="BackgroundImage"/></filter>${square('filter="url(#f)" fill="lime"')}`,
    ),
  );
  expectColor(pixelAt(renderToPixels(scene, SIZE), 50, 50), [0, 255, 0, 255]);
});

const text = (attributes, content) => `<text x="5" y="40" font-size="24" ${attributes}>${content}</text>`;
const monoFace = (more) => `<style>@font-face { font-family: Code; ${more} }</style>`;
const MONO = 'font-family="DejaVu Sans Mono"';
const SANS = 'font-family="DejaVu Sans"';

test.each([
  [
    'local()',
    monoFace('src: local("Absent"), local("DejaVuSansMono")') + text('font-family="Code"', 'little'),
    text(MONO, 'little'),
  ],
  [
    'unicode-range',
    monoFace('src: local("DejaVu Sans Mono"); unicode-range: U+3?') +
      text(`font-family="Code, 'DejaVu Sans'"`, 'il10il'),
    text(SANS, `il<tspan ${MONO}>10</tspan>il`),
  ],
  ['an emoji from a font that is not named', text(SANS, '❤\ufe0f'), text('font-family="Twemoji Mozilla"', '❤')],
  [
    'text-shadow',
    text(`${SANS} style="text-shadow: 0 30px red"`, 'Title'),
    text(`${SANS} dy="30" fill="red"`, 'Title') + text(SANS, 'Title'),
  ],
])('%s', async (_, body, expected) => {
  const pixels = await draw(body);
  expect(ink(pixels)).toBeGreaterThan(50);
  expect(maxDifference(pixels, await draw(expected))).toBeLessThanOrEqual(2);
});

test('a named font that draws its emoji in SVG comes before another colour font', async () => {
  const glyph = opentype.parse(new Uint8Array(fontBytes('sans')).buffer).charToGlyphIndex('😀');
  const drawing = Buffer.from(wrap(`<rect id="glyph${glyph}" y="-2048" width="2048" height="2048" fill="lime"/>`));
  // A table of one document, for that glyph alone.
  const header = Buffer.from(new Uint16Array([0, 0, 10, 0, 0, 1, glyph, glyph, 0, 14, 0, drawing.length]).buffer);
  const font = withTables(fontBytes('sans'), { 'SVG ': Buffer.concat([header.swap16(), drawing]) });
  const { scene } = await loadSvg(wrap(text(SANS, '😀')), { fonts: [fontBytes('layeredEmoji'), font] });
  const pixels = renderToPixels(scene, SIZE);
  expectColor(pixelAt(pixels, 17, 28), [0, 255, 0, 255]);
  expectArea(pixels, 24 * 24);
});
