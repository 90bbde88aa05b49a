// The parts of a label that have a style of their own.
import { checkAtLeast, checkNumber, show } from '../base/check.js';
import { colorOf, type Paint } from '../scene/shape.js';
import { type CheckedStyle, checkFonts, checkTags, type TextStyle } from './options.js';
import type { ShapingStyle, StyledRange } from './shaping.js';

/** Some of a label's text. Each option that it leaves out is the label's. */
export interface TextSpan
  extends Partial<
    Pick<TextStyle, 'font' | 'size' | 'letterSpacing' | 'features' | 'variations' | 'underline' | 'strike'>
  > {
  text: string;
  paint?: Paint;
}

const MAX_LENGTH = 1_000_000;

function checkSpan(span: TextSpan): TextSpan {
  if (typeof span?.text !== 'string')
    throw new TypeError(`Each span must have a string as its text, got ${show(span?.text ?? span)}`);
  const { text, font, size, letterSpacing, features, variations, paint, underline, strike } = span;
  if (paint !== undefined) colorOf(paint);
  const fonts = font === undefined ? undefined : checkFonts(font);
  const checked = {
    font: Array.isArray(font) ? fonts : font,
    size: size === undefined ? size : checkAtLeast('size', size, 0),
    letterSpacing: letterSpacing === undefined ? letterSpacing : checkNumber('letterSpacing', letterSpacing),
    features: checkTags('features', features),
    variations: checkTags('variations', variations),
    paint,
    underline,
    strike,
  };
  return { text, ...Object.fromEntries(Object.entries(checked).filter(([, value]) => value !== undefined)) };
}

/** @internal A copy of a label's content, as spans. */
export function checkContent(content: string | readonly TextSpan[]): TextSpan[] {
  if (typeof content !== 'string' && !Array.isArray(content))
    throw new TypeError(`The text must be a string or a list of spans, got ${show(content)}`);
  const spans = typeof content === 'string' ? [{ text: content }] : Array.from(content, checkSpan);
  const length = spans.reduce((sum, { text }) => sum + text.length, 0);
  if (length > MAX_LENGTH) throw new RangeError(`A text may have at most ${MAX_LENGTH} characters, got ${length}`);
  return spans;
}

/** @internal A span with its place in the text, and with the label's options filled in. */
export interface StyledSpan extends StyledRange<ShapingStyle> {
  /** Undefined for the label's own. */
  readonly paint: Paint | undefined;
  readonly underline: boolean;
  readonly strike: boolean;
}

function isShapedAlike(a: ShapingStyle, b: ShapingStyle): boolean {
  const keyOf = ({ size, letterSpacing, features, variations }: ShapingStyle): string =>
    JSON.stringify([size, letterSpacing, features, variations]);
  return a.fonts.length === b.fonts.length && a.fonts.every((font, i) => font === b.fonts[i]) && keyOf(a) === keyOf(b);
}

/** @internal A label's text, and the style of each place in it. */
export class StyledText {
  readonly text: string;
  readonly spans: StyledSpan[] = [];

  constructor(given: readonly TextSpan[], base: CheckedStyle) {
    this.text = given.length === 1 ? given[0].text : given.map(({ text }) => text).join('');
    for (const { text, paint, underline = base.underline, strike = base.strike, font, ...own } of given) {
      if (!text) continue;
      const { end: start = 0, style: before = base } = this.spans.at(-1) ?? {};
      const isPlain = !font && Object.keys(own).length === 0;
      const wanted: ShapingStyle = isPlain ? base : { ...base, ...own, fonts: font ? checkFonts(font) : base.fonts };
      // Neighbours that share one style are shaped together, so a change of paint breaks no kerning or joining.
      const style = wanted === before || isShapedAlike(wanted, before) ? before : wanted;
      this.spans.push({
        start,
        end: start + text.length,
        style,
        paint,
        underline: Boolean(underline),
        strike: Boolean(strike),
      });
    }
  }

  /** The spans that hold any of the characters from `start` up to `end`. */
  between(start: number, end: number): StyledSpan[] {
    const { spans } = this;
    let [first, high] = [0, spans.length];
    while (first < high) {
      const middle = (first + high) >> 1;
      if (spans[middle].end > start) high = middle;
      else first = middle + 1;
    }
    let last = first;
    while (spans[last]?.start < end) last++;
    return start < end ? spans.slice(first, last) : [];
  }

  /** The same characters in ranges of one style each, counted from `offset`. */
  ranges(start: number, end: number, offset: number): StyledRange<ShapingStyle>[] {
    const ranges: StyledRange<ShapingStyle>[] = [];
    for (const span of this.between(offset + start, offset + end)) {
      const from =
        ranges.at(-1)?.style === span.style
          ? (ranges.pop() as StyledRange<ShapingStyle>).start
          : Math.max(span.start - offset, start);
      ranges.push({ start: from, end: Math.min(span.end - offset, end), style: span.style });
    }
    return ranges;
  }
}
