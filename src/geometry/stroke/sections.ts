// The cross-sections of a stroke: points on its centre line, each with the offset to its edge.
import { doubled, resized } from '../../base/arrays.js';
import { norm } from '../../base/matrix.js';

/** How a cross-section follows the one before it: along a line, along a curve, or turning on the spot. */
export const STRAIGHT = 0;
export const CURVED = 1;
/** A turn between two segments, finished by the stroke's join. */
export const CORNER = 2;
/** A turn inside one curve, always round. */
export const CUSP = 3;

// Where each field lies within a cross-section.
/** The centre. */
export const X = 0;
export const Y = 1;
/** From the centre to the left end. */
export const OFFSET_X = 2;
export const OFFSET_Y = 3;
/** The unit tangent. */
export const TX = 4;
export const TY = 5;
/** Arc length from the start of the trail. */
export const ARC = 6;
export const LINK = 7;
/** From one cross-section to the next. */
export const SECTION = 8;

/** An unbroken length of stroke, from its first cross-section to its last. A single cross-section is a dot, which only caps make visible. */
export interface Trail {
  readonly first: number;
  last: number;
  /** Arc length from the start of the subpath to the first cross-section. */
  readonly offset: number;
  /** Whether it starts and ends where its subpath does; a closed subpath joins those ends. */
  fromStart: boolean;
  toEnd: boolean;
}

/**
 * Cross-sections of a stroke, which is the region that they sweep. A cross-section is named by where it starts in
 * `data`. As objects, with every field boxed, they would cost more than all the work done on them.
 */
export class Sections {
  data = new Float64Array(0);
  last = -SECTION;

  clear(): this {
    this.data = resized(this.data, SECTION);
    this.last = -SECTION;
    return this;
  }

  /** Adds a cross-section that is square to its tangent, and returns it. */
  add(x: number, y: number, tx: number, ty: number, radius: number, arc: number, link: number): number {
    const section = this.grow();
    const { data } = this;
    data[section + X] = x;
    data[section + Y] = y;
    data[section + OFFSET_X] = ty * radius;
    data[section + OFFSET_Y] = -tx * radius;
    data[section + TX] = tx;
    data[section + TY] = ty;
    data[section + ARC] = arc;
    data[section + LINK] = link;
    return section;
  }

  addCopy(source: number): number {
    const section = this.grow();
    this.data.copyWithin(section, source, source + SECTION);
    return section;
  }

  /** Adds the cross-section at an arc length between `next` and the cross-section before it. */
  addBefore(next: number, arc: number): number {
    const section = this.grow();
    const { data } = this;
    const before = next - SECTION;
    const gap = data[next + ARC] - data[before + ARC];
    const t = gap > 0 ? (arc - data[before + ARC]) / gap : 0;
    for (let field = X; field <= TY; field++)
      data[section + field] = data[before + field] + (data[next + field] - data[before + field]) * t;
    const length = norm(data[section + TX], data[section + TY]);
    data[section + TX] /= length;
    data[section + TY] /= length;
    data[section + ARC] = arc;
    data[section + LINK] = data[next + LINK];
    return section;
  }

  private grow(): number {
    this.last += SECTION;
    if (this.last + SECTION > this.data.length) this.data = doubled(this.data);
    return this.last;
  }
}
