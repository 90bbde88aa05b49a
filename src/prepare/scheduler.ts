// Shares out the host's time for flattening paths and for finding mosaics. Each renderer has one scheduler.
//
// A flat path is cheap to draw again and again, and dear to make. So the host makes a few in each frame, and the GPU
// outlines the rest from their encodings until their turn comes. The budget counts work and reads no clock, so the same
// frames always take the same routes.
import { isShifted, type Matrix, maxStretch } from '../base/matrix.js';
import { CentredBox } from '../base/rect.js';
import { type Space, stepAt } from '../base/space.js';
import type { Outline } from '../geometry/outline.js';
import type { Group } from '../scene/group.js';
import type { Members } from '../scene/members.js';
import type { SceneNode } from '../scene/node.js';
import type { LeafRecords } from './leaf-records.js';
import { Mosaic, mayBeMosaic } from './mosaic.js';
import { ANCHORED, CURVED, type RecordBuffer } from './records.js';

/** What the host flattens in a frame, in the units of `costOf`. It takes about two milliseconds. */
export const FRAME_BUDGET = 2500;
/** What looking for a record's flat paths takes of that. */
const LOOK_COST = 0.25;
/** A stroke of more segments may cross itself so often that flattening it stalls even a first frame. */
const MAX_PROMPT_VERBS = 20_000;
/** After encoding such a stroke this often, the host has spent about what flattening it may take, and flattens it. */
const ENCODINGS_PER_FLATTENING = 32;
/** The next zoom step is flattened ahead once a zoom would reach it within this many frames. */
const FRAMES_AHEAD = 60;
/** This many views of one scene can take turns without being taken for a zoom. */
const MAX_VIEWS = 4;

const outlineBox = /* @__PURE__ */ new CentredBox();

/** Roughly microseconds. */
export function costOf(outline: Outline, detail: number): number {
  const { path, style } = outline;
  let segments = path.verbCount;
  if (path.hasCurves) {
    const { halfWidth, halfHeight } = outline.centredBox(outlineBox);
    segments += Math.sqrt(8 * path.verbCount * detail * (halfWidth + halfHeight));
  }
  return 4 + segments * (style.stroke ? 2 : 0.5);
}

/** How the transform of a group or of a set of instances is changing. */
export interface Zoom {
  /** Its scale or angle is not that of any recent frame, as it would be if a map and its overview took turns. */
  readonly isChanging: boolean;
  /** It is changing, and this is the first of the scales that the frame draws it at. A filter may need several. */
  readonly leads: boolean;
  /** 2 or 1/2 if the zoom will soon reach the next step in or out, and else 1. */
  readonly nextStep: number;
}

export const AT_REST: Zoom = { isChanging: false, leads: false, nextStep: 1 };

/** The transforms that the latest frames drew something under, the newest first. */
interface ViewHistory {
  frame: number;
  views: Matrix[];
}

export class Scheduler {
  /** Counts the mosaics that have been found. Each rounds its pixels a little differently from then on. */
  mosaicsFound = 0;
  private frame = 0;
  /** What is left of this frame's budget. */
  private left = 0;
  /** The cost of all the geometry that this frame has seen for the first time. */
  private arrived = 0;
  /** Much was new in the last frame, so what is new in this one will probably be gone by the next. */
  private isAnimating = false;
  /** That, for each scene that has been drawn. */
  private readonly animating = new WeakMap<Group, boolean>();
  /** The shared outlines that the present display list has put off. */
  private readonly putOff = new Set<Outline>();
  private readonly timesEncoded = new WeakMap<Outline, number>();
  private readonly histories = new WeakMap<SceneNode, ViewHistory>();
  private readonly mosaics = new WeakMap<Members, { readonly mosaic: Mosaic; readonly firstFrame: number }>();

  constructor(
    /** The load of encoded paths that one batch has room for. */
    readonly maxLoad: number,
    /** Leaves to the GPU all that it can outline, for tests of that route. */
    private readonly encodesAll = false,
  ) {}

  startFrame(scene: Group): void {
    const isAnimating = this.animating.get(scene);
    this.frame++;
    this.arrived = 0;
    this.isAnimating = this.encodesAll || Boolean(isAnimating);
    // A first frame has nothing to keep up with, and most of what it shows will stay.
    this.left = this.encodesAll ? 0 : isAnimating === undefined ? Infinity : FRAME_BUDGET;
  }

