import { parse, rgb } from 'culori';
import { expect, test } from 'vitest';
import { tryParseColor } from '../src/scene/color.js';
import { seededRandom } from './support/pixels.js';

const OPENINGS = [
  ...['rgb', 'rgba', 'hsl', 'hsla', 'hwb', 'lab', 'lch', 'oklab', 'oklch'].map((name) => `${name}(`),
  ...'srgb srgb-linear display-p3 a98-rgb prophoto-rgb xyz xyz-d65 xyz-d50'
    .split(' ')
    .map((space) => `color(${space} `),
];

function fromCulori(text) {
  // Its parser throws at a unit that it does not know.
  const parsed = text.includes('px') ? undefined : parse(text);
  // It leaves out a step that CSS asks for.
  if (parsed?.s < 0) parsed.s = 0;
  const color = rgb(parsed);
  return color && [color.r, color.g, color.b, color.alpha ?? 1].map((value) => Math.min(Math.max(value || 0, 0), 1));
}

test.each(OPENINGS)("%s takes what culori's own parser takes, and gives the same colour", (opening) => {
  const random = seededRandom(opening.length);
  const any = (...choices) => choices[Math.floor(random() * choices.length)];
  const number = () =>
    any(random().toFixed(3), (300 * random() - 20).toFixed(1), '0', '.5', '+1', '-.25', '4e1', '12e-2');
  const hue = /^h/.test(opening) ? 0 : /lch/.test(opening) ? 2 : -1;
  // culori lets the chroma of lch() be an angle.
  const units = (i) => (i === hue || hue !== 2 ? ['deg', 'grad', 'rad', 'turn'] : []);
  const value = (i) => (i < 3 && random() < 0.1 ? 'none' : number() + any('', '', '%', '%', any('px', ...units(i))));
  let valid = 0;
  for (let i = 0; i < 1500; i++) {
    const [gap, slash] = any(
      [' ', ' / '],
      [' ', '/'],
      ['\t ', ' / '],
      [',', ','],
      [' , ', ', '],
      any([' ', ','], [',', ' / ']),
    );
    const values = Array.from({ length: any(3, 3, 3, 3, 3, 3, 2, 4) }, (_, channel) => value(channel));
    const text = `${opening}${any('', ' ')}${values.join(gap)}${any('', slash + value(3))}${any('', ' ')})`;
    const [actual, expected] = [tryParseColor(any(text, text.toUpperCase())), fromCulori(text)];
    expect(Boolean(actual), text).toBe(Boolean(expected));
    for (const [channel, part] of (expected ?? []).entries()) expect(actual[channel], text).toBeCloseTo(part, 3);
    valid += Number(Boolean(expected));
  }
  expect(valid).toBeGreaterThan(100);
});

test.each([
  ['rgb(255 0 0', [1, 0, 0, 1]],
  ['rgb(100%0%50%)', [1, 0, 0.5, 1]],
  ['rgb(255 0 0 / none)', [1, 0, 0, 0]],
  [' #F008 ', [1, 0, 0, 8 / 15]],
  ['Navy', [0, 0, 128 / 255, 1]],
])('%s is %j', (text, color) => expect(tryParseColor(text)).toEqual(color));

test.each([
  ['hsl(120 -50% 50%)', [0.5, 0.5, 0.5, 1]],
  ['rgb(calc(100 + 2) 0 0)', [0.4, 0, 0, 1]],
  ['color-mix(in srgb, red 25%, blue)', [0.25, 0, 0.75, 1]],
  ['color-mix(in srgb, red, transparent)', [1, 0, 0, 0.5]],
  ['color-mix(in hsl, red, blue)', [1, 0, 1, 1]],
  ['rgb(from #336699 b g r / 0.5)', [0.6, 0.4, 0.2, 0.5]],
  ['hsl(from red calc(h + 120) s calc(l / 2))', [0, 0.5, 0, 1]],
  // A grey keeps its light in any space. Rec. 2020 has a plain gamma of 2.4.
  ['color(rec2020 0.5 0.5 0.5)', [...Array(3).fill(1.055 * 0.5 - 0.055), 1]],
])('%s comes to %j', (text, color) => {
  expect(tryParseColor(text)).toEqual(color.map((channel) => expect.closeTo(channel, 6)));
});

test.each([
  '',
  'f00',
  '#ff',
  'constructor',
  'constructor(1 2 3)',
  'color(rgb 1 0 0)',
  'srgb(1 0 0)',
  'laba(50 0 0)',
  'rgb()',
  'rgb(1 2 3))',
  'rgb(1 2 3) red',
  'rgb(1 2 x)',
  'rgb(1 2 3.)',
  'rgb(1 2 3 / var(--alpha))',
  'currentcolor',
  'hsl(1constructor 2% 3%)',
  'lch(50 10deg 10)',
])('%j is no colour', (text) => expect(tryParseColor(text)).toBeUndefined());
