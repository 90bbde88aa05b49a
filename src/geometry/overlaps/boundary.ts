// Gathers the edges that the sweep keeps, and links them into closed contours.
import { doubled, resized } from '../../base/arrays.js';
import type { Contours } from '../contours.js';
import type { Chains } from './chains.js';

const VISITED = -1;

/**
 * The pieces of chains that separate inside from outside, linked into loops.
 *
 * A piece with sign 1 has the inside below it and runs rightwards; one with sign -1 runs leftwards.
 * Ends that arise at one sweep position are linked in any order: all lie on one vertical line, where
 * the connecting edges add up to the same boundary whichever way they are paired.
 */
export class Boundary {
  /** True while the pieces are exactly the chains, each in its own direction. */
  isInput = true;
  /** The same, with every direction reversed. */
  isReversedInput = true;
  private count = 0;
  private sign = new Int32Array(0);
  private next = new Int32Array(0);
  private leftEdge = new Int32Array(0);
  private rightEdge = new Int32Array(0);
  private leftX = new Float64Array(0);
  private rightX = new Float64Array(0);
  /** For each chain, its sign here and the piece it is drawing. */
  private chainSign = new Int32Array(0);
  private chainPiece = new Int32Array(0);
  private readonly heads: number[] = [];
  private readonly tails: number[] = [];

  constructor(private readonly chains: Chains) {}

  reset(): void {
    this.count = this.heads.length = this.tails.length = 0;
    this.isInput = this.isReversedInput = true;
    this.chainSign = resized(this.chainSign, this.chains.count);
    this.chainPiece = resized(this.chainPiece, this.chains.count);
    this.sign = resized(this.sign, 1);
    this.next = resized(this.next, 1);
    this.leftEdge = resized(this.leftEdge, 1);
    this.rightEdge = resized(this.rightEdge, 1);
    this.leftX = resized(this.leftX, 1);
    this.rightX = resized(this.rightX, 1);
  }

  begin(chain: number, sign: number, x: number): void {
    const direction = 1 - 2 * (chain & 1);
    if (sign !== direction) this.isInput = false;
    if (sign !== -direction) this.isReversedInput = false;
    this.chainSign[chain] = sign;
    if (sign === 0) return;
    if (this.count === this.sign.length) this.grow();
    const piece = this.count++;
    this.chainPiece[chain] = piece;
    this.sign[piece] = sign;
    this.leftX[piece] = x;
    this.leftEdge[piece] = this.chains.seek(chain, x);
    this.link(piece, sign > 0);
  }

  end(chain: number, x: number): void {
    const sign = this.chainSign[chain];
    if (sign === 0) return;
    const piece = this.chainPiece[chain];
    this.rightX[piece] = x;
    this.rightEdge[piece] = this.chains.seek(chain, x);
    this.link(piece, sign < 0);
  }

  change(chain: number, sign: number, x: number): void {
    if (sign === this.chainSign[chain]) return;
    this.end(chain, x);
    this.begin(chain, sign, x);
  }

  /** Writes the loops. Points on one vertical line closer than `slack` become one. */
  trace(slack: number, out: Contours): void {
    for (let first = 0; first < this.count; first++) {
      if (this.next[first] === VISITED) continue;
      for (let piece = first; this.next[piece] !== VISITED; ) {
        if (this.rightX[piece] > this.leftX[piece]) this.tracePiece(piece, slack, out);
        const next = this.next[piece];
        this.next[piece] = VISITED;
        piece = next;
      }
      out.close();
    }
  }

  private tracePiece(piece: number, slack: number, out: Contours): void {
    const { chains } = this;
    const { x, y } = chains;
    const leftX = this.leftX[piece];
    const rightX = this.rightX[piece];
    const left = this.leftEdge[piece];
    let right = this.rightEdge[piece];
    while (x[right] >= rightX) right--;
    const leftY = chains.heightAt(left, leftX);
    const rightY = chains.heightAt(right, rightX);
    const rightwards = this.sign[piece] > 0;
    const startY = rightwards ? leftY : rightY;
    if (out.length === out.start || Math.abs(out.coords[out.length - 1] - startY) > slack) {
      out.add(rightwards ? leftX : rightX, startY);
    }
    if (rightwards) for (let i = left + 1; i <= right; i++) out.add(x[i], y[i]);
    else for (let i = right; i > left; i--) out.add(x[i], y[i]);
    out.add(rightwards ? rightX : leftX, rightwards ? rightY : leftY);
  }

  private link(piece: number, isHead: boolean): void {
    const waiting = isHead ? this.tails : this.heads;
    if (waiting.length === 0) (isHead ? this.heads : this.tails).push(piece);
    else if (isHead) this.next[waiting.pop() as number] = piece;
    else this.next[piece] = waiting.pop() as number;
  }

  private grow(): void {
    this.sign = doubled(this.sign);
    this.next = doubled(this.next);
    this.leftEdge = doubled(this.leftEdge);
    this.rightEdge = doubled(this.rightEdge);
    this.leftX = doubled(this.leftX);
    this.rightX = doubled(this.rightX);
  }
}
