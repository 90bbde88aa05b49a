// Copies paths into an encoding, and bounds what `shaders/expand.wgsl` will make of them.
//
// It runs for every shape that changes, on every frame. V8 allocates a box for each fraction that is passed to a function
// which it has not inlined, so the methods here hand points on through the arrays below instead.
import { doubled } from '../base/arrays.js';
import { type Matrix, norm } from '../base/matrix.js';
import { type Rect, regionCode } from '../base/rect.js';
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
import { isConvex } from '../geometry/overlaps/remove-overlaps.js';
import { CLOSE, CURVE, MOVE, type PathData } from '../geometry/path-data.js';
import { type StrokeStyle, shortestSegment, strokeReach } from '../geometry/stroke/style.js';
import { ENDINGS, type EncodedPath, type Encoding, GROUP_VECTORS, SEGMENT_GROUP, SMOOTH } from './encoding.js';

/** A longer segment is split, and a segment group ends past half of this, so that no thread walks far. In pixels. */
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

/** The numbers of a segment group that is being gathered. `points` is the room that its curve takes on each side. */
const PENDING = { firstCorner: 0, segments: 1, steps: 2, points: 3, start: 4, end: 5 } as const;
const PENDING_INTS = 6;
const NO_GROUP = -1;

/** The current point, and the unit direction in which it was reached. */
const pen = /* @__PURE__ */ new Float64Array(4);
/** The next segment: its end, the unit direction in which it starts, and its length. */
const next = /* @__PURE__ */ new Float64Array(5);
const [X, Y, HEADING_X, HEADING_Y, LENGTH] = [0, 1, 2, 3, 4];
/** The curve at hand, in the encoding's coordinates. */
const curve: [...Curve] = [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1];
const tangent: [x: number, y: number] = [0, 0];
/** The control polygons of a fill. Its curves are convex if those are. */
const hull = /* @__PURE__ */ new Contours();

/** In what coordinates, and how finely, to encode a path. */
export interface EncodeOptions {
  /** The path is transformed before it is stroked. */
  matrix: Matrix;
  /** These three apply after that transform. The radius is 0 for a fill. */
  radius: number;
  tolerance: number;
  /** The segments of a stroke that lie beyond this are left out. */
  window: Rect | undefined;
}

/** Whether a stroke may be wider than a curve's radius. It cannot be if every leg of the control polygon makes good headway. */
function mayFold(c: Curve, radius: number): boolean {
  const dx = c[6] - c[0];
  const dy = c[7] - c[1];
  let headway = Infinity;
  for (let i = 0; i < 6; i += 2) headway = Math.min(headway, (c[i + 2] - c[i]) * dx + (c[i + 3] - c[i + 1]) * dy);
  // With headway along a unit chord, a cubic's radius is at least 1.5 headway^2 / bend. The margin covers an arc's weights.
  return headway <= 0 || headway * headway < radius * hullBend(c) * (dx * dx + dy * dy);
}

export class PathEncoder {
  private made!: EncodedPath;
  private options!: EncodeOptions;
  private stroke: StrokeStyle | undefined;
  private arcStep = 0;
  private shortest = 0;
  private join = 0;
  /** How far a stroke has turned so far, either way. A corner or a fold makes it infinite. */
  private turn = 0;
  private pending = new Int32Array(0);
  private pendingInts = 0;
  /** Where the subpath's latest group is in `pending`, and how much longer it may grow. */
  private last = NO_GROUP;
  private lengthLeft = 0;
  /** Some segments have been left out since the latest. */
  private isBroken = false;

  constructor(private readonly encoding: Encoding) {}

