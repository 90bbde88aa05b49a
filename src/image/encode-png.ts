// Writes PNG files.
import type * as Zlib from 'node:zlib';
import { zlibSync } from 'fflate';
import { bigEndian, joined } from '../base/bytes.js';
import { checkCount } from '../base/check.js';
import type { Pixels } from '../scene/bitmap.js';
import { PNG_SIGNATURE, pngChunk } from './chunks.js';

const [BIT_DEPTH, RGBA] = [8, 6];
/** The filter that stores each byte as its difference from the one above. */
const UP = 2;
const TOP_BITS = 0x80808080 | 0;

/** Node's zlib is several times as quick as any in JavaScript. It is asked for by name, so that no bundler looks for it. */
function deflate(bytes: Uint8Array): Uint8Array {
  const zlib = globalThis.process?.getBuiltinModule?.('node:zlib') as typeof Zlib | undefined;
  return zlib ? zlib.deflateSync(bytes, { level: 2, chunkSize: 2 ** 17 }) : zlibSync(bytes);
}

/** Four bytes are subtracted at once, with the top bit of each set aside so that none borrows from the next. */
function subtractAbove(words: Int32Array, first: number, differences: Int32Array): void {
  const width = differences.length;
  for (let x = 0; x < width; x++) {
    const word = words[first + x];
    const above = words[first + x - width];
    differences[x] = word === above ? 0 : ((word | TOP_BITS) - (above & ~TOP_BITS)) ^ ((word ^ ~above) & TOP_BITS);
  }
}

/** Kept for the next call while memory allows, since paging in a new one takes as long as filling it. */
let spare: WeakRef<Uint8Array> | undefined;

/** The rows as PNG packs them, each after a byte that names its filter. They are valid until the next call. */
function filteredRows({ width, height, data }: Pixels): Uint8Array {
  const aligned = data.byteOffset % 4 === 0 && data.BYTES_PER_ELEMENT === 1 ? data : Uint8ClampedArray.from(data);
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, width * height);
  const rowBytes = 4 * width + 1;
  const kept = spare?.deref();
  const room = kept && kept.length >= height * rowBytes ? kept : new Uint8Array(height * rowBytes);
  spare = new WeakRef(room);
  const rows = room.subarray(0, height * rowBytes);
  const differences = new Int32Array(width);
  const bytes = new Uint8Array(differences.buffer);
  rows[0] = UP;
  rows.set(aligned.subarray(0, 4 * width), 1);
  for (let y = 1; y < height; y++) {
    subtractAbove(words, y * width, differences);
    rows[y * rowBytes] = UP;
    rows.set(bytes, y * rowBytes + 1);
  }
  return rows;
}

/** Encodes pixels as an 8-bit RGBA PNG. */
export function encodePng(pixels: Pixels): Uint8Array {
  const width = checkCount('width', pixels?.width, 2 ** 31 - 1);
  const height = checkCount('height', pixels.height, 2 ** 31 - 1);
  const { data } = pixels;
  if (data?.length !== 4 * width * height)
    throw new RangeError(`${width} x ${height} pixels need ${4 * width * height} bytes, got ${data?.length}`);
  return joined([
    PNG_SIGNATURE,
    pngChunk('IHDR', [...bigEndian(width), ...bigEndian(height), BIT_DEPTH, RGBA, 0, 0, 0]),
    pngChunk('IDAT', deflate(filteredRows({ width, height, data }))),
    pngChunk('IEND', []),
  ]);
}
