/** A binary heap of sweep events, leftmost first. The top one is at index 0. */
export class EventQueue {
  size = 0;
  readonly x: number[] = [];
  readonly chain: number[] = [];
  readonly ticket: number[] = [];

  push(at: number, chain: number, ticket: number): void {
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
