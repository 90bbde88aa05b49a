// The upper envelope of some edges, for bands.
import { doubled } from '../../base/arrays.js';
import type { Contours } from '../contours.js';

/** The envelope starts as level ground this far down, and this far to both sides. */
const FAR = 1e300;

function heightAt(x: number, x0: number, y0: number, x1: number, y1: number): number {
  return y0 + (y1 - y0) * ((x - x0) / (x1 - x0));
}

/** The highest of some rightward edges at each x. It is quick while each edge lies near the one before. */
export class Envelope {
  /** x, y pairs from left to right, with a gap at the last edge added: up to `behind`, and from `ahead` on. */
  private points = new Float64Array(64);
  private behind = 0;
  private ahead = 0;
  private way = 1;

  /** With `way` -1, all is turned upside down: it finds the lowest of the leftward edges. */
  reset(way: number): void {
    this.way = way;
    this.behind = 0;
    this.ahead = this.points.length - 2;
    this.add(-FAR, FAR);
    this.points.fill(FAR, this.ahead);
  }

  /** Takes the edges of an open polyline. */
  raise({ coords, length }: Contours): void {
    const { way } = this;
    for (let p = 0; p + 2 < length; p += 2) {
      const x0 = way * coords[p];
      const y0 = way * coords[p + 1];
      const x1 = way * coords[p + 2];
      const y1 = way * coords[p + 3];
      if (x1 <= x0) continue;
      this.seek(x0);
      let fromX = this.points[this.behind - 2];
      let fromY = this.points[this.behind - 1];
      const top = Math.min(y0, y1);
      let isAbove = false;
      for (let x = x0; x < x1; ) {
        if (this.ahead - this.behind < 12) this.grow();
        const toX = this.points[this.ahead];
        const toY = this.points[this.ahead + 1];
        const end = toX < x1 ? toX : x1;
        if (end > x && (isAbove || top < fromY || top < toY)) {
          const oldY = heightAt(x, fromX, fromY, toX, toY);
          const newY = heightAt(x, x0, y0, x1, y1);
          const oldEndY = heightAt(end, fromX, fromY, toX, toY);
          const newEndY = heightAt(end, x0, y0, x1, y1);
          if (newY < oldY !== isAbove) {
            this.add(x, isAbove ? newY : oldY);
            this.add(x, isAbove ? oldY : newY);
            isAbove = !isAbove;
          }
          if (newEndY < oldEndY !== isAbove) {
            const share = (oldY - newY) / (oldY - newY - (oldEndY - newEndY));
            this.add(Math.min(x + (end - x) * share, end), oldY + (oldEndY - oldY) * share);
            isAbove = !isAbove;
          }
          if (isAbove && end === x1) {
            this.add(x1, y1);
            this.points[--this.ahead] = oldEndY;
            this.points[--this.ahead] = x1;
            break;
          }
        }
        x = toX;
        if (toX > x1) break;
        fromX = toX;
        fromY = toY;
        this.ahead += 2;
        if (!isAbove) this.add(toX, toY);
      }
    }
  }

  trace(out: Contours): void {
    const { way, points } = this;
    this.seek(FAR / 2);
    for (let p = 0; p < this.behind; p += 2) if (points[p + 1] < FAR) out.add(way * points[p], way * points[p + 1]);
  }

  private add(x: number, y: number): void {
    const { points, behind } = this;
    // Of several points above one another, only the first and the last count.
    if (behind > 2 && points[behind - 4] === x) this.behind -= 2;
    points[this.behind++] = x;
    points[this.behind++] = y;
  }

  /** Moves the gap to just right of `x`. */
  private seek(x: number): void {
    const { points } = this;
    let { behind, ahead } = this;
    while (points[behind - 2] > x) {
      points[--ahead] = points[--behind];
      points[--ahead] = points[--behind];
    }
    this.behind = behind;
    for (; points[ahead] <= x; ahead += 2) this.add(points[ahead], points[ahead + 1]);
    this.ahead = ahead;
  }

  private grow(): void {
    const { points, ahead } = this;
    this.points = doubled(points);
    this.ahead += points.length;
    this.points.set(points.subarray(ahead), this.ahead);
  }
}
