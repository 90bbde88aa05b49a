import { Contours } from '../geometry/contours.js';
import { type Curve, endTangent, halve, hullBend, hullLength, hullTurn, liesOutside } from '../geometry/curve.js';
import { MAX_STEPS, stepsFor } from '../geometry/flatten.js';
import { IDENTITY, type Matrix, norm } from '../geometry/matrix.js';
import { CLOSE, CURVE, MOVE, type PathData } from '../geometry/path-data.js';
import { type Rect, regionCode } from '../geometry/rect.js';
import { type StrokeStyle, shortestSegment } from '../geometry/stroke/style.js';
import { isConvex } from '../geometry/untangle/untangle.js';
import { BEND, BEND_WORDS, ENDINGS, KIND, SEGMENT, type Sketch, type Sketchbook } from './sketch.js';

/** A longer segment is split, so that no thread walks far. In pixels. */
const MAX_LENGTH = 256;
/** A bound on the points that a cap or a join adds, beside the steps of an arc. */
const CORNER_POINTS = 3;
/** Where a stroke is wider than its curve's radius, each step takes this many more points. */
const FOLD_POINTS = 4;

/** A smooth stroke with no fold cannot meet itself while it turns less than this. A convex ring turns once round. */
const MAX_SIMPLE_TURN = 2 * Math.PI + 1e-3;
/** What a pair of caps counts as. It leaves an open stroke a quarter turn, and no room for a second subpath. */
const CAPS_TURN = 1.5 * Math.PI;
/** In radians. The control points on both sides of a smooth join are in line only to within rounding. */
const STRAIGHT_ON = 1e-9;

const CAPS = { butt: ENDINGS.BUTT, round: ENDINGS.ROUND_CAP, square: ENDINGS.SQUARE };
const JOINS = {
  bevel: ENDINGS.BEVEL,
  round: ENDINGS.ROUND_JOIN,
  miter: ENDINGS.MITER,
  'miter-clip': ENDINGS.MITER_CLIP,
};

/** The current point, and the arm there. */
const pen = /* @__PURE__ */ new Float64Array(4);

/** The control polygons of a fill. Its curves are convex if those are. */
const hull = /* @__PURE__ */ new Contours();

/** Whether a stroke may be wider than a curve's radius. It cannot be if every leg of the control polygon makes good headway. */
function mayFold(c: Curve, radius: number): boolean {
  const dx = c[6] - c[0];
  const dy = c[7] - c[1];
  let headway = Infinity;
  for (let i = 0; i < 6; i += 2) headway = Math.min(headway, (c[i + 2] - c[i]) * dx + (c[i + 3] - c[i + 1]) * dy);
  // With headway along a unit chord, a cubic's radius is at least 1.5 headway^2 / bend. The margin covers an arc's weights.
  return headway <= 0 || headway * headway < radius * hullBend(c) * (dx * dx + dy * dy);
}

/** Copies paths into a sketchbook, and bounds what `shaders/expand.wgsl` will make of them. */
export class Sketcher {
  private draw = 0;
  private stroke: StrokeStyle | undefined;
  private matrix = IDENTITY;
  private radius = 0.5;
  private tolerance = 0.5;
  private arcStep = 0.5;
  private shortest = 0.5;
  private cap = 0;
  private join = 0;
  /** How far a stroke has turned so far, either way. A corner or a fold makes it infinite. */
  private turn = 0.5;
  /** The subpath's first and latest segments, or -1. */
  private first = -1;
  private last = -1;
  /** Some segments have been left out since the latest. */
  private isBroken = false;

  constructor(
    private readonly book: Sketchbook,
    private readonly maxLoad: number,
  ) {}

