import type { Contours } from '../contours.js';
import { arcCurves } from '../curve.js';
import { flattenCurve } from '../flatten.js';
import type { Rect } from '../rect.js';
import { CORNER, CURVED, CUSP, type Rib, STRAIGHT } from './ribs.js';
import type { StrokeStyle } from './style.js';

/**
 * Traces runs of ribs into contours. Every part of the stroke is wound the same way and nothing
 * cancels, so the nonzero rule gives their union.
 *
 * `way` is 1 while walking the left edge forwards, and -1 while walking the right edge backwards.
 */
export class Outliner {
  private readonly radius: number;
  /** Flat x, y, then the outer end before it, for each pair of neighbouring ribs that cross. */
  private readonly fold: number[] = [];

  constructor(
    private readonly style: StrokeStyle,
    private readonly tolerance: number,
    private readonly window: Rect | undefined,
    private readonly out: Contours,
  ) {
    this.radius = style.width / 2;
  }

  /** Traces ribs `from` to `to` as one contour. An end that is not capped is cut square. */
  open(ribs: readonly Rib[], from: number, to: number, capStart: boolean, capEnd: boolean): void {
    this.edge(ribs, from, to, 1);
    if (capEnd) this.cap(ribs[to], 1);
    this.edge(ribs, to, from, -1);
    if (capStart) this.cap(ribs[from], -1);
    this.out.close();
  }

  /** Traces ribs whose last equals their first, as one contour for each edge. */
  ring(ribs: readonly Rib[]): void {
    this.edge(ribs, 0, ribs.length - 1, 1);
    this.out.close();
    this.edge(ribs, ribs.length - 1, 0, -1);
    this.out.close();
  }

  private addEnd(rib: Rib, way: number): void {
    this.out.add(rib.x + way * rib.armX, rib.y + way * rib.armY);
  }

  private edge(ribs: readonly Rib[], from: number, to: number, way: number): void {
    const straightLength = (i: number): number =>
      i > Math.min(from, to) && i <= Math.max(from, to) && ribs[i].link === STRAIGHT ? ribs[i].at - ribs[i - 1].at : 0;
    this.addEnd(ribs[from], way);
    for (let i = from; i !== to; i += way) {
      const a = ribs[i];
      const b = ribs[i + way];
      const later = way > 0 ? i + 1 : i;
      const { link } = ribs[later];
      if (link === CURVED && this.extendFold(a, b, way)) continue;
      this.closeFold(a, way);
      if (link >= CORNER) this.join(a, b, way, link, Math.min(straightLength(later - 1), straightLength(later + 1)));
      else this.addEnd(b, way);
    }
    this.closeFold(ribs[to], way);
  }

  /** Where the stroke is wider than the curve's radius, neighbouring ribs cross and the edge runs backwards. */
  private extendFold(a: Rib, b: Rib, way: number): boolean {
    const det = way * (a.armX * b.armY - a.armY * b.armX);
    const alongA = ((b.x - a.x) * b.armY - (b.y - a.y) * b.armX) / det;
    const alongB = ((b.x - a.x) * a.armY - (b.y - a.y) * a.armX) / det;
    if (!(alongA >= 0 && alongA < 1 && alongB >= 0 && alongB < 1)) return false;
    this.fold.push(a.x + way * a.armX * alongA, a.y + way * a.armY * alongA, a.x + way * a.armX, a.y + way * a.armY);
    return true;
  }

  /** Goes along the crossings, back along the outer ends and along the crossings again, so the far fan is wound like the rest. */
  private closeFold(last: Rib, way: number): void {
    const { fold, out } = this;
    if (fold.length === 0) return;
    for (let i = 0; i < fold.length; i += 4) out.add(fold[i], fold[i + 1]);
    this.addEnd(last, way);
    for (let i = fold.length - 2; i > 0; i -= 4) out.add(fold[i], fold[i + 1]);
    for (let i = 0; i < fold.length; i += 4) out.add(fold[i], fold[i + 1]);
    this.addEnd(last, way);
    fold.length = 0;
  }

  /** `room` is the length of the shorter neighbour if both are straight, else 0. */
  private join(a: Rib, b: Rib, way: number, link: number, room: number): void {
    const { out, radius, style } = this;
    const sine = a.tx * b.ty - a.ty * b.tx;
    const cosine = a.tx * b.tx + a.ty * b.ty;
    const join = link === CUSP ? 'round' : style.join;
    const outer = sine >= 0;
    if (cosine > 0 && radius * Math.abs(sine) < this.tolerance / 100) {
      this.addEnd(b, way);
      return;
    }
    // On the inside, the edges' meeting point will do while the part it cuts off stays in the near half of both segments.
    const meet = outer
      ? (join === 'miter' || join === 'miter-clip') && style.miterLimit ** 2 * (1 + cosine) >= 2
      : -2 * radius * sine < room * Math.min(1, 1 + cosine);
    if (meet) {
      if (room > 0) out.length -= 2;
      out.add(b.x + (way * (a.armX + b.armX)) / (1 + cosine), b.y + (way * (a.armY + b.armY)) / (1 + cosine));
      if (room > 0) return;
    } else if (!outer) out.add(b.x, b.y);
    else if (join === 'round') this.arc(a, way, Math.atan2(Math.abs(sine), cosine));
    else if (join === 'miter-clip') {
      const reach =
        way *
        radius *
        Math.max((style.miterLimit - Math.sqrt(Math.max(1 + cosine, 0) / 2)) / Math.sqrt((1 - cosine) / 2), 0);
      out.add(a.x + way * a.armX + reach * a.tx, a.y + way * a.armY + reach * a.ty);
      out.add(b.x + way * b.armX - reach * b.tx, b.y + way * b.armY - reach * b.ty);
    }
    this.addEnd(b, way);
  }

  private cap(rib: Rib, way: number): void {
    if (this.style.cap === 'round') this.arc(rib, way, Math.PI);
    else if (this.style.cap === 'square') {
      const x = rib.x - way * rib.armY;
      const y = rib.y + way * rib.armX;
      this.out.add(x + way * rib.armX, y + way * rib.armY);
      this.out.add(x - way * rib.armX, y - way * rib.armY);
    }
  }

  /** Turns clockwise about a rib's centre, from its end on this edge. The caller adds the exact last point. */
  private arc({ x, y, armX, armY }: Rib, way: number, sweep: number): void {
    const { out } = this;
    const before = out.length;
    // A share of the radius keeps the weight of the smallest dots.
    const tolerance = Math.min(this.tolerance, this.radius / 20);
    for (const curve of arcCurves(x, y, way * armX, way * armY, -way * armY, way * armX, 0, sweep)) {
      flattenCurve(curve, tolerance, this.window, out);
    }
    if (out.length > before) out.length -= 2;
  }
}
