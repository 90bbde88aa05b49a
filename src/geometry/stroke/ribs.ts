import { norm } from '../matrix.js';
import { doubled, resized } from '../scratch.js';

/** How a rib follows the one before it: along a line, along a curve, or turning on the spot. */
export const STRAIGHT = 0;
export const CURVED = 1;
/** A turn between two segments, finished by the stroke's join. */
export const CORNER = 2;
/** A turn inside one curve, always round. */
export const CUSP = 3;

// Where each field lies within a rib.
/** The centre. */
export const X = 0;
export const Y = 1;
/** From the centre to the left end. */
export const ARM_X = 2;
export const ARM_Y = 3;
/** The unit tangent. */
export const TX = 4;
export const TY = 5;
/** Arc length from the start of the run. */
export const ARC = 6;
export const LINK = 7;
/** From one rib to the next. */
export const RIB = 8;

/** An unbroken stretch of stroke, from its first rib to its last. A single rib is a dot, which only caps make visible. */
export interface Run {
  readonly first: number;
  last: number;
  /** Arc length from the start of the subpath to the first rib. */
  readonly offset: number;
  /** Whether it starts and ends where its subpath does; a closed subpath joins those ends. */
  fromStart: boolean;
  toEnd: boolean;
}

/**
 * Cross-sections of a stroke, which is the region that they sweep. A rib is named by where it starts in
 * `data`. As objects, with every field boxed, they would cost more than all the work done on them.
 */
export class Ribs {
  data = new Float64Array(0);
  last = -RIB;

  clear(): this {
    this.data = resized(this.data, RIB);
    this.last = -RIB;
    return this;
  }

  /** Adds a rib that is square to its tangent, and returns it. */
  add(x: number, y: number, tx: number, ty: number, radius: number, arc: number, link: number): number {
    const rib = this.#grow();
    const { data } = this;
    data[rib + X] = x;
    data[rib + Y] = y;
    data[rib + ARM_X] = ty * radius;
    data[rib + ARM_Y] = -tx * radius;
    data[rib + TX] = tx;
    data[rib + TY] = ty;
    data[rib + ARC] = arc;
    data[rib + LINK] = link;
    return rib;
  }

  addCopy(source: number): number {
    const rib = this.#grow();
    this.data.copyWithin(rib, source, source + RIB);
    return rib;
  }

  /** Adds the rib at an arc length between `next` and the rib before it. */
  addBefore(next: number, arc: number): number {
    const rib = this.#grow();
    const { data } = this;
    const before = next - RIB;
    const gap = data[next + ARC] - data[before + ARC];
    const t = gap > 0 ? (arc - data[before + ARC]) / gap : 0;
    for (let field = X; field <= TY; field++)
      data[rib + field] = data[before + field] + (data[next + field] - data[before + field]) * t;
    const length = norm(data[rib + TX], data[rib + TY]);
    data[rib + TX] /= length;
    data[rib + TY] /= length;
    data[rib + ARC] = arc;
    data[rib + LINK] = data[next + LINK];
    return rib;
  }

  #grow(): number {
    this.last += RIB;
    if (this.last + RIB > this.data.length) this.data = doubled(this.data);
    return this.last;
  }
}
