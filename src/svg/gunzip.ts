// Reads compressed SVG files.
import { Gunzip } from 'fflate';
import { Allowance, LIMITS } from './limits.js';

/** Deflate expands about a thousandfold at most, so a slice of this size cannot overshoot the limit by much. */
const SLICE = 1 << 14;

function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** fflate reads past the checksum and the size that end each member. Zeros may pad the last. */
function hasTrailer(member: Uint8Array, content: Uint8Array): boolean {
  const view = new DataView(member.buffer, member.byteOffset);
  const crc = crc32(content);
  for (let end = member.length; end >= 8; end--) {
    if (view.getInt32(end - 8, true) === crc && view.getUint32(end - 4, true) === content.length) return true;
    if (member[end - 1] !== 0) break;
  }
  return false;
}

/** Unpacks an svgz file, within the limit on its size. */
export function gunzip(packed: Uint8Array): Uint8Array {
  const allowance = new Allowance('its size in bytes after gunzip', LIMITS.sourceBytes);
  const parts: Uint8Array[] = [];
  let length = 0;
  const stream = new Gunzip((part) => {
    parts.push(part);
    length += part.length;
  });
  const starts = [{ packed: 0, plain: 0 }];
  stream.onmember = (offset) => starts.push({ packed: offset, plain: length });
  for (let at = 0; at < packed.length; at += SLICE) {
    const before = length;
    try {
      stream.push(packed.subarray(at, at + SLICE), at + SLICE >= packed.length);
    } catch (cause) {
      throw new SyntaxError(`The SVG's gzip data is damaged: ${(cause as Error).message}`, { cause });
    }
    allowance.spend(length - before);
  }
  const whole = new Uint8Array(length);
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  starts.forEach((start, i) => {
    const next = starts[i + 1];
    if (!hasTrailer(packed.subarray(start.packed, next?.packed), whole.subarray(start.plain, next?.plain)))
      throw new SyntaxError("The SVG's gzip data is damaged: its checksum is wrong");
  });
  return whole;
}
