// Turns CSS's filter functions into a graph of primitives.
import { ANGLE_UNITS } from '../base/angle.js';
import { show } from '../base/check.js';
import { type Color, tryParseColor } from '../scene/color.js';
import { Filter, type Primitive, SOURCE } from './graph.js';

const MAX_FUNCTIONS = 64;
const BLACK: Color = [0, 0, 0, 1];
const LUMINANCE = [0.213, 0.715, 0.072];

type Units = Readonly<Record<string, number | undefined>>;
const AMOUNTS: Units = { '': 1, '%': 0.01 };
/** @internal In pixels. */
export const LENGTH_UNITS: Units = { px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6 };

/** @internal How words that depend on a document are read. Each gives undefined for a word that it does not know. */
export interface FilterContext {
  length(word: string): number | undefined;
  /** With no word, the colour of a shadow that names none. */
  color(word?: string): Color | undefined;
}

function dimension(word: string, units: Units): number | undefined {
  const [, digits, unit = ''] = /^([+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?)([a-z]*|%)$/.exec(word) ?? [];
  const value =
    Number(digits) *
    (Object.hasOwn(units, unit) ? (units[unit] as number) : unit === '' && Number(digits) === 0 ? 0 : Number.NaN);
  return Math.abs(value) <= 1e30 ? value : undefined;
}

const NO_DOCUMENT: FilterContext = {
  length: (word) => dimension(word, LENGTH_UNITS),
  color: (word) => (word ? tryParseColor(word) : BLACK),
};

/** A colour matrix from how each of red, green and blue is mixed. */
function colorMatrix(entry: (row: number, column: number) => number, offset = 0, alpha = 1): number[] {
  return [...[0, 1, 2].flatMap((row) => [entry(row, 0), entry(row, 1), entry(row, 2), 0, offset]), 0, 0, 0, alpha, 0];
}

const scaled = (slope: number, offset = 0, alpha = 1): number[] =>
  colorMatrix((row, column) => (row === column ? slope : 0), offset, alpha);
const towards = (rows: readonly number[][], share: number): number[] =>
  colorMatrix((row, column) => share * rows[row % rows.length][column] + (row === column ? 1 - share : 0));

/** @internal The matrices of CSS Filter Effects. */
export const saturation = (amount: number): number[] => towards([LUMINANCE], 1 - amount);

/** @internal */
export function hueRotation(angle: number): number[] {
  const across = [
    [-0.213, -0.715, 0.928],
    [0.143, 0.14, -0.283],
    [-0.787, 0.715, 0.072],
  ];
  return colorMatrix(
    (row, column) =>
      LUMINANCE[column] +
      Math.cos(angle) * (Number(row === column) - LUMINANCE[column]) +
      Math.sin(angle) * across[row][column],
  );
}

const MATRICES: Record<string, (amount: number) => number[]> = {
  brightness: (amount) => scaled(amount),
  contrast: (amount) => scaled(amount, 0.5 - amount / 2),
  grayscale: (amount) => towards([[0.2126, 0.7152, 0.0722]], Math.min(amount, 1)),
  invert: (amount) => scaled(1 - 2 * Math.min(amount, 1), Math.min(amount, 1)),
  opacity: (amount) => scaled(1, 0, Math.min(amount, 1)),
  saturate: saturation,
  sepia: (amount) =>
    towards(
      [
        [0.393, 0.769, 0.189],
        [0.349, 0.686, 0.168],
        [0.272, 0.534, 0.131],
      ],
      Math.min(amount, 1),
    ),
};

/** @internal Splits at white space outside brackets. A function is one word, even with no space after it. */
export function splitWords(text: string): string[] {
  const words = [''];
  let depth = 0;
  for (const letter of text) {
    const isGap = depth === 0 && /\s/.test(letter);
    if (!isGap) words[words.length - 1] += letter;
    depth += Number(letter === '(') - Number(letter === ')');
    if (isGap || (letter === ')' && depth === 0)) words.push('');
  }
  return words.filter(Boolean);
}

/** @internal The primitives of a shadow under `input`, of which the first will have the index `first`. */
export function dropShadow(
  input: number,
  first: number,
  offset: { x: number; y: number },
  blur: { x: number; y: number },
  color: Color,
): Primitive[] {
  return [
    { kind: 'blur', inputs: [input], ...blur },
    { kind: 'offset', inputs: [first], ...offset },
    { kind: 'tint', inputs: [first + 1], color },
    { kind: 'composite', inputs: [input, first + 2], mode: 'normal' },
  ];
}

function primitivesOf(name: string, words: string[], first: number, context: FilterContext): Primitive[] | undefined {
  const input = first === 0 ? SOURCE : first - 1;
  const inputs = [input];
  if (name === 'drop-shadow') {
    const colorAt = [0, words.length - 1].find((at) => words[at] && context.length(words[at]) === undefined);
    const color = context.color(colorAt === undefined ? undefined : words.splice(colorAt, 1)[0]);
    const lengths = words.map((word) => context.length(word) ?? Number.NaN);
    const [x, y, blur = 0] = lengths;
    return color && lengths.length <= 3 && blur >= 0 && !Number.isNaN(x + y)
      ? dropShadow(input, first, { x, y }, { x: blur, y: blur }, color)
      : undefined;
  }
  if (words.length > 1) return undefined;
  const [word] = words;
  const value =
    name === 'blur'
      ? word && context.length(word)
      : name === 'hue-rotate'
        ? word && dimension(word, ANGLE_UNITS)
        : word && dimension(word, AMOUNTS);
  if (word && typeof value !== 'number') return undefined;
  const amount = word ? (value as number) : Number(Object.hasOwn(MATRICES, name));
  if (name === 'hue-rotate') return [{ kind: 'matrix', inputs, values: hueRotation(amount) }];
  if (amount < 0) return undefined;
  if (name === 'blur') return [{ kind: 'blur', inputs, x: amount, y: amount }];
  return Object.hasOwn(MATRICES, name) ? [{ kind: 'matrix', inputs, values: MATRICES[name](amount) }] : undefined;
}

/** @internal A list of CSS filter functions. Undefined for `none`. */
export function parseFilter(text: string | undefined, context: FilterContext = NO_DOCUMENT): Filter | undefined {
  if (text === undefined || text === null) return undefined;
  if (typeof text !== 'string')
    throw new TypeError(`filter must be a string of CSS filter functions, got ${show(text)}`);
  const calls = splitWords(text.toLowerCase());
  if (calls.length === 0 || calls.join() === 'none') return undefined;
  if (calls.length > MAX_FUNCTIONS)
    throw new RangeError(`A filter may have at most ${MAX_FUNCTIONS} functions, got ${calls.length}`);
  const primitives: Primitive[] = [];
  for (const call of calls) {
    const [, name, inside] = /^([a-z-]+)\((.*)\)$/s.exec(call) ?? [];
    const added = name && primitivesOf(name, splitWords(inside), primitives.length, context);
    if (!added) {
      const names = ['blur', 'drop-shadow', 'hue-rotate', ...Object.keys(MATRICES)];
      const advice = names.includes(name)
        ? 'check its arguments, and give lengths in px'
        : `use one of ${names.join(', ')}`;
      throw new SyntaxError(`Invalid filter function ${show(call)}: ${advice}`);
    }
    primitives.push(...added);
  }
  return new Filter(text, primitives);
}
