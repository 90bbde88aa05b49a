// Paints at the centres of pixels: images, blurred boxes and the results of filters. Twin of shaders/paint.wgsl.
import type { Raster } from '../filter/graph.js';
import { TIE_BIAS } from '../plan/rounding.js';
import {
  type BoxShading,
  FILTERED,
  IMAGE,
  type ImageAxis,
  type ImageShading,
  isBoxShading,
  type Shading,
} from '../plan/shading.js';
import { saturate } from './blend.js';
import { blurredBoxAt } from './box-blur.js';
import { gradientShader } from './gradient.js';
import { interpolate, type Rasters, type Row } from './rasters.js';

/** Writes the colours of a run of pixels. */
export type Shader = (y: number, left: number, right: number, out: Row) => void;

/** Along one axis of an image: the three texels about a point, and their shares of the mean over the footprint. */
class Taps {
  readonly texels = new Int32Array(3);
  readonly shares = new Float64Array(3);

  find({ repeats, footprint, pixels, fadesLow, fadesHigh }: ImageAxis, size: number, unit: number, bias: number): void {
    const { texels, shares } = this;
    const nudged = footprint === 0 ? unit + bias : unit;
    const at = (repeats ? nudged - Math.floor(nudged) : saturate(nudged)) * size;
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

function imageShader({ x: alongX, y: alongY, bitmap, level, matrix: m }: ImageShading): Shader {
  const texels = bitmap.texelsOf(level);
  const { width, height } = level;
  const [across, down] = [new Taps(), new Taps()];
  const [biasX, biasY] = [(m[0] + m[2] / 2) * TIE_BIAS, (m[1] + m[3] / 2) * TIE_BIAS];
  return (y, left, right, out) => {
    for (let x = left, at = 0; x < right; x++, at += 4) {
      across.find(alongX, width, m[0] * (x + 0.5) + m[2] * (y + 0.5) + m[4], biasX);
      if (x === left || m[1] !== 0) down.find(alongY, height, m[1] * (x + 0.5) + m[3] * (y + 0.5) + m[5], biasY);
      let r = 0;
      let g = 0;
      let b = 0;
      let a = 0;
      for (let row = 0; row < 3; row++) {
        for (let column = 0; column < 3 && down.shares[row] > 0; column++) {
          const weight = down.shares[row] * across.shares[column];
          if (weight === 0) continue;
          const texel = texels[down.texels[row] * width + across.texels[column]];
          r += weight * (texel & 255);
          g += weight * ((texel >> 8) & 255);
          b += weight * ((texel >> 16) & 255);
          a += weight * (texel >>> 24);
        }
      }
      out[at] = r * (1 / 255);
      out[at + 1] = g * (1 / 255);
      out[at + 2] = b * (1 / 255);
      out[at + 3] = a * (1 / 255);
    }
  };
}

function boxShader(shading: BoxShading): Shader {
  const { matrix: m, clip, color } = shading;
  return (row, left, right, out) => {
    const y = row + 0.5;
    for (let x = left + 0.5, at = 0; x < right; x++, at += 4) {
      const isInside = x >= clip.xMin && x < clip.xMax && y >= clip.yMin && y < clip.yMax;
      const alpha = isInside ? blurredBoxAt(shading, m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]) : 0;
      for (let channel = 0; channel < 3; channel++) out[at + channel] = color[channel] * alpha;
      out[at + 3] = alpha;
    }
  };
}

export function shaderOf(shading: Shading, rasters: Rasters): Shader {
  if (isBoxShading(shading)) return boxShader(shading);
  if (shading.kind === IMAGE) return imageShader(shading);
  if (shading.kind !== FILTERED) return gradientShader(shading);
  const [stepX, stepY, c, d, e, f] = shading.matrix;
  const raster = rasters.get(shading.image) as Raster;
  return (row, left, right, out) => {
    const [x, y] = [left + 0.5, row + 0.5];
    interpolate(raster, { x: stepX * x + c * y + e, y: stepY * x + d * y + f, stepX, stepY }, right - left, out);
  };
}
