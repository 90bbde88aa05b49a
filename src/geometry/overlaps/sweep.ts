// The plane sweep that finds where chains cross, and which of their parts bound the region.
import { resized } from '../../base/arrays.js';
import type { Contours, FillRule } from '../contours.js';
import { NOISE } from '../flatten.js';
import { ActiveList, NONE } from './active-list.js';
import { Boundary } from './boundary.js';
import { Chains } from './chains.js';
import { EventQueue } from './event-queue.js';

/** A fill rule, or the least winding number that counts as inside. */
export type SweepRule = FillRule | number;

/** The ticket of an event that ends two chains. */
const ENDING = -1;
/** Edges compared in one go. Without a limit, two long chains would be walked again for each short one between them. */
const LOOKAHEAD = 12;

function directionOf(chain: number): number {
  return 1 - 2 * (chain & 1);
}

/**
 * A plane sweep from left to right that finds the boundary of a filled region.
 *
 * It needs no exact arithmetic. The chains under the line are kept sorted only by exchanging
 * neighbours that are clearly out of order, and windings follow from that order. So the result is
 * always a set of closed loops, and rounding can only misjudge a sliver as wide as itself.
 */
export class Sweep {
  readonly chains = new Chains();
  readonly boundary = new Boundary(this.chains);
  /** Exchanges made by the last run. */
  crossings = 0;
  private readonly active = new ActiveList();
  private readonly queue = new EventQueue();
  /** The winding number just above each chain. */
  private winding = new Int32Array(0);
  /** Names the one valid event between each chain and the chain below it. Odd for a crossing, even for another look. */
  private ticket = new Int32Array(0);
  private rule: SweepRule = 'nonzero';
  private slack = 0;
  private x = 0;

  /** Returns false as soon as crossings exceed `limit` plus `limitPerChain` for each chain met so far. */
  run(contours: Contours, rule: SweepRule, limit: number, limitPerChain = 0): boolean {
    const { chains, queue } = this;
    chains.build(contours);
    this.boundary.reset();
    this.active.reset(chains.count);
    queue.size = 0;
    this.winding = resized(this.winding, chains.count);
    this.ticket = resized(this.ticket, chains.count);
    this.rule = rule;
    this.slack = NOISE * chains.magnitude;
    this.crossings = 0;
    const startCount = chains.count / 2;
    for (let started = 0; started < startCount || queue.size > 0; ) {
      const startX = started < startCount ? chains.x[chains.first[chains.starts[started]]] : Infinity;
      if (queue.size === 0 || startX < queue.x[0]) {
        this.x = startX;
        this.start(chains.starts[started++]);
        continue;
      }
      const chain = queue.chain[0];
      const ticket = queue.ticket[0];
      this.x = queue.x[0];
      queue.pop();
      if (ticket === ENDING) this.end(chain);
      else if (ticket === this.ticket[chain]) this.revisit(chain, (ticket & 1) === 1);
      if (this.crossings > limit + 2 * started * limitPerChain) return false;
    }
    return true;
  }

  trace(out: Contours): void {
    this.boundary.trace(64 * this.slack, out);
  }

  /** 1 if the chain enters the region, -1 if it leaves it, 0 if neither. */
  private signOf(chain: number): number {
    const above = this.winding[chain];
    return this.insideAt(above + directionOf(chain)) - this.insideAt(above);
  }

  private insideAt(winding: number): number {
    const { rule } = this;
    return (rule === 'nonzero' ? winding !== 0 : rule === 'evenodd' ? winding & 1 : winding >= rule) ? 1 : 0;
  }

