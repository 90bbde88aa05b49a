// What a canvas holds: a list of items, which stays within bounds however long it is drawn on, and the scene that shows them.
import { IDENTITY } from '../base/matrix.js';
import { areaOf, encloses, type Rect } from '../base/rect.js';
import { renderToPixels } from '../cpu/render.js';
import type { Pixels } from '../scene/bitmap.js';
import { type ImagePaint, imagePaint } from '../scene/image.js';
import { Scene } from '../scene/scene.js';
import { Clip } from './clip.js';
import { type Item, isHiddenBy, itemOf, meets, withoutHidden } from './items.js';
import { Layer } from './layer.js';
import { loadOf, MAX_DEPTH, MAX_SHAPES } from './limits.js';
import { Nodes } from './nodes.js';
import { Picture } from './picture.js';
import { PathSource } from './sources.js';

/** Among this many items, it costs next to nothing to look for those that a new one hides. */
const FEW_ITEMS = 64;
/** Among more, that is done at once only for an item that hides this share of the canvas. Each new item pays for so many looks. */
const LARGE_SHARE = 1 / 64;
const LOOKS_PER_ITEM = 64;
/** The rest are dropped in a sweep, whenever the list has grown to twice its length. */
const FIRST_SWEEP = 1024;
/** A clear is cut out of the items that it meets, unless one already has a longer chain of clips than this. */
const MAX_CUT_DEPTH = 3;

/** The drawing of each canvas of this entry, and of each element that it has taken over. */
export const drawings = /* @__PURE__ */ new WeakMap<object, Drawing>();

/** For a canvas of the browser's that may be a buffer: what gives it a drawing, when it is drawn back. See `buffers.ts`. */
export const standIns = /* @__PURE__ */ new WeakMap<object, () => Drawing | undefined>();

export class Drawing {
  area!: Rect;
  /** The clip that cuts nothing off. */
  everywhere!: Clip;
  /** Hears of every change. */
  onChange: (() => void) | undefined;
  private items: Item[] = [];
  private load = 0;
  private looksLeft = 0;
  private sweepAt = FIRST_SWEEP;
  private readonly root = new Scene();
  private readonly nodes = new Nodes(this.root);
  /** How many of the first items the scene is known to show. */
  private unchanged = 0;
  /** A user holds the scene, so it has to follow each change at once. Otherwise most items never get a node. */
  private isWatched = false;
  private picture: Picture | undefined;
  private paint: ImagePaint | undefined;

  constructor(width: number, height: number) {
    this.resize(width, height);
  }

  /** The scene, for a user to keep. */
  get scene(): Scene {
    this.isWatched = true;
    return this.sceneNow();
  }

  /** The scene, which need not follow later changes until it is asked for again. */
  sceneNow(): Scene {
    this.nodes.show(this.items, this.unchanged);
    this.unchanged = this.items.length;
    return this.root;
  }

  /** Empties it too. */
  resize(width: number, height: number): void {
    if (this.area?.xMax !== width || this.area.yMax !== height) {
      this.area = { xMin: 0, yMin: 0, xMax: width, yMax: height };
      this.everywhere = Clip.ofCanvas(this.area);
      this.root.clip = this.everywhere.path;
      this.picture = undefined;
    }
    this.replace([]);
    this.changed();
  }

  add(item: Item): void {
    if (areaOf(item.box) === 0) return;
    if (item.hides) this.dropHidden(item);
    this.append(item);
    this.changed();
  }

  /** Adds an item that clears all that it covers, if anything is left there to be cleared. */
  erase(eraser: Item): void {
    if (areaOf(eraser.box) === 0) return;
    const isSettled = eraser.hides !== undefined && this.dropHidden(eraser) && this.cutOut(eraser);
    if (!isSettled && this.items.length > 0) this.append(eraser);
    this.changed();
  }

  /**
   * Draws the content of a canvas in its own place, over or under what is there. Doing so again and again nests no deeper.
   * Returns false if that would take longer than adding it as one item.
   */
  merge(layer: Layer, side: 'over' | 'under'): boolean {
    if (this.items.length > Math.max(LOOKS_PER_ITEM * layer.items.length, FIRST_SWEEP)) return false;
    const own = new Layer(this.items, this.area);
    const [lower, upper] = side === 'over' ? [own, layer] : [layer, own];
    const isApart = upper.blends && lower.items.length > 0;
    if (isApart && upper.depth > MAX_DEPTH) return false;
    this.replace([...lower.items, ...(isApart ? [itemOf(upper, this.everywhere)] : upper.items)]);
    this.limit();
    this.changed();
    return true;
  }

