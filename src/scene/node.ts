// What shapes and groups have in common, and how a change to one is passed up to the scene.
import { checkChoice, checkFraction, checkNumber, show } from '../base/check.js';
import {
  IDENTITY,
  invert,
  type Matrix,
  multiply,
  type Transform,
  toMatrix,
  translation,
  withShift,
} from '../base/matrix.js';
import { emptyRect, includeRect, isEmpty, type Rect } from '../base/rect.js';
import type { PathWatcher } from '../geometry/path-builder.js';
import { BLEND_MODES, type BlendMode } from './blend-modes.js';
import { Extent } from './extent.js';
import { checkShadows, includeShadows, type Shadow, type Shadows } from './shadows.js';

/** A group. Nodes name it without importing it, since it is a node itself. */
export type Parent = import('./group.js').Group;

/** @internal A plain group or a label of up to this many shapes is cheaper among its parent's records than with records of its own. */
export const MAX_INLINED = 64;

/** @internal Features that a frame has to know of before it meets them, as bits. The first two have shaders of their own. */
export const USES = { SEAMS: 1, FILTERS: 2, BACKDROPS: 4, DECLUTTER: 8 };

/** What shapes and groups both take. */
export interface NodeOptions {
  /** From the node's coordinates to its parent's. */
  transform?: Transform;
  /** From 0 to 1. A group fades as one picture. Default 1. */
  opacity?: number;
  /** Default true. */
  visible?: boolean;
  /** A name of your own, for `find`. */
  id?: string;
  /** Anything of your own. */
  data?: unknown;
  /** False leaves the node, and all that it holds, out of picking. Default true. */
  pickable?: boolean;
  /** Only the node's origin follows its parents and the view. Its size and angle are in screen pixels. Default false. */
  fixedSize?: boolean;
  /** How the node mixes with what is beneath it. Default `'normal'`. */
  blend?: BlendMode;
  /** As CSS's `box-shadow`, with the first on top. They are cast by the area that the node covers, whatever its paint. */
  shadows?: readonly Shadow[];
  /** In a group that declutters, a label or a marker gives way to one that has more of this. Default 0. */
  priority?: number;
}

/** The view that a question about a scene is asked under. */
export interface ViewOptions {
  /** As given to `render`. */
  view?: Transform;
}

/** Options of `bounds`. */
export interface BoundsOptions extends ViewOptions {
  /** Counts shadows and filters too, with each blur out to three deviations. Default false. */
  effects?: boolean;
}

/** @internal */
export interface BoundsQuery {
  /** From pixels to the coordinates of the bounds. */
  readonly toScene: Matrix;
  readonly effects: boolean;
}

/** @internal The room that a label or a marker takes, in CSS pixels: the point that follows the view, and boxes from there. */
export interface Footprint {
  readonly x: number;
  readonly y: number;
  readonly boxes: readonly Rect[];
}

/** @internal What holds a node, and must hear when it changes. */
export interface Holder extends PathWatcher {
  /** For the node's path to report to. */
  readonly watcher?: WeakRef<PathWatcher>;
  release(node: SceneNode): void;
}

/** The bounds of nodes of fixed size, from their origins. */
const ownBoxes = /* @__PURE__ */ new WeakMap<SceneNode, { readonly revision: number; readonly box: Rect }>();

