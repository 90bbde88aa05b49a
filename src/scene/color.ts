import { parseHex, parseNamed, parseTransparent } from 'culori/fn';
import { show } from '../base/check.js';
import { parseColorFunction } from './color-functions.js';

/** Straight-alpha sRGB, each from 0 to 1. */
export type Color = readonly [r: number, g: number, b: number, a: number];

const MAX_REMEMBERED = 4096;
const remembered = new Map<string, Color | undefined>();

function convert(css: string): Color | undefined {
  const text = css.trim().toLowerCase();
  // culori takes hex digits without their '#', which CSS does not.
  const rgb =
    text[0] === '#'
      ? parseHex(text)
      : (parseNamed(text as never) ?? parseTransparent(text) ?? parseColorFunction(text));
  const unit = (value: number): number => Math.min(Math.max(value || 0, 0), 1);
  return rgb && [unit(rgb.r), unit(rgb.g), unit(rgb.b), unit(rgb.alpha ?? 1)];
}

/** Undefined if `css` is no colour. Colours outside sRGB are clipped. */
export function tryParseColor(css: string): Color | undefined {
  let color = remembered.get(css);
  if (!color) {
    color = convert(css);
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(css, color);
  }
  return color;
}

export function parseColor(css: unknown): Color {
  const color = typeof css === 'string' ? tryParseColor(css) : undefined;
  if (!color) throw new TypeError(`Unknown colour ${show(css)}`);
  return color;
}
