// Tells an image file's size without decoding it.
import { textAt, viewOf } from '../base/bytes.js';
import { jpegSegments, pngChunks, startsFrame } from './chunks.js';
import { formatOf, isRead, type ReadFormat } from './formats.js';

/** What a file says of its picture before the pixels. */
export interface ImageHeader {
  readonly format: ReadFormat;
  readonly width: number;
  readonly height: number;
  /** EXIF's, from 1 to 8. */
  readonly orientation: number;
}

/** From EXIF's first directory. Damaged metadata leaves the picture as it is stored, as in browsers. */
function orientationIn(exif: Uint8Array | undefined): number {
  if (!exif) return 1;
  const tiff = textAt(exif, 0, 4) === 'Exif' ? exif.subarray(6) : exif;
  const view = viewOf(tiff);
  if (tiff.length < 8) return 1;
  const isLittle = tiff[0] === 0x49;
  const first = view.getUint32(4, isLittle) + 2;
  for (let at = first; at + 12 <= tiff.length && at < first + 12 * view.getUint16(first - 2, isLittle); at += 12) {
    const value = view.getUint16(at + 8, isLittle);
    if (view.getUint16(at, isLittle) === 0x112 && value >= 1 && value <= 8) return value;
  }
  return 1;
}

type Fields = [width: number, height: number, orientation: number];

const READERS: Record<ReadFormat, (bytes: Uint8Array, view: DataView) => Fields> = {
  PNG(bytes, view) {
    const exif = pngChunks(bytes).find(({ kind }) => kind === 'eXIf' || kind === 'IDAT');
    return [view.getUint32(16), view.getUint32(20), exif?.kind === 'eXIf' ? orientationIn(exif.data) : 1];
  },
  JPEG(bytes) {
    let exif: Uint8Array | undefined;
    for (const segment of jpegSegments(bytes)) {
      const { marker, data } = segment;
      if (marker === 0xe1 && textAt(data, 0, 4) === 'Exif') exif ??= data;
      if (startsFrame(segment)) return [viewOf(data).getUint16(3), viewOf(data).getUint16(1), orientationIn(exif)];
    }
    return [0, 0, 1];
  },
  GIF: (_, view) => [view.getUint16(6, true), view.getUint16(8, true), 1],
  // Browsers pass over the EXIF of a WebP file.
  WebP(bytes, view) {
    const kind = textAt(bytes, 12, 4);
    if (kind === 'VP8 ') return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff, 1];
    if (kind === 'VP8L')
      return [(view.getUint32(21, true) & 0x3fff) + 1, ((view.getUint32(21, true) >> 14) & 0x3fff) + 1, 1];
    return [(view.getUint32(24, true) & 0xffffff) + 1, (view.getUint32(26, true) >>> 8) + 1, 1];
  },
};

export function readHeader(bytes: Uint8Array): ImageHeader {
  const format = formatOf(bytes);
  if (!format) throw new SyntaxError('The image is not a PNG, JPEG, GIF or WebP file');
  if (!isRead(format))
    throw new SyntaxError(`The image is in the ${format} format, which is not read here: use PNG, JPEG, GIF or WebP`);
  try {
    const [width, height, orientation] = READERS[format](bytes, viewOf(bytes));
    if (width * height > 0) return { format, width, height, orientation };
  } catch {
    // The header runs past the end of the file.
  }
  throw new SyntaxError(`The ${format} file is damaged: it states no size`);
}
