import { type Matrix, withShift } from '../geometry/matrix.js';
import type { Rect } from '../geometry/rect.js';
import type { Shift } from './space.js';
import { type Crowds, TILE, TILE_SHIFT } from './tiles.js';

/** The tiles of a window that marks are culled against. */
export interface Grid {
  /** From their group's coordinates to tiles from the window's corner. */
  readonly toTiles: Matrix;
  readonly columns: number;
  readonly rows: number;
  /** The window's corner among the plan's tiles, which `crowds` counts. */
  readonly planColumn: number;
  readonly planRow: number;
  readonly crowds: Crowds;
}

export function gridOf(m: Matrix, { xMin, yMin, xMax, yMax }: Rect, shift: Shift, crowds: Crowds): Grid {
  return {
    toTiles: withShift(m, (m[4] - xMin) / TILE, (m[5] - yMin) / TILE, 1 / TILE),
    columns: (xMax - xMin) >> TILE_SHIFT,
    rows: (yMax - yMin) >> TILE_SHIFT,
    planColumn: (xMin + shift.x) >> TILE_SHIFT,
    planRow: (yMin + shift.y) >> TILE_SHIFT,
    crowds,
  };
}