  /**
   * Fills in `out`. Dashes must have been cut. It returns false, having copied nothing, if there are no segments or if
   * the encoding has no room for them.
   */
  encode(path: PathData, stroke: StrokeStyle | undefined, options: EncodeOptions, out: EncodedPath): boolean {
    const { encoding } = this;
    out.start = encoding.size;
    out.isStroked = stroke !== undefined;
    out.sides = out.segmentCount = out.points = out.edges = out.length = out.straightLength = 0;
    this.made = out;
    this.options = options;
    this.stroke = stroke;
    this.turn = this.pendingInts = 0;
    this.join = stroke ? JOINS[stroke.join] : ENDINGS.JOINED;
    // A share of the radius keeps the weight of the smallest dots.
    this.arcStep = Math.sqrt(8 * Math.min(options.tolerance / options.radius, 1 / 20));
    this.shortest = stroke ? (shortestSegment(path, stroke.width) * options.radius) / stroke.width : 0;
    if (!stroke) hull.clear();
    this.addSubpaths(path);
    this.addGroups();
    out.isSimple = stroke ? this.turn < MAX_SIMPLE_TURN : isConvex(hull, STRAIGHT_ON);
    if (out.sides > 0 && encoding.takes(out)) return true;
    encoding.size = out.start;
    return false;
  }

  private addSubpaths({ verbs, verbCount, coords }: PathData): void {
    const { stroke } = this;
    for (let i = 0, at = 0; i < verbCount; ) {
      const start = at;
      const firstGroup = this.pendingInts;
      this.last = NO_GROUP;
      this.isBroken = false;
      this.aimAt(coords, at);
      pen[X] = next[X];
      pen[Y] = next[Y];
      for (at += 2, i++; i < verbCount && verbs[i] !== MOVE; i++) {
        if (verbs[i] === CURVE) {
          this.addPathCurve(coords, at);
          at += 7;
        } else {
          this.aimAt(coords, at);
          if (this.isLineOutside()) this.skip();
          else this.addLine();
          at += 2;
        }
      }
      if (!stroke) {
        this.aimAt(coords, start);
        this.addLine();
        hull.close();
      }
      if (at > start + 2)
        this.finish(firstGroup, !stroke || verbs[i - 1] === CLOSE, stroke ? CAPS[stroke.cap] : ENDINGS.JOINED);
    }
  }

  /** Makes a point of the path the end of the next segment. */
  private aimAt(coords: readonly number[], at: number): void {
    const m = this.options.matrix;
    next[X] = m[0] * coords[at] + m[2] * coords[at + 1] + m[4];
    next[Y] = m[1] * coords[at] + m[3] * coords[at + 1] + m[5];
  }

  /** A subpath's first segment is always kept, since its start has the cap. */
  private isLineOutside(): boolean {
    const { window } = this.options;
    if (!window || this.last === NO_GROUP) return false;
    return (regionCode(pen[X], pen[Y], window) & regionCode(next[X], next[Y], window)) !== 0;
  }

  /** Leaves a gap in a stroke, up to the end of the next segment. Its ends are out of view, and are cut square. */
  private skip(): void {
    this.stop(ENDINGS.BUTT);
    pen[X] = next[X];
    pen[Y] = next[Y];
    this.isBroken = true;
  }

  private addLine(): void {
    const x = next[X];
    const y = next[Y];
    const dx = x - pen[X];
    const dy = y - pen[Y];
    const length = norm(dx, dy);
    if (length <= this.shortest) return;
    const parts = Math.ceil(length / MAX_LENGTH);
    next[HEADING_X] = dx / length;
    next[HEADING_Y] = dy / length;
    next[LENGTH] = length / parts;
    for (let left = parts - 1; left >= 0; left--) {
      next[X] = x - dx * (left / parts);
      next[Y] = y - dy * (left / parts);
      this.addSegment(0, 0);
    }
    this.made.straightLength += this.stroke ? 2 * length : length;
  }

  private addPathCurve(coords: readonly number[], at: number): void {
    const { window, tolerance } = this.options;
    curve[0] = pen[X];
    curve[1] = pen[Y];
    for (let i = 2; i < 8; i += 2) {
      this.aimAt(coords, at + i - 1);
      curve[i] = next[X];
      curve[i + 1] = next[Y];
    }
    curve[9] = curve[10] = coords[at];
    if (window && this.last !== NO_GROUP && liesOutside(curve, window)) this.skip();
    // Dashes were cut from curves that had lost their stubs.
    else if (hullLength(curve) > this.shortest)
      this.addCurve(this.stroke?.dash.length === 0 ? withoutStubs(curve, tolerance) : curve);
  }

