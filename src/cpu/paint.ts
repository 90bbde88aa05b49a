// Gradients and images at a pixel's centre. Twin of shaders/paint.wgsl.
import {
  CLEAR,
  type GradientShading,
  IMAGE,
  type ImageShading,
  LINEAR,
  RADIAL,
  REFLECT,
  REPEAT,
  radialCurvature,
  type Shading,
} from '../frame/shading.js';
import type { MipLevel } from '../scene/bitmap.js';

function fract(value: number): number {
  return value - Math.floor(value);
}

function saturate(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}

/** The largest offset whose circle passes through the point with a radius that is not negative, or else NaN. */
function radialOffset(shape: readonly number[], x: number, y: number): number {
  const [centerX, centerY, radius, growth] = shape;
  const curvature = radialCurvature(shape);
  const b = x * centerX + y * centerY + radius * growth;
  const c = x * x + y * y - radius * radius;
  const q = b + (b >= 0 ? 1 : -1) * Math.sqrt(b * b - curvature * c);
  const valid = (t: number): number => (Number.isFinite(t) && radius + t * growth >= 0 ? t : -Infinity);
  const offset = Math.max(valid(q / curvature), valid(c / q));
  return offset === -Infinity ? Number.NaN : offset;
}

function addGradient({ kind, shape, spread, stops }: GradientShading, x: number, y: number, out: Float64Array): void {
  const offset =
    kind === LINEAR
      ? x
      : kind === RADIAL
        ? radialOffset(shape, x, y)
        : fract(Math.atan2(y, x) / (2 * Math.PI)) * shape[0];
  const t = spread === REPEAT ? fract(offset) : spread === REFLECT ? 1 - Math.abs(2 * fract(offset / 2) - 1) : offset;
  if (Number.isNaN(t)) return;
  // The last stop at or before t, or else the first.
  const last = stops.length - 1;
  let index = 0;
  for (let step = 1 << (31 - Math.clz32(last | 1)); step > 0; step >>= 1) {
    const probe = Math.min(index + step, last);
    if (stops[probe].offset <= t) index = probe;
  }
  const low = stops[index];
  const high = stops[Math.min(index + 1, last)];
  const weight = saturate((t - low.offset) / Math.max(high.offset - low.offset, 1e-9));
  out[3] = low.color[3] + (high.color[3] - low.color[3]) * weight;
  for (let channel = 0; channel < 3; channel++)
    out[channel] = (low.color[channel] + (high.color[channel] - low.color[channel]) * weight) * out[3];
}

function texelIndex(index: number, size: number, spread: number): number {
  return spread === REPEAT ? (index + size) % size : Math.min(Math.max(index, 0), size - 1);
}

function addLevel(
  image: ImageShading,
  { width, height, offset }: MipLevel,
  u: number,
  v: number,
  share: number,
  out: Float64Array,
): void {
  const texels = image.bitmap.texels as Uint8ClampedArray;
  const x = (image.spreadX === REPEAT ? fract(u) : saturate(u)) * width - 0.5;
  const y = (image.spreadY === REPEAT ? fract(v) : saturate(v)) * height - 0.5;
  const right = image.nearest ? Math.round(fract(x)) : fract(x);
  const down = image.nearest ? Math.round(fract(y)) : fract(y);
  for (let corner = 0; corner < 4; corner++) {
    const weight = (share * (corner & 1 ? right : 1 - right) * (corner & 2 ? down : 1 - down)) / 255;
    const row = texelIndex(Math.floor(y) + (corner >> 1), height, image.spreadY);
    const at = 4 * (offset + row * width + texelIndex(Math.floor(x) + (corner & 1), width, image.spreadX));
    for (let channel = 0; channel < 4; channel++) out[channel] += weight * texels[at + channel];
  }
}

function edgeFade(spread: number, at: number, pixels: number): number {
  return spread === CLEAR ? saturate(at * pixels + 0.5) - saturate((at - 1) * pixels + 0.5) : 1;
}

/** Writes the premultiplied colour of pixel (x, y). */
export function shade(shading: Shading, x: number, y: number, out: Float64Array): void {
  const m = shading.matrix;
  const u = m[0] * (x + 0.5) + m[2] * (y + 0.5) + m[4];
  const v = m[1] * (x + 0.5) + m[3] * (y + 0.5) + m[5];
  out[0] = out[1] = out[2] = out[3] = 0;
  if (shading.kind !== IMAGE) addGradient(shading, u, v, out);
  else {
    const fade = edgeFade(shading.spreadX, u, shading.pixelsX) * edgeFade(shading.spreadY, v, shading.pixelsY);
    addLevel(shading, shading.fine, u, v, fade * (1 - shading.coarseWeight), out);
    if (shading.coarseWeight > 0) addLevel(shading, shading.coarse, u, v, fade * shading.coarseWeight, out);
  }
}
