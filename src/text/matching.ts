// Chooses among fonts by family, weight and style, as CSS does.
import { checkChoice, checkNumber } from '../base/check.js';
import type { FontDescription } from './sfnt.js';

/** What is wanted of a font within its family. */
export interface FontTraits {
  /** Default 400. */
  weight?: number;
  /** Default `'normal'`. */
  style?: FontDescription['style'];
  /** In percent. Default 100. */
  stretch?: number;
}

/** @internal */
export const GENERIC_FAMILY =
  /^(serif|sans-serif|monospace|cursive|fantasy|system-ui|ui-[a-z-]+|math|emoji|-apple-system)$/i;
/** @internal By their widths in percent. */
export const STRETCH_NAMES = {
  50: 'ultra-condensed',
  62.5: 'extra-condensed',
  75: 'condensed',
  87.5: 'semi-condensed',
  100: 'normal',
  112.5: 'semi-expanded',
  125: 'expanded',
  150: 'extra-expanded',
  200: 'ultra-expanded',
};
/** @internal CSS's absolute font sizes, in pixels. */
export const SIZE_KEYWORDS = {
  'xx-small': 9,
  'x-small': 10,
  small: 13,
  medium: 16,
  large: 18,
  'x-large': 24,
  'xx-large': 32,
  'xxx-large': 48,
};
/** The slant of an oblique style, in degrees, as the axis `slnt` counts it. */
const OBLIQUE = -14;

export function checkTraits({ weight = 400, style = 'normal', stretch = 100 }: FontTraits): Required<FontTraits> {
  return {
    weight: checkNumber('weight', weight),
    stretch: checkNumber('stretch', stretch),
    style: checkChoice('style', style, ['normal', 'italic', 'oblique']),
  };
}

/** The axes by which a variable font takes on some traits. */
export function variationsFor({ weight, stretch, style }: Required<FontTraits>): Record<string, number> {
  return { wght: weight, wdth: stretch, ...(style !== 'normal' && { ital: 1, slnt: OBLIQUE }) };
}

/** The names in CSS's `font-family`. */
export function parseFamilies(text: string): readonly string[] {
  const names = text.match(/\s*(?:"[^"]*"|'[^']*')|[^,]+/g) ?? [];
  return names
    .map((name) =>
      name
        .trim()
        .replace(/^["']|["']$/g, '')
        .replace(/\s+/g, ' '),
    )
    .filter(Boolean);
}

const STYLE_ORDERS = {
  normal: ['normal', 'oblique', 'italic'],
  italic: ['italic', 'oblique', 'normal'],
  oblique: ['oblique', 'italic', 'normal'],
};
/** More than any difference between two weights or stretches. */
const WRONG_WAY = 2000;

/** The value within a font's reach that is nearest to the wanted one. */
export function nearest({ axes }: FontDescription, tag: string, own: number, wanted: number): number {
  return Object.hasOwn(axes, tag) ? Math.min(Math.max(wanted, axes[tag].min), axes[tag].max) : own;
}

function weightDistance(own: number, wanted: number): number {
  const gap = Math.abs(own - wanted);
  if (wanted >= 400 && wanted <= 500) return gap + (own > 500 ? 2 * WRONG_WAY : own < wanted ? WRONG_WAY : 0);
  return gap + (gap > 0 && own > wanted !== wanted > 500 ? WRONG_WAY : 0);
}

/** Fonts from the best match to the worst, by CSS's rules: stretch decides first, then style, then weight. */
export function ranked<T extends FontDescription>(
  fonts: readonly T[],
  { weight = 400, style = 'normal', stretch = 100 }: FontTraits,
): T[] {
  const distancesOf = (font: T): number[] => {
    const width = nearest(font, 'wdth', font.stretch, stretch);
    const canSlant = style !== 'normal' && (Object.hasOwn(font.axes, 'ital') || Object.hasOwn(font.axes, 'slnt'));
    return [
      Math.abs(width - stretch) + (width !== stretch && width > stretch !== stretch > 100 ? WRONG_WAY : 0),
      Math.min(STYLE_ORDERS[style].indexOf(font.style), canSlant ? 1 : 2),
      weightDistance(nearest(font, 'wght', font.weight, weight), weight),
    ];
  };
  return fonts
    .map((font) => ({ font, distances: distancesOf(font) }))
    .sort(({ distances: a }, { distances: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2])
    .map(({ font }) => font);
}

export function isOfFamily({ families }: FontDescription, family: string): boolean {
  const wanted = family.toLowerCase();
  return families.some((name) => name.toLowerCase() === wanted);
}