  private start(chain: number): void {
    const { chains, active, x } = this;
    const twin = chains.twin[chain];
    const edge = chains.first[chain];
    const twinEdge = chains.first[twin];
    const drop = chains.y[twinEdge] - chains.y[edge];
    const upper = (drop === 0 ? chains.slope(edge) <= chains.slope(twinEdge) : drop > 0) ? chain : twin;
    const lower = chain + twin - upper;
    // Just inside the pair, so that a chain which only touches its top is passed.
    const above = active.findAbove(chains, x, chains.y[chains.first[upper]] + (drop === 0 ? 0 : this.slack));
    active.insertBelow(above, upper);
    active.insertBelow(upper, lower);
    this.winding[upper] = above === NONE ? 0 : this.winding[above] + directionOf(above);
    this.winding[lower] = this.winding[upper] + directionOf(upper);
    this.ticket[upper] = this.ticket[lower] = 0;
    this.boundary.begin(upper, this.signOf(upper), x);
    this.boundary.begin(lower, this.signOf(lower), x);
    this.queue.push(chains.x[chains.first[chain + 1] - 1], chain, ENDING);
    this.watch(above);
    this.watch(upper);
    this.watch(lower);
  }

  private end(chain: number): void {
    const { active } = this;
    const partner = chain ^ 1;
    // Chains may lie between the two: ones that cross a vertical edge, or pass through the tip.
    let up = active.above(chain);
    let down = active.below(chain);
    while (up !== partner && down !== partner) {
      if (up !== NONE) up = active.above(up);
      if (down !== NONE) down = active.below(down);
    }
    const upper = down === partner ? chain : partner;
    const lower = upper ^ 1;
    const above = active.above(upper);
    while (active.below(upper) !== lower) this.exchange(upper, active.below(upper));
    const lastPassed = active.above(upper);
    this.boundary.end(upper, this.x);
    this.boundary.end(lower, this.x);
    active.remove(upper);
    active.remove(lower);
    this.ticket[upper] += 2;
    this.ticket[lower] += 2;
    this.watch(above);
    if (lastPassed !== above) this.watch(lastPassed);
  }

  private revisit(chain: number, crosses: boolean): void {
    if (crosses) {
      const below = this.active.below(chain);
      this.exchange(chain, below);
      this.watch(this.active.above(below));
      this.watch(below);
    }
    this.watch(chain);
  }

  private exchange(upper: number, lower: number): void {
    this.crossings++;
    this.active.exchange(upper, lower);
    this.winding[lower] = this.winding[upper];
    this.winding[upper] += directionOf(lower);
    this.boundary.change(upper, this.signOf(upper), this.x);
    this.boundary.change(lower, this.signOf(lower), this.x);
  }

  /** Cancels the event between a chain and the one below it, and queues the next. */
  private watch(upper: number): void {
    if (upper === NONE) return;
    const { chains } = this;
    const ticket = (this.ticket[upper] | 1) + 1;
    this.ticket[upper] = ticket;
    const lower = this.active.below(upper);
    if (lower === NONE || chains.yMax[upper] <= chains.yMin[lower]) return;
    const { x, y, first } = chains;
    const upperEnd = x[first[upper + 1] - 1];
    const lowerEnd = x[first[lower + 1] - 1];
    const end = upperEnd < lowerEnd ? upperEnd : lowerEnd;
    let from = this.x;
    let a = chains.seek(upper, from);
    let b = chains.seek(lower, from);
    for (let step = 0; from < end; step++) {
      if (step === LOOKAHEAD) {
        this.queue.push(from, upper, ticket);
        return;
      }
      while (x[a + 1] <= from) a++;
      while (x[b + 1] <= from) b++;
      const to = x[a + 1] < x[b + 1] ? x[a + 1] : x[b + 1];
      if (y[a] > y[b] || y[a] > y[b + 1] || y[a + 1] > y[b] || y[a + 1] > y[b + 1]) {
        const slopeA = chains.slope(a);
        const slopeB = chains.slope(b);
        // Wide enough that a pair just exchanged at a rounded x is never exchanged back.
        const slack = this.slack * (1 + Math.abs(slopeA) + Math.abs(slopeB));
        const gapFrom = y[b] + (from - x[b]) * slopeB - (y[a] + (from - x[a]) * slopeA);
        const gapTo = y[b] + (to - x[b]) * slopeB - (y[a] + (to - x[a]) * slopeA);
        if (gapFrom < -slack || gapTo < -slack) {
          const at = gapFrom <= 0 ? from : from + (to - from) * (gapFrom / (gapFrom - gapTo));
          this.queue.push(at < to ? at : to, upper, ++this.ticket[upper]);
          return;
        }
      }
      from = to;
    }
  }
}
