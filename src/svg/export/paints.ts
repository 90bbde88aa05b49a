// Writes gradients and images as SVG's paint servers.

import { dataUrl } from '../../base/bytes.js';
import { invert, type Matrix, multiply, norm } from '../../base/matrix.js';
import type { Bitmap, Pixels } from '../../scene/bitmap.js';
import type { Gradient } from '../../scene/gradient.js';
import type { ImagePaint } from '../../scene/image.js';
import { colorAttributes, type Definitions, matrixText, pngUrl, tag } from './markup.js';

/** The value of `fill` or `stroke` for a linear or a radial gradient. */
export function gradientPaint(gradient: Gradient, defs: Definitions): string {
  const fromUnit = gradient.toUnit && invert(gradient.toUnit);
  if (!fromUnit) return 'none';
  const [cx, cy, fr, growth] = gradient.shape;
  const geometry =
    gradient.kind === 'linear' ? { x1: 0, y1: 0, x2: 1, y2: 0 } : { cx, cy, r: fr + growth, fx: 0, fy: 0, fr };
  const stops = gradient.stops.map(({ offset, color }) =>
    tag('stop', { offset, ...colorAttributes('stop-color', 'stop-opacity', color) }),
  );
  const common = {
    gradientUnits: 'userSpaceOnUse',
    gradientTransform: matrixText(fromUnit),
    spreadMethod: gradient.spread,
  };
  return `url(${defs.define(gradient, (id) => tag(`${gradient.kind}Gradient`, { id, ...geometry, ...common }, stops.join('')))})`;
}

/** With straight alpha, and a border that wraps round. */
function pixelsOf(bitmap: Bitmap, border: number): Pixels {
  const texels = bitmap.texelsOf(bitmap.level(0, 0));
  const [width, height] = [bitmap.width + 2 * border, bitmap.height + 2 * border];
  const words = new Uint32Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = ((y - border + bitmap.height) % bitmap.height) * bitmap.width;
    for (let x = 0; x < width; x++) words[y * width + x] = texels[row + ((x - border + bitmap.width) % bitmap.width)];
  }
  const data = new Uint8ClampedArray(words.buffer);
  for (let i = 0; i < data.length; i++) if (i % 4 < 3) data[i] = (255 * data[i]) / data[i | 3];
  return { width, height, data };
}

/** An `image` in the definitions, and the way from its pixels to the shape's coordinates. `toPixels` goes on from there. */
export function imageOf(
  paint: ImagePaint,
  toPixels: Matrix,
  defs: Definitions,
): { href: string; width: number; height: number; transform: string | undefined } {
  const [a, b, c, d] = multiply(toPixels, paint.fromUnit);
  const bitmap = paint.bitmapAt(norm(a, b), norm(c, d));
  const { width, height } = bitmap;
  // A pattern's tile is smoothed by itself, so it gets a border of its neighbours' texels.
  const border = paint.repeat === 'repeat' ? 1 : 0;
  const href = defs.define(
    bitmap,
    (id) =>
      tag('image', {
        id,
        x: -border,
        y: -border,
        width: width + 2 * border,
        height: height + 2 * border,
        href: bitmap.jpeg && !border ? dataUrl('image/jpeg', bitmap.jpeg) : pngUrl(pixelsOf(bitmap, border)),
      }),
    border,
  );
  return { href, width, height, transform: matrixText(multiply(paint.fromUnit, [1 / width, 0, 0, 1 / height, 0, 0])) };
}

export const renderingOf = ({ smooth }: ImagePaint): string | false => !smooth && 'image-rendering:pixelated';

/** The value of `fill` or `stroke` for an image that repeats both ways. */
export function patternPaint(paint: ImagePaint, toPixels: Matrix, defs: Definitions): string {
  const { href, width, height, transform } = imageOf(paint, toPixels, defs);
  const attributes = { width, height, patternUnits: 'userSpaceOnUse', patternTransform: transform };
  return `url(${defs.define(undefined, (id) => tag('pattern', { id, ...attributes }, tag('use', { href, style: renderingOf(paint) })))})`;
}
