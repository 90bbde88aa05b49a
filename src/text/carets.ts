// Carets, selections and hit tests within text. Each looks only at the lines that it needs, so a long text is no slower.
import { invert, type Matrix, multiply, translation } from '../base/matrix.js';
import { type Rect, transformRect } from '../base/rect.js';
import type { Frames } from './frames.js';
import type { Layout, Line } from './layout.js';
import { graphemeStarts } from './unicode.js';

/** Where a caret stands, in the label's coordinates. */
export interface Caret {
  /** Its top. */
  readonly x: number;
  readonly y: number;
  readonly height: number;
  /** How far it is turned from upright, in radians. It is 0 unless the text follows a path. */
  readonly angle: number;
}

/** Where a line wraps, one index has two places: `'upstream'` is the end of that line, and `'downstream'` the start of the next. */
export type Affinity = 'upstream' | 'downstream';

/** A place between two characters. */
export interface TextPosition {
  readonly index: number;
  readonly affinity: Affinity;
}

/** A user-perceived character's box. The letters of a ligature share its width evenly. */
interface Cell {
  readonly start: number;
  readonly end: number;
  /** From its left side on the baseline. */
  readonly frame: Matrix;
  readonly width: number;
  readonly isRtl: boolean;
}

/** A place on a line where a caret can stand. */
interface Stop {
  readonly index: number;
  /** From its foot on the baseline. */
  readonly frame: Matrix;
}

/** @internal The geometry that an editor needs of some text. Indices count UTF-16 code units, as a string's do. */
export class Carets {
  constructor(
    private readonly layout: Layout,
    private readonly frames: Frames,
  ) {}

  /** At the leading side of the character at `index`, or after the last of its line. */
  caretAt(index: number, affinity: Affinity): Caret {
    const { lines } = this.layout;
    const at = this.lineWhere(({ start }) => start <= index);
    const line = affinity === 'upstream' && lines[at - 1]?.end === index ? lines[at - 1] : lines[at];
    const { frame } = this.stopsOn(line).findLast((stop) => stop.index <= index) as Stop;
    const m = multiply(frame, translation(0, -line.ascent));
    return { x: m[4], y: m[5], height: line.ascent + line.descent, angle: Math.atan2(m[1], m[0]) };
  }

  /** The position whose caret is nearest to a point. In straight text, the nearest line decides first. */
  positionAt(x: number, y: number, isStraight: boolean): TextPosition {
    const { lines, content } = this.layout;
    let best = { index: 0, affinity: 'downstream' as Affinity, distance: Infinity };
    const first = isStraight ? this.lineWhere((line) => line.y - line.above <= y) : 0;
    for (let at = first; at < (isStraight ? first + 1 : lines.length); at++) {
      const line = lines[at];
      for (const { index, frame } of this.stopsOn(line)) {
        const isWrap = index === line.end && lines[at + 1]?.start === index;
        // A line that wraps at a space ends before it.
        if (isWrap && /\s/.test(content.text[index - 1])) continue;
        const [, , , , across, down] = multiply(invert(frame) as Matrix, translation(x, y));
        const distance = isStraight ? Math.abs(across) : Math.hypot(across, down - (line.descent - line.ascent) / 2);
        if (distance < best.distance) best = { index, affinity: isWrap ? 'upstream' : 'downstream', distance };
      }
    }
    return { index: best.index, affinity: best.affinity };
  }

  selection(from: number, to: number): Rect[] {
    const { lines } = this.layout;
    const rects: Rect[] = [];
    for (let at = this.lineWhere(({ start }) => start <= from); from < to && lines[at]?.start < to; at++) {
      const { ascent, descent } = lines[at];
      for (const { start, end, frame, width } of this.cellsOn(lines[at])) {
        if (end <= from || start >= to || width === 0) continue;
        const rect = transformRect({ xMin: 0, yMin: -ascent, xMax: width, yMax: descent }, frame);
        const last = rects[rects.length - 1];
        if (last?.yMin === rect.yMin && last.yMax === rect.yMax && Math.abs(last.xMax - rect.xMin) < 1e-6)
          last.xMax = rect.xMax;
        else rects.push(rect);
      }
    }
    return rects;
  }

  /** The last line that passes a test which all earlier ones pass too, or else the first. */
  private lineWhere(test: (line: Line) => boolean): number {
    const { lines } = this.layout;
    let at = 0;
    for (let step = 1 << (31 - Math.clz32(lines.length)); step > 0; step >>= 1)
      if (at + step < lines.length && test(lines[at + step])) at += step;
    return at;
  }

  /** From left to right. */
  private cellsOn(line: Line): Cell[] {
    const frames = this.frames(line);
    return line.clusters.flatMap((cluster, at) => {
      const first = line.offset + cluster.start;
      const starts = graphemeStarts(this.layout.content.text.slice(first, line.offset + cluster.end));
      const count = starts.length - 1;
      const width = cluster.advance / count;
      const isRtl = cluster.level % 2 === 1;
      return Array.from({ length: count }, (_, place) => {
        const i = isRtl ? count - 1 - place : place;
        return {
          start: first + starts[i],
          end: first + starts[i + 1],
          frame: multiply(frames[at], translation(place * width, 0)),
          width,
          isRtl,
        };
      });
    });
  }

  /** In the order of their indices. */
  private stopsOn(line: Line): Stop[] {
    const cells = this.cellsOn(line).sort((a, b) => a.start - b.start);
    const last = cells.at(-1);
    if (!last) return [{ index: line.start, frame: translation(line.x, line.y) }];
    const sideOf = ({ frame, width }: Cell, isRight: boolean): Matrix =>
      isRight ? multiply(frame, translation(width, 0)) : frame;
    return [
      ...cells.map((cell) => ({ index: cell.start, frame: sideOf(cell, cell.isRtl) })),
      { index: last.end, frame: sideOf(last, !last.isRtl) },
    ];
  }
}
