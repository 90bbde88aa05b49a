import type { Matrix } from './matrix.js';

/** Which winding numbers count as inside. */
export type FillRule = 'nonzero' | 'evenodd';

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
    // Setting a length is slow, even to the same.
    if (this.ends.length > 0) this.ends.length = 0;
    return this;
  }

  /** Makes room for `count` more coordinates. */
  reserve(count: number): void {
    if (this.length + count <= this.coords.length) return;
    const grown = new Float64Array(Math.max(this.length + count, this.coords.length * 2));
    grown.set(this.coords);
    this.coords = grown;
  }

  add(x: number, y: number): void {
    const at = this.length;
    if (at > this.start && this.coords[at - 2] === x && this.coords[at - 1] === y) return;
    if (at + 2 > this.coords.length) this.reserve(2);
    this.coords[at] = x;
    this.coords[at + 1] = y;
    this.length = at + 2;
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
    const { coords } = this;
    let winding = 0;
    let start = 0;
    for (const end of this.ends) {
      for (let p = end - 2, q = start; q < end; p = q, q += 2) {
        const startsLeft = coords[p] <= x;
        if (startsLeft === coords[q] <= x) continue;
        const t = (x - coords[p]) / (coords[q] - coords[p]);
        if (coords[p + 1] + t * (coords[q + 1] - coords[p + 1]) <= y) winding += startsLeft ? 1 : -1;
      }
      start = end;
    }
    return rule === 'evenodd' ? (winding & 1) === 1 : winding !== 0;
  }
}
