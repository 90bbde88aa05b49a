// Breaks a label's text into lines, and places those.
import type { CheckedStyle } from './options.js';
import { type Cluster, type ShapingStyle, shapeAlone, shapeRanges, widthOf } from './shaping.js';
import type { StyledText } from './spans.js';
import { inVisualOrder, levelsOf } from './unicode.js';
import { justified, SLACK, tabStops, trimmed, type WrappedLine, wrapLines } from './wrapping.js';

const PARAGRAPH = /([^\n\r\v\f\u0085\u2028\u2029]*)(\r\n|.|$)/gs;
/** As a share of the ascent, as browsers take it for a font that states none. */
const HANGING = 0.8;

/** The size of some text, in its own coordinates. */
export interface TextMetrics {
  /** Of its longest line. */
  readonly width: number;
  /** From the first line's ascent to the last line's descent. */
  readonly height: number;
  /** How far the first font reaches above and below a baseline. */
  readonly ascent: number;
  readonly descent: number;
  /** How many there are. */
  readonly lines: number;
}

/** @internal */
export interface Line {
  /** Its characters, without any newline. */
  readonly start: number;
  readonly end: number;
  /** Where its paragraph starts. Its clusters count their characters from there. */
  readonly offset: number;
  /** From left to right. Those of an ellipsis stand for no characters. */
  readonly clusters: readonly Cluster[];
  /** How many clusters the lines before it have. */
  readonly firstCluster: number;
  /** Without the spaces at which it was wrapped. */
  readonly width: number;
  /** How much of it lies left of the origin: 0, a half or 1. On a path, the origin is that share of the way along. */
  readonly side: number;
  /** How far its fonts reach above and below its baseline. */
  readonly ascent: number;
  readonly descent: number;
  /** The same with the leading, half of which is on each side. */
  readonly above: number;
  readonly below: number;
  /** Its leftmost cluster's origin. */
  readonly x: number;
  y: number;
}

/** @internal */
export interface Layout {
  readonly content: StyledText;
  readonly lines: readonly Line[];
  readonly metrics: TextMetrics;
  /** `maxLines` has left something out. */
  readonly isTruncated: boolean;
}

function sideOf(align: CheckedStyle['align'], isRtl: boolean): number {
  if (align === 'start' || align === 'justify') return Number(isRtl);
  return align === 'end' ? Number(!isRtl) : ['left', 'center', 'right'].indexOf(align) / 2;
}

/** As in CSS, a line is as tall as all its styles need, and the label's own. */
function heightsOf(
  styles: readonly ShapingStyle[],
  lineHeight: number | undefined,
): Pick<Line, 'ascent' | 'descent' | 'above' | 'below'> {
  const heights = { ascent: -Infinity, descent: -Infinity, above: -Infinity, below: -Infinity };
  for (const style of styles) {
    const { ascent, descent, lineGap } = style.fonts[0].metricsAt(style);
    const leading = (lineHeight === undefined ? lineGap : lineHeight - ascent - descent) / 2;
    heights.ascent = Math.max(heights.ascent, style.size * ascent);
    heights.descent = Math.max(heights.descent, style.size * descent);
    heights.above = Math.max(heights.above, style.size * (ascent + leading));
    heights.below = Math.max(heights.below, style.size * (descent + leading));
  }
  return heights;
}

/** As many of some clusters as leave room for the ellipsis, and then that. It has the label's own style, as in CSS. */
function withEllipsis(
  start: number,
  given: readonly Cluster[],
  level: number,
  style: CheckedStyle,
): WrappedLine<Cluster> {
  const ellipsis = shapeAlone(style.ellipsis ?? '…', style);
  let room = (style.maxWidth ?? Infinity) + SLACK - widthOf(ellipsis);
  const firstLost = given.findIndex(({ advance }) => {
    room -= advance;
    return room < 0;
  });
  const kept = firstLost < 0 ? given : given.slice(0, firstLost);
  const end = kept.at(-1)?.end ?? start;
  // Its own letters keep their order, on whichever side it stands.
  const ownLevel = level + (level % 2);
  return {
    start,
    end,
    clusters: [...kept, ...ellipsis.map((cluster) => ({ ...cluster, start: end, end, level: ownLevel }))],
  };
}

