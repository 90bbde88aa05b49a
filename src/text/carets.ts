// Carets, selections and hit tests within text.
import { invert, type Matrix, multiply, translation } from '../base/matrix.js';
import { type Rect, transformRect } from '../base/rect.js';
import type { Path } from '../geometry/path.js';
import { eachCluster, type Layout, type Line } from './layout.js';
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

/** A user-perceived character's box. The letters of a ligature share its width evenly. */
interface Cell {
  readonly start: number;
  readonly end: number;
  readonly line: Line;
  /** From its left side on the baseline. */
  readonly frame: Matrix;
  readonly width: number;
  readonly isRtl: boolean;
}

/** @internal The geometry that an editor needs of some text. Indices count UTF-16 code units, as a string's do. */
export class Carets {
  private readonly cells: Cell[] = [];

  constructor(
    text: string,
    private readonly layout: Layout,
    along: Path | undefined,
  ) {
    eachCluster(layout, along, (cluster, frame, line) => {
      const first = line.offset + cluster.start;
      const starts = graphemeStarts(text.slice(first, line.offset + cluster.end));
      const count = starts.length - 1;
      const width = cluster.advance / count;
      const isRtl = cluster.level % 2 === 1;
      for (let place = 0; place < count; place++) {
        const i = isRtl ? count - 1 - place : place;
        this.cells.push({
          start: first + starts[i],
          end: first + starts[i + 1],
          line,
          frame: multiply(frame, translation(place * width, 0)),
          width,
          isRtl,
        });
      }
    });
    for (const line of layout.lines)
      if (line.start === line.end)
        this.cells.push({
          start: line.start,
          end: line.end,
          line,
          frame: translation(line.x, line.y),
          width: 0,
          isRtl: false,
        });
  }

  /** At the leading side of the character at `index`, or after the last of its line. */
  caretAt(index: number): Caret {
    const { ascent, descent } = this.layout.metrics;
    const line = this.layout.lines.findLast(({ start }) => start <= index);
    const cells = this.cells.filter((cell) => cell.line === line);
    const leading = cells.find(({ start, end }) => start <= index && index < end);
    const cell = leading ?? cells.reduce((last, other) => (other.end > last.end ? other : last));
    const m = multiply(cell.frame, translation(cell.isRtl === Boolean(leading) ? cell.width : 0, -ascent));
    return { x: m[4], y: m[5], height: ascent + descent, angle: Math.atan2(m[1], m[0]) };
  }

  /** The index of the caret that is nearest to a point. The nearest line decides first. */
  indexAt(x: number, y: number, isStraight: boolean): number {
    const { ascent, descent } = this.layout.metrics;
    let best = { index: 0, distance: Infinity };
    for (const { start, end, frame, width, isRtl, line } of this.cells) {
      const [, , , , across, down] = multiply(invert(frame) as Matrix, translation(x, y));
      const distance = Math.hypot(
        Math.max(-across, across - width, 0),
        (isStraight ? 1e6 : 1) * (down - (descent - ascent) / 2),
      );
      const isAfter = across > width / 2 !== isRtl;
      // The end of a wrapped line is the start of the next, and its caret would stand there.
      const wraps = end === line.end && this.layout.lines.some((next) => next.start === end && next !== line);
      if (distance < best.distance) best = { index: isAfter && !wraps ? end : start, distance };
    }
    return best.index;
  }

  selection(from: number, to: number): Rect[] {
    const { ascent, descent } = this.layout.metrics;
    const rects: Rect[] = [];
    for (const { start, end, frame, width } of this.cells) {
      if (end <= from || start >= to || from === to || width === 0) continue;
      const rect = transformRect({ xMin: 0, yMin: -ascent, xMax: width, yMax: descent }, frame);
      const last = rects[rects.length - 1];
      if (last?.yMin === rect.yMin && last.yMax === rect.yMax && Math.abs(last.xMax - rect.xMin) < 1e-6)
        last.xMax = rect.xMax;
      else rects.push(rect);
    }
    return rects;
  }
}