  private addCurve(c: Curve): void {
    const { encoding, made } = this;
    const { radius, tolerance } = this.options;
    const steps = stepsFor(c, tolerance);
    const length = hullLength(c);
    if (steps > MAX_STEPS || length > 2 * MAX_LENGTH) {
      const [first, second] = halve(c);
      this.addCurve(first);
      // The halves may meet in a cusp.
      if (this.stroke && this.last !== NO_GROUP) this.pending[this.last + PENDING.end] = ENDINGS.ROUND_JOIN;
      this.addCurve(second);
      return;
    }
    if (length === 0) return;
    next[X] = c[6];
    next[Y] = c[7];
    if (this.stroke) {
      const turn = hullTurn(c, length);
      const sections = steps + Math.ceil(turn / this.arcStep);
      const folds = mayFold(c, radius) ? sections : 0;
      endTangent(c, false, undefined, tangent);
      next[HEADING_X] = tangent[0];
      next[HEADING_Y] = tangent[1];
      next[LENGTH] = 1;
      this.addSegment(steps, sections + FOLD_POINTS * folds);
      endTangent(c, true, undefined, tangent);
      pen[HEADING_X] = tangent[0];
      pen[HEADING_Y] = tangent[1];
      this.turn += folds > 0 ? Infinity : turn;
      // A fold goes in and out along its cross-sections, on one side.
      made.length += 2.2 * (length + turn * radius) + 4.2 * radius * folds;
    } else {
      hull.add(c[2], c[3]);
      hull.add(c[4], c[5]);
      next[HEADING_X] = next[HEADING_Y] = next[LENGTH] = 0;
      this.addSegment(steps, steps);
      made.length += 1.1 * length;
    }
    const at = encoding.extend(3);
    const { floats } = encoding;
    for (let i = 0; i < 4; i++) {
      floats[at + i] = c[2 + i];
      floats[at + 4 + i] = c[8 + i];
    }
    floats[at + 8] = pen[HEADING_Y];
    floats[at + 9] = -pen[HEADING_X];
  }

  /** Adds the corner at the pen, and moves the pen along the next segment. Only a curve has `steps` and `points`. */
  private addSegment(steps: number, points: number): void {
    const { encoding } = this;
    const goesOn = this.last !== NO_GROUP && !this.isBroken;
    if (goesOn) this.turnToNext();
    if (!goesOn || steps > 0 || this.lengthLeft < 0 || this.pending[this.last + PENDING.segments] === MAX_SEGMENTS)
      this.startGroup(steps, points);
    const at = encoding.extend(1);
    const { floats } = encoding;
    floats[at] = pen[X];
    floats[at + 1] = pen[Y];
    floats[at + 2] = next[HEADING_X] * next[LENGTH];
    floats[at + 3] = next[HEADING_Y] * next[LENGTH];
    this.pending[this.last + PENDING.segments]++;
    this.lengthLeft -= next[LENGTH];
    for (let i = X; i <= HEADING_Y; i++) pen[i] = next[i];
    if (!this.stroke) hull.add(pen[X], pen[Y]);
  }

  private startGroup(steps: number, points: number): void {
    const at = this.pendingInts;
    this.pendingInts += PENDING_INTS;
    if (this.pendingInts > this.pending.length) this.pending = doubled(this.pending);
    const { pending } = this;
    pending[at + PENDING.firstCorner] = this.encoding.size;
    pending[at + PENDING.segments] = 0;
    pending[at + PENDING.steps] = steps;
    pending[at + PENDING.points] = points;
    pending[at + PENDING.start] = this.isBroken ? ENDINGS.BUTT : ENDINGS.JOINED;
    pending[at + PENDING.end] = this.join;
    this.last = at;
    this.lengthLeft = steps > 0 ? -1 : MAX_LENGTH / 2;
    this.isBroken = false;
  }

