// The style of a label, and its checks.
import { checkAtLeast, checkChoice, checkNumber, show } from '../base/check.js';
import { checkPath, Path } from '../geometry/path.js';
import { colorOf, type Paint } from '../scene/shape.js';
import { Font } from './font.js';

const ALIGNMENTS = ['start', 'end', 'left', 'center', 'right', 'justify'] as const;
const BASELINES = ['alphabetic', 'top', 'hanging', 'middle', 'ideographic', 'bottom'] as const;
const DIRECTIONS = ['auto', 'ltr', 'rtl'] as const;

/** How text is set. Lengths are in the label's own coordinates. */
export interface TextStyle {
  /** One font, or a list in which each character takes the first font that has it. */
  font: Font | readonly Font[];
  /** The height of an em. Default 16. */
  size?: number;
  /** Where each line lies against the origin, as in Canvas2D. `'justify'` starts there and fills `maxWidth`. Default `'start'`. */
  align?: 'start' | 'end' | 'left' | 'center' | 'right' | 'justify';
  /** What the origin is level with, as in Canvas2D. `'middle'` and `'bottom'` are those of all the lines. Default `'alphabetic'`. */
  baseline?: 'alphabetic' | 'top' | 'hanging' | 'middle' | 'ideographic' | 'bottom';
  /** Longer lines wrap. A newline always ends a line. */
  maxWidth?: number;
  /** From one baseline to the next, as a multiple of `size`. Default: the first font's own. */
  lineHeight?: number;
  /** Added after each character, but not after letters that join. Default 0. */
  letterSpacing?: number;
  /** That of each paragraph. Default `'auto'`, which follows its first letter. */
  direction?: 'auto' | 'ltr' | 'rtl';
  /** A BCP 47 tag, for fonts that have local forms. */
  language?: string;
  /** OpenType features by their tags, such as `{ tnum: true, liga: false }`. */
  features?: Readonly<Record<string, boolean | number>>;
  /** The axes of variable fonts by their tags, such as `{ wght: 650 }`. */
  variations?: Readonly<Record<string, number>>;
  /** A border behind all the glyphs. Its width is how far it reaches beyond them. */
  halo?: { readonly paint: Paint; readonly width: number };
  /** A path for the baseline to follow, which is copied. `align` places the text at its start, middle or end. */
  along?: Path;
}

/** @internal */
export type CheckedStyle = TextStyle &
  Required<Pick<TextStyle, 'size' | 'align' | 'baseline' | 'direction'>> & { readonly fonts: readonly Font[] };

function checkTags<T extends number | boolean>(
  name: string,
  values: Readonly<Record<string, T>> | undefined,
): Record<string, T> | undefined {
  if (values === undefined) return undefined;
  if (typeof values !== 'object' || values === null || Array.isArray(values))
    throw new TypeError(`${name} must be an object with a value for each tag, got ${show(values)}`);
  for (const [tag, value] of Object.entries(values)) {
    if (!/^[ -~]{4}$/.test(tag)) throw new TypeError(`A tag of ${name} must have four letters, got ${show(tag)}`);
    if (typeof value !== 'boolean' || name === 'variations') checkNumber(`${name}.${tag}`, value);
  }
  return { ...values };
}

/** @internal */
export function checkStyle(style: TextStyle): CheckedStyle {
  const fonts: readonly Font[] = Array.isArray(style?.font) ? [...style.font] : [style?.font];
  if (fonts.length === 0 || !fonts.every((font) => font instanceof Font))
    throw new TypeError(`font must be a Font from loadFont, or a list of them, got ${show(style?.font)}`);
  const { maxWidth, lineHeight, language, halo, along } = style;
  if (language !== undefined && (typeof language !== 'string' || !/^[\w-]{0,64}$/.test(language)))
    throw new TypeError(`language must be a BCP 47 tag, got ${show(language)}`);
  if (halo) colorOf(halo.paint);
  return {
    font: style.font instanceof Font ? style.font : fonts,
    fonts,
    size: checkAtLeast('size', style.size ?? 16, 0),
    align: checkChoice('align', style.align ?? 'start', ALIGNMENTS),
    baseline: checkChoice('baseline', style.baseline ?? 'alphabetic', BASELINES),
    direction: checkChoice('direction', style.direction ?? 'auto', DIRECTIONS),
    maxWidth: maxWidth === undefined || maxWidth === Infinity ? undefined : checkAtLeast('maxWidth', maxWidth, 0),
    lineHeight: lineHeight === undefined ? undefined : checkAtLeast('lineHeight', lineHeight, 0),
    letterSpacing: checkNumber('letterSpacing', style.letterSpacing ?? 0),
    language,
    features: checkTags('features', style.features),
    variations: checkTags('variations', style.variations),
    halo: halo && { paint: halo.paint, width: checkAtLeast('The width of a halo', halo.width, 0) },
    along: along && new Path(checkPath(along)),
  };
}
