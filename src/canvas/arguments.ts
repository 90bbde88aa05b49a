// Converts arguments as Web IDL does for a browser's context, and throws the errors that the HTML standard names.
import { show } from '../base/check.js';
import type { Matrix } from '../base/matrix.js';

/** Browsers keep coordinates as floats. Larger ones are cut to this, so that "everything" can be `Number.MAX_VALUE` wide. */
const LARGEST = 1e20;
/** A transform with a larger entry draws nothing. */
const LARGEST_ENTRY = 1e30;

export function needArguments(method: string, given: number, least: number): void {
  if (given < least) throw new TypeError(`${method} needs ${least} arguments, got ${given}`);
}

/** NaN for all that is not finite. A sum of such numbers tells whether a call is to be ignored. */
export function toNumber(value: unknown): number {
  const number = +(value as number);
  if (Math.abs(number) <= LARGEST) return number;
  return Number.isFinite(number) ? Math.sign(number) * LARGEST : Number.NaN;
}

export function toFinite(method: string, value: unknown): number {
  const number = toNumber(value);
  if (Number.isNaN(number)) throw new TypeError(`${method} needs finite numbers, got ${show(value)}`);
  return number;
}

export function toInteger(name: string, value: unknown, least = -(2 ** 31), most = 2 ** 31 - 1): number {
  const integer = Math.trunc(+(value as number)) + 0;
  if (integer >= least && integer <= most) return integer;
  throw new TypeError(`${name} needs a number from ${least} to ${most}, got ${show(value)}`);
}

export function indexSizeError(message: string): DOMException {
  return new DOMException(message, 'IndexSizeError');
}

export function toRadius(method: string, radius: number): number {
  if (radius < 0) throw indexSizeError(`The radius of ${method} must not be negative, got ${radius}`);
  return radius;
}

const ENTRY_NAMES = ['a m11', 'b m12', 'c m21', 'd m22', 'e m41', 'f m42'].map((names) => names.split(' '));

/** The entries of a `DOMMatrix2DInit`, each of which has two names. They may not be finite. */
export function entriesOf(init: unknown): Matrix {
  if (init !== undefined && typeof init !== 'object') throw new TypeError(`Expected a DOMMatrix, got ${show(init)}`);
  const given = (init ?? {}) as Record<string, number | undefined>;
  return ENTRY_NAMES.map(([short, long], i) => {
    const [first = Number(i === 0 || i === 3), second = first] = [given[short] ?? given[long], given[long]];
    if (+first !== +second && !Object.is(+first, +second))
      throw new TypeError(`The entries ${short} and ${long} of a matrix must agree, got ${first} and ${second}`);
    return +first;
  }) as unknown as Matrix;
}

/** Whether anything shows under a transform. */
export function isUsable(m: Matrix): boolean {
  const size = Math.abs(m[0]) + Math.abs(m[1]) + Math.abs(m[2]) + Math.abs(m[3]) + Math.abs(m[4]) + Math.abs(m[5]);
  return size < LARGEST_ENTRY && Math.abs(m[0] * m[3] - m[1] * m[2]) > 1 / LARGEST_ENTRY;
}
