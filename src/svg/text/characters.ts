// What SVG's text and HTML labels share: styled characters, and their shaping.
import { show } from '../../base/check.js';
import { FileFont } from '../../text/file-font.js';
import { type Cluster, missingIn, type StyledRange, shapeRanges } from '../../text/shaping.js';
import { levelsOf } from '../../text/unicode.js';
import type { Allowance } from '../limits.js';
import type { Style } from '../styles.js';
import type { TreeBuilder } from '../tree.js';
import { resolve } from '../values.js';
import type { Element } from '../xml.js';
import type { Face, FontBook } from './font-book.js';

/** What laying out text needs. */
export interface Typesetter {
  readonly tree: TreeBuilder;
  readonly book: FontBook;
  readonly characters: Allowance;
}

/** An element that holds text. */
export interface Span {
  readonly element: Element;
  readonly style: Style;
  readonly parent: Span | undefined;
  readonly face: Face;
  /** How far its baseline is raised, with the shifts of the spans around it. */
  readonly rise: number;
}

/** One code point, after white space has been dealt with. */
export interface Character {
  readonly text: string;
  readonly span: Span;
  readonly face: Face;
  /** It is a space that merges with its neighbours, and vanishes at the ends of a line. */
  readonly collapses: boolean;
}

/** A cluster, and the characters that it stands for. */
export interface Shaped<T extends Character> extends Cluster<Face> {
  readonly first: T;
  readonly characters: readonly T[];
}

const SMALL_CAPS_SCALE = 0.7;
/** What stands upright in vertical text. */
const UPRIGHT =
  /[\p{sc=Hani}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Bopo}\p{Emoji_Presentation}\u3000-\u3007\uff01-\uff07\uff0a-\uff19\uff1f-\uff3a\uff41-\uff5a]/u;

export function inheritedAttribute(element: Element | undefined, ...names: string[]): string | undefined {
  const own = names.map((name) => element?.attributes.get(name)).find((value) => value !== undefined);
  return own ?? (element?.parent && inheritedAttribute(element.parent, ...names));
}

/** A span and those around it, from the inside out. */
export function ancestry(span: Span | undefined): Span[] {
  return span ? [span, ...ancestry(span.parent)] : [];
}

export const NO_FONT = 'there is no font. Give one in `fonts`, or with --font on the command line';

export function spanOf(element: Element, style: Style, parent: Span | undefined, { book }: Typesetter): Span {
  const face = book.faceOf(style, inheritedAttribute(element, 'xml:lang', 'lang'));
  const shift = style['baseline-shift'];
  const { subscript, superscript } = face.metrics;
  const own =
    shift === 'sub'
      ? -subscript * face.size
      : shift === 'super'
        ? superscript * face.size
        : resolve(shift, style['font-size']);
  return { element, style, parent, face, rise: parent ? parent.rise + own : 0 };
}

export function isVertical(style: Style): boolean {
  return /^(tb|vertical|sideways)/.test(style['writing-mode']);
}

/** Whether a character of vertical text is not turned on its side. */
export function standsUpright(letter: string, { 'text-orientation': orientation }: Style): boolean {
  return orientation === 'upright' || (orientation === 'mixed' && UPRIGHT.test(letter));
}

function hasSmallCaps({ fonts: [font] }: Face): boolean {
  return font instanceof FileFont && font.file.face.getTableFeatureTags('GSUB').includes('smcp');
}

/** Adds some text to a list of characters, by its span's rules for white space and case. */
export function appendText(list: Character[], source: string, span: Span, { book, characters }: Typesetter): void {
  characters.spend(source.length);
  const { style, element, face } = span;
  const mode = style['white-space'];
  const isPreserved =
    /^(pre|pre-wrap|break-spaces)$/.test(mode) ||
    (!element.isHtml && inheritedAttribute(element, 'xml:space') === 'preserve');
  const keepsLines = element.isHtml && (isPreserved || mode === 'pre-line');
  const transform = style['text-transform'];
  const cased =
    transform === 'uppercase' ? source.toUpperCase() : transform === 'lowercase' ? source.toLowerCase() : source;
  const small =
    face.features?.smcp && !hasSmallCaps(face) ? book.faceOf(style, face.language, SMALL_CAPS_SCALE) : undefined;
  // Fonts have other forms of punctuation and small kana for standing in a column.
  const upright =
    !element.isHtml && isVertical(style)
      ? book.faceOf(style, face.language, 1, { kern: 0, liga: 0, vert: 1 })
      : undefined;
  for (const letter of cased) {
    const before = list.at(-1);
    const isSpace = ' \t\r'.includes(letter) || (letter === '\n' && !keepsLines);
    const collapses = isSpace && !isPreserved;
    if (collapses && (!before || before.collapses || before.text === '\n')) continue;
    const isSmall = small && letter !== letter.toUpperCase();
    const isRaised = isSmall || (transform === 'capitalize' && !/[\p{L}\p{N}'’]/u.test(before?.text ?? ''));
    list.push({
      text:
        isSpace && !(letter === '\t' && isPreserved && element.isHtml) ? ' ' : isRaised ? letter.toUpperCase() : letter,
      span,
      face: isSmall ? small : upright && standsUpright(letter, style) ? upright : face,
      collapses,
    });
  }
}

/** Shapes characters as one paragraph. The clusters are in logical order. */
export function shape<T extends Character>(
  characters: readonly T[],
  direction: 'ltr' | 'rtl',
  { tree }: Typesetter,
): { text: string; clusters: Shaped<T>[] } {
  const ranges: { -readonly [Key in keyof StyledRange<Face>]: StyledRange<Face>[Key] }[] = [];
  const indices: number[] = [];
  let text = '';
  for (const [index, { face, text: own }] of characters.entries()) {
    if (ranges.at(-1)?.style !== face) ranges.push({ start: text.length, end: 0, style: face });
    text += own;
    ranges[ranges.length - 1].end = text.length;
    while (indices.length < text.length) indices.push(index);
  }
  let { levels } = levelsOf(text, direction);
  const overrides = new Map(
    [...new Set(characters.map(({ span }) => span))].map((span) => [
      span,
      ancestry(span).find(({ style }) => style['unicode-bidi'].endsWith('override')),
    ]),
  );
  indices.forEach((index, at) => {
    const forced = overrides.get(characters[index].span)?.style.direction;
    if (!forced) return;
    levels ??= new Uint8Array(text.length);
    levels[at] = forced === 'rtl' ? 1 : direction === 'rtl' ? 2 : 0;
  });
  const clusters = shapeRanges(text, ranges, levels).map((cluster) => {
    const own = characters.slice(indices[cluster.start], indices[cluster.end] ?? characters.length);
    return Object.assign(cluster, { first: characters[indices[cluster.start]], characters: own });
  });
  const missing = missingIn(text, clusters).filter((letter) => letter !== '\ufffc');
  if (missing.length > 0)
    tree.document.warn(characters[0].span.element, `has characters that no font has, ${show(missing.join(''))}`);
  return { text, clusters };
}