  /**
   * The path is transformed before it is stroked, with the radius given here. Dashes must have been cut. Of a
   * stroke, the segments that lie beyond `window` after the transform are left out. It gives undefined, and
   * copies nothing, if there are no segments or if they would take the book's load past `maxLoad`.
   */
  sketch(
    path: PathData,
    matrix: Matrix,
    stroke: StrokeStyle | undefined,
    radius: number,
    tolerance: number,
    draw: number,
    window?: Rect,
  ): Sketch | undefined {
    const { book } = this;
    const { segmentCount: firstSegment, pointCount: firstPoint, bendCount, length } = book;
    this.draw = draw;
    this.stroke = stroke;
    this.matrix = matrix;
    this.radius = radius;
    this.tolerance = tolerance;
    this.turn = this.shortest = 0;
    if (stroke) {
      this.cap = CAPS[stroke.cap];
      this.join = JOINS[stroke.join];
      // A share of the radius keeps the weight of the smallest dots.
      this.arcStep = Math.sqrt(8 * Math.min(tolerance / radius, 1 / 20));
      this.shortest = (shortestSegment(path, stroke.width) * radius) / stroke.width;
    }
    hull.clear();
    const { verbs, verbCount, coords } = path;
    for (let i = 0, at = 0; i < verbCount; ) {
      const start = at;
      this.first = this.last = -1;
      this.isBroken = false;
      pen[0] = this.xAt(coords, at);
      pen[1] = this.yAt(coords, at);
      for (at += 2, i++; i < verbCount && verbs[i] !== MOVE; i++) {
        if (verbs[i] === CURVE) {
          const w = coords[at];
          const c: Curve = [
            pen[0],
            pen[1],
            this.xAt(coords, at + 1),
            this.yAt(coords, at + 1),
            this.xAt(coords, at + 3),
            this.yAt(coords, at + 3),
            this.xAt(coords, at + 5),
            this.yAt(coords, at + 5),
            1,
            w,
            w,
            1,
          ];
          if (window && this.last >= 0 && liesOutside(c, window)) this.skipTo(c[6], c[7]);
          else if (hullLength(c) > this.shortest) this.curve(c, this.join);
          at += 7;
        } else {
          const x = this.xAt(coords, at);
          const y = this.yAt(coords, at);
          if (window && this.last >= 0 && regionCode(pen[0], pen[1], window) & regionCode(x, y, window))
            this.skipTo(x, y);
          else this.line(x, y);
          at += 2;
        }
      }
      if (!stroke) {
        this.line(this.xAt(coords, start), this.yAt(coords, start));
        hull.close();
      } else if (at > start + 2) this.finish(verbs[i - 1] === CLOSE && !this.isBroken);
    }
    if (book.segmentCount === firstSegment || book.load > this.maxLoad) {
      Object.assign(book, { segmentCount: firstSegment, pointCount: firstPoint, bendCount, length });
      return undefined;
    }
    return {
      firstSegment,
      segments: book.segmentCount - firstSegment,
      firstPoint,
      points: book.pointCount - firstPoint,
      length: book.length - length,
      isSimple: stroke ? this.turn < MAX_SIMPLE_TURN : isConvex(hull, STRAIGHT_ON),
      arcStep: this.arcStep,
      miterLimit: stroke?.miterLimit ?? 0,
    };
  }

  private xAt(coords: readonly number[], at: number): number {
    return this.matrix[0] * coords[at] + this.matrix[2] * coords[at + 1] + this.matrix[4];
  }

  private yAt(coords: readonly number[], at: number): number {
    return this.matrix[1] * coords[at] + this.matrix[3] * coords[at + 1] + this.matrix[5];
  }

  private skipTo(x: number, y: number): void {
    pen[0] = x;
    pen[1] = y;
    this.isBroken = true;
  }

  private line(x: number, y: number): void {
    const dx = x - pen[0];
    const dy = y - pen[1];
    const length = norm(dx, dy);
    if (length <= this.shortest) return;
    const armX = (dy * this.radius) / length;
    const armY = (-dx * this.radius) / length;
    for (let left = Math.ceil(length / MAX_LENGTH), parts = left; left > 0; left--) {
      const share = (left - 1) / parts;
      this.add(x - dx * share, y - dy * share, armX, armY, left === parts ? this.join : ENDINGS.BEVEL, 1, 2);
      pen[2] = armX;
      pen[3] = armY;
    }
    this.book.length += this.stroke ? 2 * length : length;
  }

