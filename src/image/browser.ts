// Decodes an image file with the browser's own decoders, which cost no download and know more formats.
import type { Pixels } from '../scene/bitmap.js';

export function hasBrowserDecoder(): boolean {
  return typeof createImageBitmap === 'function' && typeof OffscreenCanvasRenderingContext2D === 'function';
}

/** Undefined if the browser refuses the file. `checkSize` may throw, before the pixels are copied. */
export async function decodeInBrowser(
  bytes: Uint8Array,
  checkSize: (width: number, height: number) => void,
): Promise<Pixels | undefined> {
  const bitmap = await createImageBitmap(new Blob([bytes.slice()])).catch(() => undefined);
  if (!bitmap) return undefined;
  try {
    const { width, height } = bitmap;
    checkSize(width, height);
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    context?.drawImage(bitmap, 0, 0);
    return context ? { width, height, data: context.getImageData(0, 0, width, height).data } : undefined;
  } finally {
    bitmap.close();
  }
}
