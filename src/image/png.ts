// Reads PNG files, with Rust's png library as WebAssembly. Chromium uses the same library.
import wasm from '@jsquash/png/codec/pkg/squoosh_png_bg.wasm?url&inline';
import { joined, viewOf } from '../base/bytes.js';
import { compiledOnce, WasmLibrary } from '../base/wasm.js';
import type { Pixels } from '../scene/bitmap.js';
import { type Chunk, isIntact, PNG_SIGNATURE, pngChunk, pngChunks } from './chunks.js';
import type { StoredImage } from './decoder.js';
import { inflated } from './inflate.js';
import { profileOf } from './png-profile.js';

const compile = /* @__PURE__ */ compiledOnce(wasm, 'Reading a PNG file');

const NEEDED = ['IHDR', 'PLTE', 'IDAT'];
/** More than the bytes that any picture of one pixel unpacks to. */
const [MOST_BYTES_PER_PIXEL, SPARE_BYTES] = [10, 2 ** 22];

/** The library unpacks all that it is given, so a small file could otherwise fill the memory. */
function checkPacking(file: Uint8Array, chunks: readonly Chunk[]): void {
  const room = MOST_BYTES_PER_PIXEL * viewOf(file).getUint32(16) * viewOf(file).getUint32(20) + SPARE_BYTES;
  // Deflate expands about a thousandfold at most.
  if (1100 * file.length <= Math.max(room, 2 ** 28)) return;
  let size = 0;
  for (const part of inflated(chunks.filter(({ kind }) => kind === 'IDAT').map(({ data }) => data))) {
    size += part.length;
    if (size > room) throw new Error('it unpacks to far more than its size');
  }
}

/** A file with only the chunks that make up the pixels, so that no fault in another can stop the library. */
function stripped(chunks: readonly Chunk[]): Uint8Array {
  const broken = chunks.find((chunk) => NEEDED.includes(chunk.kind) && !isIntact(chunk));
  if (broken) throw new Error(`its ${broken.kind} chunk is cut short or has a wrong checksum`);
  const kept = chunks.filter(
    (chunk) => NEEDED.includes(chunk.kind) || (chunk.kind === 'tRNS' && fitsColors(chunk, chunks)),
  );
  return joined([PNG_SIGNATURE, ...kept.map(({ bytes }) => bytes), pngChunk('IEND', [])]);
}

/** Whether a tRNS chunk is whole, comes in its place, and has the length that the file's kind of colour asks for. */
function fitsColors(chunk: Chunk, chunks: readonly Chunk[]): boolean {
  const before = chunks.slice(0, chunks.indexOf(chunk));
  const { length } = chunk.data;
  const colorType = chunks[0].data[9];
  const palette = before.find(({ kind }) => kind === 'PLTE')?.data ?? [];
  const fits = colorType === 3 ? 3 * length <= palette.length : length === { 0: 2, 2: 6 }[colorType];
  return fits && isIntact(chunk) && !before.some(({ kind }) => kind === 'IDAT' || kind === 'tRNS');
}

/** Once it is loaded, it decodes with no wait, as the glyphs of a bitmap font need. */
export async function loadPngDecoder(): Promise<(file: Uint8Array) => StoredImage> {
  const module = await compile();
  return (file) => {
    const chunks = pngChunks(file);
    checkPacking(file, chunks);
    let pixels: Pixels | undefined;
    // Each call has a library of its own, so that its memory goes with it.
    const library: WasmLibrary = new WasmLibrary(module, {
      // This is how it would make an ImageData.
      __wbg_newwithownedu8clampedarray(pointer, length, width, height) {
        pixels = { width, height, data: new Uint8ClampedArray(library.bytesAt(pointer, length)) };
      },
    });
    const input = stripped(chunks);
    library.call('decode', library.put(input), input.length);
    return { ...(pixels as Pixels), profile: profileOf(chunks) };
  };
}
