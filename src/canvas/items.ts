// The items of a drawing, and which of them others hide.
import { areaOf, encloses, intersect, type Rect } from '../base/rect.js';
import { type BlendMode, isUnbounded } from '../scene/blend-modes.js';
import type { Clip } from './clip.js';
import type { Source } from './sources.js';

/** A source as it is composited onto the canvas. It never changes, so canvases can share it. */
export interface Item {
  readonly source: Source;
  readonly clip: Clip;
  readonly opacity: number;
  readonly blend: BlendMode;
  /** Holds all the pixels that it can change. */
  readonly box: Rect;
  /** Within this and its clip, nothing that was drawn before it shows. */
  readonly hides: Rect | undefined;
}

export function itemOf(source: Source, clip: Clip, opacity = 1, blend: BlendMode = 'normal', hides?: Rect): Item {
  const box = blend !== 'normal' && isUnbounded(blend) ? clip.box : intersect(source.box, clip.box);
  return {
    source,
    clip,
    opacity,
    blend,
    box,
    hides: blend === 'copy' ? clip.box : hides && intersect(hides, clip.box),
  };
}

export const meets = (a: Rect, b: Rect): boolean =>
  a.xMin < b.xMax && a.yMin < b.yMax && b.xMin < a.xMax && b.yMin < a.yMax;

export function isHiddenBy(item: Item, { hides, clip }: Item): boolean {
  return hides !== undefined && encloses(hides, item.box) && item.clip.keepsTo(clip);
}

/** The canvas is cut into this many squares each way, and each square knows the latest items that hide a part of it. */
const GRID = 32;
const PER_SQUARE = 32;

/** The items that no later one hides, in time that is linear in their number. It may miss some. */
export function withoutHidden(items: readonly Item[], area: Rect): Item[] {
  const placeOf = (at: number, side: number): number => Math.min(Math.floor((GRID * at) / side), GRID - 1);
  const squares = Array.from({ length: GRID * GRID }, (): Item[] => []);
  const kept: Item[] = [];
  for (const item of items.toReversed()) {
    const { box, hides } = item;
    const square = GRID * placeOf((box.yMin + box.yMax) / 2, area.yMax) + placeOf((box.xMin + box.xMax) / 2, area.xMax);
    if (squares[square]?.some((later) => isHiddenBy(item, later))) continue;
    kept.push(item);
    if (!hides || areaOf(hides) === 0) continue;
    for (let row = placeOf(hides.yMin, area.yMax); row <= placeOf(hides.yMax, area.yMax); row++)
      for (let column = placeOf(hides.xMin, area.xMax); column <= placeOf(hides.xMax, area.xMax); column++)
        if (squares[GRID * row + column]?.length < PER_SQUARE) squares[GRID * row + column].push(item);
  }
  return kept.reverse();
}
