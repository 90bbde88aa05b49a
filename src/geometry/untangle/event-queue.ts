import { doubled, resized } from '../scratch.js';

/** A binary heap of sweep events, leftmost first. The top one is at index 0. */
export class EventQueue {
  size = 0;
  x = new Float64Array(0);
  chain = new Int32Array(0);
  ticket = new Int32Array(0);

  clear(): void {
    this.size = 0;
    this.x = resized(this.x, 1);
    this.chain = resized(this.chain, 1);
    this.ticket = resized(this.ticket, 1);
  }

  push(at: number, chain: number, ticket: number): void {
    if (this.size === this.x.length) {
      this.x = doubled(this.x);
      this.chain = doubled(this.chain);
      this.ticket = doubled(this.ticket);
    }
    let hole = this.size++;
    for (let parent = (hole - 1) >> 1; hole > 0 && this.x[parent] > at; parent = (hole - 1) >> 1) {
      this.move(parent, hole);
      hole = parent;
    }
    this.x[hole] = at;
    this.chain[hole] = chain;
    this.ticket[hole] = ticket;
  }

  pop(): void {
    const { x } = this;
    const last = --this.size;
    let hole = 0;
    for (let child = 1; child < last; child = 2 * hole + 1) {
      if (child + 1 < last && x[child + 1] < x[child]) child++;
      if (x[child] >= x[last]) break;
      this.move(child, hole);
      hole = child;
    }
    this.move(last, hole);
  }

  private move(from: number, to: number): void {
    this.x[to] = this.x[from];
    this.chain[to] = this.chain[from];
    this.ticket[to] = this.ticket[from];
  }
}
