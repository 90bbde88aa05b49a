/** Beyond this size, the products that geometry needs could overflow f64. */
export const MAX_MAGNITUDE = 1e60;

/** Shows a value in an error message, cut short. */
export function show(value: unknown): string {
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 60)}...` : text;
}

export function isInRange(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) <= MAX_MAGNITUDE;
}

export function checkNumber(name: string, value: unknown): number {
  if (isInRange(value)) return value;
  if (Number.isFinite(value)) throw new RangeError(`${name} must be within ±${MAX_MAGNITUDE}, got ${value}`);
  throw new TypeError(`${name} must be a finite number, got ${show(value)}`);
}

export function checkAtLeast(name: string, value: unknown, least: number): number {
  const number = checkNumber(name, value);
  if (number < least) {
    throw new RangeError(`${name} must ${least === 0 ? 'not be negative' : `be at least ${least}`}, got ${number}`);
  }
  return number;
}

export function checkFraction(name: string, value: unknown): number {
  const number = checkNumber(name, value);
  if (number < 0 || number > 1) throw new RangeError(`${name} must be between 0 and 1, got ${number}`);
  return number;
}

export function checkCount(name: string, value: unknown, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new RangeError(`${name} must be a whole number from 1 to ${most}, got ${show(value)}`);
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new TypeError(`Unknown ${name} ${show(value)}: use one of ${choices.join(', ')}`);
}

/** @internal A file's bytes, with no copy. Anything else throws `complaint`, with what was given. */
export function checkBytes(complaint: string, source: ArrayBufferView | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw new TypeError(`${complaint}, got ${show(source)}`);
}
