// Splits contours into chains that run one way in x, which the sweep takes as units.
import { resized } from '../../base/arrays.js';
import type { Contours } from '../contours.js';

/**
 * Contours cut into chains that are monotone in x, each stored from left to right.
 *
 * Even chains run rightwards in their contour and odd ones leftwards, so chains c and c ^ 1 end at
 * the same x. A vertical edge is a jump in y; one between two chains is left out.
 */
export class Chains {
  count = 0;
  /** The largest coordinate, which sets the size of rounding errors. */
  magnitude = 0;
  x = new Float64Array(0);
  y = new Float64Array(0);
  /** Where each chain's vertices start, and one more entry for the end. */
  first = new Int32Array(0);
  /** The vertex that starts each chain's current edge. It only moves right. */
  cursor = new Int32Array(0);
  yMin = new Float64Array(0);
  yMax = new Float64Array(0);
  /** For an even chain, the odd one that starts at the same x. */
  twin = new Int32Array(0);
  /** The even chains, ordered by where they start. */
  starts = new Int32Array(0);
  private vertexCount = 0;
  private keys = new Float64Array(0);

  build({ coords, ends, length }: Contours): void {
    const edges = length / 2;
    this.x = resized(this.x, 2 * edges);
    this.y = resized(this.y, 2 * edges);
    this.first = resized(this.first, edges + 1);
    this.cursor = resized(this.cursor, edges);
    this.yMin = resized(this.yMin, edges);
    this.yMax = resized(this.yMax, edges);
    this.twin = resized(this.twin, edges);
    this.count = this.vertexCount = this.magnitude = this.first[0] = 0;
    let start = 0;
    for (const end of ends) {
      this.addContour(coords, start, end);
      start = end;
    }
    this.sortStarts();
  }

  /** Moves a chain's cursor to the edge just right of `at`, or to its last edge. */
  seek(chain: number, at: number): number {
    const { x } = this;
    const lastEdge = this.first[chain + 1] - 2;
    let edge = this.cursor[chain];
    while (edge < lastEdge && x[edge + 1] <= at) edge++;
    this.cursor[chain] = edge;
    return edge;
  }

  /** The y of a non-vertical edge, exact at its ends. */
  heightAt(edge: number, at: number): number {
    const { x, y } = this;
    if (at === x[edge + 1]) return y[edge + 1];
    return y[edge] + (y[edge + 1] - y[edge]) * ((at - x[edge]) / (x[edge + 1] - x[edge]));
  }

  slope(edge: number): number {
    return (this.y[edge + 1] - this.y[edge]) / (this.x[edge + 1] - this.x[edge]);
  }

  private addContour(coords: Float64Array, start: number, end: number): void {
    // Start on a leftmost vertex whose edge leaves rightwards, so that no chain wraps round.
    let origin = -1;
    for (let p = end - 2, q = start; q < end; p = q, q += 2) {
      if (coords[q] > coords[p] && (origin < 0 || coords[p] < coords[origin])) origin = p;
    }
    if (origin < 0) return;
    const { x, y } = this;
    const firstChain = this.count;
    let write = this.vertexCount;
    let solidEnd = write;
    let rightwards = true;
    let p = origin;
    x[write] = coords[p];
    y[write++] = coords[p + 1];
    do {
      const q = p + 2 < end ? p + 2 : start;
      const dx = coords[q] - coords[p];
      if (rightwards ? dx < 0 : dx > 0) {
        this.endChain(solidEnd, rightwards);
        rightwards = !rightwards;
        write = solidEnd;
        x[write] = coords[p];
        y[write++] = coords[p + 1];
      }
      x[write] = coords[q];
      y[write++] = coords[q + 1];
      if (dx !== 0) solidEnd = write;
      p = q;
    } while (p !== origin);
    this.endChain(solidEnd, rightwards);
    this.twin[firstChain] = this.count - 1;
  }

  private endChain(end: number, rightwards: boolean): void {
    const { x, y } = this;
    const start = this.vertexCount;
    let yMin = Infinity;
    let yMax = -Infinity;
    for (let i = start, j = end - 1; i <= j; i++, j--) {
      const yi = y[i];
      const yj = y[j];
      yMin = Math.min(yMin, yi, yj);
      yMax = Math.max(yMax, yi, yj);
      if (rightwards) continue;
      const xi = x[i];
      x[i] = x[j];
      x[j] = xi;
      y[i] = yj;
      y[j] = yi;
    }
    const chain = this.count++;
    this.cursor[chain] = start;
    this.first[chain + 1] = this.vertexCount = end;
    this.yMin[chain] = yMin;
    this.yMax[chain] = yMax;
    this.twin[chain] = chain - 1;
    this.magnitude = Math.max(this.magnitude, -x[start], x[end - 1], -yMin, yMax);
  }

  private sortStarts(): void {
    const count = this.count / 2;
    this.starts = resized(this.starts, count);
    this.keys = resized(this.keys, count);
    for (let i = 0; i < count; i++) {
      this.starts[i] = 2 * i;
      this.keys[i] = this.x[this.first[2 * i]];
    }
    sortByKey(this.keys, this.starts, 0, count - 1);
  }
}

/** Quicksort on parallel arrays; the built-in sort with a comparator is several times slower. */
function sortByKey(keys: Float64Array, values: Int32Array, from: number, to: number): void {
  let low = from;
  while (to - low > 12) {
    // A scrambled pivot, since sorted and organ-pipe orders are both common.
    const pivot = keys[low + ((Math.imul(low + to, 0x9e3779b1) >>> 1) % (to - low))];
    let i = low;
    let j = to;
    while (i <= j) {
      while (keys[i] < pivot) i++;
      while (keys[j] > pivot) j--;
      if (i > j) break;
      const key = keys[i];
      const value = values[i];
      keys[i] = keys[j];
      values[i++] = values[j];
      keys[j] = key;
      values[j--] = value;
    }
    sortByKey(keys, values, low, j);
    low = i;
  }
  for (let i = low + 1; i <= to; i++) {
    const key = keys[i];
    const value = values[i];
    let j = i;
    for (; j > low && keys[j - 1] > key; j--) {
      keys[j] = keys[j - 1];
      values[j] = values[j - 1];
    }
    keys[j] = key;
    values[j] = value;
  }
}
