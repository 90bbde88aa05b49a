// The blend modes of CSS Compositing and Blending, and the luminance of CSS Masking. Twin of shaders/blend.wgsl.
import { BLEND_NOISE } from '../plan/rounding.js';
import { type LayerMode, type MaskType, type MIX_MODES, OPERATORS } from '../scene/blend-modes.js';
import type { Row } from './rasters.js';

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

function straightColor(row: Row, at = 0): Rgb {
  const alpha = row[at + 3];
  return [saturate(row[at] / alpha), saturate(row[at + 1] / alpha), saturate(row[at + 2] / alpha)];
}

/** The source over the backdrop, both taken to linear light. */
function overInLinearLight(source: Row, backdrop: Row, at: number): void {
  const top = source[at + 3];
  const bottom = backdrop[at + 3] * (1 - top);
  for (let i = at; i < at + 3 && bottom > 0; i++) {
    const light =
      top * toLinear(saturate(source[i] / top)) + bottom * toLinear(saturate(backdrop[i] / backdrop[at + 3]));
    source[i] = (top + bottom) * toSrgb(light / (top + bottom));
  }
  source[at + 3] = top + bottom;
}

/** Replaces premultiplied source pixels by what they make of the backdrop, under a blend mode or a Porter-Duff operator. */
export function compositeRow(mode: LayerMode, source: Row, backdrop: Row, count: number): void {
  if (mode === 'linear-normal') {
    for (let at = 0; at < 4 * count; at += 4) overInLinearLight(source, backdrop, at);
    return;
  }
  const isOperator = mode in OPERATORS;
  const mix = isOperator || mode === 'normal' ? undefined : MIXES[mode as keyof typeof MIXES];
  const [ofSource, ofSourcePerAlpha, ofBackdrop, ofBackdropPerAlpha] =
    OPERATORS[isOperator ? (mode as keyof typeof OPERATORS) : 'source-over'];
  for (let at = 0; at < 4 * count; at += 4) {
    const top = source[at + 3];
    const bottom = backdrop[at + 3];
    if (mix && top > 0 && bottom > 0) {
      const mixed = mix(straightColor(backdrop, at), straightColor(source, at));
      for (let channel = 0; channel < 3; channel++)
        source[at + channel] += (mixed[channel] * top - source[at + channel]) * bottom;
    }
    const kept = ofSource + ofSourcePerAlpha * bottom;
    const keptBelow = ofBackdrop + ofBackdropPerAlpha * top;
    if (top === 0 && bottom === 0) continue;
    source[at] = source[at] * kept + backdrop[at] * keptBelow;
    source[at + 1] = source[at + 1] * kept + backdrop[at + 1] * keptBelow;
    source[at + 2] = source[at + 2] * kept + backdrop[at + 2] * keptBelow;
    source[at + 3] = top * kept + bottom * keptBelow;
  }
  for (let i = 0; mode === 'lighter' && i < 4 * count; i++) source[i] = Math.min(source[i], 1);
}

export function toSrgb(linear: number): number {
  return linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;
}

export function toLinear(srgb: number): number {
  return srgb <= 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4;
}

export function maskValue(type: MaskType, mask: Row): number {
  if (type === 'alpha' || mask[3] <= 0) return mask[3];
  const color = type === 'luminance' ? mask : straightColor(mask).map((channel) => toLinear(channel) * mask[3]);
  return 0.2125 * color[0] + 0.7154 * color[1] + 0.0721 * color[2];
}
