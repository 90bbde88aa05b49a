// Turns characters into glyphs, with HarfBuzz.
import type * as HarfBuzz from 'harfbuzzjs';
import type { Font } from './font.js';
import { UNITS } from './font-file.js';
import type { Typeface } from './typeface.js';
import { graphemeStarts, isPlain, scriptOf } from './unicode.js';

/** Characters on each side of a run that the shaper may look at. */
const CONTEXT = 8;
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cc}]/u;
/** The shaper makes any of these from a font's plain space. Fonts that are cut down to one text often have no other. */
const SPACE = /[\u00a0\u2000-\u200a\u202f\u205f\u3000]/;
const EMOJI = /\ufe0f|\p{Emoji_Presentation}(?!\ufe0e)/u;
/** Letters of these scripts join, and spacing would tear them apart. */
const CURSIVE = /[\p{sc=Arab}\p{sc=Syrc}\p{sc=Mong}\p{sc=Nkoo}\p{sc=Adlm}]/u;

/** @internal How some text is shaped. */
export interface ShapingStyle {
  /** In the order in which they are tried. */
  readonly fonts: readonly Font[];
  /** Further fonts that may have a character which those lack. */
  readonly fallbacks?: (codePoint: number) => Iterable<Font>;
  readonly size: number;
  readonly variations?: Readonly<Record<string, number>>;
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
  readonly typeface: Typeface;
  readonly glyphs: Glyph[];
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

/** The first font that has the whole of a user-perceived character, or else its first part. */
function fontFor(character: string, { fonts, fallbacks }: ShapingStyle): Font {
  const covers = (font: Font, text: string): boolean =>
    [...text].every((part) => font.has(part) || INVISIBLE.test(part) || (SPACE.test(part) && font.has(' ')));
  const coversAll = (font: Font): boolean => covers(font, character) || covers(font, character.normalize());
  const codePoint = character.codePointAt(0) as number;
  const found =
    (EMOJI.test(character) ? fonts.find((font) => font.typeface().hasColor && coversAll(font)) : undefined) ??
    fonts.find(coversAll);
  if (found) return found;
  for (const font of fallbacks?.(codePoint) ?? []) if (coversAll(font)) return font;
  return fonts.find((font) => font.has(codePoint)) ?? fonts[0];
}

function shapeRun<Style extends ShapingStyle>(
  text: string,
  { start, end, style }: StyledRange<Style>,
  font: Font,
  level: number,
  bounds: readonly [number, number],
  out: Cluster<Style>[],
): void {
  const typeface = font.typeface(style.variations);
  const { hb } = typeface.engine;
  const buffer = buffers.get(hb) ?? new hb.Buffer();
  buffers.set(hb, buffer);
  const from = Math.max(start - CONTEXT, bounds[0]);
  buffer.clearContents();
  buffer.addText(
    text.slice(from, Math.min(end + CONTEXT, bounds[1])).replace(/[\t\n\r\v\f]/g, ' '),
    start - from,
    end - start,
  );
  buffer.setDirection(level % 2 ? hb.Direction.RTL : hb.Direction.LTR);
  if (style.language) buffer.setLanguage(style.language);
  buffer.guessSegmentProperties();
  const spacingOf = (from: number, to: number): number =>
    style.letterSpacing && !CURSIVE.test(text.slice(from, to)) ? style.letterSpacing : 0;
  const spacing = spacingOf(start, end);
  const features =
    spacing || style.features ? Object.entries({ ...(spacing && { liga: 0, clig: 0 }), ...style.features }) : [];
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
      cluster = { start: at, end, level, style, font, typeface, glyphs: [glyph], advance: 0, spacing: 0 };
      out.push(cluster);
    }
    cluster.advance += xAdvance * scale;
  }
  if (level % 2) for (const own of out.splice(first).reverse()) out.push(own);
  for (let i = first; i < out.length; i++) {
    const own = out[i];
    if (i + 1 < out.length) own.end = out[i + 1].start;
    if (own.advance === 0) continue;
    // The spaces between words that join are spaced all the same.
    own.spacing = spacing || (text[own.start] === ' ' ? spacingOf(own.start, own.end) : 0);
    own.advance += own.spacing + (style.wordSpacing && ' \u00a0'.includes(text[own.start]) ? style.wordSpacing : 0);
  }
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
      if (part) shapeRun(text, range, first, 0, bounds, clusters);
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
        if (run) shapeRun(text, { start: run.start, end: at, style }, run.font, run.level, bounds, clusters);
        run = { start: at, font, level, script };
      }
    }
    if (run) shapeRun(text, { start: run.start, end, style }, run.font, run.level, bounds, clusters);
  }
  return clusters;
}

/** @internal The characters of some clusters that no font had. */
export function missingIn(text: string, clusters: Iterable<Cluster>): string[] {
  const missing = new Set<string>();
  for (const { start, end, font, glyphs } of clusters)
    if (glyphs.some(({ id }) => id === 0))
      for (const character of text.slice(start, end))
        if (!font.has(character) && !INVISIBLE.test(character)) missing.add(character);
  return [...missing];
}
