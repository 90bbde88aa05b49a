// What the planner carries down the tree, and what it is given for a whole frame.
import type { Matrix } from '../base/matrix.js';
import type { Rect } from '../base/rect.js';
import type { Space } from '../base/space.js';
import type { SceneCache } from '../prepare/cache.js';
import type { FilterCache } from '../prepare/filter-cache.js';
import type { Scheduler } from '../prepare/scheduler.js';
import type { LayerMode } from '../scene/blend-modes.js';
import type { Color } from '../scene/color.js';
import type { Hidden } from '../scene/declutter.js';
import type { Group } from '../scene/group.js';
import type { SceneNode } from '../scene/node.js';
import { DISJOINT, SEAM_SHIFT } from './commands.js';
import type { DrawPool } from './draw.js';

/** Where a group's members are drawn. */
export interface DrawState {
  /** From the group's coordinates to the space's pixels. */
  readonly matrix: Matrix;
  readonly space: Space;
  /** The whole pixels that are needed. */
  readonly scissor: Rect;
  /** The number of the seamless group around it, or 0. */
  readonly seam: number;
  /** The labels and markers that decluttering hides. */
  readonly hidden: Hidden;
  /** Where what lies beneath a group starts, for a backdrop filter. */
  readonly root?: BackdropRoot;
  /** This is the source of a backdrop filter, so it ends just beneath that filter's group. */
  readonly upTo?: Group;
  /** It is the content of a pattern, which one frame may draw at several scales. */
  readonly isRepeated?: boolean;
  /** A mosaic is drawn in two passes: first the shapes that overlap, and then the others. */
  readonly mosaic?: { readonly overlapping: ReadonlySet<SceneNode>; readonly drawsOverlapping: boolean };
}

/** The nearest group that stands apart, or else the scene. */
export interface BackdropRoot {
  readonly group: Group;
  /** From its coordinates to pixels. */
  readonly matrix: Matrix;
  /** Premultiplied. */
  readonly background?: Color;
  /** How many backdrops it is being drawn for. */
  readonly depth: number;
}

/** What the planner reads of a group that it draws apart and then composites. */
export interface Layer extends Pick<Group, 'clipShape' | 'masking' | 'isNormal' | 'alpha' | 'isolates'> {
  readonly blend: LayerMode;
  /** Whether anything inside has a blend mode, which must not reach what is beneath. */
  readonly members: { readonly blends: boolean };
}

/** A layer with no clip and no mask. */
export function plainLayer(blend: LayerMode, alpha = 1): Layer {
  const isNormal = blend === 'normal' || blend === 'source-over';
  return {
    clipShape: undefined,
    masking: undefined,
    blend,
    isNormal,
    alpha,
    isolates: true,
    members: { blends: true },
  };
}

/** The bits of a command that say which seamless group it is in, and how. */
export function seamBitsOf({ seam, mosaic }: DrawState): number {
  return (seam << SEAM_SHIFT) | (mosaic && !mosaic.drawsOverlapping ? DISJOINT : 0);
}

/** How a back end wants its display lists. */
export interface PlanOptions {
  readonly cache: SceneCache;
  /** Without this, every filter is computed in every frame. */
  readonly filterCache?: FilterCache;
  /** The most records that one draw may stand for. With 0, the host places every shape. */
  readonly rangeLength: number;
  /** Without this, the host flattens every path at once. */
  readonly live?: { readonly scheduler: Scheduler; readonly pool: DrawPool };
  /** Only a small part of the picture is being drawn again. */
  readonly isPartial?: boolean;
  /** What the picture starts from, premultiplied. Only backdrop filters read it here. */
  readonly background?: Color;
  /** By how many levels to coarsen every image, where they would not fit otherwise. */
  readonly imageBias?: number;
}
