// Turns the cross-sections of a stroke into polygons, with joins and caps.
import type { Rect } from '../../base/rect.js';
import type { Contours } from '../contours.js';
import { arcCurves } from '../curve.js';
import { flattenCurve } from '../flatten.js';
import {
  ARC,
  CORNER,
  CURVED,
  CUSP,
  LINK,
  OFFSET_X,
  OFFSET_Y,
  SECTION,
  type Sections,
  STRAIGHT,
  TX,
  TY,
  X,
  Y,
} from './sections.js';
import type { StrokeStyle } from './style.js';

/**
 * Flattens trails of cross-sections into contours. Every part of the stroke is wound the same way and nothing
 * cancels, so the nonzero rule gives their union.
 *
 * `way` is 1 while walking the left edge forwards, and -1 while walking the right edge backwards.
 */
export class Outliner {
  private readonly radius: number;
  /** Flat x, y, then the outer end before it, for each pair of neighbouring cross-sections that cross. */
  private readonly fold: number[] = [];

  constructor(
    private readonly sections: Sections,
    private readonly style: StrokeStyle,
    private readonly tolerance: number,
    private readonly window: Rect | undefined,
    private readonly out: Contours,
  ) {
    this.radius = style.width / 2;
  }

  /** Flattens cross-sections `first` to `last` as one contour. An end that is not capped is cut square. */
  open(first: number, last: number, capStart: boolean, capEnd: boolean): void {
    this.edge(first, last, 1);
    if (capEnd) this.cap(last, 1);
    this.edge(first, last, -1);
    if (capStart) this.cap(first, -1);
    this.out.close();
  }

  /** Flattens cross-sections whose last equals their first, as one contour for each edge. */
  ring(first: number, last: number): void {
    const { sections, out } = this;
    // Going on along a straight first side gives the closing corner two neighbours, as the others have.
    const end = sections.data[first + SECTION + LINK] === STRAIGHT ? sections.addCopy(first + SECTION) : last;
    if (end > last) sections.data[end + ARC] += sections.data[last + ARC];
    for (const way of [1, -1]) {
      this.edge(first, end, way);
      if (end > last) out.dropEnds();
      out.close();
    }
  }

  /** Adds a cross-section's end on this edge, or a point `ahead` of it. */
  private addEnd(section: number, way: number, ahead = 0): void {
    const { data } = this.sections;
    this.out.add(
      data[section + X] + way * data[section + OFFSET_X] + ahead * data[section + TX],
      data[section + Y] + way * data[section + OFFSET_Y] + ahead * data[section + TY],
    );
  }

  /** Adds the points of one edge, and leaves the contour open. */
  edge(first: number, last: number, way: number): void {
    const { data } = this.sections;
    let a = way > 0 ? first : last;
    this.addEnd(a, way);
    for (let b = a + way * SECTION; b >= first && b <= last; a = b, b += way * SECTION) {
      const later = Math.max(a, b);
      const link = data[later + LINK];
      if (link === CURVED && this.extendFold(a, b, way)) continue;
      this.closeFold(a, way);
      if (link < CORNER) this.addEnd(b, way);
      else this.join(a, b, way, link, later - SECTION > first && later < last ? this.roomAt(later) : 0);
    }
    this.closeFold(a, way);
  }

  /** The length of the shorter neighbour of the turn that ends at `section`, if both are straight, else 0. */
  private roomAt(section: number): number {
    const { data } = this.sections;
    if (data[section - SECTION + LINK] !== STRAIGHT || data[section + SECTION + LINK] !== STRAIGHT) return 0;
    return Math.min(
      data[section + ARC] - data[section - 2 * SECTION + ARC],
      data[section + SECTION + ARC] - data[section + ARC],
    );
  }

  /** Where the stroke is wider than the curve's radius, neighbouring cross-sections cross and the edge trails backwards. */
  private extendFold(a: number, b: number, way: number): boolean {
    const { data } = this.sections;
    const x = data[a + X];
    const y = data[a + Y];
    const offsetX = way * data[a + OFFSET_X];
    const offsetY = way * data[a + OFFSET_Y];
    const dx = data[b + X] - x;
    const dy = data[b + Y] - y;
    const det = offsetX * data[b + OFFSET_Y] - offsetY * data[b + OFFSET_X];
    const alongA = (dx * data[b + OFFSET_Y] - dy * data[b + OFFSET_X]) / det;
    const alongB = (way * (dx * offsetY - dy * offsetX)) / det;
    if (!(alongA >= 0 && alongA < 1 && alongB >= 0 && alongB < 1)) return false;
    this.fold.push(x + offsetX * alongA, y + offsetY * alongA, x + offsetX, y + offsetY);
    return true;
  }

