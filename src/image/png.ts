// Reads PNG files.
import { decode } from 'fast-png';
import { Unzlib } from 'fflate';
import type { Pixels } from '../scene/bitmap.js';

const SLICE = 1 << 14;
/** More than the bytes that any picture of one pixel unpacks to, or any colour profile. */
const [MOST_BYTES_PER_PIXEL, SPARE_BYTES] = [10, 2 ** 22];

/** The decoder unpacks all that it is given, so a small file could otherwise fill the memory. */
function checkPacking(bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let room = MOST_BYTES_PER_PIXEL * view.getUint32(16) * view.getUint32(20) + SPARE_BYTES;
  // Deflate expands about a thousandfold at most.
  if (1100 * bytes.length <= Math.max(room, 2 ** 28)) return;
  const counter = (): Unzlib =>
    new Unzlib((part) => {
      room -= part.length;
    });
  const pixels = counter();
  for (let at = 8; at + 12 <= bytes.length; at += 12 + view.getUint32(at)) {
    const kind = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    const chunk = bytes.subarray(at + 8, at + 8 + view.getUint32(at));
    const [stream, data] =
      kind === 'IDAT' ? [pixels, chunk] : kind === 'iCCP' ? [counter(), chunk.subarray(chunk.indexOf(0) + 2)] : [];
    for (let from = 0; stream && data && from < data.length; from += SLICE) {
      stream.push(data.subarray(from, from + SLICE));
      if (room < 0) throw new Error('it unpacks to far more than its size');
    }
  }
}

/** Any kind of PNG, as RGBA8. */
export function decodePng(bytes: Uint8Array): Pixels {
  checkPacking(bytes);
  const { width, height, depth, channels, data: samples, palette, transparency } = decode(bytes);
  if (depth === 8 && channels === 4) return { width, height, data: new Uint8ClampedArray(samples) };
  const data = new Uint8ClampedArray(4 * width * height);
  const most = 2 ** depth - 1;
  const rowBytes = Math.ceil((width * depth) / 8);
  const isGrey = channels <= 2;
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const at = pixel * channels;
      const red =
        depth < 8
          ? (samples[y * rowBytes + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & most
          : samples[at];
      if (palette && channels === 1) {
        const entry = palette[red] ?? [0, 0, 0];
        for (let channel = 0; channel < 4; channel++) data[4 * pixel + channel] = entry[channel] ?? 255;
        continue;
      }
      const [green, blue] = isGrey ? [red, red] : [samples[at + 1], samples[at + 2]];
      const isKeyed = transparency?.[0] === red && (isGrey || (transparency[1] === green && transparency[2] === blue));
      data[4 * pixel] = (255 * red) / most;
      data[4 * pixel + 1] = (255 * green) / most;
      data[4 * pixel + 2] = (255 * blue) / most;
      data[4 * pixel + 3] = channels % 2 === 0 ? (255 * samples[at + channels - 1]) / most : isKeyed ? 0 : 255;
    }
  }
  return { width, height, data };
}
