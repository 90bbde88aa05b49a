import { Contours } from '../geometry/contours.js';
import {
  type Curve,
  endTangent,
  halve,
  hullBend,
  hullLength,
  hullTurn,
  liesOutside,
  withoutStubs,
} from '../geometry/curve.js';
import { MAX_STEPS, stepsFor } from '../geometry/flatten.js';
import { IDENTITY, type Matrix, norm } from '../geometry/matrix.js';
import { CLOSE, CURVE, MOVE, type PathData } from '../geometry/path-data.js';
import { type Rect, regionCode } from '../geometry/rect.js';
import { type StrokeStyle, shortestSegment, strokeReach } from '../geometry/stroke/style.js';
import { isConvex } from '../geometry/untangle/untangle.js';
import { ENDINGS, Sketch, type Sketchbook, SMOOTH } from './sketch.js';

/** A longer segment is split, and a stretch ends past half of this, so that no thread walks far. In pixels. */
const MAX_LENGTH = 256;
const MAX_SEGMENTS = 12;
/** The most points that one side has at a corner that is not round. */
const CORNER_POINTS = 4;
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

/** A stretch that is being gathered. `points` is the room that its curve takes on each side. */
type Stretch = Record<'firstCorner' | 'segments' | 'steps' | 'points' | 'start' | 'end', number>;