/** A shape or a group. Setting a property to a bad value throws and changes nothing. */
export abstract class SceneNode {
  /** A name of your own, for `find`. */
  id: string | undefined;
  /** Anything of your own. A clone shares it. */
  // biome-ignore lint/suspicious/noExplicitAny: as with d3's datum, only the caller knows its type
  data: any;
  /** False leaves the node, and all that it holds, out of picking. */
  pickable: boolean;
  /** @internal */
  owner: Parent | undefined = undefined;
  /** @internal */
  holder: Holder | undefined = undefined;
  /** @internal It has changed since its holder last measured it. */
  isStale = true;
  /** @internal That change may be to what it covers, and not only to its colours. */
  isReshaped = true;
  /** @internal Counts those measurements. */
  revision = 0;
  /** @internal Counts its own changes, other than those that only shift it. */
  contentRevision = 0;
  /** @internal In its parent's coordinates, as last measured. */
  readonly extent: Extent = new Extent();
  /** @internal How many shapes stand for it among its parent's, as last measured. Infinite if it is drawn as a unit. */
  weight = 1;
  /** @internal Whether it blends with what lies beneath it in some other than the normal way, as last measured. */
  blends = false;
  /** @internal Those of `USES` that it or anything in it has, shown or not, as last measured. */
  uses = 0;
  /** @internal */
  matrix: Matrix;
  /**
   * @internal It starts as a fraction. Otherwise the first one makes V8 lay out every node again, and fading 100,000
   * shapes takes 90 ms instead of 8.
   */
  alpha = 0.5;
  /** @internal */
  shown: boolean;
  /** @internal */
  isFixed: boolean;
  /** @internal */
  shadowList: Shadows | undefined;
  private blendMode: BlendMode;
  private rank: number;

  /** @internal */
  constructor(options: NodeOptions) {
    if (options.id !== undefined && typeof options.id !== 'string')
      throw new TypeError(`id must be a string, got ${show(options.id)}`);
    this.id = options.id;
    this.data = options.data;
    this.pickable = options.pickable ?? true;
    this.matrix = toMatrix('transform', options.transform);
    this.alpha = checkFraction('opacity', options.opacity ?? 1);
    this.shown = options.visible ?? true;
    this.isFixed = Boolean(options.fixedSize);
    this.shadowList = checkShadows(options.shadows);
    this.blendMode = options.blend === undefined ? 'normal' : checkChoice('blend mode', options.blend, BLEND_MODES);
    this.rank = options.priority === undefined ? 0 : checkNumber('priority', options.priority);
  }

  /** The group that holds this node. Undefined for a scene of its own, and after `remove`. */
  get parent(): Parent | undefined {
    return this.owner;
  }

  /** From the node's coordinates to its parent's. Reading gives a copy. */
  get transform(): Matrix {
    return [...this.matrix];
  }

  set transform(transform: Transform | undefined) {
    const [a, b, c, d] = this.matrix;
    const m = toMatrix('transform', transform, this.matrix);
    this.matrix = m;
    this.touch(m[0] === a && m[1] === b && m[2] === c && m[3] === d ? 'shift' : 'any');
  }

  /** From 0 to 1. */
  get opacity(): number {
    return this.alpha;
  }

  set opacity(opacity: number) {
    this.alpha = checkFraction('opacity', opacity);
    this.touch('color');
  }

  /** A hidden node is neither drawn nor hit. */
  get visible(): boolean {
    return this.shown;
  }

  set visible(visible: boolean) {
    this.shown = visible;
    this.touch();
  }

  /** See {@link NodeOptions.fixedSize}. */
  get fixedSize(): boolean {
    return this.isFixed;
  }

  set fixedSize(fixedSize: boolean) {
    this.isFixed = Boolean(fixedSize);
    this.touch();
  }

  /** How the node mixes with what is beneath it. */
  get blend(): BlendMode {
    return this.blendMode;
  }

  set blend(blend: BlendMode) {
    this.blendMode = checkChoice('blend mode', blend, BLEND_MODES);
    this.touch();
  }

  /** See {@link NodeOptions.shadows}. Reading gives a copy, with the defaults filled in. */
  get shadows(): Required<Shadow>[] {
    return this.shadowList?.map((shadow) => ({ ...shadow })) ?? [];
  }

  set shadows(shadows: readonly Shadow[] | undefined) {
    this.shadowList = checkShadows(shadows);
    this.touch();
  }

  /** See {@link NodeOptions.priority}. */
  get priority(): number {
    return this.rank;
  }

  set priority(priority: number) {
    this.rank = checkNumber('priority', priority);
    this.touch();
  }

  /** @internal Whether it goes over what is beneath it in the usual way. */
  get isNormal(): boolean {
    return this.blendMode === 'normal' || this.blendMode === 'source-over';
  }

