// Some items as one source: what a canvas held when it was drawn into another.
import { IDENTITY, type Matrix } from '../base/matrix.js';
import { areaOf, emptyRect, encloses, includeRect, intersect, type Rect, transformRect } from '../base/rect.js';
import { pathAround } from '../geometry/path.js';
import type { BlendMode } from '../scene/blend-modes.js';
import type { Group } from '../scene/group.js';
import type { Item } from './items.js';
import { type Cost, isFirstToHold, NO_COST } from './limits.js';
import { Nodes } from './nodes.js';
import type { Node, Source } from './sources.js';

export class Layer implements Source {
  readonly box: Rect;
  readonly cost: Cost;
  readonly depth: number = 0;
  /** Some of its items mix with those beneath them. */
  readonly blends: boolean = false;
  /** Nothing of its items lies outside the crop. */
  readonly isWhole: boolean;

  /** `crop` is the part of their own canvas that shows, and `transform` leads from that one to this. */
  constructor(
    readonly items: readonly Item[],
    readonly crop: Rect,
    readonly transform: Matrix = IDENTITY,
  ) {
    const ink = emptyRect();
    const cost = { ...NO_COST };
    const [a, b, c, d] = transform;
    for (const { source, clip, blend } of items) {
      includeRect(ink, clip.outer ? intersect(source.box, clip.box) : source.box);
      cost.geometry += source.cost.geometry;
      cost.area += Math.min(source.cost.area, areaOf(crop)) * Math.abs(a * d - b * c);
      if (source.cost.images > 0 && isFirstToHold(source)) cost.images += source.cost.images;
      this.depth = Math.max(this.depth, 1 + clip.depth + source.depth);
      this.blends ||= blend !== 'normal';
    }
    this.cost = cost;
    this.isWhole = items.length === 0 || encloses(crop, ink);
    this.box = items.length === 0 ? ink : transformRect(intersect(ink, crop), transform);
  }

  addTo(group: Group, opacity: number, blend: BlendMode): Node {
    const clip = this.isWhole ? undefined : pathAround(this.crop);
    const layer = group.group({ transform: this.transform, clip, isolate: this.blends, opacity, blend });
    new Nodes(layer).show(this.items);
    return layer;
  }
}
