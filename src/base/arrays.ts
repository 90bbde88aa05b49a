/** Arrays up to this length are kept between uses; a huge path does not pin its memory. */
const KEPT_LENGTH = 1 << 20;

type Column = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

function allocate<T extends Column>(like: T, length: number): T {
  return new (like.constructor as new (length: number) => T)(length);
}

/** An array of at least `length`, with unspecified contents. */
export function resized<T extends Column>(array: T, length: number): T {
  const fits = array.length >= length && array.length <= Math.max(KEPT_LENGTH, 2 * length);
  return fits ? array : allocate(array, Math.max(64, Math.ceil(length * 1.5)));
}

/** A copy with twice the room, and no less than `least`. */
export function doubled<T extends Column>(array: T, least = 64): T {
  const larger = allocate(array, Math.max(least, array.length * 2));
  larger.set(array);
  return larger;
}
