// Lends out the large arrays that layers and filters need for a moment. Fresh memory has to be paged in and collected, which
// took a third of the time of real SVG files.

/** A smaller array is quick to make. */
const MIN_POOLED = 2 ** 12;
const MAX_KEPT_BYTES = 2 ** 27;

interface Pool {
  /** By their size in floats, which is a power of two. */
  readonly free: Map<number, ArrayBuffer[]>;
  bytes: number;
}

/** The collector may take all of it between two tasks. */
let held: WeakRef<Pool> | undefined;

function pool(): Pool {
  const known = held?.deref();
  if (known) return known;
  const fresh = { free: new Map(), bytes: 0 };
  held = new WeakRef(fresh);
  return fresh;
}

/** An array that may hold anything. */
export function takeFloats(length: number): Float32Array<ArrayBuffer> {
  if (length < MIN_POOLED) return new Float32Array(length);
  const size = 2 ** Math.ceil(Math.log2(length));
  const own = pool();
  const buffer = own.free.get(size)?.pop();
  own.bytes -= buffer?.byteLength ?? 0;
  return new Float32Array(buffer ?? new ArrayBuffer(4 * size), 0, length);
}

/** Nothing may use an array after this. It must come from `takeFloats`. */
export function giveBack(array: Float32Array | Int32Array): void {
  const buffer = array.buffer as ArrayBuffer;
  const own = pool();
  if (array.length < MIN_POOLED || own.bytes + buffer.byteLength > MAX_KEPT_BYTES) return;
  own.bytes += buffer.byteLength;
  if (!own.free.get(buffer.byteLength / 4)?.push(buffer)) own.free.set(buffer.byteLength / 4, [buffer]);
}
