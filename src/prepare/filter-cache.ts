// Keeps the results of filters between frames, for groups that stay the same or only move by whole pixels.
//
// A result is kept the second time that a frame wants it, so a zoom or an animation keeps nothing. This class decides what
// is kept and hands out the room. The back ends hold the pixels.
import { type Matrix, multiply, translation, wholeShift } from '../base/matrix.js';
import { areaOf, encloses, inflate, intersect, longerSide, moved, type Rect, transformRect } from '../base/rect.js';
import type { Shift, Space } from '../base/space.js';
import { toTiles } from '../base/tiles.js';
import type { FilterImage, FilterPlan, KeptResult } from '../filter/passes.js';
import { planFilter } from '../filter/planner.js';
import type { Bitmap } from '../scene/bitmap.js';
import type { Hidden } from '../scene/declutter.js';
import type { Group } from '../scene/group.js';

/** The budget for all the results of one renderer. */
export const MAX_KEPT_TEXELS = 2 ** 22;
/** A frame computes about this many texels of results in order to keep them. The others wait for a later frame. */
const MAX_FILLED_TEXELS = 2 ** 22;
/** A result is computed whole, even where it does not show, if it is no larger than the pane or than this. */
const SMALL_AREA = 512 * 512;
const MAX_WHOLE_SIDE = 4096;
/** A group may show in several views, or at several resolutions within another filter. */
const MAX_LOOKS = 4;
const EVERYWHERE: Rect = { xMin: -(2 ** 24), yMin: -(2 ** 24), xMax: 2 ** 24, yMax: 2 ** 24 };

/** One group's filter under one transform. */
interface Entry {
  /** All else that decides the result, to be compared part by part. */
  readonly parts: readonly unknown[];
  readonly matrix: Matrix;
  readonly firstFrame: number;
  lastFrame: number;
  held?: Held;
}

/** A result that has been given room. Its boxes are in the pixels of the entry's matrix. */
interface Held {
  readonly kept: KeptResult;
  readonly plan: FilterPlan;
  /** The pixels that it was computed for. */
  readonly covers: Rect;
}

/** What the planner knows of a filtered group in this frame. */
export interface FilterRequest {
  readonly group: Group;
  readonly matrix: Matrix;
  readonly space: Space;
  readonly scissor: Rect;
  /** Those that the group's content paints with. */
  readonly images: readonly Bitmap[];
  readonly imageBias: number;
  readonly hidden: Hidden;
}

const texelsIn = ({ width, height }: FilterImage): number => width * height;

/** A plan as it is once its group has moved, with its box cut to a scissor. */
function shifted(plan: FilterPlan, { x, y }: Shift, scissor: Rect): FilterPlan {
  return {
    ...plan,
    toFilter: multiply(plan.toFilter, translation(-x, -y)),
    box: intersect(moved(plan.box, x, y), scissor),
  };
}

/** A plan that reads just the rows of a kept result which its box needs. */
function reading(plan: FilterPlan, kept: KeptResult): FilterPlan {
  const { image, shiftY } = plan.result;
  const { yMin, yMax } = inflate(transformRect(toTiles(plan.box), plan.toFilter), 2 * image.texelY);
  const rowAt = (y: number): number =>
    Math.min(Math.max(Math.round((y - shiftY) / image.texelY) - image.y, 0), image.height);
  const firstRow = Math.min(rowAt(yMin), image.height - 1);
  const rows = { ...image, y: image.y + firstRow, height: Math.max(rowAt(yMax) - firstRow, 1) };
  return { ...plan, sources: [], passes: [], result: { ...plan.result, image: rows }, reads: { kept, firstRow } };
}

export class FilterCache {
  /** Room is handed out from one end, and this much has been. */
  texels = 0;
  private entries = new WeakMap<Group, Entry[]>();
  private frame = 0;
  /** In this frame: the texels of the results that were used, those computed to be kept, and whether any found no room. */
  private used = 0;
  private filled = 0;
  private isFull = false;

  constructor(private readonly capacity: number = MAX_KEPT_TEXELS) {}

