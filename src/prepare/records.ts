// Shape records: what a renderer keeps of each shape between frames, as flat arrays that are quick to cull and upload.
import { doubled } from '../base/arrays.js';
import { isEven, isUpright, keepsAngles, type Matrix, maxStretch, reachAlong } from '../base/matrix.js';
import { CentredBox } from '../base/rect.js';
import type { FlatPath } from '../geometry/flat-path.js';
import { detailFor, type Outline } from '../geometry/outline.js';
import { anchorOf } from '../scene/arrangement.js';
import type { Color } from '../scene/color.js';
import type { SceneNode } from '../scene/node.js';
import type { Shape } from '../scene/shape.js';
import { isRetainable, type RetainedPath } from './retained.js';
import { TRAITS } from './route.js';

/** Geometry that stays on the GPU, where records refer to it. */
export type StoredPath = FlatPath | RetainedPath;

// What a record is, apart from the traits that decide its route.
export const HIDDEN = 1;
/** It stands for a whole member that has records of its own. */
export const NESTED = 2;
/** Its matrix gives CSS pixels from its anchor. */
export const ANCHORED = 4;
/** Its flat path depends on the zoom step. */
export const CURVED = 8;
/** Its stored path is a rounded box, which its matrix leaves upright. */
export const UPRIGHT_BOX = 16;
/** It is a fill, and the next record is an aligned stroke of the same path. The two are drawn as one seamless group. */
export const PAIRED = 32;

/** The numbers that `RecordBuffer.boxes` holds for each record. */
export const BOX = { halfWidth: 0, halfHeight: 1, offsetX: 2, offsetY: 3, size: 4, stretch: 5 } as const;
export const BOX_FLOATS = 6;

/** The largest shape that the GPU places, in pixels. The host splits the work of larger ones. */
export const MAX_RANGED_SIZE = 512;

/** Whether products of such numbers keep their precision in f32. */
export function isModerate(value: number): boolean {
  return value > 1e-12 && value < 1e12;
}

/**
 * The records of some neighbouring shapes of a group, in the group's coordinates. The host culls from these arrays, and
 * the GPU keeps a copy from which it places the shapes itself.
 */
export abstract class RecordBuffer {
  count = 0;
  /** Whether `count` can change. */
  readonly mayGrow: boolean = true;
  flags = new Uint8Array(0);
  /** Those of `TRAITS` that no view changes. */
  traits = new Uint16Array(0);
  /** x, y for each record: the centre of its box, or its anchor. */
  origins = new Float64Array(0);
  /** The box is the stored path's where there is one. The offset leads from the anchor to its centre. */
  boxes = new Float32Array(0);
  /** Each is found when its record first shows at the present zoom step. */
  stored: (StoredPath | undefined)[] = [];
  /** Counts changes. */
  revision = 0;
  /** The `revision` at which each record last changed, so that it can be uploaded alone. */
  changedAt = new Uint32Array(0);
  /** The last `revision` that changed more than origins. */
  contentRevision = 0;
  /** Whether any record has needed the even-odd rule applied to its sums. */
  folds = false;
  /** The zoom steps that the flat paths are for: of records that scale, and of anchored ones. */
  step = 0;
  protected anchoredStep = 0;

  abstract nodeAt(index: number): SceneNode;
  /** From the shape's coordinates to the group's, or to CSS pixels from its anchor. Valid until the next call. */
  abstract matrixAt(index: number): Matrix;
  /** Its straight colour, before the shape's opacity. Valid until the next call. */
  abstract colorAt(index: number): Color;
  /** Brings the records up to date with the scene and with the zoom steps. */
  abstract refresh(step: number, anchoredStep: number): void;
  /** Whether other records may well have the same outline. */
  abstract sharesOutline(index: number): boolean;
  /** Whether an earlier frame has lacked a flat path for this same outline, at this same scale and angle in its group. */
  abstract wasWanted(index: number): boolean;
  abstract noteWanted(index: number): void;

  outlineAt(index: number): Outline {
    return (this.nodeAt(index) as Shape).outline;
  }

  /** The label or marker that it is a part of, which decluttering may hide. */
  unitAt(index: number): SceneNode {
    return this.nodeAt(index);
  }

  /** For an anchored record: from CSS pixels about its anchor to pixels. `m` goes there from the group's coordinates. */
  anchorAt(index: number, m: Matrix, pixelRatio: number): Matrix {
    return anchorOf({ x: this.origins[2 * index], y: this.origins[2 * index + 1] }, m, pixelRatio);
  }

  detailAt(index: number): number {
    return detailFor(this.flags[index] & ANCHORED ? this.anchoredStep : this.step, maxStretch(this.matrixAt(index)));
  }