/** Adds the lines of a paragraph, and returns whether anything has been left out. `isLast` says that no paragraph follows. */
function addParagraph(
  content: StyledText,
  text: string,
  offset: number,
  isLast: boolean,
  style: CheckedStyle,
  lines: Line[],
): boolean {
  const { levels, base } = levelsOf(text, style.direction);
  const { maxWidth = Infinity, maxLines, tabSize } = style;
  const reshape = (start: number, end: number): Cluster[] =>
    shapeRanges(text, content.ranges(start, end, offset), levels);
  const tabs = tabSize !== undefined && text.includes('\t') ? tabStops(tabSize, style) : undefined;
  const wrapping = {
    maxWidth: maxLines === 1 ? Infinity : maxWidth,
    breaksWords: true,
    spacesHang: true,
    tabs,
    reshape,
  };
  const isRtl = base % 2 === 1;
  const side = sideOf(style.align, isRtl);

  for (const wrapped of wrapLines(text, reshape(0, text.length), wrapping)) {
    const isWrapped = wrapped.end < text.length;
    const mayBeCut = lines.length + 1 === maxLines;
    const inked = isWrapped || mayBeCut ? trimmed(text, wrapped.clusters) : wrapped.clusters;
    const isCut = mayBeCut && (isWrapped || !isLast || widthOf(inked) > maxWidth + SLACK);
    const { start, end, clusters } = isCut ? withEllipsis(wrapped.start, inked, base, style) : wrapped;
    const hangs = isWrapped && !isCut;
    const shown = !hangs ? clusters : style.align === 'justify' ? justified(text, inked, maxWidth) : inked;
    const hanging = clusters.slice(shown.length).map((space) => ({ ...space, level: base }));
    const width = widthOf(shown);
    const before = lines.at(-1);
    const styles = content.between(offset + start, offset + Math.max(end, start + 1)).map((span) => span.style);
    lines.push({
      start: offset + start,
      end: offset + end,
      offset,
      clusters: inVisualOrder(hangs ? [...shown, ...hanging] : shown),
      firstCluster: before ? before.firstCluster + before.clusters.length : 0,
      width,
      side,
      ...heightsOf([style, ...styles], style.lineHeight),
      x: 0 - side * width - (isRtl ? widthOf(hanging) : 0),
      y: 0,
    });
    if (mayBeCut) return isCut;
  }
  return false;
}

/** @internal */
export function layOut(content: StyledText, style: CheckedStyle): Layout {
  const lines: Line[] = [];
  let isTruncated = false;
  for (const { 0: whole, 1: paragraph, 2: newline, index } of content.text.matchAll(PARAGRAPH)) {
    isTruncated = addParagraph(content, paragraph, index, index + whole.length === content.text.length, style, lines);
    if (!newline || lines.length === style.maxLines) break;
  }
  for (let i = 1; i < lines.length; i++) lines[i].y = lines[i - 1].y + lines[i - 1].below + lines[i].above;
  const { size, fonts } = style;
  const face = fonts[0].metricsAt(style);
  const [ascent, descent] = [face.ascent * size, face.descent * size];
  const [first, last] = [lines[0], lines[lines.length - 1]];
  const depth = last.y;
  // The top and the bottom are those of the em square, which a larger span pushes out.
  const share = fonts[0].emAscent ?? (face.ascent / (face.ascent + face.descent) || 1);
  const top = size * share + (first.ascent - ascent);
  const bottom = depth + size * (1 - share) + (last.descent - descent);
  const { hanging, ideographic } = fonts[0].baselines;
  const shift = {
    alphabetic: 0,
    top,
    hanging: hanging === undefined ? HANGING * first.ascent : hanging * size,
    middle: (top - bottom) / 2,
    ideographic: ideographic === undefined ? -first.descent : ideographic * size,
    bottom: -bottom,
  }[style.baseline];
  let width = 0;
  for (const line of lines) {
    line.y += shift;
    width = Math.max(width, line.width);
  }
  const metrics = { width, height: first.ascent + depth + last.descent, ascent, descent, lines: lines.length };
  return { content, lines, metrics, isTruncated };
}