  startFrame(): void {
    // Starting again would not help a frame that itself uses most of the room.
    if (this.isFull && this.used < this.capacity / 2) this.clear();
    this.frame++;
    this.used = this.filled = 0;
    this.isFull = false;
  }

  clear(): void {
    this.entries = new WeakMap();
    this.texels = 0;
  }

  /** As `planFilter`, but the plan may read a kept result or fill one. */
  plan(request: FilterRequest): FilterPlan | undefined {
    const { group, matrix, space, scissor, images } = request;
    // A texture is read afresh on each frame.
    if (images.some(({ texture }) => texture)) return planFilter(group, matrix, space, scissor);
    const entry = this.entryFor(request);
    const shift = wholeShift(entry.matrix, matrix) as Shift;
    if (entry.firstFrame !== this.frame) entry.held ??= this.makeRoom(request, entry.matrix, shift);
    const { held } = entry;
    const isCovered = held && encloses(moved(held.covers, shift.x, shift.y), toTiles(scissor));
    if (!isCovered || (!held.kept.isFilled && this.filled > MAX_FILLED_TEXELS))
      return planFilter(group, matrix, space, scissor);

    const plan = shifted(held.plan, shift, scissor);
    if (areaOf(plan.box) === 0) return undefined;
    if (entry.lastFrame !== this.frame) this.used += texelsIn(plan.result.image);
    entry.lastFrame = this.frame;
    if (held.kept.isFilled) return reading(plan, held.kept);
    this.filled += workOf(plan);
    return { ...plan, fills: held.kept };
  }

  private entryFor({ group, matrix, space, images, imageBias, hidden }: FilterRequest): Entry {
    const versions = images.reduce((sum, { version }) => sum + version, 0);
    const parts = [
      group.effect,
      group.members.revision,
      group.seamless,
      // Only what keeps its size can be hidden, and all of that has a margin.
      group.members.extent.margin > 0 && hidden,
      versions,
      imageBias,
      space.pixelRatio,
      space.tolerance,
    ];
    const entries = this.entries.get(group) ?? [];
    const known = entries.find(
      (entry) => entry.parts.every((part, i) => part === parts[i]) && wholeShift(entry.matrix, matrix),
    );
    if (known) return known;
    const entry: Entry = { parts, matrix: [...matrix], firstFrame: this.frame, lastFrame: 0 };
    this.entries.set(group, [entry, ...entries.slice(0, MAX_LOOKS - 1)]);
    return entry;
  }

  /** Plans the whole of a result, or the pane's part of one that is too large for that. */
  private makeRoom({ group, space, scissor }: FilterRequest, matrix: Matrix, shift: Shift): Held | undefined {
    const whole = planFilter(group, matrix, space, EVERYWHERE);
    if (!whole) return undefined;
    const isSmall =
      areaOf(whole.box) <= Math.max(areaOf(space.pane), SMALL_AREA) && longerSide(whole.box) <= MAX_WHOLE_SIDE;
    // A large one is kept only by a frame that has to compute the pane's part anyway.
    if (!isSmall && !encloses(scissor, space.pane)) return undefined;
    const covers = isSmall ? EVERYWHERE : moved(toTiles(space.pane), -shift.x, -shift.y);
    const plan = isSmall ? whole : planFilter(group, matrix, space, covers);
    // A result that is just its source, moved, costs no more to draw again.
    if (!plan || plan.result.image.wave === 0 || workOf(plan) > MAX_FILLED_TEXELS) return undefined;
    const texels = texelsIn(plan.result.image);
    if (this.texels + texels > this.capacity) {
      this.isFull ||= texels <= this.capacity / 2;
      return undefined;
    }
    this.texels += texels;
    return { kept: { isFilled: false, firstTexel: this.texels - texels }, plan, covers };
  }
}

/** The texels of all the images that lead to a result. */
function workOf({ sources, passes }: FilterPlan): number {
  const images = [...sources.map(({ image }) => image), ...passes.map(({ output }) => output)];
  return images.reduce((sum, image) => sum + texelsIn(image), 0);
}
