// CSS's shorthand properties.
import { splitWords } from '../filter/css.js';
import { parseColor } from './colors.js';
import { STRETCHES } from './text-properties.js';
import { splitAtCommas } from './values.js';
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
  const words = splitAtCommas(value).flatMap(splitWords);
  const color = words.find((word) => /^(?![a-z-]+gradient).*var\(/i.test(word) || parseColor(word));
  return [
    ['background-color', color ?? 'transparent'],
    ['background-image', words.filter((word) => /^(url|[a-z-]+gradient)\(/i.test(word)).join() || 'none'],
  ];
}

/** The words of each part that the end of an animation depends on, and its initial value. */
const ANIMATION_PARTS: Record<string, readonly [words: RegExp, initial: string]> = {
  'fill-mode': [/^(forwards|backwards|both)$/i, 'none'],
  'iteration-count': [/^(infinite|[\d.]+)$/i, '1'],
  direction: [/^(normal|reverse|alternate(-reverse)?)$/i, 'normal'],
  'play-state': [/^(running|paused)$/i, 'running'],
  name: [/^(?!(ease(-in)?(-out)?|linear|step-start|step-end|none)$)["']?-*[a-z_][^(]*$/i, 'none'],
};

function animation(value: string): Declaration[] {
  const animations = splitAtCommas(value).map(splitWords);
  return Object.entries(ANIMATION_PARTS).map(([part, [test, initial]]) => {
    const values = animations.map((words) => {
      const at = words.findIndex((word) => test.test(word));
      return at < 0 ? initial : words.splice(at, 1)[0];
    });
    return [`animation-${part}`, values.join()];
  });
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
    '-webkit-backdrop-filter': 'backdrop-filter',
  }),
);

/** A declaration as those of the properties that it sets. */
export function longhands(name: string, value: string): Declaration[] {
  if (name === 'marker') return ['start', 'mid', 'end'].map((place) => [`marker-${place}`, value]);
  if (name === 'font') return font(value);
  if (name === 'animation') return animation(value);
  if (name === 'background') return background(value);
  if (name === 'margin' || name === 'padding') return sides(name, value);
  return [[ALIASES.get(name) ?? name, value]];
}
