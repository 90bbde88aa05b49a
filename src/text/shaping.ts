// Turns characters into clusters: glyphs from HarfBuzz, or measures from the browser.
import type * as HarfBuzz from 'harfbuzzjs';
import { type BrowserFont, joinsAt } from './browser-font.js';
import { FileFont } from './file-font.js';
import type { Font, FontSetting } from './font.js';
import { UNITS } from './font-file.js';
import type { Typeface } from './typeface.js';
import { graphemeStarts, isPlain, JOINS, scriptOf } from './unicode.js';

/** Characters on each side of a run that the shaper may look at. */
const CONTEXT = 8;
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cc}]/u;
/** The shaper makes any of these from a font's plain space. Fonts that are cut down to one text often have no other. */
const SPACE = /[\u00a0\u2000-\u200a\u202f\u205f\u3000]/;
/** These are hyphens, for which the plain one stands in. */
const HYPHEN = /[\u2010\u2011]/;
const EMOJI = /\p{Emoji_Presentation}/u;
/** The selectors that ask for a character's plain form, and for its emoji. */
const [AS_TEXT, AS_EMOJI] = ['\ufe0e', '\ufe0f'];

/** @internal How some text is shaped. */
export interface ShapingStyle extends FontSetting {
  /** In the order in which they are tried. */
  readonly fonts: readonly Font[];
  /** Further fonts that may have a character which those lack. */
  readonly fallbacks?: (codePoint: number) => Iterable<Font>;
  readonly features?: Readonly<Record<string, number | boolean>>;
  readonly language?: string;
  readonly letterSpacing?: number;
  readonly wordSpacing?: number;
}

/** @internal Placed from its cluster's origin. */
export interface Glyph {
  readonly id: number;
  readonly x: number;
  readonly y: number;
}

/** @internal Characters that are drawn as one: a letter with its marks, a ligature, or an emoji sequence. */
export interface Cluster<Style extends ShapingStyle = ShapingStyle> {
  readonly start: number;
  end: number;
  level: number;
  readonly style: Style;
  readonly font: Font;
  /** Undefined in a browser's font. There are then no glyphs. */
  readonly typeface: Typeface | undefined;
  readonly glyphs: Glyph[];
  /** In a browser's font, the characters that it draws. */
  readonly letters: string;
  advance: number;
  /** The letter spacing in its advance. */
  spacing: number;
}

/** @internal A range of text in one style. */
export interface StyledRange<Style extends ShapingStyle> {
  readonly start: number;
  readonly end: number;
  readonly style: Style;
}

const buffers = /* @__PURE__ */ new WeakMap<object, HarfBuzz.Buffer>();

function covers(font: Font, text: string): boolean {
  return [...text].every(
    (part) =>
      font.has(part) ||
      INVISIBLE.test(part) ||
      (SPACE.test(part) && font.has(' ')) ||
      (HYPHEN.test(part) && font.has('-')),
  );
}

function* fallbacksFor(codePoint: number, { fonts, fallbacks }: ShapingStyle): Generator<Font> {
  for (const font of fonts) yield* font.fallbacks?.(codePoint) ?? [];
  yield* fallbacks?.(codePoint) ?? [];
}

/** The first font that has the whole of a user-perceived character in the form that it asks for, or else the next best. */
function fontFor(character: string, style: ShapingStyle): Font {
  const { fonts } = style;
  const coversAll = (font: Font): boolean => covers(font, character) || covers(font, character.normalize());
  const codePoint = character.codePointAt(0) as number;
  const wantsColor = character.includes(AS_TEXT)
    ? false
    : character.includes(AS_EMOJI) || EMOJI.test(character) || undefined;
  // A browser chooses the form by itself.
  const suits = (font: Font): boolean =>
    wantsColor === undefined || !(font instanceof FileFont) || (font.hasColor || font.hasSvgGlyphs) === wantsColor;
  const best = fonts.find((font) => suits(font) && coversAll(font));
  if (best) return best;
  let second = fonts.find(coversAll);
  for (const font of fallbacksFor(codePoint, style)) {
    if (!coversAll(font)) continue;
    if (suits(font)) return font;
    second ??= font;
  }
  return second ?? fonts.find((font) => font.has(codePoint)) ?? fonts[0];
}

/** A range in one font, direction and script. */
interface Run<Style extends ShapingStyle> extends StyledRange<Style> {
  readonly font: Font;
  readonly level: number;
}

const withPlainSpaces = (text: string): string => text.replace(/[\t\n\r\v\f]/g, ' ');

function spacingOf(text: string, start: number, end: number, { letterSpacing }: ShapingStyle): number {
  return letterSpacing && !JOINS.test(text.slice(start, end)) ? letterSpacing : 0;
}

/** `bounds` is the part of the text that the run's letters may join. */
function addRun<Style extends ShapingStyle>(
  text: string,
  run: Run<Style>,
  bounds: readonly [number, number],
  out: Cluster<Style>[],
): void {
  const { start, end, style, font } = run;
  const first = out.length;
  const spacing = spacingOf(text, start, end, style);
  if (font instanceof FileFont) shapeRun(text, run, font, spacing !== 0, bounds, out);
  else measureRun(text, run, font as BrowserFont, out);
  for (let i = first; i < out.length; i++) {
    const own = out[i];
    if (i + 1 < out.length) own.end = out[i + 1].start;
    if (own.advance === 0) continue;
    // The spaces between words that join are spaced all the same.
    own.spacing = spacing || (text[own.start] === ' ' ? spacingOf(text, own.start, own.end, style) : 0);
    own.advance += own.spacing + (style.wordSpacing && ' \u00a0'.includes(text[own.start]) ? style.wordSpacing : 0);
  }
}