  /** @internal Whether it is one label or marker whose size no view changes. */
  get keepsSize(): boolean {
    return this.isFixed;
  }

  /** @internal Whether it may be drawn together with the node beneath it, so that the two should share a leaf. */
  get clings(): boolean {
    return false;
  }

  /** Takes the node out of its group. `add` can put it back. */
  remove(): void {
    this.holder?.release(this);
    this.holder = this.owner = undefined;
  }

  /** A deep copy that is in no group. Paths, paints and `data` are shared. */
  abstract clone(): SceneNode;

  /**
   * The smallest box around what the node draws, in the scene's coordinates. Strokes and its own clips count, and
   * shadows and filters only with `effects`. `view` decides only how large things of fixed size are. Undefined if it draws nothing.
   */
  bounds(options: BoundsOptions = {}): Rect | undefined {
    const view = toMatrix('view', options.view);
    const toScene = invert(view);
    const bounds = emptyRect();
    if (toScene && this.shown)
      this.addBounds(bounds, this.outerMatrix(view), { toScene, effects: Boolean(options.effects) });
    return isEmpty(bounds) ? undefined : bounds;
  }

  /** @internal Grows `bounds` to hold the node. `outer` goes from its parent's coordinates to pixels. */
  addBounds(bounds: Rect, outer: Matrix, query: BoundsQuery): void {
    const own = emptyRect();
    this.growBounds(own, outer, query);
    if (isEmpty(own)) return;
    if (query.effects && this.shadowList)
      includeShadows(own, this.shadowList, multiply(query.toScene, this.placedIn(outer)));
    includeRect(bounds, own);
  }

  /** @internal As `addBounds`, without its own shadows. */
  abstract growBounds(bounds: Rect, outer: Matrix, query: BoundsQuery): void;

  /** @internal For a node that keeps its size. Undefined if it shows nothing. `outer` leads to CSS pixels. */
  footprint(outer: Matrix): Footprint | undefined {
    const [, , , , x, y] = this.placedIn(outer);
    let known = ownBoxes.get(this);
    if (known?.revision !== this.revision) {
      known = { revision: this.revision, box: emptyRect() };
      this.growBounds(known.box, translation(-this.matrix[4], -this.matrix[5]), { toScene: IDENTITY, effects: false });
      ownBoxes.set(this, known);
    }
    return isEmpty(known.box) ? undefined : { x, y, boxes: [known.box] };
  }

  /** @internal Brings `extent`, `weight` and `blends` up to date. Returns where it changed, if that is only part of it. */
  abstract measure(): readonly Extent[] | undefined;

  /** @internal Whether a path of its own has changed since it was measured. */
  get isOutdated(): boolean {
    return false;
  }

  /** @internal Has its path tell its holder of the next change. */
  watchPath(): void {}

  /** @internal From its coordinates to pixels, given its parent's. */
  placedIn(outer: Matrix, pixelRatio = 1): Matrix {
    const placed = multiply(outer, this.matrix);
    return this.isFixed ? withShift(this.matrix, placed[4], placed[5], pixelRatio) : placed;
  }

  /** @internal From its parent's coordinates to pixels. */
  outerMatrix(view: Matrix = IDENTITY): Matrix {
    return this.owner ? this.owner.placedIn(this.owner.outerMatrix(view)) : view;
  }

  /** @internal The options that make a node like this one. */
  protected get nodeOptions(): NodeOptions {
    const { id, data, pickable } = this;
    return {
      id,
      data,
      pickable,
      transform: this.matrix,
      opacity: this.alpha,
      visible: this.shown,
      fixedSize: this.isFixed,
      blend: this.blendMode,
      shadows: this.shadowList,
      priority: this.rank,
    };
  }

  /** @internal Notes a change to the node itself. */
  touch(change: 'color' | 'shift' | 'any' = 'any'): void {
    if (change !== 'shift') this.contentRevision++;
    if (change !== 'color') this.isReshaped = true;
    this.markStale();
  }

  /** @internal Notes a change to the node or within it. */
  markStale(): void {
    if (this.isStale) return;
    this.isStale = true;
    this.holder?.markStale();
  }
}
