import type { Rect } from '../geometry/rect.js';
import type { Draw } from './draw.js';
import type { FilterJob } from './filter-pass.js';
import type { Sketchbook } from './sketch.js';

/**
 * The draws that a rectangle of one frame needs, in order. Both back ends draw from it.
 *
 * A layer's BEGIN and END have the same box, and it holds the boxes of everything between them.
 */
export class Plan {
  readonly draws: Draw[] = [];
  /** The filters whose results the draws paint. */
  readonly filters: FilterJob[] = [];
  /** The most layers that are open at once. */
  maxDepth = 0;
  hasSeams = false;

  constructor(
    readonly window: Rect,
    readonly sketchbook: Sketchbook,
  ) {}
}
