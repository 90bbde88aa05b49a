// The CSS properties of text and fonts.
import { splitWords } from '../filter/css.js';
import { parseFamilies, SIZE_KEYWORDS, STRETCH_NAMES } from '../text/matching.js';
import { parseColor } from './colors.js';
import { inherited, lowerCase, own } from './property.js';
import {
  keyword,
  type Length,
  parseExtent,
  parseLength,
  parseNumber,
  resolve,
  splitAtCommas,
  type UnitBasis,
} from './values.js';

const FONT_SIZES = new Map(Object.entries(SIZE_KEYWORDS));

export const STRETCHES = new Map([
  ...Object.entries(STRETCH_NAMES).map(([percent, name]): [string, number] => [name, Number(percent)]),
  ['narrower', 75],
  ['wider', 125],
]);

/** `basis` has the parent's font size. */
function parseFontSize(text: string, basis: UnitBasis): number | undefined {
  const size = parseExtent(text === 'larger' ? '120%' : text === 'smaller' ? '83.3%' : text, basis);
  return size ? resolve(size, basis.fontSize) : FONT_SIZES.get(text);
}

export function parseWeight(text: string, ofParent: number): number | undefined {
  const word = keyword('normal', 'bold', 'bolder', 'lighter')(text);
  const bolder = ofParent < 350 ? 400 : ofParent < 550 ? 700 : 900;
  const lighter = ofParent < 550 ? 100 : ofParent < 750 ? 400 : 700;
  const weight = word ? { normal: 400, bold: 700, bolder, lighter }[word] : (parseNumber(text) ?? 0);
  return weight >= 1 && weight <= 1000 ? weight : undefined;
}

export const parseSlant = (text: string): 'normal' | 'italic' | 'oblique' | undefined =>
  keyword('normal', 'italic', 'oblique')(text.split(/\s/)[0]);

/** OpenType tags, each with a number. */
function parseSettings(text: string): Readonly<Record<string, number>> | undefined {
  const settings: Record<string, number> = {};
  for (const part of text === 'normal' ? [] : text.split(',')) {
    const [, tag, word] = /^["']([ -~]{4})["']\s*(\S*)$/.exec(part.trim()) ?? [];
    const value = word === '' || word === 'on' ? 1 : word === 'off' ? 0 : parseNumber(word ?? '');
    if (value === undefined) return undefined;
    settings[tag] = value;
  }
  return settings;
}

const NO_LENGTH: Length = { value: 0, isPercent: false };

const parseSpacing = (text: string, basis: UnitBasis): Length | undefined =>
  text === 'normal' ? NO_LENGTH : parseLength(text, basis);

/** A percentage stands for a multiple of each descendant's own font size. */
function parseLineHeight(text: string, basis: UnitBasis): Length | 'normal' | undefined {
  const multiple = parseNumber(text);
  if (multiple !== undefined) return { value: 100 * multiple, isPercent: true };
  const length = parseExtent(text, basis);
  return length ? { value: resolve(length, basis.fontSize), isPercent: false } : keyword('normal')(text);
}

const parseShift = (text: string, basis: UnitBasis): Length | 'sub' | 'super' | undefined =>
  text === 'baseline' ? NO_LENGTH : (keyword('sub', 'super')(text) ?? parseLength(text, basis));

export interface TextShadow {
  readonly x: number;
  readonly y: number;
  /** Twice the deviation. */
  readonly blur: number;
  readonly color: string;
}

function parseTextShadow(text: string, basis: UnitBasis): TextShadow | undefined {
  const words = splitWords(text);
  const colors = words.flatMap((word) => parseColor(word) ?? []);
  const lengths = words.flatMap((word) => parseLength(word, basis) ?? []).filter(({ isPercent }) => !isPercent);
  const [x, y, blur = 0] = lengths.map(({ value }) => value);
  const isValid =
    colors.length < 2 && colors.length + lengths.length === words.length && [2, 3].includes(lengths.length);
  return isValid && blur >= 0 ? { x, y, blur, color: colors[0] ?? 'currentcolor' } : undefined;
}

function parseTextShadows(text: string, basis: UnitBasis): readonly TextShadow[] | undefined {
  const shadows = text.toLowerCase() === 'none' ? [] : splitAtCommas(text).map((part) => parseTextShadow(part, basis));
  return shadows.every((shadow) => shadow !== undefined) ? shadows : undefined;
}

/** The properties of fonts and text. */
export const TEXT_PROPERTIES = {
  'font-size': inherited(16, parseFontSize),
  'font-family': inherited([], parseFamilies),
  'font-weight': inherited(400, (text, _, ofParent) => parseWeight(text, ofParent)),
  'font-style': inherited('normal', parseSlant),
  'font-stretch': inherited(100, (text, basis) => STRETCHES.get(text) ?? parseExtent(text, basis)?.value),
  'font-size-adjust': inherited(0, (text) => (text === 'none' ? 0 : parseNumber(text))),
  'font-variant': inherited('normal', lowerCase),
  'font-variant-ligatures': inherited('normal', lowerCase),
  'font-variant-numeric': inherited('normal', lowerCase),
  'font-kerning': inherited('auto', keyword('auto', 'normal', 'none')),
  'font-feature-settings': inherited({}, parseSettings),
  'font-variation-settings': inherited({}, parseSettings),
  'letter-spacing': inherited(NO_LENGTH, parseSpacing),
  'word-spacing': inherited(NO_LENGTH, parseSpacing),
  'line-height': inherited('normal', parseLineHeight),
  'tab-size': inherited(8, (text) => (/^[\d.]+$/.test(text) ? parseNumber(text) : undefined)),
  'text-shadow': inherited([], parseTextShadows),
  'text-anchor': inherited('start', keyword('start', 'middle', 'end')),
  'text-align': inherited('start', lowerCase),
  'text-transform': inherited('none', keyword('none', 'uppercase', 'lowercase', 'capitalize')),
  'white-space': inherited('normal', keyword('normal', 'nowrap', 'pre', 'pre-wrap', 'pre-line', 'break-spaces')),
  'overflow-wrap': inherited('normal', keyword('normal', 'break-word', 'anywhere')),
  'word-break': inherited('normal', keyword('normal', 'keep-all', 'break-word', 'break-all')),
  'writing-mode': inherited('horizontal-tb', lowerCase),
  'text-orientation': inherited('mixed', keyword('mixed', 'upright', 'sideways')),
  direction: inherited('ltr', keyword('ltr', 'rtl')),
  'dominant-baseline': inherited('auto', (text, _, ofParent): string => (text === 'no-change' ? ofParent : text)),
  'alignment-baseline': own('auto', lowerCase),
  'baseline-shift': own(NO_LENGTH, parseShift),
  'unicode-bidi': own('normal', lowerCase),
  'text-decoration': own('none', (text) => (/^[^(]*,/.test(text) ? undefined : lowerCase(text))),
};
