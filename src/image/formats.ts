// Tells an image file's format from its first bytes.
import { textAt } from '../base/bytes.js';

const SIGNATURES = {
  PNG: /^\x89PNG/,
  JPEG: /^\xff\xd8\xff/,
  GIF: /^GIF8/,
  WebP: /^RIFF.{4}WEBP/s,
  AVIF: /^.{4}ftyp(.{4})*avi[fs]/s,
  HEIC: /^.{4}ftyp(he[iv][cx]|m[is]f1)/s,
  BMP: /^BM.{12}[^\0]\0{3}/s,
  ICO: /^\0\0[^\0]\0[^\0]\0.{3}\0/s,
  TIFF: /^(II[*+]\0|MM\0[*+])/,
  'JPEG XL': /^(\xff\n|.{4}JXL )/s,
  'JPEG 2000': /^(\xffO\xffQ|.{4}jP {2})/s,
  Photoshop: /^8BPS/,
};
const READ_EVERYWHERE = ['PNG', 'JPEG', 'GIF', 'WebP'] as const;

export type ImageFormat = keyof typeof SIGNATURES;
/** A format for which the package has a decoder. A browser may read others too. */
export type ReadFormat = (typeof READ_EVERYWHERE)[number];

export function formatOf(bytes: Uint8Array): ImageFormat | undefined {
  const head = textAt(bytes, 0, 40);
  return (Object.keys(SIGNATURES) as ImageFormat[]).find((format) => SIGNATURES[format].test(head));
}

export function isRead(format: ImageFormat | undefined): format is ReadFormat {
  return READ_EVERYWHERE.some((name) => name === format);
}
