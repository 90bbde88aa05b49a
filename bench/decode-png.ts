import { createCanvas, loadImage } from '@napi-rs/canvas';
import type { Pixels } from 'pochoir';

/** Any kind of PNG, as RGBA8. */
export async function decodePng(png: Uint8Array): Promise<Pixels> {
  const image = await loadImage(png);
  const context = createCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  const { width, height, data } = context.getImageData(0, 0, image.width, image.height);
  return { width, height, data: new Uint8ClampedArray(data) };
}