/** The current point, and the unit direction in which it was reached. */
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
  private made!: Sketch;
  private stroke: StrokeStyle | undefined;
  private matrix = IDENTITY;
  private radius = 0.5;
  private tolerance = 0.5;
  private arcStep = 0.5;
  private shortest = 0.5;
  private join = 0;
  /** How far a stroke has turned so far, either way. A corner or a fold makes it infinite. */
  private turn = 0.5;
  private stretches: Stretch[] = [];
  /** The subpath's latest stretch, and how much longer it may grow. */
  private last: Stretch | undefined;
  private lengthLeft = 0.5;
  /** Some segments have been left out since the latest. */
  private isBroken = false;

  constructor(private readonly book: Sketchbook) {}

  /**
   * The path is transformed before it is stroked, with the radius given here. Dashes must have been cut. Of a
   * stroke, the segments that lie beyond `window` after the transform are left out. It gives undefined, and
   * copies nothing, if there are no segments or if the book has no room for them.
   */
  sketch(
    path: PathData,
    matrix: Matrix,
    stroke: StrokeStyle | undefined,
    radius: number,
    tolerance: number,
    window?: Rect,
  ): Sketch | undefined {
    const { book } = this;
    const made = new Sketch(book.size, stroke !== undefined);
    this.made = made;
    this.stroke = stroke;
    this.matrix = matrix;
    this.radius = radius;
    this.tolerance = tolerance;
    this.turn = 0;
    this.stretches = [];
    this.join = stroke ? JOINS[stroke.join] : ENDINGS.JOINED;
    // A share of the radius keeps the weight of the smallest dots.
    this.arcStep = Math.sqrt(8 * Math.min(tolerance / radius, 1 / 20));
    this.shortest = stroke ? (shortestSegment(path, stroke.width) * radius) / stroke.width : 0;
    hull.clear();
    const { verbs, verbCount, coords } = path;
    for (let i = 0, at = 0; i < verbCount; ) {
      const start = at;
      const first = this.stretches.length;
      this.last = undefined;
      this.isBroken = false;
      pen[0] = this.#xAt(coords, at);
      pen[1] = this.#yAt(coords, at);
      for (at += 2, i++; i < verbCount && verbs[i] !== MOVE; i++) {
        if (verbs[i] === CURVE) {
          const w = coords[at];
          const c: Curve = [
            pen[0],
            pen[1],
            this.#xAt(coords, at + 1),
            this.#yAt(coords, at + 1),
            this.#xAt(coords, at + 3),
            this.#yAt(coords, at + 3),
            this.#xAt(coords, at + 5),
            this.#yAt(coords, at + 5),
            1,
            w,
            w,
            1,
          ];
          if (window && this.last && liesOutside(c, window)) this.#skipTo(c[6], c[7]);
          // Dashes were cut from curves that had lost their stubs.
          else if (hullLength(c) > this.shortest)
            this.#curve(stroke?.dash.length === 0 ? withoutStubs(c, tolerance) : c);
          at += 7;
        } else {
          const x = this.#xAt(coords, at);
          const y = this.#yAt(coords, at);
          if (window && this.last && regionCode(pen[0], pen[1], window) & regionCode(x, y, window)) this.#skipTo(x, y);
          else this.#line(x, y);
          at += 2;
        }
      }
      if (!stroke) {
        this.#line(this.#xAt(coords, start), this.#yAt(coords, start));
        hull.close();
      }
      if (at > start + 2)
        this.#finish(first, !stroke || verbs[i - 1] === CLOSE, stroke ? CAPS[stroke.cap] : ENDINGS.JOINED);
    }
    this.#addStretches();
    made.isSimple = stroke ? this.turn < MAX_SIMPLE_TURN : isConvex(hull, STRAIGHT_ON);
    if (made.sides > 0 && book.takes(made, made.length)) return made;
    book.size = made.start;
    return undefined;
  }

  #xAt(coords: readonly number[], at: number): number {
    return this.matrix[0] * coords[at] + this.matrix[2] * coords[at + 1] + this.matrix[4];
  }

  #yAt(coords: readonly number[], at: number): number {
    return this.matrix[1] * coords[at] + this.matrix[3] * coords[at + 1] + this.matrix[5];
  }

  /** Leaves a gap in a stroke. Its ends are out of view, and are cut square. */
  #skipTo(x: number, y: number): void {
    this.#stop(ENDINGS.BUTT);
    pen[0] = x;
    pen[1] = y;
    this.isBroken = true;
  }

  #line(x: number, y: number): void {
    const dx = x - pen[0];
    const dy = y - pen[1];
    const length = norm(dx, dy);
    if (length <= this.shortest) return;
    for (let left = Math.ceil(length / MAX_LENGTH), parts = left; left > 0; left--) {
      const share = (left - 1) / parts;
      this.#add(x - dx * share, y - dy * share, dx / length, dy / length, length / parts);
    }
    this.made.straightLength += this.stroke ? 2 * length : length;
  }

  #curve(c: Curve): void {
    const steps = stepsFor(c, this.tolerance);
    const length = hullLength(c);
    if (steps > MAX_STEPS || length > 2 * MAX_LENGTH) {
      const [first, second] = halve(c);
      this.#curve(first);
      // The halves may meet in a cusp.
      if (this.stroke && this.last) this.last.end = ENDINGS.ROUND_JOIN;
      this.#curve(second);
      return;
    }
    if (length === 0) return;
    const { book, radius, made } = this;
    if (this.stroke) {
      const turn = hullTurn(c, length);
      const ribs = steps + Math.ceil(turn / this.arcStep);
      const folds = mayFold(c, radius) ? ribs : 0;
      const start = endTangent(c, false);
      const end = endTangent(c, true);
      this.#add(c[6], c[7], start[0], start[1], 1, steps, ribs + FOLD_POINTS * folds);
      pen[2] = end[0];
      pen[3] = end[1];
      this.turn += folds > 0 ? Infinity : turn;
      // A fold goes in and out along its ribs, on one side.
      made.length += 2.2 * (length + turn * radius) + 4.2 * radius * folds;
    } else {
      hull.add(c[2], c[3]);
      hull.add(c[4], c[5]);
      this.#add(c[6], c[7], 0, 0, 0, steps, steps);
      made.length += 1.1 * length;
    }
    book.add(c[2], c[3], c[4], c[5]);
    book.add(c[8], c[9], c[10], c[11]);
    book.add(pen[3], -pen[2], 0, 0);
  }

  /** Adds the corner at the pen, which heads along a unit vector, and moves the pen. A curve has `steps` and `points`. */
  #add(x: number, y: number, headingX: number, headingY: number, length: number, steps = 0, points = 0): void {
    const { book } = this;
    if (this.last && !this.isBroken) this.#turnTo(headingX, headingY);
    if (!this.last || this.isBroken || steps > 0 || this.lengthLeft < 0 || this.last.segments === MAX_SEGMENTS) {
      const start = this.isBroken ? ENDINGS.BUTT : ENDINGS.JOINED;
      this.last = { firstCorner: book.size, segments: 0, steps, points, start, end: this.join };
      this.stretches.push(this.last);
      this.lengthLeft = steps > 0 ? -1 : MAX_LENGTH / 2;
      this.isBroken = false;
    }
    book.add(pen[0], pen[1], headingX * length, headingY * length);
    this.last.segments++;
    this.lengthLeft -= length;
    pen[0] = x;
    pen[1] = y;
    pen[2] = headingX;
    pen[3] = headingY;
    if (!this.stroke) hull.add(x, y);
  }

  /** Caps the latest stretch at the pen, unless a gap has done so. */
  #stop(cap: number): void {
    if (this.isBroken) return;
    this.book.add(pen[0], pen[1], 0, 0);
    (this.last as Stretch).end = cap;
    this.turn += CAPS_TURN;
  }

  /** Ends the subpath whose stretches start at `index`. */
  #finish(index: number, isClosed: boolean, cap: number): void {
    const { book } = this;
    const isDot = !this.last;
    if (isDot && cap <= ENDINGS.BUTT) return;
    // A subpath with no length faces along x.
    if (isDot) this.#add(pen[0], pen[1], 1, 0, 1);
    const first = this.stretches[index];
    if (isClosed && !isDot && !this.isBroken) {
      // The first corner again, so that no speck which was left out leaves a gap.
      const at = 4 * first.firstCorner;
      const { floats } = book;
      this.#turnTo(floats[at + 2], floats[at + 3]);
      book.add(floats[at], floats[at + 1], floats[at + 2], floats[at + 3]);
    } else {
      this.#stop(cap);
      first.start = cap;
    }
  }

  #turnTo(x: number, y: number): void {
    const tangent = Math.abs(pen[2] * y - pen[3] * x) / (pen[2] * x + pen[3] * y);
    // Stricter than the GPU, which rounds more. A turn of over a right angle has a negative tangent.
    this.turn += 1 / tangent > (1.1 * this.radius) / SMOOTH ? tangent : Infinity;
  }

  /** Puts the stretches after their corners, with room for however each corner may end. */
  #addStretches(): void {
    const { book, made, stroke, radius, arcStep, join } = this;
    const arcPoints = stroke ? Math.ceil(3.15 / arcStep) + 1 : 1;
    const joinPoints = !stroke || join === ENDINGS.ROUND_JOIN ? arcPoints : CORNER_POINTS;
    made.firstStretch = book.size;
    for (const { firstCorner, segments, steps, points, start, end } of this.stretches) {
      const room = points + 2 * arcPoints + (segments - 1) * joinPoints;
      book.add(firstCorner - made.firstStretch, segments, steps, room);
      book.add(start, end, join, radius);
      book.add(arcStep, stroke?.miterLimit ?? 0, 0, 0);
      made.sides += stroke ? 2 : 1;
      made.segments += segments;
      made.points += stroke ? 2 * room : room;
      // At each corner, only one side takes up its room.
      made.edges += room + points + 3 * segments;
    }
    made.end = book.size;
    made.length += made.straightLength;
    if (stroke) made.length += (made.segments + made.sides) * radius * (6 + (4 * strokeReach(stroke)) / stroke.width);
  }
}
