import { depthChange, OP_BITS, SHARE } from '../frame/ops.js';
import type { Area } from '../frame/panes.js';
import { Batch, type Needs, type Pane } from './batch.js';
import { TILE } from './layout.js';

/** The most bytes that one batch may take. */
export interface Limits {
  readonly upload: number;
  readonly work: number;
}

/** Below this side, in pixels, splitting the draws is cheaper than splitting the area again. */
const SMALL_SIDE = 4 * TILE;

let allDraws = new Int32Array(0);

function firstDraws(count: number): Int32Array {
  if (allDraws.length < count) allDraws = new Int32Array(count * 2).map((_, i) => i);
  return allDraws.subarray(0, count);
}

function halves({ x, y, width, height }: Area): Area[] {
  const cut = Math.ceil(Math.max(width, height) / (2 * TILE)) * TILE;
  return width > height
    ? [
        { x, y, width: cut, height },
        { x: x + cut, y, width: width - cut, height },
      ]
    : [
        { x, y, width, height: cut },
        { x, y: y + cut, width, height: height - cut },
      ];
}

/** The index nearest the middle at which no layer or seamless run is open, or 0 if there is none. */
function middleBreak({ spans, pane: { plan } }: Batch): number {
  const middle = spans.length / 2;
  let best = 0;
  let depth = 0;
  for (let i = 1; i < spans.length; i++) {
    const command = plan.list.commands[plan.items[spans[i - 1]]];
    depth += depthChange(command);
    if (depth === 0 && (command & OP_BITS) !== SHARE && Math.abs(i - middle) < Math.abs(best - middle)) best = i;
  }
  return best;
}

/**
 * Splits a pane into batches within `limits`: by area, and then by the order of the draws.
 * Clusters shrink little with the area, so a pane that has any is split by order alone, or else gives undefined.
 */
export function batchesOf(pane: Pane, needs: Needs, limits: Limits): Batch[] | undefined {
  const { boxes, count, clusters } = pane.plan;
  const batches: Batch[] = [];
  const overLimits = (batch: Batch): boolean => batch.upload.bytes > limits.upload || batch.work.bytes > limits.work;

  /** Returns false, having added nothing, if some layer does not fit by itself. */
  const splitDraws = (batch: Batch): boolean => {
    if (!overLimits(batch)) return batches.push(batch) > 0;
    const { area, spans, resumes, suspends } = batch;
    const cut = middleBreak(batch);
    const before = batches.length;
    const fits =
      cut > 0 &&
      splitDraws(new Batch(pane, area, spans.subarray(0, cut), needs, resumes, true)) &&
      splitDraws(new Batch(pane, area, spans.subarray(cut), needs, true, suspends));
    if (!fits) batches.length = before;
    return fits;
  };

  const splitArea = (batch: Batch): void => {
    const side = Math.max(batch.area.width, batch.area.height);
    if ((side <= SMALL_SIDE || !overLimits(batch)) && splitDraws(batch)) return;
    if (side <= TILE) {
      throw new RangeError(
        `One group needs ${batch.upload.bytes + batch.work.bytes} bytes in a single tile: raise memoryBudget, or put fewer shapes in the group`,
      );
    }
    for (const half of halves(batch.area)) {
      const { x, y, width, height } = half;
      const touches = (draw: number): boolean =>
        boxes[4 * draw] < x + width &&
        boxes[4 * draw + 1] < y + height &&
        boxes[4 * draw + 2] > x &&
        boxes[4 * draw + 3] > y;
      splitArea(new Batch(pane, half, batch.spans.filter(touches), needs));
    }
  };

  const whole = new Batch(
    pane,
    { x: 0, y: 0, width: pane.area.width, height: pane.area.height },
    firstDraws(count),
    needs,
  );
  if (!overLimits(whole)) return [whole];
  if (!clusters.some(Boolean)) splitArea(whole);
  else {
    // Each such batch carries all the pixels, which must leave it room for draws.
    const bare = new Batch(pane, whole.area, firstDraws(0), needs, true, true);
    if (2 * bare.work.bytes > limits.work || !splitDraws(whole)) return undefined;
  }
  return batches;
}
