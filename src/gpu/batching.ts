// Splits a display list into batches that fit the device's limits and the memory budget.
import { longerSide, type Rect } from '../base/rect.js';
import { TILE } from '../base/tiles.js';
import type { DisplayList } from '../plan/display-list.js';
import type { Draw } from '../plan/draw.js';
import { Batch } from './batch.js';

/** The most bytes that one batch may take of each buffer. */
export interface Limits {
  readonly upload: number;
  readonly outlines: number;
  readonly work: number;
  /** Of any one buffer on this device. */
  readonly binding: number;
}

/** Below this side, in pixels, splitting the draws is cheaper than splitting the window again. */
const SMALL_SIDE = 4 * TILE;
/** With more draws than this, planning each part of the window costs more than handing the pixels on. */
const MANY = 16_384;
/** Planning one side of a segment group costs about as much as this many draws. */
const SIDE_COST = 16;
const MAX_PARTS = 8;

/** Cuts a window across its longer side, into parts that start on tiles. Undefined for one tile. */
export function partsOf(window: Rect, excess: number): Rect[] | undefined {
  const tiles = Math.ceil(longerSide(window) / TILE);
  if (tiles === 1) return undefined;
  const step = TILE * Math.ceil(tiles / Math.min(Math.max(Math.ceil(1.2 * excess), 2), MAX_PARTS));
  const [min, max] =
    window.xMax - window.xMin === longerSide(window) ? (['xMin', 'xMax'] as const) : (['yMin', 'yMax'] as const);
  const parts: Rect[] = [];
  for (let at = window[min]; at < window[max]; at += step)
    parts.push({ ...window, [min]: at, [max]: Math.min(at + step, window[max]) });
  return parts;
}

/** The layers that are open after some draws of a batch. */
function openAfter({ list, from, reopened }: Pick<Batch, 'list' | 'from' | 'reopened'>, cut: number): Draw[] {
  const open = [...reopened];
  for (let i = from; i < cut; i++) {
    const draw = list.draws[i];
    if (draw.depthChange > 0) open.push(draw);
    else if (draw.depthChange < 0) open.pop();
  }
  return open;
}

/** The place nearest to the middle at which a batch may be cut. */
function cutOf({ list, from, to }: Batch): number | undefined {
  const middle = (from + to) >> 1;
  for (let away = 0; middle - away > from || middle + away < to; away++)
    for (const cut of [middle - away, middle + away])
      if (cut > from && cut < to && !list.draws[cut].isWithinSeam) return cut;
  return undefined;
}

/** Batches that each end where a tile's list would grow too long. */
function withShortLists(list: DisplayList): Batch[] {
  const batches: Batch[] = [];
  let next = { list, from: 0, reopened: [] as readonly Draw[] };
  list.draws.forEach(({ endsBatch, isWithinSeam }, cut) => {
    if (!endsBatch || isWithinSeam || cut === next.from) return;
    batches.push(new Batch(list, next.from, cut, next.reopened));
    next = { list, from: cut, reopened: openAfter(next, cut) };
  });
  return [...batches, new Batch(list, next.from, list.draws.length, next.reopened)];
}

/** Splits a display list into batches within `limits`. If its window is to be split instead, it gives how many times too large it is. */
export function batchesOf(list: DisplayList, limits: Limits): Batch[] | number {
  const excessOf = ({ upload, outlines, work }: Batch): number =>
    Math.max(upload.bytes / limits.upload, outlines.bytes / limits.outlines, work.bytes / limits.work);
  const first = withShortLists(list);
  const excess = first.reduce((most, batch) => Math.max(most, excessOf(batch)), 0);
  if (excess <= 1) return first;

  const side = longerSide(list.window);
  const isMany =
    first.some(({ drawCount, sideCount }) => drawCount + SIDE_COST * sideCount >= MANY) || first.length > 1;
  const leavesRoom = 2 * first[0].carriedBytes <= limits.work;
  if (side > TILE && !(leavesRoom && (isMany || side <= SMALL_SIDE))) return excess;
  const batches: Batch[] = [];
  const split = (batch: Batch): boolean => {
    const cut = excessOf(batch) > 1 ? cutOf(batch) : undefined;
    if (cut !== undefined)
      return (
        split(new Batch(list, batch.from, cut, batch.reopened)) &&
        split(new Batch(list, cut, batch.to, openAfter(batch, cut)))
      );
    batches.push(batch);
    // All the edges of a seamless group in one tile must be at hand together, whatever the budget.
    return (
      excessOf(batch) <= 1 || (side <= TILE && list.hasSeams && batch.work.bytes + batch.upload.bytes <= limits.binding)
    );
  };
  if (first.every(split)) return batches;
  if (side > TILE) return excess;
  throw new RangeError("The memoryBudget is too small for one tile of this scene's nested layers or gradient stops");
}
