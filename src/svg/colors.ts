// Colours in a file, which may depend on the property `color`. They are kept as text until they are used.
import { tryParseColor } from '../scene/color.js';

/** Bounds a colour that is mixed from its parent's, level upon level. */
const MAX_LENGTH = 4096;

export function parseColor(text: string): string | undefined {
  // SVG 1.1 lets an ICC colour follow the sRGB one that stands in for it.
  const color = text.toLowerCase().split('icc-color(')[0].trim();
  return color.length <= MAX_LENGTH && tryParseColor(usedColor(color, { color: 'black' })) ? color : undefined;
}

/** Resolves `currentcolor`, also within a function such as `color-mix()`. */
export function usedColor(color: string, style: { readonly color: string }): string {
  return color.includes('currentcolor') ? color.replaceAll('currentcolor', style.color) : color;
}

/** The property `color` itself, in which `currentcolor` is the parent's. */
export function parseOwnColor(text: string, ofParent: string): string | undefined {
  const color = parseColor(text);
  if (!color?.includes('currentcolor')) return color;
  const channels = tryParseColor(usedColor(color, { color: ofParent }));
  return channels && `color(srgb ${channels.slice(0, 3).join(' ')} / ${channels[3]})`;
}
