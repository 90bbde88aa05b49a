// The style of a label, and its checks.
import { checkAtLeast, checkChoice, checkCount, checkNumber, show } from '../base/check.js';
import { checkPath, Path } from '../geometry/path.js';
import { colorOf, type Paint } from '../scene/shape.js';
import { Font } from './font.js';

const ALIGNMENTS = ['start', 'end', 'left', 'center', 'right', 'justify'] as const;
/** @internal */
export const BASELINES = ['alphabetic', 'top', 'hanging', 'middle', 'ideographic', 'bottom'] as const;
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
  /** Added after each space. Default 0. */
  wordSpacing?: number;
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
  /** Draws a line under the text, as CSS does, but with no gaps for descenders. */
  underline?: boolean;
  /** Draws a line through it. */
  strike?: boolean;
  /** Any further lines are left out. A single line is cut at a character, and more lines where they wrap. */
  maxLines?: number;
  /** What ends the last line where `maxLines` has left something out. Default `'…'`. */
  ellipsis?: string;
  /** Puts tab stops this many spaces apart. Without it, a tab is one space. */
  tabSize?: number;
  /** A path for the baseline to follow. `align` places the text at its start, middle or end. It is copied, unless the text has `fixedGlyphs`. */
  along?: Path;
  /** Moves the text forwards along its path. Default 0. */
  alongOffset?: number;
  /**
   * The path follows the view and any later edits, and the glyphs keep their size: `size` and the other lengths are in
   * screen pixels. The text is hidden where it does not fit on the path.
   */
  fixedGlyphs?: boolean;
  /** Turns the text round where its path runs leftwards. Default: true with `fixedGlyphs`, and else false. */
  upright?: boolean;
  /** The text is hidden where two neighbouring glyphs would differ by more radians than this. Default: 0.8 with `fixedGlyphs`, and else no limit. */
  maxBend?: number;
}

/** @internal */
export type CheckedStyle = TextStyle &
  Required<Pick<TextStyle, 'size' | 'align' | 'baseline' | 'direction'>> & { readonly fonts: readonly Font[] };

/** @internal */
export function checkFonts(font: TextStyle['font']): Font[] {
  const fonts = Array.isArray(font) ? [...font] : [font];
  if (fonts.length === 0 || !fonts.every((each) => each instanceof Font))
    throw new TypeError(`font must be a Font from loadFont or systemFont, or a list of them, got ${show(font)}`);
  return fonts;
}

/** A limit, for which Infinity means none. */
function checkLimit(value: number | undefined, check: (value: number) => number): number | undefined {
  return value === undefined || value === Infinity ? undefined : check(value);
}

/** @internal */
export function checkTags<T extends number | boolean>(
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
  const fonts = checkFonts(style?.font);
  const { maxWidth, lineHeight, language, halo, ellipsis, tabSize, along, alongOffset, fixedGlyphs, maxBend } = style;
  const { wordSpacing } = style;
  if (fixedGlyphs && !along)
    throw new TypeError('fixedGlyphs needs a path in `along`. A straight label keeps its size with fixedSize');
  if (ellipsis !== undefined && typeof ellipsis !== 'string')
    throw new TypeError(`ellipsis must be a string, got ${show(ellipsis)}`);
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
    maxWidth: checkLimit(maxWidth, (width) => checkAtLeast('maxWidth', width, 0)),
    lineHeight: lineHeight === undefined ? undefined : checkAtLeast('lineHeight', lineHeight, 0),
    letterSpacing: checkNumber('letterSpacing', style.letterSpacing ?? 0),
    wordSpacing: wordSpacing === undefined ? undefined : checkNumber('wordSpacing', wordSpacing),
    language,
    features: checkTags('features', style.features),
    variations: checkTags('variations', style.variations),
    halo: halo && { paint: halo.paint, width: checkAtLeast('The width of a halo', halo.width, 0) },
    underline: style.underline,
    strike: style.strike,
    maxLines: checkLimit(style.maxLines, (lines) => checkCount('maxLines', lines, Number.MAX_SAFE_INTEGER)),
    ellipsis,
    tabSize: tabSize === undefined ? undefined : checkAtLeast('tabSize', tabSize, 0),
    along: along && (fixedGlyphs ? checkPath(along) : new Path(checkPath(along))),
    alongOffset: alongOffset === undefined ? undefined : checkNumber('alongOffset', alongOffset),
    fixedGlyphs,
    upright: style.upright,
    maxBend: maxBend === undefined || maxBend === Infinity ? maxBend : checkAtLeast('maxBend', maxBend, 0),
  };
}
