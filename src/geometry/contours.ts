// Polygons in growing arrays: what flattening and stroking make.
import { doubled } from '../base/arrays.js';
import type { Matrix } from '../base/matrix.js';
import { emptyRect, include, type Rect } from '../base/rect.js';

/** Which winding numbers count as inside. */
export type FillRule = 'nonzero' | 'evenodd';

/** @internal */
export function isInside(winding: number, rule: FillRule): boolean {
  return (rule === 'evenodd' ? winding & 1 : winding) !== 0;
}

const INITIAL_LENGTH = 256;
const KEPT_LENGTH = 1 << 20;

/** @internal A growing list of closed polygons. Each has at least three points, and its last point joins its first. */
export class Contours {
  /** x, y pairs, valid up to `length`. */
  coords: Float64Array = new Float64Array(INITIAL_LENGTH);
  length = 0;
  /** Where each contour ends in `coords`. */
  readonly ends: number[] = [];
  /** Where the contour being built starts in `coords`. */
  start = 0;

  clear(): this {
    if (this.coords.length > KEPT_LENGTH) this.coords = new Float64Array(INITIAL_LENGTH);
    this.length = this.start = 0;
    // Setting the length is slow, and gives up the array's storage. Most lists are of one contour.
    if (this.ends.length === 1) this.ends.pop();
    else if (this.ends.length > 0) this.ends.length = 0;
    return this;
  }

  /** Makes room for `count` more coordinates. */
  reserve(count: number): void {
    if (this.length + count > this.coords.length) this.coords = doubled(this.coords, this.length + count);
  }

  add(x: number, y: number): void {
    const at = this.length;
    if (at > this.start && this.coords[at - 2] === x && this.coords[at - 1] === y) return;
    if (at + 2 > this.coords.length) this.reserve(2);
    this.coords[at] = x;
    this.coords[at + 1] = y;
    this.length = at + 2;
  }

  /** Removes the first and the last point of the current contour. The one before the last then comes first. */
  dropEnds(): void {
    this.length -= 4;
    this.coords.copyWithin(this.start, this.length, this.length + 2);
  }

  /** Ends the current contour. One of fewer than three points has no area and is removed. */
  close(): void {
    const { coords, start } = this;
    const last = this.length - 2;
    if (last > start && coords[last] === coords[start] && coords[last + 1] === coords[start + 1]) this.length = last;
    if (this.length - start < 6) this.length = start;
    else this.ends.push(this.length);
    this.start = this.length;
  }

  /** Copies the contours `from` up to `to` of `source`. */
  append(source: Contours, from = 0, to: number = source.ends.length): void {
    if (from >= to) return;
    const first = from === 0 ? 0 : source.ends[from - 1];
    const count = source.ends[to - 1] - first;
    this.reserve(count);
    this.coords.set(source.coords.subarray(first, first + count), this.length);
    for (let i = from; i < to; i++) this.ends.push(this.length + source.ends[i] - first);
    this.start = this.length += count;
  }

  copy(): Contours {
    const copy = new Contours();
    copy.append(this);
    return copy;
  }

  /** Reverses the contours from `first` on. */
  reverse(first: number): void {
    const { coords, ends } = this;
    for (let contour = first; contour < ends.length; contour++) {
      for (let p = ends[contour - 1] ?? 0, q = ends[contour] - 2; p < q; p += 2, q -= 2)
        [coords[p], coords[p + 1], coords[q], coords[q + 1]] = [coords[q], coords[q + 1], coords[p], coords[p + 1]];
    }
  }

  bounds(): Rect {
    const bounds = emptyRect();
    for (let i = 0; i < this.length; i += 2) include(bounds, this.coords[i], this.coords[i + 1]);
    return bounds;
  }

  /** Whether `test` holds for some edge. */
  someEdge(test: (x0: number, y0: number, x1: number, y1: number) => boolean): boolean {
    const { coords } = this;
    let start = 0;
    for (const end of this.ends) {
      for (let p = end - 2, q = start; q < end; p = q, q += 2)
        if (test(coords[p], coords[p + 1], coords[q], coords[q + 1])) return true;
      start = end;
    }
    return false;
  }

  /** The integral of the winding number. */
  signedArea(): number {
    const [, level] = this.coords;
    let sum = 0;
    this.someEdge((x0, y0, x1, y1) => {
      sum += (x0 - x1) * (y0 - level + (y1 - level));
      return false;
    });
    return sum / 2;
  }

  transform([a, b, c, d, e, f]: Matrix): void {
    const { coords } = this;
    for (let i = 0; i < this.length; i += 2) {
      const x = coords[i];
      const y = coords[i + 1];
      coords[i] = a * x + c * y + e;
      coords[i + 1] = b * x + d * y + f;
    }
  }

  contains(x: number, y: number, rule: FillRule): boolean {
    let winding = 0;
    this.someEdge((x0, y0, x1, y1) => {
      if (x0 <= x !== x1 <= x && y0 + ((x - x0) / (x1 - x0)) * (y1 - y0) <= y) winding += x0 <= x ? 1 : -1;
      return false;
    });
    return isInside(winding, rule);
  }
}
