// The finished pixels of each target, which are kept so that the next frame redraws only what has changed.
import { areaOf, emptyRect, includeRect, intersect, type Rect } from '../../base/rect.js';
import { spareIn } from '../../base/space.js';
import { TILE, toTiles } from '../../base/tiles.js';
import type { FrameSettings } from '../../plan/options.js';
import type { Pane } from '../../plan/panes.js';
import { IMAGE } from '../../plan/shading.js';
import type { Bitmap } from '../../scene/bitmap.js';
import { Extent } from '../../scene/extent.js';
import type { Members } from '../../scene/members.js';
import type { Scene } from '../../scene/scene.js';
import { ENCODINGS } from '../layout.js';
import type { Buffers } from '../memory/buffers.js';
import { aligned, COPY_SRC, STORAGE } from '../memory/flags.js';
import { allTasks, type Task } from '../tasks.js';

const MAX_FRAMEBUFFERS = 4;
/** Each is a trip through the stages, so damage is merged into this many windows at most. */
const MAX_WINDOWS = 4;
/** The pixels that are worth drawing to save one such trip. */
const TRIP_PIXELS = 128 * 128;
/** With more of the picture damaged than this, all of it is drawn. */
const MAX_DAMAGED_SHARE = 0.6;
/** Images that a picture keeps track of, beyond twice those of its last full frame. */
const SPARE_IMAGES = 64;
const NO_COLOR = [0, 0, 0, 0];

export const FRAMEBUFFER_USAGE = STORAGE | COPY_SRC;

/** The pixels in a row of a pane's picture: enough that it can be copied to a texture. */
export function strideOf({ width }: Pane): number {
  return aligned(4 * width) / 4;
}