  endFrame(scene: Group): void {
    this.animating.set(scene, this.arrived > FRAME_BUDGET && this.animating.has(scene));
    this.startList();
  }

  startList(): void {
    if (this.putOff.size > 0) this.putOff.clear();
  }

  /**
   * Whether a record that lacks a flat path is to do without it for now. If not, making one is counted. `zoom` is given
   * for a path in device space, which every change of scale or angle makes anew.
   */
  defers(records: RecordBuffer, index: number, detail: number, zoom?: Zoom): boolean {
    const outline = records.outlineAt(index);
    const isNew = zoom
      ? zoom.isChanging || !records.wasWanted(index)
      : !outline.isFlattened && !records.wasWanted(index);
    records.noteWanted(index);
    // An outline that comes again is being drawn many times, and one flat path serves them all.
    const isShared = !(zoom && isNew) && records.sharesOutline(index);
    if (isShared && this.putOff.has(outline)) return false;
    const isDeferred = this.isBeyondBudget(outline, detail, isNew);
    if (isShared && isDeferred) this.putOff.add(outline);
    return isDeferred;
  }

  /** Notes that the present frame draws a group or a set of instances under a transform. */
  zoomOf(node: SceneNode, matrix: Matrix, space: Space): Zoom {
    const history = this.histories.get(node) ?? { frame: 0, views: [] };
    if (history.frame === 0) this.histories.set(node, history);
    if (history.frame !== this.frame) history.views = [[...matrix], ...history.views.slice(0, MAX_VIEWS)];
    history.frame = this.frame;
    const [first, last] = history.views;
    if (!last || history.views.some((view, age) => age > 0 && isShifted(first, view))) return AT_REST;
    if (!isShifted(matrix, first)) return { ...AT_REST, isChanging: true };
    const stretch = maxStretch(matrix);
    const ahead = stepAt(stretch * (stretch / maxStretch(last)) ** FRAMES_AHEAD, space);
    return { isChanging: true, leads: true, nextStep: 2 ** (Math.sign(ahead - stepAt(stretch, space)) || 0) };
  }

  /** While the budget lasts, flattens the curves that have flat paths for the zoom step `factor` times the present one. */
  flattenAhead(records: LeafRecords, factor: number): void {
    if (records.readyStep === factor * records.step) return;
    for (let index = 0; index < records.count; index++) {
      if (this.left <= 0) return;
      if ((records.flags[index] & (CURVED | ANCHORED)) !== CURVED) continue;
      const outline = records.outlineAt(index);
      const detail = records.detailAt(index);
      this.left -= LOOK_COST;
      const isLacking = outline.findFlatPath(detail) && !outline.findFlatPath(factor * detail);
      if (isLacking && !this.isBeyondBudget(outline, factor * detail, false)) outline.addFlatPath(factor * detail);
    }
    records.readyStep = factor * records.step;
  }

  /**
   * The mosaic of a refreshed seamless group, if it is known to be one. Frames that are drawn whole find that out bit by
   * bit, once the group has stopped changing.
   */
  mosaicOf(group: Group, isPartial: boolean): Mosaic | undefined {
    const { members } = group;
    if (!mayBeMosaic(members)) return undefined;
    let search = this.mosaics.get(members);
    if (search?.mosaic.shapeRevision !== members.shapeRevision) {
      search = { mosaic: new Mosaic(group), firstFrame: this.frame };
      this.mosaics.set(members, search);
    }
    const { mosaic, firstFrame } = search;
    const maySearch = !isPartial && (firstFrame !== this.frame || this.left === Infinity);
    while (maySearch && !mosaic.isSettled && this.left > 0) {
      this.left -= mosaic.advance();
      if (mosaic.isFound) this.mosaicsFound++;
    }
    return mosaic.isFound ? mosaic : undefined;
  }

  /** If it is not, its cost is taken from the budget. */
  private isBeyondBudget(outline: Outline, detail: number, isNew: boolean): boolean {
    const cost = costOf(outline, detail);
    if (isNew) this.arrived += cost;
    if (outline.style.stroke && outline.path.verbCount > MAX_PROMPT_VERBS) {
      const times = (this.timesEncoded.get(outline) ?? 0) + Number(!isNew);
      this.timesEncoded.set(outline, times);
      return isNew || times % ENCODINGS_PER_FLATTENING !== 0;
    }
    if (isNew ? this.isAnimating || cost > this.left : this.left <= 0) return true;
    this.left -= cost;
    return false;
  }
}
