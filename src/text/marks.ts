// Lists what a label draws: its glyphs, its lines, and the runs that the browser draws for it.
import type { Matrix } from '../base/matrix.js';
import { Path } from '../geometry/path.js';
import type { Group } from '../scene/group.js';
import { colorOf, type Paint } from '../scene/shape.js';
import type { BrowserRun } from './browser-text.js';
import { colorGlyph } from './color-glyphs.js';
import { straightFrames } from './frames.js';
import type { Layout, Line } from './layout.js';
import type { StyledSpan } from './spans.js';
import { browserRunOf, type Decoration, decorationOf, joinsRun, type PlacedCluster, stretchesOf } from './stretches.js';

/** One thing to draw. It has a path or a run. */
export interface Mark {
  /** The cluster, counted through all the lines, whose frame it is placed in. */
  readonly frame: number;
  /** From its own coordinates to the frame's. It only scales evenly and moves. */
  readonly transform: Matrix;
  readonly paint: Paint;
  readonly path?: Path;
  /** A glyph in colour, which is drawn in place of its path. */
  readonly picture?: Group;
  /** The part of a ligature that has this paint, in the frame's coordinates. */
  readonly clip?: Path;
  readonly run?: BrowserRun;
  readonly isLine?: boolean;
}

interface Placed extends PlacedCluster {
  readonly index: number;
  /** Those that hold its characters. An ellipsis has none. */
  readonly spans: readonly StyledSpan[];
}

const IN_FRAME: Matrix = [1, 0, 0, 1, 0, 0];
/** In ems. No glyph reaches further from its origin. */
const FAR = 16;

/** The share of a ligature that one span's letters have. They share its width evenly. */
function shareOf({ cluster }: Placed, span: StyledSpan, line: Line): Path {
  const { start, end, advance, level, style } = cluster;
  const sides = [span.start, span.end].map((at) => {
    const share = (at - line.offset - start) / (end - start);
    const x = share <= 0 ? -FAR * style.size : share >= 1 ? advance + FAR * style.size : share * advance;
    return level % 2 ? advance - x : x;
  });
  return new Path().rect(Math.min(...sides), -FAR * style.size, Math.abs(sides[1] - sides[0]), 2 * FAR * style.size);
}

function addGlyphs(placed: Placed, line: Line, ofLabel: Paint, marks: Mark[]): void {
  const { index: frame, spans, cluster } = placed;
  const { typeface, glyphs, style } = cluster;
  if (!typeface) return;
  const paint = spans[0]?.paint ?? ofLabel;
  const isShared = spans.some((span) => (span.paint ?? ofLabel) !== paint);
  for (const { id, x, y } of glyphs) {
    const [path, picture] = [
      typeface.pathOf(id),
      typeface.hasColor ? colorGlyph(typeface, id, colorOf(paint)) : undefined,
    ];
    const transform: Matrix = [style.size, 0, 0, style.size, x, y];
    if (!picture && path.builder.isEmpty) continue;
    if (picture || !isShared) marks.push({ frame, transform, paint, path, picture });
    else
      for (const span of spans)
        marks.push({ frame, transform, paint: span.paint ?? ofLabel, path, clip: shareOf(placed, span, line) });
  }
}

/** From the bottom up. Along a path, nothing may reach from one cluster's frame into the next. */
export function marksOf({ lines, content }: Layout, ofLabel: Paint, isStraight: boolean): Mark[] {
  const marks: Mark[] = [];
  const paintOf = ({ spans }: Placed): Paint => spans[0]?.paint ?? ofLabel;
  for (const line of lines) {
    const frames = straightFrames(line);
    const placed = line.clusters.map(
      (cluster, i): Placed => ({
        cluster,
        frame: frames[i],
        index: line.firstCluster + i,
        spans: content.between(line.offset + cluster.start, line.offset + cluster.end),
      }),
    );
    const addLines = (kind: Decoration, option: 'underline' | 'strike'): void => {
      // The spaces at which the line wraps lie outside its width.
      const isInside = ({ frame, cluster }: Placed): boolean =>
        Math.abs(frame[4] + cluster.advance / 2 - (0.5 - line.side) * line.width) <= line.width / 2;
      const wanted = placed.filter((each) => each.spans[0]?.[option] && isInside(each));
      for (const stretch of stretchesOf(
        wanted,
        ([first], next) => isStraight && paintOf(first) === paintOf(next) && first.cluster.style === next.cluster.style,
      )) {
        const { style } = stretch[0].cluster;
        const path = decorationOf(stretch, kind, style.size, style.fonts[0].metricsAt(style), true);
        marks.push({ frame: stretch[0].index, transform: IN_FRAME, paint: paintOf(stretch[0]), path, isLine: true });
      }
    };
    addLines('underline', 'underline');
    for (const each of placed) addGlyphs(each, line, ofLabel, marks);
    const inBrowser = placed.filter(({ cluster }) => !cluster.typeface);
    for (const stretch of stretchesOf(
      inBrowser,
      (run, next) => isStraight && paintOf(run[0]) === paintOf(next) && joinsRun(run, next),
    )) {
      const run = browserRunOf(stretch);
      if (run) marks.push({ frame: stretch[0].index, transform: IN_FRAME, paint: paintOf(stretch[0]), run });
    }
    addLines('line-through', 'strike');
  }
  return marks;
}
