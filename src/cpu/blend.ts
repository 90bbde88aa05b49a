// The blend modes of CSS Compositing and Blending, and the luminance of CSS Masking. Twin of shaders/blend.wgsl.
import { BLEND_NOISE } from '../plan/rounding.js';
import { type LayerMode, type MaskType, type MIX_MODES, OPERATORS } from '../scene/blend-modes.js';

type Rgb = readonly number[];
type Mix = (backdrop: Rgb, source: Rgb) => Rgb;

/** Clamps to the range from 0 to 1. NaN becomes 0. */
export function saturate(value: number): number {
  return value > 0 ? (value < 1 ? value : 1) : 0;
}

function perChannel(mix: (backdrop: number, source: number) => number): Mix {
  return (b, s) => [mix(b[0], s[0]), mix(b[1], s[1]), mix(b[2], s[2])];
}

function hardLight(b: number, s: number): number {
  return s <= 0.5 ? 2 * b * s : 1 - 2 * (1 - b) * (1 - s);
}

function softLight(b: number, s: number): number {
  const lifted = b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b);
  return b + (2 * s - 1) * (s <= 0.5 ? b * (1 - b) : lifted - b);
}

function dodge(b: number, s: number): number {
  return b < BLEND_NOISE ? 0 : Math.min(b / (1 - s), 1);
}

function lum(c: Rgb): number {
  return 0.3 * c[0] + 0.59 * c[1] + 0.11 * c[2];
}

function withLum(color: Rgb, l: number): Rgb {
  const offset = color.map((channel) => channel - lum(color));
  const room = Math.min(l / Math.max(-Math.min(...offset), 1e-9), (1 - l) / Math.max(...offset, 1e-9), 1);
  return offset.map((channel) => l + channel * room);
}

function withSatOf(color: Rgb, other: Rgb): Rgb {
  const lowest = Math.min(...color);
  const range = Math.max(...color) - lowest;
  const scale = range > BLEND_NOISE ? (Math.max(...other) - Math.min(...other)) / range : 0;
  return color.map((channel) => (channel - lowest) * scale);
}

const MIXES: Record<(typeof MIX_MODES)[number], Mix> = {
  normal: (_, s) => s,
  multiply: perChannel((b, s) => b * s),
  screen: perChannel((b, s) => b + s - b * s),
  overlay: perChannel((b, s) => hardLight(s, b)),
  darken: perChannel(Math.min),
  lighten: perChannel(Math.max),
  'color-dodge': perChannel(dodge),
  'color-burn': perChannel((b, s) => 1 - dodge(1 - b, 1 - s)),
  'hard-light': perChannel(hardLight),
  'soft-light': perChannel(softLight),
  difference: perChannel((b, s) => Math.abs(b - s)),
  exclusion: perChannel((b, s) => b + s - 2 * b * s),
  hue: (b, s) => withLum(withSatOf(s, b), lum(b)),
  saturation: (b, s) => withLum(withSatOf(b, s), lum(b)),
  color: (b, s) => withLum(s, lum(b)),
  luminosity: (b, s) => withLum(b, lum(s)),
};

function straightColor(pixel: ArrayLike<number>): Rgb {
  return [0, 1, 2].map((channel) => Math.min(Math.max(pixel[channel] / pixel[3], 0), 1));
}

function overInLinearLight(source: Float64Array, backdrop: Float64Array): void {
  const [top, bottom] = [source[3], backdrop[3] * (1 - source[3])];
  const alpha = top + bottom;
  for (let channel = 0; channel < 3 && alpha > 0; channel++) {
    const light =
      top * toLinear(saturate(source[channel] / top)) + bottom * toLinear(saturate(backdrop[channel] / backdrop[3]));
    source[channel] = alpha * toSrgb(light / alpha);
  }
  source[3] = alpha;
}

/** Replaces a premultiplied source by what it makes of the backdrop, under a blend mode or a Porter-Duff operator. */
export function composite(mode: LayerMode, source: Float64Array, backdrop: Float64Array): void {
  if (mode === 'linear-normal') {
    overInLinearLight(source, backdrop);
    return;
  }
  const isOperator = mode in OPERATORS;
  if (!isOperator && mode !== 'normal' && source[3] > 0 && backdrop[3] > 0) {
    const mixed = MIXES[mode as keyof typeof MIXES](straightColor(backdrop), straightColor(source));
    for (let channel = 0; channel < 3; channel++)
      source[channel] += (mixed[channel] * source[3] - source[channel]) * backdrop[3];
  }
  const factors = OPERATORS[isOperator ? (mode as keyof typeof OPERATORS) : 'source-over'];
  const ofSource = factors[0] + factors[1] * backdrop[3];
  const ofBackdrop = factors[2] + factors[3] * source[3];
  for (let channel = 0; channel < 4; channel++)
    source[channel] = Math.min(source[channel] * ofSource + backdrop[channel] * ofBackdrop, 1);
}

export function toSrgb(linear: number): number {
  return linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;
}

export function toLinear(srgb: number): number {
  return srgb <= 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4;
}

export function maskValue(type: MaskType, mask: Float64Array): number {
  if (type === 'alpha' || mask[3] <= 0) return mask[3];
  const color = type === 'luminance' ? mask : straightColor(mask).map((channel) => toLinear(channel) * mask[3]);
  return 0.2125 * color[0] + 0.7154 * color[1] + 0.0721 * color[2];
}
