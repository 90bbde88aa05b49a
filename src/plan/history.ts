// Remembers what a kept picture shows, so that the next frame draws only what has changed or come into view.
import { type Matrix, multiply, translation, wholeShift } from '../base/matrix.js';
import { areaOf, emptyRect, includeRect, intersect, moved, overlaps, type Rect } from '../base/rect.js';
import { type Shift, spareIn } from '../base/space.js';
import { toTiles } from '../base/tiles.js';
import type { Bitmap } from '../scene/bitmap.js';
import { type Hidden, hiddenIn, NONE_HIDDEN } from '../scene/declutter.js';
import { Extent } from '../scene/extent.js';
import type { Members } from '../scene/members.js';
import { type SceneNode, USES } from '../scene/node.js';
import type { Scene } from '../scene/scene.js';
import { extentIn, groupsUsing } from '../scene/walk.js';
import type { DisplayList } from './display-list.js';
import type { FrameSettings } from './options.js';
import type { Pane } from './panes.js';

/** Each is a trip through the stages, so damage is merged into this many windows at most. */
const MAX_WINDOWS = 4;
/** The pixels that are worth drawing to save one such trip. */
const TRIP_PIXELS = 128 * 128;
/** With more of the picture damaged than this, all of it is drawn. */
const MAX_DAMAGED_SHARE = 0.6;
/** Images that a picture keeps track of, beyond twice those of its last full frame. */
const SPARE_IMAGES = 64;
const NO_COLOR = [0, 0, 0, 0];

/** All that decides a picture's pixels, short of edits. */
export interface Look {
  readonly view: Matrix;
  readonly pixelRatio: number;
  /** The rest, to be compared part by part. The scene's damage stands for the scene, and does not keep it alive. */
  readonly parts: readonly unknown[];
}

/** `more` is whatever else a back end's pixels depend on. */
export function lookOf({ members }: Scene, settings: FrameSettings, ...more: unknown[]): Look {
  const { width, height, view, background, tolerance, pixelRatio } = settings;
  return {
    view: [...view],
    pixelRatio,
    parts: [members.damage, width, height, tolerance, pixelRatio, ...(background ?? NO_COLOR), ...more],
  };
}

/** How to bring a picture up to date: move it by whole pixels, and then draw some windows of it. */
export interface Update {
  readonly shift: Shift;
  readonly windows: readonly Rect[];
}

/** A display list that was drawn, with those that were drawn for its filters. */
export interface Drawn {
  readonly list: DisplayList;
  readonly sources: readonly DisplayList[];
}

function merged(boxes: readonly Rect[], pane: Rect): Rect[] {
  const windows: Rect[] = [];
  for (const box of boxes) {
    const window = intersect(toTiles(box), pane);
    if (areaOf(window) === 0) continue;
    for (;;) {
      const wastes = windows.map((other) => {
        const both = { ...other };
        includeRect(both, window);
        return areaOf(both) - areaOf(other) - areaOf(window);
      });
      const least = Math.min(...wastes);
      if (least > TRIP_PIXELS && windows.length < MAX_WINDOWS) break;
      includeRect(window, windows.splice(wastes.indexOf(least), 1)[0]);
    }
    windows.push(window);
  }
  return windows;
}

/** The strips of a pane that nothing covers once its picture has been moved. */
function uncovered(pane: Rect, { x, y }: Shift): Rect[] {
  const kept = moved(pane, x, y);
  return [
    x > 0 ? { ...pane, xMax: kept.xMin } : { ...pane, xMin: kept.xMax },
    y > 0 ? { ...pane, yMax: kept.yMin } : { ...pane, yMin: kept.yMax },
  ].filter((strip) => areaOf(strip) > 0);
}

/** The nodes that are in only one of two sets. */
function toggledBetween(before: Hidden, now: Hidden): SceneNode[] {
  if (before === now) return [];
  return [...[...before].filter((node) => !now.has(node)), ...[...now].filter((node) => !before.has(node))];
}

/** The box around a list's encoded paths, which are drawn again until they have their flat paths. */
function encodedIn({ draws }: DisplayList): Rect {
  const around = emptyRect();
  for (const { box, geometry, range } of draws)
    if (geometry?.kind === 'encoded' || range?.sides) includeRect(around, box);
  return around;
}

/** What one picture shows. Both back ends keep one beside each picture. */
export class History {
  private shown: { readonly look: Look; readonly revision: number } | undefined;
  /** False from when drawing starts until it has been remembered. */
  private isSound = false;
  /** Where the scene can differ with no edit: under textures, and under encoded paths. */
  private restless: Rect[] = [];
  private readonly images = new Map<Bitmap, { readonly version: number; box: Rect }>();
  private mostImages = 0;
  /** What decluttering has hidden in it. It does not keep the scene alive. */
  private readonly hidden = new WeakMap<Scene, Hidden>();
  /** The mosaics that it shows, each with its members' `shapeRevision`, and how many the scheduler had found by then. */
  private mosaics: { readonly members: WeakRef<Members>; readonly shapeRevision: number }[] = [];
  private mosaicsFound = 0;

