// Makes a pixel in which several edges meet the area average of its trapezoids. Twin of crowded.wgsl and sample.wgsl.

import { BEGIN, END, FILL } from '../plan/commands.js';
import {
  MAX_ITEMS,
  MAX_LINES,
  MAX_PIECES,
  MAX_SAMPLED_DEPTH,
  MAX_SAMPLED_PIECES,
  MAX_SEAM_DEPTH,
  MAX_TURNS,
} from '../plan/pixel-limits.js';
import { type Edges, heightIn, type Line, openSlab, SAMPLES } from './slabs.js';

const UNSEEN = 1e-6;

/** A draw that matters in the pixel. */
export interface Item {
  readonly op: number;
  readonly alpha: number;
  /** Winding numbers with one of these bits are inside. */
  readonly rule: number;
  /** Without edges, it holds all of the pixel or none. */
  readonly edges: Edges | undefined;
  readonly holdsAll: boolean;
  /** The coverage that it is to be blended with, if that has been found. */
  coverage?: number;
}

/** Returns false, having set nothing, if the pixel is too crowded. */
function solveExactly(items: readonly Item[]): boolean {
  const lines: Line[] = [];
  let depth = 0;
  // Counted as the GPU counts them, so that both sample the same pixels.
  let turns = 0;
  for (const [owner, { op, edges }] of items.entries()) {
    depth += Number(op === END) - Number(op === BEGIN);
    if (owner === MAX_ITEMS || depth > MAX_SEAM_DEPTH || lines.length + (edges?.lines.length ?? 0) > MAX_LINES)
      return false;
    if (!edges) continue;
    if (edges.pieces > 2 * MAX_LINES) return false;
    turns += 2 * edges.pieces * (1 + (edges.lines.length >> 1));
    for (const line of edges.lines) lines.push(Object.assign(line, { owner }));
  }
  const inSight = items.map(() => 0);
  const held = items.map(() => 0);
  const windings = items.map(() => 0);
  const passing: number[] = [];
  const tally = (area: number): void => {
    let seen = area;
    for (let i = 0; i < items.length && (seen > 0 || passing.length > 0); i++) {
      turns++;
      const { op, alpha, rule } = items[i];
      if (op === BEGIN) {
        seen += passing.pop() as number;
        continue;
      }
      const own = windings[i] & rule ? seen : 0;
      inSight[i] += seen;
      held[i] += own;
      if (op === END) passing.push(seen - own * alpha);
      seen = op === END ? own * alpha : seen - own * alpha;
    }
  };
  for (let x = 0; x < 1; ) {
    if (turns > MAX_TURNS) return false;
    const [end, count, sorting] = openSlab(lines, x);
    turns += sorting + items.length + count;
    for (let i = 0; i < items.length; i++) windings[i] = items[i].edges?.base ?? Number(items[i].holdsAll);
    for (let i = 0, top = 0; i <= count; i++) {
      const bottom = i < count ? Math.max(heightIn(lines[i], end - x), top) : 1;
      if (bottom > top) tally((bottom - top) * (end - x));
      top = bottom;
      if (i < count) windings[lines[i].owner] += lines[i].weight;
    }
    x = end;
  }
  items.forEach((item, i) => {
    if (item.edges && inSight[i] > UNSEEN) item.coverage = held[i] / inSight[i];
  });
  return true;
}

function solveBySamples(items: readonly Item[]): void {
  const windings = new Int32Array(SAMPLES);
  const inSight = new Float64Array(SAMPLES).fill(1 / SAMPLES);
  const passing: Float64Array[] = [];
  let depth = 0;
  let pieces = 0;
  for (const item of items) {
    const { op, alpha, rule, edges } = item;
    if (pieces >= MAX_SAMPLED_PIECES) return;
    pieces += Math.min(edges?.pieces ?? 0, MAX_PIECES);
    depth += Number(op === END);
    const isTooDeep = op !== FILL && depth > MAX_SAMPLED_DEPTH;
    depth -= Number(op === BEGIN);
    if (isTooDeep) continue;
    const passed = op === BEGIN ? (passing.pop() as Float64Array) : op === END ? new Float64Array(SAMPLES) : undefined;
    if (passed && op === END) passing.push(passed);
    const isSampled = edges?.sample(windings);
    if (!isSampled) windings.fill(Number(item.holdsAll));
    let [seen, held] = [0, 0];
    for (let i = 0; i < SAMPLES; i++) {
      const own = windings[i] & rule ? inSight[i] : 0;
      seen += inSight[i];
      held += own;
      if (!passed) inSight[i] -= own * alpha;
      else if (op === BEGIN) inSight[i] += passed[i];
      else [passed[i], inSight[i]] = [inSight[i] - own * alpha, own * alpha];
    }
    if (seen <= UNSEEN && depth === 0 && op === FILL) return;
    if (isSampled && seen > UNSEEN) item.coverage = held / seen;
  }
}

/** Sets the coverage of the items that have edges. They go from the top down. */
export function solvePixel(items: readonly Item[]): void {
  if (!solveExactly(items)) solveBySamples(items);
}
