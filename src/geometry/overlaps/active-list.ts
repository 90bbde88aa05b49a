// The sweep's ordered list of edges.
import { doubled, resized } from '../../base/arrays.js';
import type { Chains } from './chains.js';

export const NONE = -1;
const LEVELS = 8;
/** The node before the first. It holds no chain, and the list is circular. */
const HEAD = 0;

/** The chains under the sweep line from top to bottom, as a skip list. */
export class ActiveList {
  /** `LEVELS` links for each node. */
  private next = new Int32Array(0);
  private previous = new Int32Array(0);
  private height = new Int32Array(0);
  private chainOf = new Int32Array(0);
  private nodeOf = new Int32Array(0);
  private nodeCount = 0;
  private freeNode = HEAD;
  private levels = 1;
  private random = 1;

  reset(chainCount: number): void {
    this.nodeOf = resized(this.nodeOf, chainCount);
    if (this.height.length === 0) this.grow();
    for (let level = 0; level < LEVELS; level++) this.next[level] = this.previous[level] = HEAD;
    this.chainOf[HEAD] = NONE;
    this.nodeCount = this.levels = this.random = 1;
    this.freeNode = HEAD;
  }

  above(chain: number): number {
    return this.chainOf[this.previous[this.nodeOf[chain] * LEVELS]];
  }

  below(chain: number): number {
    return this.chainOf[this.next[this.nodeOf[chain] * LEVELS]];
  }

  /** The last chain that passes above (x, y). */
  findAbove(chains: Chains, x: number, y: number): number {
    const { next, chainOf } = this;
    let node = HEAD;
    let limit = HEAD;
    for (let level = this.levels - 1; level >= 0; level--) {
      for (let ahead = next[node * LEVELS + level]; ahead !== limit; ahead = next[ahead * LEVELS + level]) {
        const chain = chainOf[ahead];
        const isAbove =
          chains.yMax[chain] < y || (chains.yMin[chain] < y && chains.heightAt(chains.seek(chain, x), x) < y);
        if (!isAbove) {
          limit = ahead;
          break;
        }
        node = ahead;
      }
    }
    return chainOf[node];
  }

  insertBelow(above: number, chain: number): void {
    let node = this.freeNode;
    if (node !== HEAD) this.freeNode = this.next[node * LEVELS];
    else {
      if (this.nodeCount === this.height.length) this.grow();
      node = this.nodeCount++;
    }
    const { next, previous } = this;
    this.random = (Math.imul(this.random, 1664525) + 1013904223) | 0;
    const height = Math.min(1 + (Math.clz32(this.random) >> 1), LEVELS);
    if (height > this.levels) this.levels = height;
    this.height[node] = height;
    this.chainOf[node] = chain;
    this.nodeOf[chain] = node;
    let before = above === NONE ? HEAD : this.nodeOf[above];
    for (let level = 0; level < height; level++) {
      while (before !== HEAD && this.height[before] <= level) before = previous[before * LEVELS + level - 1];
      const after = next[before * LEVELS + level];
      next[node * LEVELS + level] = after;
      previous[node * LEVELS + level] = before;
      next[before * LEVELS + level] = previous[after * LEVELS + level] = node;
    }
  }

  remove(chain: number): void {
    const { next, previous } = this;
    const node = this.nodeOf[chain];
    for (let level = 0; level < this.height[node]; level++) {
      const before = previous[node * LEVELS + level];
      const after = next[node * LEVELS + level];
      next[before * LEVELS + level] = after;
      previous[after * LEVELS + level] = before;
    }
    next[node * LEVELS] = this.freeNode;
    this.freeNode = node;
  }

  exchange(a: number, b: number): void {
    const nodeA = this.nodeOf[a];
    const nodeB = this.nodeOf[b];
    this.nodeOf[a] = nodeB;
    this.nodeOf[b] = nodeA;
    this.chainOf[nodeA] = b;
    this.chainOf[nodeB] = a;
  }

  private grow(): void {
    this.height = doubled(this.height);
    this.chainOf = doubled(this.chainOf);
    while (this.next.length < this.height.length * LEVELS) {
      this.next = doubled(this.next);
      this.previous = doubled(this.previous);
    }
  }
}
