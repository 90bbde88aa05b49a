// Bounds that hold under every view, for culling and for damage.
import { type Matrix, reachAlong } from '../base/matrix.js';
import { overlaps, type Rect } from '../base/rect.js';

/** Stands for no limit, and stays finite in the areas that a spatial index computes. */
const FAR = 1e150;

/** @internal A bound on what something draws, for any view: a box, and a margin around it in CSS pixels. */
export class Extent implements Rect {
  xMin = Infinity;
  yMin = Infinity;
  xMax = -Infinity;
  yMax = -Infinity;
  margin = 0;

  get isEmpty(): boolean {
    return this.xMin > this.xMax;
  }

  get isUnbounded(): boolean {
    return this.xMin <= -FAR;
  }

  clear(): this {
    this.xMin = this.yMin = Infinity;
    this.xMax = this.yMax = -Infinity;
    this.margin = 0;
    return this;
  }

  unbound(): this {
    this.xMin = this.yMin = -FAR;
    this.xMax = this.yMax = FAR;
    this.margin = 0;
    return this;
  }

  include(other: Extent): this {
    if (other.xMin < this.xMin) this.xMin = other.xMin;
    if (other.xMax > this.xMax) this.xMax = other.xMax;
    if (other.yMin < this.yMin) this.yMin = other.yMin;
    if (other.yMax > this.yMax) this.yMax = other.yMax;
    if (other.margin > this.margin) this.margin = other.margin;
    return this;
  }

  equals({ xMin, yMin, xMax, yMax, margin }: Extent): boolean {
    return (
      xMin === this.xMin && yMin === this.yMin && xMax === this.xMax && yMax === this.yMax && margin === this.margin
    );
  }

  grow(by: number): this {
    this.xMin -= by;
    this.yMin -= by;
    this.xMax += by;
    this.yMax += by;
    return this;
  }

  /** Takes it through a node's transform. What a node of fixed size draws is all margin, about its origin. */
  transform(m: Matrix, isFixed: boolean): this {
    if (this.isEmpty) return this;
    if (this.isUnbounded) return this.unbound();
    const x = (this.xMin + this.xMax) / 2;
    const y = (this.yMin + this.yMax) / 2;
    const halfX = (this.xMax - this.xMin) / 2;
    const halfY = (this.yMax - this.yMin) / 2;
    let shiftX = m[0] * x + m[2] * y;
    let shiftY = m[1] * x + m[3] * y;
    // The last term outweighs the rounding of a box with one far corner.
    let reachX = reachAlong(0, m, halfX, halfY) * (1 + 2e-15);
    let reachY = reachAlong(1, m, halfX, halfY) * (1 + 2e-15);
    if (isFixed) {
      this.margin += Math.max(Math.abs(shiftX) + reachX, Math.abs(shiftY) + reachY);
      shiftX = shiftY = reachX = reachY = 0;
    }
    this.xMin = m[4] + shiftX - reachX;
    this.yMin = m[5] + shiftY - reachY;
    this.xMax = m[4] + shiftX + reachX;
    this.yMax = m[5] + shiftY + reachY;
    return Math.abs(this.xMin) + Math.abs(this.yMin) + reachX + reachY + this.margin < FAR ? this : this.unbound();
  }

  /** Whether it may come within `spare` pixels of a window. */
  reaches(window: Rect, m: Matrix, pixelRatio: number, spare: number): boolean {
    return !this.isEmpty && overlaps(this.inPixels(m, pixelRatio, spare, scratch), window);
  }

  /** Its box in pixels, with some to spare for flattened curves. */
  inPixels(m: Matrix, pixelRatio: number, spare = 1, out: Extent = new Extent()): Rect {
    out.clear().include(this).transform(m, false);
    return out.grow(out.margin * pixelRatio + spare);
  }
}

const scratch = /* @__PURE__ */ new Extent();
