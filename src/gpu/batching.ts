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

/** With fewer draws than this, giving up their clusters costs less than carrying the pixels between batches. */
const MANY_DRAWS = 16_384;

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

/** A batch as two, of which the second goes on from where the first leaves its pixels and layers. */
function splitInOrder({ pane, area, spans, handover }: Batch, needs: Needs): Batch[] {
  const { list, items } = pane.plan;
  const cut = (handover.reopened + spans.length) >> 1;
  const open: number[] = [];
  for (const draw of spans.subarray(0, cut)) {
    const change = depthChange(list.commands[items[draw]]);
    if (change > 0) open.push(draw);
    else if (change < 0) open.pop();
  }
  const rest = new Int32Array(open.length + spans.length - cut);
  rest.set(open);
  rest.set(spans.subarray(cut), open.length);
  const resumesRun = (list.commands[items[spans[cut - 1]]] & OP_BITS) === SHARE;
  return [
    new Batch(pane, area, spans.subarray(0, cut), needs, { ...handover, suspends: true }),
    new Batch(pane, area, rest, needs, {
      resumes: true,
      resumesRun,
      reopened: open.length,
      suspends: handover.suspends,
    }),
  ];
}

/**
 * Splits a pane into batches within `limits`: by area, and then by the order of the draws.
 * Clusters shrink little with the area, so a pane that has any is split by order alone, or else gives undefined.
 */
export function batchesOf(pane: Pane, needs: Needs, limits: Limits): Batch[] | undefined {
  const { boxes, count, clusters } = pane.plan;
  const batches: Batch[] = [];
  const overLimits = (batch: Batch): boolean => batch.upload.bytes > limits.upload || batch.work.bytes > limits.work;

  /** Returns false, having added nothing, if even one draw does not fit with the layers around it. */
  const splitDraws = (batch: Batch): boolean => {
    if (!overLimits(batch)) return batches.push(batch) > 0;
    const before = batches.length;
    const fits = batch.spans.length - batch.handover.reopened > 1 && splitInOrder(batch, needs).every(splitDraws);
    if (!fits) batches.length = before;
    return fits;
  };

  /** Each part of a split by order carries all the pixels, which must leave it room for draws. */
  const leavesRoom = ({ work: { sizes } }: Batch): boolean =>
    2 * (sizes.planes + 3 * sizes.picture + sizes.under) <= limits.work;

  const splitArea = (batch: Batch): void => {
    const side = Math.max(batch.area.width, batch.area.height);
    const triesOrder = side <= TILE || (side <= SMALL_SIDE && leavesRoom(batch));
    if ((triesOrder || !overLimits(batch)) && splitDraws(batch)) return;
    if (side <= TILE)
      throw new RangeError(
        "The memoryBudget is too small for one tile of this scene's nested layers or gradient stops",
      );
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
  else if (whole.drawCount < MANY_DRAWS || !leavesRoom(whole) || !splitDraws(whole)) return undefined;
  return batches;
}
