// What layout needs to know of characters.
import bidiFactory from 'bidi-js';
import { LineBreaker } from 'linebreak';

/** Text of only these has one direction, one script, and a cluster for each character. */
const PLAIN = /^[ -~\u00a0-\u00ac\u00ae-\u024f]*$/;
const MAY_BE_RTL =
  /[\u0590-\u08ff\u200f\u202a-\u202e\u2066-\u2069\ufb1d-\ufdff\ufe70-\ufefe\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** Scripts that put no spaces between words. Unicode's rules leave their breaks to a dictionary. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]+/gu;
/** Letters of these scripts join, and spacing would tear them apart. */
export const JOINS = /[\p{sc=Arab}\p{sc=Syrc}\p{sc=Mong}\p{sc=Nkoo}\p{sc=Adlm}]/u;
const SCRIPTS =
  'Latn Grek Cyrl Armn Hebr Arab Syrc Thaa Nkoo Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Thai Laoo Tibt Mymr Geor Hang Ethi Khmr Mong Hani Hira Kana Adlm Java Bali';

const UNSURE_SEGMENTS = 6;

let bidi: ReturnType<typeof bidiFactory> | undefined;
let graphemes: Intl.Segmenter | undefined;
let words: Intl.Segmenter | undefined;
let scriptTest: RegExp | undefined;
const scripts = /* @__PURE__ */ new Map<number, number>();

export const isPlain = (text: string): boolean => PLAIN.test(text);

/** Where each segment starts. It goes in slices, since some engines copy the whole string for each segment. */
function startsBy(segmenter: Intl.Segmenter, text: string): number[] {
  const starts: number[] = [];
  for (let from = 0, size = 256; from < text.length; ) {
    const found = Array.from(segmenter.segment(text.slice(from, from + size)), ({ index }) => from + index);
    const isLast = from + size >= text.length;
    // The last few may depend on what follows the slice.
    if (!isLast && found.length <= UNSURE_SEGMENTS) size *= 2;
    else {
      from = isLast ? text.length : found.splice(-UNSURE_SEGMENTS)[0];
      starts.push(...found);
    }
  }
  return starts;
}

/** Where each user-perceived character starts, and then the text's length. */
export function graphemeStarts(text: string): number[] {
  if (isPlain(text)) return Array.from({ length: text.length + 1 }, (_, i) => i);
  graphemes ??= new Intl.Segmenter(undefined, { granularity: 'grapheme' });
  return [...startsBy(graphemes, text), text.length];
}

/** A number for a character's script, or 0 if it takes that of its neighbours. */
export function scriptOf(codePoint: number): number {
  let script = scripts.get(codePoint);
  if (script === undefined) {
    scriptTest ??= new RegExp(
      `([\\p{sc=Zyyy}\\p{sc=Zinh}])|${SCRIPTS.split(' ')
        .map((name) => `(\\p{sc=${name}})`)
        .join('|')}|(.)`,
      'su',
    );
    script = (scriptTest.exec(String.fromCodePoint(codePoint)) as string[]).slice(1).findIndex(Boolean);
    scripts.set(codePoint, script);
  }
  return script;
}

/** The embedding levels of a paragraph, by the Unicode bidi algorithm. Odd ones run from right to left. With none, all are 0. */
export function levelsOf(
  text: string,
  direction: 'ltr' | 'rtl' | 'auto',
): { levels: Uint8Array | undefined; base: number } {
  if (direction !== 'rtl' && !MAY_BE_RTL.test(text)) return { levels: undefined, base: 0 };
  bidi ??= bidiFactory();
  // The library takes each half of a surrogate pair for a letter, so both halves stand in with their character's class.
  const classed = text.replace(/[\u{10000}-\u{10ffff}]/gu, (character) =>
    MAY_BE_RTL.test(character) ? '\u05d0\u05d0' : /\p{L}/u.test(character) ? 'aa' : '!!',
  );
  const { levels, paragraphs } = bidi.getEmbeddingLevels(classed, direction === 'auto' ? undefined : direction);
  return { levels, base: paragraphs[0]?.level ?? Number(direction === 'rtl') };
}

/** Items in logical order as they stand from left to right. */
export function inVisualOrder<T extends { readonly level: number }>(items: readonly T[]): readonly T[] {
  const highest = items.reduce((most, { level }) => Math.max(most, level), 0);
  if (highest === 0) return items;
  const order = [...items];
  for (let level = highest; level > 0; level--) {
    for (let from = 0, to = 0; from < order.length; from = ++to) {
      while (to < order.length && order[to].level >= level) to++;
      for (let i = from, j = to - 1; i < j; i++, j--) [order[i], order[j]] = [order[j], order[i]];
    }
  }
  return order;
}

/** The places before which a line may end. */
export function breaksOf(text: string): Set<number> {
  const breaks = new Set<number>();
  const breaker = new LineBreaker(text);
  for (let next = breaker.nextBreak(); next; next = breaker.nextBreak()) breaks.add(next.position);
  for (const { 0: run, index: start } of text.matchAll(UNSPACED)) {
    words ??= new Intl.Segmenter(undefined, { granularity: 'word' });
    for (const index of startsBy(words, run)) if (index > 0) breaks.add(start + index);
  }
  return breaks;
}
