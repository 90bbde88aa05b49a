// Parsers of SVG's small value types. Each gives undefined for an invalid value.
import { IDENTITY, type Matrix, multiply, rotation, scaling, translation } from '../geometry/matrix.js';
import { NumberScanner } from '../geometry/number-scanner.js';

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
}

/** What relative units stand for. */
export interface UnitBasis {
  readonly fontSize: number;
  readonly rootFontSize: number;
}

const ABSOLUTE_UNITS = new Map(
  Object.entries({ '': 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6 }),
);
const ANGLE_UNITS = new Map(
  Object.entries({ '': Math.PI / 180, deg: Math.PI / 180, grad: Math.PI / 200, rad: 1, turn: 2 * Math.PI }),
);
/** SVG's numbers are single precision. The bound also keeps products of them within the scene's range. */
const MAX_VALUE = 3.5e38;

/** A number and the unit after it. */
function parseDimension(text: string): [number, string] | undefined {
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
  const scale = ANGLE_UNITS.get(unit);
  return scale && value * scale;
}

/** Units that need a font's metrics or the browser's window are unknown here. `ex` takes CSS's fallback. */
function unitSize(unit: string, { fontSize, rootFontSize }: UnitBasis): number | undefined {
  return unit === 'em' ? fontSize : unit === 'ex' ? fontSize / 2 : unit === 'rem' ? rootFontSize : undefined;
}

export function parseLength(text: string, basis: UnitBasis): Length | undefined {
  const [value, unit = ''] = parseDimension(text) ?? [];
  const scale = unit === '%' ? 1 : (ABSOLUTE_UNITS.get(unit) ?? unitSize(unit, basis));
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

export function resolve({ value, isPercent }: Length, whole: number): number {
  return isPercent ? (value * whole) / 100 : value;
}

/** What a percentage of the attribute `name` is taken of: a side of the viewport, or its normalised diagonal. */
export function wholeFor(name: string, { width, height }: Size): number {
  if (/x|width/i.test(name)) return width;
  return /y|height/i.test(name) ? height : Math.hypot(width, height) / Math.SQRT2;
}

/** Parses each word of a list. Undefined if any is invalid. */
export function parseList<T>(text: string, parse: (word: string) => T | undefined): T[] | undefined {
  const values = text
    .trim()
    .split(/[\s,]+/)
    .map(parse);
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

function transformFunction(name: string, words: readonly string[], basis: UnitBasis, box: Size): Matrix | undefined {
  const number = (i: number): number => parseNumber(words[i]) ?? Number.NaN;
  const angle = (i: number): number => parseAngle(words[i]) ?? Number.NaN;
  const length = (i: number, whole: number): number =>
    resolve(parseLength(words[i], basis) ?? percent(Number.NaN), whole);
  switch (`${name.toLowerCase()} ${words.length}`) {
    case 'matrix 6':
      return [number(0), number(1), number(2), number(3), number(4), number(5)];
    case 'translate 1':
    case 'translatex 1':
      return translation(length(0, box.width), 0);
    case 'translatey 1':
      return translation(0, length(0, box.height));
    case 'translate 2':
      return translation(length(0, box.width), length(1, box.height));
    case 'scale 1':
    case 'scale 2':
      return scaling(number(0), number(words.length - 1));
    case 'scalex 1':
      return scaling(number(0), 1);
    case 'scaley 1':
      return scaling(1, number(0));
    case 'rotate 1':
      return rotation(angle(0));
    case 'rotate 3':
      return about(rotation(angle(0)), number(1), number(2));
    case 'skew 1':
    case 'skewx 1':
      return [1, 0, Math.tan(angle(0)), 1, 0, 0];
    case 'skewy 1':
      return [1, Math.tan(angle(0)), 0, 1, 0, 0];
    case 'skew 2':
      return [1, Math.tan(angle(1)), Math.tan(angle(0)), 1, 0, 0];
    default:
      return undefined;
  }
}

/** The same transform with its origin moved to (x, y). */
export function about(matrix: Matrix, x: number, y: number): Matrix {
  return multiply(translation(x, y), multiply(matrix, translation(-x, -y)));
}

/** A transform list, in SVG's or CSS's syntax. Percentages are of `box`. */
export function parseTransform(text: string, basis: UnitBasis, box: Size): Matrix | undefined {
  let matrix = IDENTITY;
  const call = /[\s,]*([a-z]+)\s*\(([^()]*)\)/iy;
  while (call.lastIndex < text.length && text !== 'none') {
    const match = call.exec(text);
    const words = match?.[2].match(/[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[a-z%]*|[^\s,]/gi);
    const step = match && words && transformFunction(match[1], words, basis, box);
    if (!step) return undefined;
    matrix = multiply(matrix, step);
  }
  return matrix.every((entry) => Math.abs(entry) <= MAX_VALUE) ? matrix : undefined;
}

const POSITIONS = new Map(Object.entries({ left: 0, top: 0, center: 50, right: 100, bottom: 100 }));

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