  /** Goes along the crossings, back along the outer ends and along the crossings again, so the far fan is wound like the rest. */
  private closeFold(last: number, way: number): void {
    const { fold, out } = this;
    if (fold.length === 0) return;
    for (let i = 0; i < fold.length; i += 4) out.add(fold[i], fold[i + 1]);
    this.addEnd(last, way);
    for (let i = fold.length - 2; i > 0; i -= 4) out.add(fold[i], fold[i + 1]);
    for (let i = 0; i < fold.length; i += 4) out.add(fold[i], fold[i + 1]);
    this.addEnd(last, way);
    fold.length = 0;
  }

  private join(a: number, b: number, way: number, link: number, room: number): void {
    const { out, radius, style } = this;
    const { data } = this.sections;
    const sine = data[a + TX] * data[b + TY] - data[a + TY] * data[b + TX];
    const cosine = data[a + TX] * data[b + TX] + data[a + TY] * data[b + TY];
    const join = link === CUSP ? 'round' : style.join;
    // Where the path turns straight back, the left edge is the outer one.
    const outer = (sine || way) > 0;
    if (cosine > 0 && radius * Math.abs(sine) < this.tolerance / 100) {
      this.addEnd(b, way);
      return;
    }
    // On the inside, the edges' meeting point will do while the part it cuts off stays in the near half of both segments.
    // Where the path turns straight back, both sides of that test would be only rounding.
    const meet = outer
      ? (join === 'miter' || join === 'miter-clip') && style.miterLimit ** 2 * (1 + cosine) >= 2
      : -2 * radius * sine < room * Math.min(1, 1 + cosine - 1e-9);
    if (meet) {
      if (room > 0) out.length -= 2;
      out.add(
        data[b + X] + (way * (data[a + OFFSET_X] + data[b + OFFSET_X])) / (1 + cosine),
        data[b + Y] + (way * (data[a + OFFSET_Y] + data[b + OFFSET_Y])) / (1 + cosine),
      );
      if (room > 0) return;
    } else if (!outer) {
      out.add(data[b + X], data[b + Y]);
      // At a cusp the inner edge sweeps a fan too, as it does at the tightest of bends. It is wound like the rest.
      if (link === CUSP) {
        this.addEnd(b, way);
        this.arc(b, way, Math.atan2(Math.abs(sine), cosine));
        this.addEnd(a, way);
        out.add(data[b + X], data[b + Y]);
      }
    } else if (join === 'round') this.arc(a, way, Math.atan2(Math.abs(sine), cosine));
    else if (join === 'miter-clip') {
      const reach = (style.miterLimit - Math.sqrt(Math.max(1 + cosine, 0) / 2)) / Math.sqrt((1 - cosine) / 2);
      const ahead = way * radius * Math.max(reach, 0);
      this.addEnd(a, way, ahead);
      this.addEnd(b, way, -ahead);
    }
    this.addEnd(b, way);
  }

  private cap(section: number, way: number): void {
    if (this.style.cap === 'round') this.arc(section, way, Math.PI);
    else if (this.style.cap === 'square') {
      this.addEnd(section, way, way * this.radius);
      this.addEnd(section, -way, way * this.radius);
    }
  }

  /** Turns clockwise about a cross-section's centre, from its end on this edge. The caller adds the exact last point. */
  private arc(section: number, way: number, sweep: number): void {
    const { out } = this;
    const { data } = this.sections;
    const offsetX = way * data[section + OFFSET_X];
    const offsetY = way * data[section + OFFSET_Y];
    const before = out.length;
    // A share of the radius keeps the weight of the smallest dots.
    const tolerance = Math.min(this.tolerance, this.radius / 20);
    for (const curve of arcCurves(
      data[section + X],
      data[section + Y],
      offsetX,
      offsetY,
      -offsetY,
      offsetX,
      0,
      sweep,
    )) {
      flattenCurve(curve, tolerance, this.window, out);
    }
    if (out.length > before) out.length -= 2;
  }
}