  private curve(c: Curve, join: number): void {
    const steps = stepsFor(c, this.tolerance);
    const length = hullLength(c);
    if (steps > MAX_STEPS || length > 2 * MAX_LENGTH) {
      const [first, second] = halve(c);
      this.curve(first, join);
      this.curve(second, ENDINGS.ROUND_JOIN);
      return;
    }
    if (length === 0) return;
    const { book, radius } = this;
    let at: number;
    if (this.stroke) {
      const [turn] = hullTurn(c, length);
      const ribs = steps + Math.ceil(turn / this.arcStep);
      const folds = mayFold(c, radius) ? ribs : 0;
      const start = endTangent(c, false);
      const end = endTangent(c, true);
      at = this.add(c[6], c[7], start[1] * radius, -start[0] * radius, join, steps, 1 + ribs + FOLD_POINTS * folds);
      pen[2] = end[1] * radius;
      pen[3] = -end[0] * radius;
      this.turn += folds > 0 ? Infinity : turn;
      // A fold goes in and out along its ribs, on one side.
      this.book.length += 2.2 * (length + turn * radius) + 4.2 * radius * folds;
    } else {
      hull.add(c[2], c[3]);
      hull.add(c[4], c[5]);
      at = this.add(c[6], c[7], 0, 0, join, steps, steps + 1);
      this.book.length += 1.1 * length;
    }
    const bend = book.addBend();
    book.segmentWords[at + SEGMENT.bend] = bend / BEND_WORDS;
    for (let i = 0; i < 4; i++) {
      book.bends[bend + BEND.x1 + i] = c[2 + i];
      book.bends[bend + BEND.w0 + i] = c[8 + i];
    }
    book.bends[bend + BEND.armX] = pen[2];
    book.bends[bend + BEND.armY] = pen[3];
  }

  /** Adds a segment from the pen, with room for `points` on each side and for however it may end. */
  private add(x: number, y: number, armX: number, armY: number, join: number, steps: number, points: number): number {
    const { book, stroke } = this;
    const at = book.addSegment();
    const { segments, segmentWords: words } = book;
    segments[at + SEGMENT.x0] = pen[0];
    segments[at + SEGMENT.y0] = pen[1];
    segments[at + SEGMENT.x1] = pen[0] = x;
    segments[at + SEGMENT.y1] = pen[1] = y;
    segments[at + SEGMENT.armX] = armX;
    segments[at + SEGMENT.armY] = armY;
    words[at + SEGMENT.kind] = stroke ? steps | KIND.STROKED : steps;
    words[at + SEGMENT.room] = points;
    words[at + SEGMENT.draw] = this.draw;
    words[at + SEGMENT.bend] = -1;
    if (!stroke) {
      hull.add(x, y);
      this.settle(at, points);
    } else if (this.isBroken) this.addCaps(at, ENDINGS.BUTT);
    else if (this.last >= 0) this.link(at, join, steps === 1 && points === 2);
    if (this.first < 0) this.first = at;
    this.last = at;
    this.isBroken = false;
    return at;
  }