  /** Caps the latest group at the pen, unless a gap has done so. */
  private stop(cap: number): void {
    if (this.isBroken) return;
    const at = this.encoding.extend(1);
    const { floats } = this.encoding;
    floats[at] = pen[X];
    floats[at + 1] = pen[Y];
    floats[at + 2] = floats[at + 3] = 0;
    this.pending[this.last + PENDING.end] = cap;
    this.turn += CAPS_TURN;
  }

  /** Ends the subpath whose groups start at `first` in `pending`. */
  private finish(first: number, isClosed: boolean, cap: number): void {
    const { encoding } = this;
    const isDot = this.last === NO_GROUP;
    if (isDot && cap <= ENDINGS.BUTT) return;
    if (isDot) {
      // A subpath with no length faces along x.
      next.set([pen[X], pen[Y], 1, 0, 1]);
      this.addSegment(0, 0);
    }
    if (isClosed && !isDot && !this.isBroken) {
      // The first corner again, so that no speck which was left out leaves a gap.
      const from = 4 * this.pending[first + PENDING.firstCorner];
      const at = encoding.extend(1);
      const { floats } = encoding;
      for (let i = 0; i < 4; i++) floats[at + i] = floats[from + i];
      next[HEADING_X] = floats[at + 2];
      next[HEADING_Y] = floats[at + 3];
      this.turnToNext();
    } else {
      this.stop(cap);
      this.pending[first + PENDING.start] = cap;
    }
  }

  private turnToNext(): void {
    const across = pen[HEADING_X] * next[HEADING_Y] - pen[HEADING_Y] * next[HEADING_X];
    const slope = Math.abs(across) / (pen[HEADING_X] * next[HEADING_X] + pen[HEADING_Y] * next[HEADING_Y]);
    // Stricter than the GPU, which rounds more. A turn of over a right angle has a negative slope.
    this.turn += 1 / slope > (1.1 * this.options.radius) / SMOOTH ? slope : Infinity;
  }

  /** Puts the groups after their corners, with room for however each corner may end. */
  private addGroups(): void {
    const { encoding, made, stroke, arcStep, join, pending } = this;
    const { radius } = this.options;
    const arcPoints = stroke ? Math.ceil(3.15 / arcStep) + 1 : 1;
    const joinPoints = !stroke || join === ENDINGS.ROUND_JOIN ? arcPoints : CORNER_POINTS;
    made.firstGroup = encoding.size;
    for (let from = 0; from < this.pendingInts; from += PENDING_INTS) {
      const segments = pending[from + PENDING.segments];
      const points = pending[from + PENDING.points];
      const room = points + 2 * arcPoints + (segments - 1) * joinPoints;
      const at = encoding.extend(GROUP_VECTORS);
      const { floats } = encoding;
      floats[at + SEGMENT_GROUP.firstCorner] = pending[from + PENDING.firstCorner] - made.firstGroup;
      floats[at + SEGMENT_GROUP.segments] = segments;
      floats[at + SEGMENT_GROUP.steps] = pending[from + PENDING.steps];
      floats[at + SEGMENT_GROUP.room] = room;
      floats[at + SEGMENT_GROUP.start] = pending[from + PENDING.start];
      floats[at + SEGMENT_GROUP.end] = pending[from + PENDING.end];
      floats[at + SEGMENT_GROUP.join] = join;
      floats[at + SEGMENT_GROUP.radius] = radius;
      floats[at + SEGMENT_GROUP.arcStep] = arcStep;
      floats[at + SEGMENT_GROUP.miterLimit] = stroke ? stroke.miterLimit : 0;
      floats[at + SEGMENT_GROUP.dashedLength] = 0;
      made.sides += stroke ? 2 : 1;
      made.segmentCount += segments;
      made.points += stroke ? 2 * room : room;
      // At each corner, only one side takes up its room.
      made.edges += room + points + 3 * segments;
    }
    made.end = encoding.size;
    made.length += made.straightLength;
    if (stroke)
      made.length += (made.segmentCount + made.sides) * radius * (6 + (4 * strokeReach(stroke)) / stroke.width);
  }
}