  /** By how many whole pixels the picture has to move to have a look. Undefined if no move will do. */
  shiftTo({ view, parts }: Look): Shift | undefined {
    const look = this.isSound ? this.shown?.look : undefined;
    return look?.parts.every((part, i) => part === parts[i]) ? wholeShift(look.view, view) : undefined;
  }

  /** The scene must be refreshed, and the pane must be the whole picture. Undefined if all of it is to be drawn. */
  updateFor(scene: Scene, look: Look, { view, space }: Pane, mosaicsFound = 0): Update | undefined {
    const shift = this.shiftTo(look);
    const changes = this.shown && scene.members.damage.since(this.shown.revision);
    if (!shift || !changes || this.images.size > this.mostImages) return undefined;
    // A mosaic's sums round differently from trapezoids, so neither may be mended with the other.
    const isUndone = this.mosaics.some(
      ({ members, shapeRevision }) => members.deref()?.shapeRevision !== shapeRevision,
    );
    if (isUndone || mosaicsFound !== this.mosaicsFound) return undefined;
    const outdated = [...this.restless];
    for (const [bitmap, { version, box }] of this.images) if (bitmap.version !== version) outdated.push(box);
    const inPixels = (extent: Extent): Rect => extent.inPixels(view, space.pixelRatio, spareIn(space));
    const toggled = toggledBetween(this.hidden.get(scene) ?? NONE_HIDDEN, hiddenIn(scene, view, space.pixelRatio));
    const changed = [
      ...changes.map((change) => inPixels(scene.place(new Extent().include(change)))),
      ...toggled.map((node) => inPixels(extentIn(scene, node))),
      ...outdated.map((box) => moved(box, shift.x, shift.y)),
    ];
    // A change anywhere beneath a backdrop filter may show anywhere in it. They come from the bottom up.
    for (const { group } of groupsUsing(USES.BACKDROPS, scene, view)) {
      const box = group.backdropEffect && (group === scene ? space.pane : inPixels(extentIn(scene, group)));
      if (box && changed.some((other) => overlaps(other, box))) changed.push(box);
    }
    const windows = merged([...uncovered(space.pane, shift), ...changed], space.pane);
    const area = windows.reduce((sum, window) => sum + areaOf(window), 0);
    return area <= MAX_DAMAGED_SHARE * areaOf(space.pane) ? { shift, windows } : undefined;
  }

  /** The picture is not to be built on until `remember` is called. */
  forget(): void {
    this.isSound = false;
  }

  /** Notes that some lists have been drawn: for an update, or else for the whole picture. */
  remember(scene: Scene, look: Look, update: Update | undefined, drawn: readonly Drawn[], mosaicsFound = 0): void {
    if (!update) this.mosaics = [];
    const mosaics = new Set(drawn.flatMap(({ list, sources }) => [list, ...sources].flatMap(({ mosaics }) => mosaics)));
    for (const known of this.mosaics) mosaics.delete(known.members.deref() as Members);
    for (const members of mosaics)
      this.mosaics.push({ members: new WeakRef(members), shapeRevision: members.shapeRevision });
    this.mosaicsFound = mosaicsFound;
    // What a filter's source holds may show anywhere in the window.
    this.restless = drawn.map(({ list, sources }) => (sources.some(hasEncodedPaths) ? list.window : encodedIn(list)));
    this.noteImages(update, drawn);
    // The view that the kept pixels were drawn for is moved with them, so that tiny differences cannot add up.
    const view =
      update && this.shown ? multiply(translation(update.shift.x, update.shift.y), this.shown.look.view) : look.view;
    this.shown = { look: { ...look, view }, revision: scene.members.damage.revision };
    this.hidden.set(scene, hiddenIn(scene, look.view, look.pixelRatio));
    this.isSound = true;
  }

  private noteImages(update: Update | undefined, drawn: readonly Drawn[]): void {
    const { images } = this;
    for (const [bitmap, known] of images) {
      if (update && bitmap.version === known.version) known.box = moved(known.box, update.shift.x, update.shift.y);
      else images.delete(bitmap);
    }
    const underTextures = emptyRect();
    for (const { bitmap, box } of drawn.flatMap(({ list }) => list.images)) {
      const known = images.get(bitmap) ?? { version: bitmap.version, box: emptyRect() };
      includeRect(known.box, box);
      images.set(bitmap, known);
      if (bitmap.texture) includeRect(underTextures, box);
    }
    this.restless.push(underTextures);
    if (!update) this.mostImages = 2 * images.size + SPARE_IMAGES;
  }
}

export function hasEncodedPaths(list: DisplayList): boolean {
  return areaOf(encodedIn(list)) > 0;
}