  /** Ends the latest segment in a join with the one at `next`. */
  private link(next: number, join: number, isLine: boolean): void {
    const { last, radius } = this;
    const { segments, segmentWords: words } = this.book;
    const armX = segments[next + SEGMENT.armX];
    const armY = segments[next + SEGMENT.armY];
    segments[last + SEGMENT.nextArmX] = armX;
    segments[last + SEGMENT.nextArmY] = armY;
    const cosine = (pen[2] * armX + pen[3] * armY) / (radius * radius);
    const overlap = Math.abs(pen[2] * armY - pen[3] * armX) / radius;
    const miterLimit = (this.stroke as StrokeStyle).miterLimit;
    const isSmooth = cosine > 0 && overlap < this.tolerance / 100;
    this.turn += isSmooth ? overlap / radius : Infinity;
    const mayMiter = join >= ENDINGS.MITER && miterLimit * miterLimit * (1 + cosine) >= 2;
    const ending = isSmooth ? ENDINGS.BEVEL : mayMiter ? ENDINGS.MITER : join === ENDINGS.MITER ? ENDINGS.BEVEL : join;
    const cutsCorner =
      isSmooth ||
      (isLine &&
        words[last + SEGMENT.bend] < 0 &&
        this.isLonger(last, 2 * overlap) &&
        this.isLonger(next, 2 * overlap));
    words[last + SEGMENT.kind] |= (ending << KIND.END_SHIFT) | (cutsCorner ? KIND.CUTS_CORNER : 0);
    // The angle is at most pi/2 times the chord between the unit arms.
    const chord = Math.sqrt(Math.max(2 - 2 * cosine, 0));
    const arc = ending === ENDINGS.ROUND_JOIN ? Math.ceil((1.58 * chord) / this.arcStep) : 0;
    const tip =
      ending === ENDINGS.MITER ? Math.sqrt(2 / (1 + cosine)) : ending === ENDINGS.MITER_CLIP ? miterLimit + 1 : 0;
    this.book.length += radius * (1.7 * chord + 2 * tip + (cutsCorner ? chord : 2));
    this.settleStroked(last, arc + (ending >= ENDINGS.MITER ? 3 : cutsCorner ? 1 : 2));
  }

  private isLonger(at: number, length: number): boolean {
    const { segments } = this.book;
    const dx = segments[at + SEGMENT.x1] - segments[at + SEGMENT.x0];
    const dy = segments[at + SEGMENT.y1] - segments[at + SEGMENT.y0];
    return dx * dx + dy * dy > length * length;
  }

  private finish(isClosed: boolean): void {
    const { cap } = this;
    const isDot = this.first < 0;
    if (isDot && cap === ENDINGS.BUTT) return;
    // A subpath with no length faces along x.
    if (isDot) this.add(pen[0], pen[1], 0, -this.radius, 0, 1, 2);
    const { segments, segmentWords: words } = this.book;
    const { first, last } = this;
    if (isClosed && !isDot) {
      // Any speck that was left out must not leave a gap.
      segments[last + SEGMENT.x1] = segments[first + SEGMENT.x0];
      segments[last + SEGMENT.y1] = segments[first + SEGMENT.y0];
      this.link(first, this.join, words[first + SEGMENT.bend] < 0);
    } else this.addCaps(first, cap);
  }

  /** Caps the end of the latest segment, and the start of the one at `first`. */
  private addCaps(first: number, cap: number): void {
    const { last } = this;
    const words = this.book.segmentWords;
    words[first + SEGMENT.kind] |= cap << KIND.START_SHIFT;
    words[last + SEGMENT.kind] |= cap << KIND.END_SHIFT;
    this.book.length += 8 * this.radius;
    this.turn += CAPS_TURN;
    const capPoints = cap === ENDINGS.ROUND_CAP ? Math.ceil(3.15 / this.arcStep) + 1 : CORNER_POINTS;
    this.settleStroked(last, capPoints);
    // The start's cap is on the right side, so a lone segment has room for it already.
    if (first !== last) this.settleStroked(first, capPoints);
  }

  /** Gives a stroked segment its place, with room for more points on each side. Any earlier place is given up. */
  private settleStroked(at: number, more: number): void {
    const words = this.book.segmentWords;
    words[at + SEGMENT.room] += more;
    this.settle(at, 2 * words[at + SEGMENT.room]);
  }

  private settle(at: number, points: number): void {
    this.book.segmentWords[at + SEGMENT.firstPoint] = this.book.pointCount;
    this.book.pointCount += points;
  }
}