function measureRun<Style extends ShapingStyle>(
  text: string,
  { start, end, style, level }: Run<Style>,
  font: BrowserFont,
  out: Cluster<Style>[],
): void {
  const own = withPlainSpaces(text.slice(start, end));
  const { starts, advances } = font.measure(own, style.size, level % 2 === 1);
  advances.forEach((advance, i) => {
    // A cluster may be drawn on its own, so it says where it joins its neighbours.
    const [before, after] = [starts[i], starts[i + 1]].map((at) => (joinsAt(text, start + at) ? '\u200d' : ''));
    const letters = before + own.slice(starts[i], starts[i + 1]) + after;
    out.push({
      start: start + starts[i],
      end,
      level,
      style,
      font,
      typeface: undefined,
      glyphs: [],
      letters,
      advance,
      spacing: 0,
    });
  });
}

function shapeRun<Style extends ShapingStyle>(
  text: string,
  { start, end, style, level }: Run<Style>,
  font: FileFont,
  isSpaced: boolean,
  bounds: readonly [number, number],
  out: Cluster<Style>[],
): void {
  const typeface = font.typeface(style);
  const { hb } = typeface.engine;
  const buffer = buffers.get(hb) ?? new hb.Buffer();
  buffers.set(hb, buffer);
  const from = Math.max(start - CONTEXT, bounds[0]);
  const given = withPlainSpaces(text.slice(from, Math.min(end + CONTEXT, bounds[1])));
  buffer.clearContents();
  buffer.addText(
    given.replace(/[\u2010\u2011]/g, (hyphen) => (font.has(hyphen) ? hyphen : '-')),
    start - from,
    end - start,
  );
  buffer.setDirection(level % 2 ? hb.Direction.RTL : hb.Direction.LTR);
  if (style.language) buffer.setLanguage(style.language);
  buffer.guessSegmentProperties();
  const features =
    isSpaced || style.features ? Object.entries({ ...(isSpaced && { liga: 0, clig: 0 }), ...style.features }) : [];
  hb.shape(
    typeface.shaper,
    buffer,
    features.map(([tag, value]) => new hb.Feature(tag, Number(value))),
  );

  const [infos, positions] = [buffer.getGlyphInfos(), buffer.getGlyphPositions()];
  const scale = style.size / UNITS;
  const first = out.length;
  let cluster: Cluster<Style> | undefined;
  for (let i = 0; i < infos.length; i++) {
    const at = from + infos[i].cluster;
    const { xAdvance, xOffset, yOffset } = positions[i];
    const glyph = { id: infos[i].codepoint, x: xOffset * scale, y: 0 - yOffset * scale };
    if (cluster?.start === at) {
      glyph.x += cluster.advance;
      cluster.glyphs.push(glyph);
    } else {
      // A list that starts empty would reserve room for many more glyphs than a cluster has.
      cluster = { start: at, end, level, style, font, typeface, glyphs: [glyph], letters: '', advance: 0, spacing: 0 };
      out.push(cluster);
    }
    cluster.advance += xAdvance * scale;
  }
  if (level % 2) for (const own of out.splice(first).reverse()) out.push(own);
}

/** @internal Shapes neighbouring ranges of a text, in runs of one font, direction and script. The clusters are in logical order. */
export function shapeRanges<Style extends ShapingStyle>(
  text: string,
  ranges: readonly StyledRange<Style>[],
  levels: ArrayLike<number> | undefined,
): Cluster<Style>[] {
  const clusters: Cluster<Style>[] = [];
  const bounds = [ranges[0]?.start, ranges[ranges.length - 1]?.end] as const;
  for (const range of ranges) {
    const { start, end, style } = range;
    const part = text.slice(start, end);
    const [first] = style.fonts;
    let isOneRun = !levels && isPlain(part);
    for (let i = 0; isOneRun && i < part.length; i++) isOneRun = first.has(part.charCodeAt(i));
    if (isOneRun) {
      if (part) addRun(text, { start, end, style, font: first, level: 0 }, bounds, clusters);
      continue;
    }
    const starts = graphemeStarts(part);
    let run: { start: number; font: Font; level: number; script: number } | undefined;
    for (let i = 0; i + 1 < starts.length; i++) {
      const character = part.slice(starts[i], starts[i + 1]);
      const at = start + starts[i];
      const [font, level, script] = [
        fontFor(character, style),
        levels?.[at] ?? 0,
        scriptOf(character.codePointAt(0) as number),
      ];
      if (run?.font === font && run.level === level && (!script || !run.script || script === run.script))
        run.script ||= script;
      else {
        if (run) addRun(text, { ...run, end: at, style }, bounds, clusters);
        run = { start: at, font, level, script };
      }
    }
    if (run) addRun(text, { ...run, end, style }, bounds, clusters);
  }
  return clusters;
}

/** @internal The clusters of a text on its own, such as an ellipsis. */
export function shapeAlone<Style extends ShapingStyle>(text: string, style: Style): Cluster<Style>[] {
  return shapeRanges(text, [{ start: 0, end: text.length, style }], undefined);
}

/** @internal */
export const widthOf = (clusters: readonly Cluster[]): number =>
  clusters.reduce((sum, { advance }) => sum + advance, 0);

/** @internal The characters of some clusters that no font had. */
export function missingIn(text: string, clusters: Iterable<Cluster>): string[] {
  const missing = new Set<string>();
  for (const { start, end, font, glyphs } of clusters)
    if (glyphs.some(({ id }) => id === 0))
      for (const character of text.slice(start, end))
        if (!font.has(character) && !INVISIBLE.test(character)) missing.add(character);
  return [...missing];
}