  /** The items that show in a part of it. */
  itemsIn(crop: Rect): Item[] {
    return this.items.filter(({ box }) => meets(box, crop));
  }

  /** Fills `out` with the pixels from a place on. */
  read<Out extends Pixels>(x: number, y: number, out: Out): Out {
    this.picture ??= new Picture(this.area);
    this.picture.read(this.sceneNow(), x, y, out);
    return out;
  }

  /** Has some pixels that were just put read back as they were given. An image holds them multiplied by alpha, which rounds them. */
  remember(pixels: Pixels, x: number, y: number): void {
    this.picture?.write(this.sceneNow(), x, y, pixels);
  }

  toPixels(): Pixels {
    const { xMax: width, yMax: height } = this.area;
    return this.read(0, 0, { width, height, data: new Uint8ClampedArray(4 * width * height) });
  }

  /** Its pixels as they are now. */
  toPaint(): ImagePaint {
    this.paint ??= imagePaint(this.toPixels());
    return this.paint;
  }

  private append(item: Item): void {
    this.items.push(item);
    this.load += this.loadOf(item);
    this.looksLeft = Math.min(this.looksLeft + LOOKS_PER_ITEM, 4 * MAX_SHAPES);
    if (this.load > 1 || this.items.length >= this.sweepAt) this.limit();
  }

  private changed(): void {
    this.paint = undefined;
    if (this.isWatched) this.sceneNow();
    this.onChange?.();
  }

  private replace(items: Item[]): void {
    let same = 0;
    while (same < this.unchanged && items[same] === this.items[same]) same++;
    this.unchanged = same;
    this.items = items;
    this.load = items.reduce((sum, item) => sum + this.loadOf(item), 0);
  }

  private loadOf({ source }: Item): number {
    return loadOf(source.cost, areaOf(this.area));
  }

  /** Returns whether it has looked at every item, which it may leave to the next sweep. */
  private dropHidden(cover: Item): boolean {
    const { items, area } = this;
    const hides = cover.hides as Rect;
    if (cover.clip.isRect && encloses(hides, area)) {
      this.sweepAt = Math.max(2 * items.length, FIRST_SWEEP);
      this.replace([]);
      return true;
    }
    if (items.length > FEW_ITEMS) {
      if (areaOf(hides) < LARGE_SHARE * areaOf(area) || this.looksLeft < items.length) return false;
      this.looksLeft -= items.length;
    }
    if (items.some((item) => isHiddenBy(item, cover))) this.replace(items.filter((item) => !isHiddenBy(item, cover)));
    return true;
  }

  /** Clips the items that an eraser meets. Unlike the eraser itself, that holds in picking and in SVG. Returns whether it could. */
  private cutOut({ box, hides, clip }: Item): boolean {
    const met = new Set(this.itemsIn(box));
    if (met.size === 0) return true;
    if (!clip.isRect || met.size > FEW_ITEMS || [...met].some((item) => item.clip.depth > MAX_CUT_DEPTH)) return false;
    this.replace(this.items.map((item) => (met.has(item) ? { ...item, clip: item.clip.around(hides as Rect) } : item)));
    return true;
  }

  /** Drops what is hidden, and if much is left, turns the oldest half into pixels. */
  private limit(): void {
    const isFull = this.load > 1;
    if (isFull || this.items.length >= this.sweepAt) {
      this.replace(withoutHidden(this.items, this.area));
      this.sweepAt = Math.max(2 * this.items.length, FIRST_SWEEP);
    }
    // With little dropped, the next few items would have it sweep again.
    if (!isFull || this.load < 0.75) return;
    let count = 0;
    for (let load = this.load; load > 0.5; count++) load -= this.loadOf(this.items[count]);
    const oldest = new Scene();
    new Nodes(oldest).show(this.items.slice(0, count));
    const pixels = renderToPixels(oldest, { width: this.area.xMax, height: this.area.yMax });
    const source = new PathSource(this.everywhere.path, 'nonzero', imagePaint(pixels, { repeat: 'pad' }), IDENTITY);
    this.replace([itemOf(source, this.everywhere), ...this.items.slice(count)]);
  }
}
