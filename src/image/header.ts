// Tells an image file's format and size without decoding it.

export type ImageFormat = 'PNG' | 'JPEG' | 'GIF' | 'WebP';

/** What a file says of its picture before the pixels. */
export interface ImageHeader {
  readonly format: ImageFormat;
  readonly width: number;
  readonly height: number;
  /** EXIF's, from 1 to 8. */
  readonly orientation: number;
}

const textAt = (bytes: Uint8Array, at: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + length));

export function formatOf(bytes: Uint8Array): ImageFormat | undefined {
  const head = textAt(bytes, 0, 12);
  if (head.startsWith('\x89PNG')) return 'PNG';
  if (head.startsWith('\xff\xd8\xff')) return 'JPEG';
  if (head.startsWith('GIF8')) return 'GIF';
  return head.startsWith('RIFF') && head.endsWith('WEBP') ? 'WebP' : undefined;
}

/** From EXIF's first directory. Damaged metadata leaves the picture as it is stored, as in browsers. */
function orientationIn(exif: Uint8Array): number {
  const tiff = textAt(exif, 0, 4) === 'Exif' ? exif.subarray(6) : exif;
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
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

const READERS: Record<ImageFormat, (bytes: Uint8Array, view: DataView) => Fields> = {
  PNG(bytes, view) {
    let orientation = 1;
    for (let at = 8; at + 12 <= bytes.length; at += 12 + view.getUint32(at))
      if (textAt(bytes, at + 4, 4) === 'eXIf')
        orientation = orientationIn(bytes.subarray(at + 8, at + 8 + view.getUint32(at)));
    return [view.getUint32(16), view.getUint32(20), orientation];
  },
  JPEG(bytes, view) {
    let orientation = 1;
    for (let at = 2; ; at += 2 + view.getUint16(at + 2)) {
      while (view.getUint8(at) !== 0xff || bytes[at + 1] === 0xff) at++;
      const marker = bytes[at + 1];
      if (marker === 0xe1 && textAt(bytes, at + 4, 4) === 'Exif')
        orientation = orientationIn(bytes.subarray(at + 4, at + 2 + view.getUint16(at + 2)));
      const startsFrame = marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);
      if (startsFrame) return [view.getUint16(at + 7), view.getUint16(at + 5), orientation];
    }
  },
  GIF: (_, view) => [view.getUint16(6, true), view.getUint16(8, true), 1],
  WebP(bytes, view) {
    const kind = textAt(bytes, 12, 4);
    if (kind === 'VP8 ') return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff, 1];
    if (kind === 'VP8L')
      return [(view.getUint32(21, true) & 0x3fff) + 1, ((view.getUint32(21, true) >> 14) & 0x3fff) + 1, 1];
    let orientation = 1;
    for (let at = 12; at + 8 <= bytes.length; at += 8 + 2 * Math.ceil(view.getUint32(at + 4, true) / 2))
      if (textAt(bytes, at, 4) === 'EXIF')
        orientation = orientationIn(bytes.subarray(at + 8, at + 8 + view.getUint32(at + 4, true)));
    return [(view.getUint32(24, true) & 0xffffff) + 1, (view.getUint32(26, true) >>> 8) + 1, orientation];
  },
};

export function readHeader(bytes: Uint8Array): ImageHeader {
  const format = formatOf(bytes);
  if (!format) throw new SyntaxError('The image is not a PNG, JPEG, GIF or WebP file');
  try {
    const [width, height, orientation] = READERS[format](
      bytes,
      new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
    );
    if (width * height > 0) return { format, width, height, orientation };
  } catch {
    // The header runs past the end of the file.
  }
  throw new SyntaxError(`The ${format} file is damaged: it states no size`);
}
