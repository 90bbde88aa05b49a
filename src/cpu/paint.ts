// Gradients, images and the results of filters at a pixel's centre. Twin of shaders/paint.wgsl.

import { TIE_BIAS } from '../plan/rounding.js';
import {
  type BoxShading,
  FILTERED,
  type GradientShading,
  IMAGE,
  type ImageAxis,
  type ImageShading,
  isBoxShading,
  LINEAR,
  RADIAL,
  REFLECT,
  REPEAT,
  radialCurvature,
  type Shading,
} from '../plan/shading.js';
import type { Texels } from '../scene/bitmap.js';
import { saturate } from './blend.js';
import { blurredBoxAt } from './box-blur.js';
import { interpolate, type Rasters } from './rasters.js';

function fract(value: number): number {
  return value - Math.floor(value);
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

/** Along one axis of an image: the three texels about a point, and their shares of the mean over the footprint. */
class Taps {
  readonly texels = new Int32Array(3);
  readonly shares = new Float64Array(3);

  find({ repeats, footprint, pixels, fadesLow, fadesHigh }: ImageAxis, size: number, unit: number, bias: number): void {
    const { texels, shares } = this;
    const nudged = footprint === 0 ? unit + bias : unit;
    const at = (repeats ? fract(nudged) : saturate(nudged)) * size;
    const texel = Math.min(Math.floor(at), size - 1);
    texels[0] = texel > 0 ? texel - 1 : repeats ? size - 1 : 0;
    texels[1] = texel;
    texels[2] = texel < size - 1 ? texel + 1 : repeats ? 0 : texel;
    const fade = (fadesLow ? saturate(unit * pixels + 0.5) : 1) - (fadesHigh ? saturate((unit - 1) * pixels + 0.5) : 0);
    const scale = fade / Math.max(footprint, 1);
    shares[0] = Math.max(footprint / 2 - (at - texel), 0) * scale;
    shares[2] = Math.max(at - texel + footprint / 2 - 1, 0) * scale;
    shares[1] = fade - shares[0] - shares[2];
  }
}

const across = /* @__PURE__ */ new Taps();
const down = /* @__PURE__ */ new Taps();

function addImage(
  { x, y, level, matrix: m }: ImageShading,
  texels: Texels,
  u: number,
  v: number,
  out: Float64Array,
): void {
  across.find(x, level.width, u, (m[0] + m[2] / 2) * TIE_BIAS);
  down.find(y, level.height, v, (m[1] + m[3] / 2) * TIE_BIAS);
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3 && down.shares[row] > 0; column++) {
      const weight = (down.shares[row] * across.shares[column]) / 255;
      const texel = texels[down.texels[row] * level.width + across.texels[column]];
      for (let channel = 0; channel < 4; channel++) out[channel] += weight * ((texel >>> (8 * channel)) & 255);
    }
  }
}

/** Writes the premultiplied colour of a pixel. */
export type Shader = (x: number, y: number, out: Float64Array) => void;

function boxShader(shading: BoxShading): Shader {
  const { matrix: m, clip, color } = shading;
  return (column, row, out) => {
    const x = column + 0.5;
    const y = row + 0.5;
    const isInside = x >= clip.xMin && x < clip.xMax && y >= clip.yMin && y < clip.yMax;
    out[3] = isInside ? blurredBoxAt(shading, m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]) : 0;
    for (let channel = 0; channel < 3; channel++) out[channel] = color[channel] * out[3];
  };
}

export function shaderOf(shading: Shading, rasters: Rasters): Shader {
  if (isBoxShading(shading)) return boxShader(shading);
  const m = shading.matrix;
  const texels = shading.kind === IMAGE ? shading.bitmap.texelsOf(shading.level) : undefined;
  const raster = shading.kind === FILTERED ? rasters.get(shading.image) : undefined;
  return (x, y, out) => {
    const u = m[0] * (x + 0.5) + m[2] * (y + 0.5) + m[4];
    const v = m[1] * (x + 0.5) + m[3] * (y + 0.5) + m[5];
    out[0] = out[1] = out[2] = out[3] = 0;
    if (raster) interpolate(raster, u, v, out);
    else if (texels) addImage(shading as ImageShading, texels, u, v, out);
    else addGradient(shading as GradientShading, u, v, out);
  };
}
