// Breaks text into lines and places them, straight or along a path.
import { type Matrix, multiply, rotation, translation } from '../base/matrix.js';
import type { Path } from '../geometry/path.js';
import type { CheckedStyle } from './options.js';
import { type Cluster, shapeRanges } from './shaping.js';
import { inVisualOrder, levelsOf } from './unicode.js';
import { isSpace, lineStarts } from './wrapping.js';

const PARAGRAPH = /([^\n\r\v\f\u0085\u2028\u2029]*)(\r\n|.|$)/gs;
/** As a share of the ascent, as browsers take it. */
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
  /** From left to right. */
  readonly clusters: readonly Cluster[];
  /** Without the spaces at which it was wrapped. */
  readonly width: number;
  /** Its leftmost cluster's origin. */
  x: number;
  y: number;
}

/** @internal */
export interface Layout {
  readonly lines: readonly Line[];
  readonly metrics: TextMetrics;
}

const widthOf = (clusters: readonly Cluster[]): number => clusters.reduce((sum, { advance }) => sum + advance, 0);

function addParagraph(text: string, offset: number, style: CheckedStyle, lines: Line[]): void {
  const { levels, base } = levelsOf(text, style.direction);
  const shape = (start: number, end: number): Cluster[] => shapeRanges(text, [{ start, end, style }], levels);
  const whole = shape(0, text.length);
  const starts =
    style.maxWidth === undefined
      ? [0]
      : lineStarts(text, whole, style.maxWidth, true).map((at) => whole[at]?.start ?? 0);
  starts.forEach((start, i) => {
    const end = starts[i + 1] ?? text.length;
    // Kerning and joining must not reach across the end of a line.
    const clusters = starts.length === 1 ? whole : shape(start, end);
    let inked = clusters.length;
    if (end < text.length)
      for (; inked > 0 && isSpace(text, clusters[inked - 1]); inked--) clusters[inked - 1].level = base;
    const shown = inked === clusters.length ? clusters : clusters.slice(0, inked);
    if (style.align === 'justify' && end < text.length) {
      const gaps = shown.filter((cluster) => isSpace(text, cluster));
      const spare = Math.max((style.maxWidth as number) - widthOf(shown), 0);
      for (const gap of gaps) gap.advance += spare / gaps.length;
    }
    const width = widthOf(shown);
    const isRtl = base % 2 === 1;
    const side =
      style.align === 'start' || style.align === 'justify'
        ? Number(isRtl)
        : style.align === 'end'
          ? Number(!isRtl)
          : ['left', 'center', 'right'].indexOf(style.align) / 2;
    const x = side * ((style.along?.length() ?? 0) - width) - (isRtl ? widthOf(clusters) - width : 0);
    lines.push({
      start: offset + start,
      end: offset + end,
      offset,
      clusters: inVisualOrder(clusters),
      width,
      x,
      y: 0,
    });
  });
}

/** @internal */
export function layOut(text: string, style: CheckedStyle): Layout {
  const lines: Line[] = [];
  for (const { 1: paragraph, 2: newline, index } of text.matchAll(PARAGRAPH)) {
    addParagraph(paragraph, index, style, lines);
    if (!newline) break;
  }
  const { size, fonts } = style;
  const face = fonts[0].typeface(style.variations).metrics;
  const [ascent, descent] = [face.ascent * size, face.descent * size];
  const spacing = style.lineHeight === undefined ? ascent + descent + face.lineGap * size : style.lineHeight * size;
  const depth = spacing * (lines.length - 1);
  const top = size * (fonts[0].emAscent ?? (face.ascent / (face.ascent + face.descent) || 1));
  const first = {
    alphabetic: 0,
    top,
    hanging: HANGING * ascent,
    middle: top - (size + depth) / 2,
    ideographic: -descent,
    bottom: top - size - depth,
  }[style.baseline];
  let width = 0;
  lines.forEach((line, i) => {
    line.y = first + i * spacing;
    width = Math.max(width, line.width);
  });
  return { lines, metrics: { width, height: ascent + descent + depth, ascent, descent, lines: lines.length } };
}

/** Beyond its ends, a path goes on in a straight line. The frame's origin is `distance` along it, and its x axis points ahead. */
function frameAlong(path: Path, distance: number): Matrix {
  const { x, y, angle } = path.pointAt(distance);
  const beyond = distance - Math.min(Math.max(distance, 0), path.length());
  return multiply(multiply(translation(x, y), rotation(angle)), translation(beyond, 0));
}

/** @internal Visits each cluster, with the transform from its origin to the label's coordinates. */
export function eachCluster(
  { lines }: Layout,
  along: Path | undefined,
  visit: (cluster: Cluster, frame: Matrix, line: Line) => void,
): void {
  const path = along?.builder.isEmpty ? undefined : along;
  for (const line of lines) {
    let { x } = line;
    for (const cluster of line.clusters) {
      const half = cluster.advance / 2;
      visit(
        cluster,
        path ? multiply(frameAlong(path, x + half), translation(-half, line.y)) : translation(x, line.y),
        line,
      );
      x += cluster.advance;
    }
  }
}
