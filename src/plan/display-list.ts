// What planning gives, and what both back ends draw from.
import type { Rect } from '../base/rect.js';
import type { FilterPlan } from '../filter/passes.js';
import type { Encoding } from '../prepare/encoding.js';
import type { Bitmap } from '../scene/bitmap.js';
import type { Hidden } from '../scene/declutter.js';
import type { Members } from '../scene/members.js';
import type { Draw } from './draw.js';
import type { BackdropRoot } from './draw-state.js';

/** A filter, with what `Planner.addSource` needs to draw its sources. */
export interface ListedFilter extends FilterPlan {
  readonly hidden: Hidden;
  /** It filters what lies beneath its group. The root's matrix leads to the group's coordinates. */
  readonly backdrop?: BackdropRoot;
}

/**
 * The draws that a rectangle of one frame needs, in order.
 *
 * A layer's BEGIN and END have the same box, and it holds the boxes of everything between them.
 */
export class DisplayList {
  readonly draws: Draw[] = [];
  /** The filters whose results the draws paint. */
  readonly filters: ListedFilter[] = [];
  /** The images that show, also through filters, each with the pixels that it may change. */
  readonly images: { readonly bitmap: Bitmap; readonly box: Rect }[] = [];
  /** The members of the groups that are drawn as mosaics. */
  readonly mosaics: Members[] = [];
  /** The most layers that are open at once. */
  maxDepth = 0;
  hasSeams = false;

  constructor(
    readonly window: Rect,
    readonly encoding: Encoding,
  ) {}
}
