// Reads the first frame of a GIF file.
//
// No library serves here. omggif hangs and prints on damaged files, gifuct-js trusts the code size and its own chains of
// codes, and the WebAssembly build of Rust's decoder refuses more than 12 million pixels and gives no cause.
import type { Pixels } from '../scene/bitmap.js';

const [EXTENSION, FRAME] = [0x21, 0x2c];
const GRAPHIC_CONTROL = 0xf9;
const MAX_CODE_BITS = 12;
/** The first row of each pass of an interlaced frame, and the step to its next. */
const INTERLACED_PASSES = [
  [0, 8],
  [4, 8],
  [2, 4],
  [1, 2],
];

class GifReader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  take(length: number): Uint8Array {
    if (this.at + length > this.bytes.length) throw new Error('it is cut short');
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  byte(): number {
    return this.take(1)[0];
  }

  short(): number {
    return this.byte() | (this.byte() << 8);
  }

  /** The table that a byte of flags announces. */
  palette(flags: number): Uint8Array | undefined {
    return flags & 0x80 ? this.take(3 * (2 << (flags & 7))) : undefined;
  }

  /** Data comes in blocks that each start with their length, up to an empty one. */
  *blocks(): Generator<Uint8Array> {
    for (let length = this.byte(); length > 0; length = this.byte()) yield this.take(length);
  }
}

/**
 * Undoes LZW. Every string of the table has been written before, so a code is kept as a place in the output. No chain of
 * codes is followed, and each code either writes a pixel or resets the table, which bounds the time.
 */
function unpack(reader: GifReader, count: number): Uint8Array {
  const rootBits = reader.byte();
  if (rootBits < 1 || rootBits >= MAX_CODE_BITS) throw new Error(`its codes start at ${rootBits} bits`);
  const [clear, end] = [1 << rootBits, (1 << rootBits) + 1];
  const indices = new Uint8Array(count);
  const starts = new Int32Array(1 << MAX_CODE_BITS);
  const lengths = new Int32Array(1 << MAX_CODE_BITS);
  let [written, waiting, waitingBits] = [0, 0, 0];
  let [codeBits, nextCode] = [rootBits + 1, end + 1];
  for (const block of reader.blocks()) {
    for (const byte of block) {
      waiting |= byte << waitingBits;
      waitingBits += 8;
      while (waitingBits >= codeBits) {
        const code = waiting & ((1 << codeBits) - 1);
        waiting >>= codeBits;
        waitingBits -= codeBits;
        if (code === end) throw new Error('its pixels end early');
        if (code >= nextCode) throw new Error('its pixels have a code that stands for nothing');
        if (code === clear) {
          [codeBits, nextCode] = [rootBits + 1, end + 1];
          continue;
        }
        const length = code < clear ? 1 : lengths[code];
        if (code < clear) indices[written] = code;
        else for (let i = 0; i < length; i++) indices[written + i] = indices[starts[code] + i];
        // The next code stands for this string and for whatever pixel is written after it.
        if (nextCode < starts.length) {
          starts[nextCode] = written;
          lengths[nextCode] = length + 1;
          if (++nextCode > 1 << codeBits) codeBits++;
        }
        written += length;
        if (written >= count) return indices;
      }
    }
  }
  throw new Error('its pixels end early');
}

function* rowsOf(height: number, isInterlaced: boolean): Generator<number> {
  for (const [first, step] of isInterlaced ? INTERLACED_PASSES : [[0, 1]])
    for (let y = first; y < height; y += step) yield y;
}

export function decodeGif(bytes: Uint8Array): Pixels {
  const reader = new GifReader(bytes.subarray('GIF89a'.length));
  const [width, height] = [reader.short(), reader.short()];
  const sharedPalette = reader.palette(reader.take(3)[0]);
  let transparent = -1;
  for (let kind = reader.byte(); kind !== FRAME; kind = reader.byte()) {
    if (kind !== EXTENSION) throw new Error('it has no frame');
    const label = reader.byte();
    for (const block of reader.blocks()) if (label === GRAPHIC_CONTROL) transparent = block[0] & 1 ? block[3] : -1;
  }

  const [left, top, columns, rows] = [reader.short(), reader.short(), reader.short(), reader.short()];
  const flags = reader.byte();
  const palette = reader.palette(flags) ?? sharedPalette;
  if (!palette) throw new Error('it has no colour table');
  if (columns * rows > width * height) throw new Error('its first frame is larger than the picture');
  const indices = unpack(reader, columns * rows);
  const data = new Uint8ClampedArray(4 * width * height);
  let rowStart = 0;
  for (const y of rowsOf(rows, (flags & 0x40) !== 0)) {
    for (let x = 0; x < Math.min(columns, width - left) && top + y < height; x++) {
      const index = indices[rowStart + x];
      if (index === transparent || 3 * index >= palette.length) continue;
      const at = 4 * ((top + y) * width + left + x);
      for (let channel = 0; channel < 3; channel++) data[at + channel] = palette[3 * index + channel];
      data[at + 3] = 255;
    }
    rowStart += columns;
  }
  return { width, height, data };
}