  /** Visits the stored paths of the records that have changed since a revision. */
  visitStored(since: number, visit: (path: StoredPath) => void): void {
    if (since >= this.contentRevision) return;
    const { count, stored, changedAt } = this;
    let last: StoredPath | undefined;
    for (let index = 0; index < count; index++) {
      const path = changedAt[index] > since ? stored[index] : undefined;
      if (path && path !== last) visit(path);
      last = path;
    }
  }

  store(index: number, path: StoredPath): void {
    this.revision++;
    this.setBox(index, this.matrixAt(index), path);
  }

  /** Sets all of a record but its anchor. It gets a flat path only if that has been made. */
  protected setRecord(index: number, shape: Shape, outline: Outline, m: Matrix, isAnchored: boolean): void {
    const { isCurved, style } = outline;
    const stretch = maxStretch(m);
    const { halfWidth, halfHeight } = boxOf(outline);
    const side = 2 * stretch * Math.max(halfWidth, halfHeight);
    const isDashed = Boolean(style.stroke?.dash.length);
    const isRetained = !isAnchored && isRetainable(outline) && (!isDashed || keepsAngles(m));
    const traits =
      (typeof shape.paint === 'string' ? 0 : TRAITS.SHADED) |
      (shape.antialias ? 0 : TRAITS.ALIASED) |
      (isDashed ? TRAITS.DASHED : 0) |
      (style.pixelReach > 0 ? TRAITS.PIXEL_WIDE : 0) |
      (isRetained ? TRAITS.RETAINABLE : isCurved && !isEven(m, stretch) ? TRAITS.UNEVEN : 0) |
      (isModerate(side) && isModerate(stretch) ? 0 : TRAITS.OFF_GPU);
    const isBlank = m[0] * m[3] === m[1] * m[2] || !(side >= 0);
    this.traits[index] = traits;
    this.flags[index] = (isBlank ? HIDDEN : 0) | (isAnchored ? ANCHORED : 0) | (isCurved && !isRetained ? CURVED : 0);
    // The chunks of a polygon are longer for its size.
    this.boxes[BOX_FLOATS * index + BOX.size] = isCurved ? side : 2 * side;
    this.boxes[BOX_FLOATS * index + BOX.stretch] = stretch;
    if (style.overlap === 'fast' && style.rule === 'evenodd') this.folds = true;
    const flat =
      (traits & ~TRAITS.DASHED) === 0 && outline.isFlattened ? outline.findFlatPath(this.detailAt(index)) : undefined;
    this.setBox(index, m, flat ?? outline);
  }

  /** Gives a record a stored path with its box, or else no path and the box of its outline. */
  protected setBox(index: number, m: Matrix, source: StoredPath | Outline): void {
    const at = BOX_FLOATS * index;
    const path = 'data' in source ? source : undefined;
    const unit = path ? path.unit : 1;
    const { halfWidth, halfHeight } = boxOf(source);
    this.stored[index] = path;
    const isBox = path?.kind === 'flat' && path.rounded !== undefined && isUpright(m);
    this.flags[index] = (this.flags[index] & ~UPRIGHT_BOX) | (isBox ? UPRIGHT_BOX : 0);
    this.boxes[at + BOX.halfWidth] = unit * reachAlong(0, m, halfWidth, halfHeight);
    this.boxes[at + BOX.halfHeight] = unit * reachAlong(1, m, halfWidth, halfHeight);
    this.contentRevision = this.revision;
    this.setCentre(index, m, source);
  }

  /** For a record that is not anchored, this changes only its origin. */
  protected setCentre(index: number, m: Matrix, source: StoredPath | Outline): void {
    const { boxes, origins } = this;
    const at = BOX_FLOATS * index;
    const centre = boxOf(source);
    const x = m[0] * centre.x + m[2] * centre.y + m[4];
    const y = m[1] * centre.x + m[3] * centre.y + m[5];
    if (this.flags[index] & ANCHORED) {
      boxes[at + BOX.offsetX] = x;
      boxes[at + BOX.offsetY] = y;
    } else {
      boxes[at + BOX.offsetX] = boxes[at + BOX.offsetY] = 0;
      origins[2 * index] = x;
      origins[2 * index + 1] = y;
    }
    this.changedAt[index] = this.revision;
  }

  /** Makes room for records, and keeps those that there are. */
  protected reserve(count: number): void {
    if (count <= this.flags.length) return;
    this.flags = doubled(this.flags, count);
    this.traits = doubled(this.traits, count);
    this.origins = doubled(this.origins, 2 * count);
    this.boxes = doubled(this.boxes, BOX_FLOATS * count);
    this.changedAt = doubled(this.changedAt, count);
  }
}

const outlineBox = /* @__PURE__ */ new CentredBox();

/** The result is good until the next call. */
function boxOf(source: StoredPath | Outline): Readonly<CentredBox> {
  return 'data' in source ? source : source.centredBox(outlineBox);
}
