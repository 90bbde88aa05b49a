// Unpacks web fonts.
import { unzlibSync } from 'fflate';
import { viewOf } from '../base/bytes.js';
import { damaged, tagAt } from './sfnt.js';

/** The most bytes that a packed font may unpack to. */
const MAX_FONT_BYTES = 2 ** 27;

const padded = (length: number): number => 4 * Math.ceil(length / 4);

function unpackWoff(woff: Uint8Array): Uint8Array {
  const view = viewOf(woff);
  const count = view.getUint16(12);
  const tables = Array.from({ length: count }, (_, i) => {
    const [offset, packed, length] = [4, 8, 12].map((field) => view.getUint32(44 + 20 * i + field));
    return { tag: view.getUint32(44 + 20 * i), length, bytes: woff.subarray(offset, offset + packed) };
  });
  let at = 12 + 16 * count;
  const size = tables.reduce((sum, { length }) => sum + padded(length), at);
  if (size > MAX_FONT_BYTES) throw new Error('its tables are too large');
  const sfnt = new Uint8Array(size);
  const out = viewOf(sfnt);
  out.setUint32(0, view.getUint32(4));
  out.setUint16(4, count);
  tables.forEach(({ tag, length, bytes }, i) => {
    for (const [field, value] of [tag, 0, at, length].entries()) out.setUint32(12 + 16 * i + 4 * field, value);
    sfnt.set(bytes.length < length ? unzlibSync(bytes, { out: new Uint8Array(length) }) : bytes, at);
    at += padded(length);
  });
  return sfnt;
}

/** A WOFF or WOFF2 file as the plain font that it holds. Any other file is returned as it is. */
export async function unpack(bytes: Uint8Array): Promise<Uint8Array> {
  const tag = tagAt(bytes, 0);
  if (tag !== 'wOFF' && tag !== 'wOF2') return bytes;
  if (bytes.length < 48 || viewOf(bytes).getUint32(8) > bytes.length) throw damaged('the file is cut short');
  if (viewOf(bytes).getUint32(16) > MAX_FONT_BYTES)
    throw new RangeError(`The font would unpack to more than ${MAX_FONT_BYTES} bytes`);
  const decompress = tag === 'wOF2' ? (await import('woff2-encoder/decompress')).default : unpackWoff;
  try {
    return await decompress(bytes);
  } catch (error) {
    throw damaged(`it cannot be unpacked (${(error as Error).message})`);
  }
}
