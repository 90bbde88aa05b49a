// Parsers of SVG's small value types. Each gives undefined for an invalid value.

import { ANGLE_UNITS } from '../base/angle.js';
import { LENGTH_UNITS, splitWords } from '../filter/css.js';
import { NumberScanner } from '../geometry/number-scanner.js';
import { calculate, isCalculation } from './calc.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

/** A length with every unit but the percentage resolved. */
export interface Length {
  readonly value: number;
  readonly isPercent: boolean;
  /** What `calc()` adds to a percentage. */
  readonly plus?: number;
}

/** What relative units stand for. */
export interface UnitBasis {
  readonly fontSize: number;
  readonly rootFontSize: number;
  /** The height of the font's x, or the width of its zero, in ems. */
  fontUnit(unit: 'ex' | 'ch'): number;
}

const ABSOLUTE_UNITS = new Map(Object.entries({ '': 1, ...LENGTH_UNITS }));
const ANGLES = new Map(Object.entries({ '': Math.PI / 180, ...ANGLE_UNITS }));
/** SVG's numbers are single precision. The bound also keeps products of them within the scene's range. */
export const MAX_VALUE = 3.5e38;

/** A number and the unit after it. */
function parseDimension(text: string): [number, string] | undefined {
  if (isCalculation(text)) {
    const sum = calculate(text, (unit) => ANGLES.get(unit));
    if (!sum || !(Math.abs(sum.amount) <= MAX_VALUE)) return undefined;
    return sum.percent ? [sum.percent, '%'] : [sum.amount, sum.hasUnit ? 'rad' : ''];
  }
  const scanner = new NumberScanner(text);
  const value = scanner.number();
  return Math.abs(value) <= MAX_VALUE ? [value, text.slice(scanner.offset).toLowerCase()] : undefined;
}

export function parseNumber(text: string): number | undefined {
  const [value, unit] = parseDimension(text) ?? [];
  return unit === '' ? value : undefined;
}

/** A number or a percentage, clamped to the range from 0 to 1. */
export function parseFraction(text: string): number | undefined {
  const [value = 0, unit] = parseDimension(text) ?? [];
  return unit === '' || unit === '%' ? Math.min(Math.max(unit ? value / 100 : value, 0), 1) : undefined;
}

/** In radians. */
export function parseAngle(text: string): number | undefined {
  const [value = 0, unit = '?'] = parseDimension(text) ?? [];
  const scale = ANGLES.get(unit);
  return scale && value * scale;
}

/** Units of the browser's window are unknown here. */
function unitSize(unit: string, { fontSize, rootFontSize, fontUnit }: UnitBasis): number | undefined {
  if (unit === 'ex' || unit === 'ch') return fontSize * fontUnit(unit);
  return unit === 'em' ? fontSize : unit === 'rem' ? rootFontSize : ABSOLUTE_UNITS.get(unit);
}

export function parseLength(text: string, basis: UnitBasis): Length | undefined {
  if (isCalculation(text)) {
    const sum = calculate(text, (unit) => unitSize(unit, basis));
    if (!sum || Math.abs(sum.amount) + Math.abs(sum.percent) > MAX_VALUE) return undefined;
    return sum.percent ? { ...percent(sum.percent), plus: sum.amount } : { value: sum.amount, isPercent: false };
  }
  const [value, unit = ''] = parseDimension(text) ?? [];
  const scale = unit === '%' ? 1 : unitSize(unit, basis);
  if (value === undefined || scale === undefined || Math.abs(value * scale) > MAX_VALUE) return undefined;
  return { value: value * scale, isPercent: unit === '%' };
}

export function parseExtent(text: string, basis: UnitBasis): Length | undefined {
  const length = parseLength(text, basis);
  return length && length.value >= 0 ? length : undefined;
}

export function percent(value: number): Length {
  return { value, isPercent: true };
}

export function resolve({ value, isPercent, plus = 0 }: Length, whole: number): number {
  return isPercent ? (value * whole) / 100 + plus : value;
}

/** What a percentage of the attribute `name` is taken of: a side of the viewport, or its normalised diagonal. */
export function wholeFor(name: string, { width, height }: Size): number {
  if (/x|width/i.test(name)) return width;
  return /y|height/i.test(name) ? height : Math.hypot(width, height) / Math.SQRT2;
}

/** Splits at commas and white space outside brackets. */
export function splitList(text: string): string[] {
  if (!text.includes('(')) return text.trim().split(/[\s,]+/);
  return splitWords(text)
    .flatMap((word) => (word.endsWith(')') ? word.split(/,(?<=^[^(]*)/) : word.split(',')))
    .filter(Boolean);
}

/** Splits at the commas outside brackets. */
export function splitAtCommas(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const letter of text) {
    depth += Number(letter === '(') - Number(letter === ')');
    if (letter === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += letter;
  }
  return parts.map((part) => part.trim());
}

/** Parses each word of a list. Undefined if any is invalid. */
export function parseList<T>(text: string, parse: (word: string) => T | undefined): T[] | undefined {
  const values = splitList(text).map(parse);
  return values.includes(undefined) ? undefined : (values as T[]);
}

export function keyword<const T extends string>(...choices: T[]): (text: string) => T | undefined {
  return (text) => choices.find((choice) => choice.toLowerCase() === text.toLowerCase());
}

/** The address in a leading `url()`, and the text after it. */
export function parseUrl(text: string): [url: string, rest: string] | undefined {
  const match = /^url\((?:\s*"([^"]*)"\s*|\s*'([^']*)'\s*|([^)"']*))\)/i.exec(text);
  return match ? [(match[1] ?? match[2] ?? match[3]).trim(), text.slice(match[0].length).trim()] : undefined;
}

/** CSS's position keywords, in percent. */
export const POSITIONS = new Map(Object.entries({ left: 0, top: 0, center: 50, right: 100, bottom: 100 }));

/** One or two of CSS's position keywords and lengths. A third word, a depth, is ignored. */
export function parsePosition(text: string, basis: UnitBasis): readonly [x: Length, y: Length] | undefined {
  const [first, second = 'center'] = text.toLowerCase().split(/\s+/);
  const swapped = first === 'top' || first === 'bottom' || second === 'left' || second === 'right';
  const [x, y] = (swapped ? [second, first] : [first, second]).map((word) => {
    const share = POSITIONS.get(word);
    return share === undefined ? parseLength(word, basis) : percent(share);
  });
  return x && y && [x, y];
}
