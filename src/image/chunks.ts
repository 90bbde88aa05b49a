// Walks the containers of image files: the chunks of PNG and WebP, and the segments of JPEG.
import { bigEndian, bytesOf, textAt, viewOf } from '../base/bytes.js';

export interface Chunk {
  readonly kind: string;
  /** Its content, which is cut short where the file is. */
  readonly data: Uint8Array;
  /** The whole of it, with its length and its kind. */
  readonly bytes: Uint8Array;
}

export const PNG_SIGNATURE = /* @__PURE__ */ bytesOf('\x89PNG\r\n\x1a\n');

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function checksumOf(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function pngChunk(kind: string, data: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(data.length + 12);
  bytes.set([...bigEndian(data.length), ...bytesOf(kind)]);
  bytes.set(data, 8);
  bytes.set(bigEndian(checksumOf(bytes.subarray(4, -4))), data.length + 8);
  return bytes;
}

/** Whether a chunk of a PNG file is whole, and has the right checksum. */
export function isIntact({ bytes, data }: Chunk): boolean {
  return (
    bytes.length === data.length + 12 && checksumOf(bytes.subarray(4, -4)) === viewOf(bytes).getUint32(data.length + 8)
  );
}

export function pngChunks(file: Uint8Array): Chunk[] {
  const view = viewOf(file);
  const chunks: Chunk[] = [];
  for (let at = PNG_SIGNATURE.length; at + 8 <= file.length && chunks.at(-1)?.kind !== 'IEND'; ) {
    const end = at + 8 + view.getUint32(at);
    chunks.push({ kind: textAt(file, at + 4, 4), data: file.subarray(at + 8, end), bytes: file.subarray(at, end + 4) });
    at = end + 4;
  }
  return chunks;
}

/** The chunks of a WebP file, or of one of its frames, from `start` on. */
export function riffChunks(file: Uint8Array, start: number): Chunk[] {
  const view = viewOf(file);
  const chunks: Chunk[] = [];
  for (let at = start; at + 8 <= file.length; ) {
    const length = view.getUint32(at + 4, true);
    const end = at + 8 + length + (length % 2);
    chunks.push({
      kind: textAt(file, at, 4),
      data: file.subarray(at + 8, at + 8 + length),
      bytes: file.subarray(at, end),
    });
    at = end;
  }
  return chunks;
}

export const [START_OF_SCAN, END_OF_IMAGE] = [0xda, 0xd9];

export interface Segment {
  readonly marker: number;
  readonly data: Uint8Array;
  /** The whole of it. That of a scan goes on through its coded pixels. */
  readonly bytes: Uint8Array;
}

/** The place of the next marker that is no restart, or the end. It passes over coded pixels and stray bytes alike. */
function nextMarker(file: Uint8Array, from: number): number {
  for (let at = file.indexOf(0xff, from); at >= 0; at = file.indexOf(0xff, at + 1)) {
    const marker = file[at + 1];
    if (marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd8)) return at;
  }
  return file.length;
}

export function* jpegSegments(file: Uint8Array): Generator<Segment> {
  for (let at = nextMarker(file, 2); at < file.length; ) {
    const marker = file[at + 1];
    const end = at + 2 + (marker === END_OF_IMAGE ? 0 : (file[at + 2] << 8) | file[at + 3]);
    const next = nextMarker(file, end);
    yield { marker, data: file.subarray(at + 4, end), bytes: file.subarray(at, marker === START_OF_SCAN ? next : end) };
    if (marker === END_OF_IMAGE) return;
    at = next;
  }
}

/** Whether a segment of a JPEG file states the size of its picture. */
export const startsFrame = ({ marker }: Segment): boolean => marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);
