// Files that are large but ordinary must load, and those that ask for endless work must be refused.
import { renderToPixels } from 'pochoir/cpu';
import { loadSvg } from 'pochoir/svg';
import { loadFont, Text } from 'pochoir/text';
import { expect, test } from 'vitest';
import { fontBytes } from '../support/fonts.js';
import { expectArea, sceneWith } from '../support/pixels.js';

const SIZE = { width: 256, height: 256 };
const load = (body) =>
  loadSvg(`<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">${body}</svg>`, {
    fonts: [fontBytes('sans')],
  });
const draw = async (body) => renderToPixels((await load(body)).scene, SIZE);
const times = (length, write) => Array.from({ length }, (_, i) => write(i)).join('');
const dot = (i, more = '') => `<rect x="${i % 256}" y="${i >> 8}" width="1" height="1" ${more}/>`;

test.each([
  [
    '48,000 siblings under one :nth-child',
    `<style>rect:nth-child(2n) { fill: none }</style>${times(48_000, dot)}`,
    24_000,
  ],
  [
    '15,000 rules with ids',
    `<style>${times(15_000, (i) => `#g${i} rect { fill: ${i % 3 ? 'none' : 'red'} }`)}</style>${times(15_000, (i) => `<g id="g${i}">${dot(i)}</g>`)}`,
    5000,
  ],
  [
    '15,000 groups that repeat a style',
    times(15_000, (i) => `<g><style>.a { opacity: 0.2 }</style>${dot(i, 'class="a"')}</g>`),
    3000,
  ],
  [
    '18,000 uses of an icon of 20 shapes',
    `<symbol id="icon">${times(20, dot)}</symbol>${times(18_000, (i) => `<use href="#icon" y="${i % 200}"/>`)}`,
    4000,
  ],
])('%s', async (_, body, area) => {
  expectArea(await draw(body), area, 0);
});

test('too much text is refused before any is set, also when it comes from copies', async () => {
  const body = `<defs><text id="t">${'ab '.repeat(3000)}</text></defs>${'<use href="#t"/>'.repeat(200)}`;
  await expect(load(body)).rejects.toThrow(/exceeds the limit of 1000000/);
});

test('dashes of 0.001 px with round caps are the solid line', async () => {
  const line = '<path d="M20 50H220" stroke="red" stroke-width="10" stroke-dasharray="0.001" stroke-linecap="round"/>';
  expectArea(await draw(line), 2000 + 25 * Math.PI);
});

test('text that is stroked 1e9 wide covers all', async () => {
  expectArea(
    await draw('<text y="99" stroke="red" stroke-width="1e9" stroke-linejoin="round">Some text</text>'),
    256 ** 2,
    0,
  );
});

test.each([
  ['500,000 characters', 'mono', 'word '.repeat(100_000)],
  ['100,000 characters of Thai, which has no spaces', 'thai', 'ภาษาไทยง่าย'.repeat(10_000)],
])('%s are wrapped and picked', async (_, name, text) => {
  const label = new Text(text, { font: await loadFont(fontBytes(name)), maxWidth: 600 });
  const { x, y } = label.caretAt(text.length - 1);
  expect(label.metrics.width).toBeLessThanOrEqual(600);
  expect(sceneWith((s) => s.add(label)).hitTest(x - 2, y + 2)).toBe(label);
});
