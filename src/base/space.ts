// The pixels that a part of a frame is planned in, and how finely curves are flattened there.
import { DEFAULT_TOLERANCE, stepFor } from '../geometry/outline.js';
import type { Rect } from './rect.js';
import { MARGIN } from './tiles.js';

/** From a space's pixels to those of the plan, in whole tiles. The sources of many filters share one plan this way. */
export interface Shift {
  readonly x: number;
  readonly y: number;
}

export const NO_SHIFT: Shift = { x: 0, y: 0 };

/** The pixels that some groups are drawn in: a pane of the picture, or the source of a filter. */
export interface Space {
  /** All that the frame may need of it. */
  readonly pane: Rect;
  readonly shift: Shift;
  readonly pixelRatio: number;
  readonly tolerance: number;
}

/** How far flattening and rounding may take ink past its extent, in pixels. */
export function spareIn({ tolerance }: Space): number {
  return 2 * tolerance + MARGIN;
}

/** The zoom step of what is drawn at this many pixels to the unit. */
export function stepAt(scale: number, space: Space): number {
  return stepFor((scale * DEFAULT_TOLERANCE) / space.tolerance);
}