export function framebufferBytes(pane: Pane, encoding: number): number {
  return (encoding === ENCODINGS.WIDE ? 8 : 4) * strideOf(pane) * TILE * Math.ceil(pane.height / TILE);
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

/** The finished pixels of a frame. They are kept apart from the target, which the caller may draw on. */
export class Framebuffer {
  /** What it shows. Undefined while it is being drawn. */
  private shown: { readonly look: Look; readonly revision: number } | undefined;
  target: WeakRef<object> | undefined;
  imageBias = 0;
  /** Where the scene can differ with no edit: under textures, and under encoded paths that are waiting for a flat path. */
  private restless = emptyRect();
  private readonly images = new Map<Bitmap, { readonly version: number; readonly box: Rect }>();
  private mostImages = 0;
  /** The mosaics that it shows, each with its members' `shapeRevision`, and how many the scheduler had found by then. */
  private mosaics: { readonly members: WeakRef<Members>; readonly shapeRevision: number }[] = [];
  private mosaicsFound = 0;

  constructor(readonly buffer: GPUBuffer) {}

  shows(look: Look): boolean {
    return Boolean(this.shown?.look.every((part, i) => part === look[i]));
  }

  /** The windows in which the scene that it shows differs from it, once refreshed. Undefined if all of it is to be drawn. */
  damage(scene: Scene, { view, space }: Pane, mosaicsFound: number): Rect[] | undefined {
    const changes = this.shown && scene.members.damage.since(this.shown.revision);
    if (!changes || this.images.size > this.mostImages) return undefined;
    // A mosaic's sums round differently from trapezoids, so neither may be mended with the other.
    const isUndone = this.mosaics.some(
      ({ members, shapeRevision }) => members.deref()?.shapeRevision !== shapeRevision,
    );
    if (isUndone || mosaicsFound !== this.mosaicsFound) return undefined;
    const boxes = changes.map((change) =>
      scene.place(new Extent().include(change)).inPixels(view, space.pixelRatio, spareIn(space)),
    );
    for (const [bitmap, { version, box }] of this.images) if (bitmap.version !== version) boxes.push(box);
    const windows = merged([...boxes, this.restless], space.pane);
    return windows.reduce((sum, window) => sum + areaOf(window), 0) <= MAX_DAMAGED_SHARE * areaOf(space.pane)
      ? windows
      : undefined;
  }

  forget(): void {
    this.shown = undefined;
  }

  /** Notes that these tasks have brought it up to date. */
  remember(scene: Scene, look: Look, tasks: readonly Task[], isWhole: boolean, mosaicsFound: number): void {
    const mosaics = new Set(allTasks(tasks).flatMap(({ list }) => list.mosaics));
    if (isWhole)
      this.mosaics = [...mosaics].map((members) => ({
        members: new WeakRef(members),
        shapeRevision: members.shapeRevision,
      }));
    this.mosaicsFound = mosaicsFound;
    const { images } = this;
    this.restless = emptyRect();
    for (const [bitmap, { version }] of images) if (isWhole || bitmap.version !== version) images.delete(bitmap);
    for (const task of tasks) {
      for (const { list } of allTasks([task])) {
        for (const { box: own, geometry, range, shading } of list.draws) {
          // What a filter's source holds may show anywhere in the window.
          const box = list === task.list ? own : task.list.window;
          const bitmap = shading?.kind === IMAGE ? shading.bitmap : undefined;
          if (geometry?.kind === 'encoded' || range?.sides || bitmap?.texture) includeRect(this.restless, box);
          if (!bitmap) continue;
          const known = images.get(bitmap) ?? { version: bitmap.version, box: emptyRect() };
          includeRect(known.box, box);
          images.set(bitmap, known);
        }
      }
    }
    if (isWhole) this.mostImages = 2 * images.size + SPARE_IMAGES;
    this.shown = { look, revision: scene.members.damage.revision };
  }
}

/** All that decides a picture's pixels, short of edits. The scene's damage stands for it, and does not keep it alive. */
export type Look = readonly unknown[];

export function lookOf(
  { members }: Scene,
  { width, height, view, background, tolerance, pixelRatio }: FrameSettings,
  encoding: number,
  showTiles = false,
): Look {
  return [
    members.damage,
    width,
    height,
    tolerance,
    pixelRatio,
    encoding,
    showTiles,
    ...view,
    ...(background ?? NO_COLOR),
  ];
}

/** The pictures of the latest few frames that differ in their scene, view or target. */
export class Framebuffers {
  /** The one used last comes first. */
  private kept: Framebuffer[] = [];

  constructor(
    private readonly buffers: Buffers,
    /** The most bytes of all together. */
    readonly limit: number,
  ) {}

  /** One that has this look, if there is one. */
  find(look: Look): Framebuffer | undefined {
    return this.kept.find((framebuffer) => framebuffer.shows(look));
  }

  forget(): void {
    for (const framebuffer of this.kept) framebuffer.forget();
  }

  /** Hands out a picture to draw in: `found`, or else the target's last, a new one, or the one unused for longest. */
  take(found: Framebuffer | undefined, target: object, bytes: number): Framebuffer {
    const { kept, buffers } = this;
    let framebuffer = found ?? kept.find((known) => known.target?.deref() === target);
    const isFull = (): boolean =>
      kept.length >= MAX_FRAMEBUFFERS || kept.reduce((sum, { buffer }) => sum + buffer.size, bytes) > this.limit;
    if (!framebuffer && isFull()) framebuffer = kept[kept.length - 1];
    if (framebuffer) kept.splice(kept.indexOf(framebuffer), 1);
    if (!framebuffer || framebuffer.buffer.size < bytes || framebuffer.buffer.size > 2 * bytes) {
      buffers.release(framebuffer?.buffer);
      while (kept.length > 0 && isFull()) buffers.release(kept.pop()?.buffer);
      framebuffer = new Framebuffer(buffers.create('framebuffer', bytes, FRAMEBUFFER_USAGE));
    }
    kept.unshift(framebuffer);
    framebuffer.forget();
    if (framebuffer.target?.deref() !== target) framebuffer.target = new WeakRef(target);
    return framebuffer;
  }
}
