// CSS's shorthand properties.
import { splitWords } from '../filter/css.js';
import { tryParseColor } from '../scene/color.js';
import { STRETCHES } from './text-properties.js';
import type { Declaration } from './xml.js';

const FONT =
  /^((?:\S+\s+){0,4}?)((?:\d*\.)?\d+[a-z%]+|0|(?:x+-)?(?:small|large)|medium|larger|smaller)(?:\s*\/\s*(\S+))?\s+(\S.*)$/is;
const FONT_PARTS = ['font-style', 'font-variant', 'font-weight', 'font-stretch', 'font-size', 'line-height'];

function font(value: string): Declaration[] {
  if (/^(inherit|initial|unset)$/i.test(value)) return [...FONT_PARTS, 'font-family'].map((name) => [name, value]);
  const [, before, size, lineHeight = 'normal', family] = FONT.exec(value) ?? [];
  if (!size) return [['font', value]];
  const words = splitWords(before.toLowerCase());
  const find = (test: RegExp): string => words.find((word) => test.test(word)) ?? 'normal';
  const values = [
    find(/^(italic|oblique)$/),
    find(/^small-caps$/),
    find(/^(bold|bolder|lighter|\d+)$/),
    words.find((word) => word !== 'normal' && STRETCHES.has(word)) ?? 'normal',
    size,
    lineHeight,
  ];
  return [
    ...FONT_PARTS.map((name, i): Declaration => [name, values[i]]),
    ['font-family', family],
    ['font-size-adjust', 'none'],
    ['font-kerning', 'auto'],
  ];
}

function background(value: string): Declaration[] {
  const words = splitWords(value);
  const color = words.find((word) => /^(light-dark\(|var\(|currentcolor$)/i.test(word) || tryParseColor(word));
  return [
    ['background-color', color ?? 'transparent'],
    ['background-image', words.find((word) => /^(url|[a-z-]+gradient)\(/i.test(word)) ?? 'none'],
  ];
}

function sides(name: string, value: string): Declaration[] {
  const [top, right = top, bottom = top, left = right] = splitWords(value);
  return Object.entries({ top, right, bottom, left }).map(([side, word]) => [`${name}-${side}`, word ?? '']);
}

const ALIASES = new Map(
  Object.entries({
    'text-decoration-line': 'text-decoration',
    'font-variant-caps': 'font-variant',
    'word-wrap': 'overflow-wrap',
    'mask-image': 'mask',
  }),
);

/** A declaration as those of the properties that it sets. */
export function longhands(name: string, value: string): Declaration[] {
  if (name === 'marker') return ['start', 'mid', 'end'].map((place) => [`marker-${place}`, value]);
  if (name === 'font') return font(value);
  if (name === 'background') return background(value);
  if (name === 'margin' || name === 'padding') return sides(name, value);
  return [[ALIASES.get(name) ?? name, value]];
}
