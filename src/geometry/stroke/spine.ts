// Walks a stroke's centre line, and takes cross-sections along it.
import { norm } from '../../base/matrix.js';
import { type Rect, regionCode } from '../../base/rect.js';
import { clipLineMSF } from '../clip-line.js';
import { clipSegment } from '../clip-segment.js';
import {
  type Curve,
  curveLength,
  endTangent,
  halve,
  hullLength,
  hullTurn,
  liesOutside,
  withoutStubs,
} from '../curve.js';
import { NOISE } from '../flatten.js';
import { ARC, CORNER, CURVED, CUSP, type Sections, STRAIGHT, type Trail, TX, TY, X, Y } from './sections.js';

/** The most a piece of curve may turn, in radians. It keeps small circles' weight. */
const MAX_TURN = 0.8;
/** A turn that is always fine enough. It bounds the work for absurd widths. */
const MIN_TURN = 1e-4;

/** Turns the segments of one subpath into trails of cross-sections, leaving out what lies beyond `window`. */
export class Spine {
  readonly trails: Trail[] = [];
  /** Arc length so far, with what was left out. */
  length = 0;
  private trail: Trail | undefined;
  private link = CORNER;
  private readonly ends = [0, 0, 0, 0];

  constructor(
    private readonly sections: Sections,
    private readonly radius: number,
    private readonly tolerance: number,
    private readonly window: Rect | undefined,
    /** Shorter segments are left out. */
    private readonly shortest: number,
  ) {}

  finish(): Trail[] {
    if (this.trail) this.trail.toEnd = true;
    return this.trails;
  }

  /** Ends the current trail, where something else draws what follows. */
  interrupt(): void {
    this.trail = undefined;
  }

  /** A subpath with no length faces along x. */
  dot(x: number, y: number): void {
    this.begin(x, y, 1, 0);
  }

  line(x0: number, y0: number, x1: number, y1: number): void {
    const length = norm(x1 - x0, y1 - y0);
    if (length <= Math.max(this.shortest, NOISE * (Math.abs(x0) + Math.abs(y0)))) return;
    const tx = (x1 - x0) / length;
    const ty = (y1 - y0) / length;
    const { window, ends } = this;
    this.link = CORNER;
    if (!window || (regionCode(x0, y0, window) | regionCode(x1, y1, window)) === 0) {
      this.straight(x0, y0, x1, y1, tx, ty);
    } else if (clipSegment(x0, y0, x1, y1, window, ends)) {
      this.skip(norm(ends[0] - x0, ends[1] - y0));
      this.straight(ends[0], ends[1], ends[2], ends[3], tx, ty);
      this.skip(norm(x1 - ends[2], y1 - ends[3]));
    } else this.skip(length);
  }

  /** The whole line through two points, with arc length counted from the first. Needs a window. */
  unboundedLine(x0: number, y0: number, x1: number, y1: number): void {
    const { window, ends } = this;
    if (!window || !clipLineMSF(x0, y0, x1, y1, window, ends)) return;
    const length = norm(x1 - x0, y1 - y0);
    const tx = (x1 - x0) / length;
    const ty = (y1 - y0) / length;
    this.length = (ends[0] - x0) * tx + (ends[1] - y0) * ty;
    this.trail = undefined;
    this.straight(ends[0], ends[1], ends[2], ends[3], tx, ty);
    this.trail = undefined;
  }

  curve(c: Curve): void {
    if (hullLength(c) <= this.shortest) return;
    this.link = CORNER;
    this.piece(withoutStubs(c, this.tolerance), Math.min(hullLength(c) * 1e-4, this.tolerance * 1e-2));
  }

  /** `speck` is the size below which a piece that still turns sharply is taken for a cusp. */
  private piece(c: Curve, speck: number): void {
    const length = hullLength(c);
    const noise = NOISE * (Math.abs(c[0]) + Math.abs(c[1]));
    if (length <= noise) return;
    if (this.window && liesOutside(c, this.window)) {
      this.skip(curveLength(c));
      return;
    }
    const turn = hullTurn(c, length);
    // The sag of the outer edge. The middle cross-section, pushed out to keep the area, leaves a third of it.
    const sag = (turn * (length + this.radius * turn)) / 8;
    if (turn <= MAX_TURN && (sag <= 2 * this.tolerance || (turn < MIN_TURN && length < this.radius * turn))) {
      this.bend(c);
    } else if (length <= Math.max(speck, 1e3 * noise)) {
      // It turns on the spot in its middle, so that a cap or a join at either end faces as the curve does.
      for (const [i, half] of halve(c).entries())
        this.straight(half[0], half[1], half[6], half[7], ...endTangent(c, i > 0));
    } else {
      for (const half of halve(c)) this.piece(half, speck);
    }
  }

  private bend(c: Curve): void {
    const { sections, radius } = this;
    const [first, second] = halve(c);
    const [tx, ty] = endTangent(c, false);
    const [mx, my] = endTangent(first, true);
    const [ex, ey] = endTangent(c, true);
    const trail = this.begin(c[0], c[1], tx, ty);
    const x = sections.data[trail.last + X];
    const y = sections.data[trail.last + Y];
    const arc = sections.data[trail.last + ARC];
    const toMiddle = curveLength(first);
    const length = toMiddle + curveLength(second);
    // A triangle 4/3 as high as a parabolic segment has the same area. Only the part across the
    // curve counts, since the parameter's middle need not be the arc's.
    const share = toMiddle / length || 0;
    const lift = (mx * (c[7] - y) - my * (c[6] - x)) * share - (mx * (first[7] - y) - my * (first[6] - x));
    const spread = 1 + (1 - (mx * tx + my * ty) * (1 - share) - (mx * ex + my * ey) * share) / 3;
    sections.add(
      first[6] + (my * lift) / 3,
      first[7] - (mx * lift) / 3,
      mx,
      my,
      radius * spread,
      arc + toMiddle,
      CURVED,
    );
    trail.last = sections.add(c[6], c[7], ex, ey, radius, arc + length, CURVED);
    this.length += length;
  }

  private straight(x0: number, y0: number, x1: number, y1: number, tx: number, ty: number): void {
    const { sections } = this;
    const trail = this.begin(x0, y0, tx, ty);
    const length = norm(x1 - x0, y1 - y0);
    trail.last = sections.add(x1, y1, tx, ty, this.radius, sections.data[trail.last + ARC] + length, STRAIGHT);
    this.length += length;
  }

  /** Makes sure that the current trail ends in a cross-section at (x, y) facing (tx, ty). */
  private begin(x: number, y: number, tx: number, ty: number): Trail {
    const { sections, radius } = this;
    if (this.trail) {
      const { last } = this.trail;
      if (Math.abs(sections.data[last + TX] - tx) + Math.abs(sections.data[last + TY] - ty) > 1e-9)
        this.trail.last = sections.add(x, y, tx, ty, radius, sections.data[last + ARC], this.link);
    } else {
      const first = sections.add(x, y, tx, ty, radius, 0, CORNER);
      this.trail = { first, last: first, offset: this.length, fromStart: this.length === 0, toEnd: false };
      this.trails.push(this.trail);
    }
    this.link = CUSP;
    return this.trail;
  }

  private skip(length: number): void {
    if (length === 0) return;
    this.length += length;
    this.interrupt();
  }
}
