// `Group`, with its clip, mask, filter and blend mode.
import { checkChoice, show } from '../base/check.js';
import { type Matrix, multiply } from '../base/matrix.js';
import { emptyRect, includeRect, intersect, isEmpty, type Rect } from '../base/rect.js';
import { parseFilter } from '../filter/css.js';
import type { Filter } from '../filter/graph.js';
import type { FillRule } from '../geometry/contours.js';
import { checkPath, Path } from '../geometry/path.js';
import { fillStyle, strokeStyle } from '../geometry/style.js';
import { isUnbounded, MASK_TYPES, type MaskType } from './blend-modes.js';
import { Extent } from './extent.js';
import { type InstanceOptions, Instances } from './instances.js';
import { Members } from './members.js';
import { type BoundsQuery, type Holder, MAX_INLINED, type NodeOptions, SceneNode, USES } from './node.js';
import { spreadByShadows } from './shadows.js';
import { type FillOptions, type Paint, Shape, type StrokeOptions } from './shape.js';

/** How deep groups may nest. A mask counts as one level. */
const MAX_NESTING = 256;

/**
 * A path in the group's own coordinates, with the nonzero rule unless another is given. With `isolate: false`, blend modes
 * inside reach what is beneath the group, as under a clip of Canvas2D.
 */
export type Clip = Path | { readonly path: Path; readonly rule?: FillRule; readonly isolate?: boolean };

/** Options of `group`. */
export interface GroupOptions extends NodeOptions {
  clip?: Clip;
  /** CSS filter functions, in the group's own coordinates. They act before its clip, mask and opacity. Default `'none'`. */
  filter?: string;
  /** CSS filter functions for what is beneath the group. They act within its clip, or with none, under its members. Default `'none'`. */
  backdropFilter?: string;
  /** Hides each label or marker of fixed size inside, at any depth, that would overlap one of higher `priority`. */
  declutter?: boolean;
  /** Each pixel is the area average of the ideal picture, whatever overlaps, abuts or is clipped inside the group. */
  seamless?: boolean;
  /** Blend modes inside see only the group's own content. Opacity, a blend mode, a clip, a mask or a filter isolate it too. */
  isolate?: boolean;
}

function toClipShape(clip: Clip | undefined): Shape | undefined {
  if (clip === undefined || clip === null) return undefined;
  const { path, rule } = clip instanceof Path || typeof clip !== 'object' ? { path: clip, rule: undefined } : clip;
  return new Shape(checkPath(path), 'white', fillStyle({ rule }), {});
}

/** Where `add` puts a node. */
export interface AddOptions {
  /** A member of the group, which the node goes just beneath. Default: none, so it goes on top. */
  before?: Shape | Group;
}

/** Holds shapes and groups, which are drawn in order, each over the last. */
export class Group extends SceneNode {
  /** @internal */
  readonly members: Members = new Members(this);
  /** @internal */
  clipShape: Shape | undefined = undefined;
  /** @internal */
  masking: { readonly content: Group; readonly type: MaskType } | undefined = undefined;
  /** @internal */
  effect: Filter | undefined = undefined;
  /** @internal */
  backdropEffect: Filter | undefined = undefined;
  private clipIsolates = true;
  private declutters: boolean;
  private isSeamless: boolean;
  private isIsolated: boolean;
  /** The revision of its members' damage that its parent has been told of. */
  private reported = -1;
  private attachments: Holder | undefined = undefined;

  /** @internal */
  constructor(options: GroupOptions) {
    super(options);
    this.declutters = Boolean(options.declutter);
    this.isSeamless = Boolean(options.seamless);
    this.isIsolated = Boolean(options.isolate);
    this.effect = parseFilter(options.filter);
    this.backdropEffect = parseFilter(options.backdropFilter);
    this.clip = options.clip;
  }

  /** Adds a filled path on top. */
  fill(path: Path, paint: Paint, options: FillOptions = {}): Shape {
    return this.append(new Shape(path, paint, fillStyle(options), options));
  }

  /** Adds a stroked path on top. */
  stroke(path: Path, paint: Paint, options: StrokeOptions = {}): Shape {
    return this.append(new Shape(path, paint, strokeStyle(options), options));
  }

  /** Adds one filled path at many positions on top, at far less cost than a shape for each. */
  instances(path: Path, paint: Paint, options: InstanceOptions): Instances {
    return this.append(new Instances(path, paint, options));
  }

  /** Adds an empty group on top. */
  group(options: GroupOptions = {}): Group {
    this.checkRoom(1);
    return this.append(new Group(options));
  }

  /** Moves a shape, a group or a whole scene here, from wherever it is. It keeps its own transform. */
  add<T extends Shape | Group>(node: T, { before }: AddOptions = {}): T {
    if (!(node instanceof SceneNode)) throw new TypeError(`Expected a shape, a group or a scene, got ${show(node)}`);
    if (before !== undefined && (before?.owner !== this || before === this.masking?.content))
      throw new TypeError('`before` must be a member of the group');
    if (node instanceof Group) {
      for (let above: Group | undefined = this; above; above = above.owner)
        if (above === node) throw new RangeError('A group cannot be added to itself or to a group inside it');
      // Reordering changes no depth, and must not visit the subtree.
      if (node.depth <= this.depth) this.checkRoom(node.height);
    }
    if (node === before) return node;
    node.remove();
    node.owner = this;
    node.touch();
    this.members.insert(node, before);
    return node;
  }

  /** The first node with this id among the members and all that they hold, from the bottom up. */
  find(id: string): Shape | Group | undefined {
    for (const node of this.members) {
      const found = node.id === id ? node : node instanceof Group ? node.find(id) : undefined;
      if (found) return found as Shape | Group;
    }
    return this.masking?.content.find(id);
  }

  /**
   * Gives the group an empty mask, in place of any earlier one, and returns it to be drawn into.
   * The mask is in the group's own coordinates. Its `remove` unmasks the group.
   */
  mask(type: MaskType = 'alpha'): Group {
    checkChoice('mask type', type, MASK_TYPES);
    this.checkRoom(1);
    return this.maskWith(new Group({}), type);
  }

  /** Removes every shape and group from this one. */
  clear(): void {
    this.members.clear();
  }

  clone(): Group {
    return this.copyInto(new Group(this.groupOptions));
  }

  /** A copy of the list of members, from the bottom up. */
  get children(): (Shape | Group)[] {
    return this.members.leaves.flatMap(({ nodes }) => nodes) as (Shape | Group)[];
  }

  /** The path that the group is cut to, in its own coordinates. */
  get clip(): { readonly path: Path; readonly rule: FillRule; readonly isolate?: false } | undefined {
    const { clipShape, clipIsolates } = this;
    return clipShape && { path: clipShape.path, rule: clipShape.form.rule, ...(!clipIsolates && { isolate: false }) };
  }

  set clip(clip: Clip | undefined) {
    this.clipTo(toClipShape(clip));
    this.clipIsolates = !(clip && 'isolate' in clip && clip.isolate === false);
  }

  /** See {@link GroupOptions.filter}. */
  get filter(): string {
    return this.effect?.text ?? 'none';
  }

  set filter(filter: string | undefined) {
    this.effect = parseFilter(filter);
    this.touch();
  }

  /** See {@link GroupOptions.backdropFilter}. */
  get backdropFilter(): string {
    return this.backdropEffect?.text ?? 'none';
  }

  set backdropFilter(filter: string | undefined) {
    this.backdropEffect = parseFilter(filter);
    this.touch();
  }

  /** See {@link GroupOptions.declutter}. */
  get declutter(): boolean {
    return this.declutters;
  }

  set declutter(declutter: boolean) {
    this.declutters = Boolean(declutter);
    this.touch();
  }

  /** See {@link GroupOptions.seamless}. */
  get seamless(): boolean {
    return this.isSeamless;
  }

  set seamless(seamless: boolean) {
    this.isSeamless = Boolean(seamless);
    this.touch();
  }

  /** See {@link GroupOptions.isolate}. */
  get isolate(): boolean {
    return this.isIsolated;
  }

  set isolate(isolate: boolean) {
    this.isIsolated = Boolean(isolate);
    this.touch();
  }

  /** @internal Whether it has an effect other than a clip for which its content is drawn apart. A backdrop inside sees no further. */
  get standsApart(): boolean {
    return (
      this.alpha < 1 || !this.isNormal || this.isIsolated || Boolean(this.masking ?? this.effect ?? this.backdropEffect)
    );
  }

  /** @internal Whether its content is drawn apart, and then composited. */
  get needsLayer(): boolean {
    return this.standsApart || this.clipShape !== undefined;
  }

  /** @internal Whether blend modes inside see only its own content. */
  get isolates(): boolean {
    return this.standsApart || (this.clipShape !== undefined && this.clipIsolates);
  }

  /** @internal Whether its members could just as well be its parent's. */
  get isPlain(): boolean {
    return !this.needsLayer && !this.shadowList;
  }

  /** @internal */
  clipTo(shape: Shape | undefined): void {
    this.clipShape = shape;
    if (shape) shape.holder = this.attachmentHolder;
    this.touch();
  }

  /** @internal */
  override touch(change: 'color' | 'shift' | 'any' = 'any'): void {
    this.members.damage.addEverything();
    super.touch(change === 'shift' ? 'shift' : 'any');
  }

  /** @internal Brings up to date all that a frame or a search reads. */
  refresh(): void {
    this.members.refresh();
    for (const attached of [this.clipShape, this.masking?.content]) {
      if (!attached || !(attached.isStale || attached.isOutdated)) continue;
      attached.measure();
      attached.isStale = false;
    }
    const own =
      (this.isSeamless ? USES.SEAMS : 0) |
      (this.effect || this.shadowList ? USES.FILTERS : 0) |
      (this.backdropEffect ? USES.FILTERS | USES.BACKDROPS : 0) |
      (this.declutters ? USES.DECLUTTER : 0);
    this.uses = own | this.members.uses | (this.masking?.content.uses ?? 0);
  }

  /** @internal */
  measure(): readonly Extent[] | undefined {
    const { members } = this;
    const { damage, extent } = members;
    const wasInlined = this.weight <= MAX_INLINED;
    this.refresh();
    this.weight = this.isPlain && !this.isSeamless ? members.weight : Infinity;
    this.blends = this.shown && (this.isolates ? !this.isNormal : members.blends);
    // The two ways of placing members round differently, so a change of way touches them all.
    const isInlined = this.weight <= MAX_INLINED;
    const changes = isInlined === wasInlined ? damage.since(this.reported) : undefined;
    this.reported = damage.revision;
    this.extent.clear();
    if (!this.shown) return undefined;
    const clip = this.clipShape?.extent;
    if (isUnbounded(this.blend))
      this.extent
        .include(clip && !this.shadowList ? clip : new Extent().unbound())
        .transform(this.matrix, this.isFixed);
    else this.place(this.extent.include(extent).include(this.backdropEffect && clip ? clip : extent));
    return changes?.map((change) => this.place(new Extent().include(change)));
  }

  /** @internal From the members' coordinates to the parent's. */
  place(extent: Extent): Extent {
    this.effect?.spread(extent);
    if (this.shadowList) spreadByShadows(extent, this.shadowList);
    return extent.transform(this.matrix, this.isFixed);
  }

  /** @internal */
  growBounds(bounds: Rect, outer: Matrix, query: BoundsQuery): void {
    const matrix = this.placedIn(outer);
    const [content, clip] = [emptyRect(), emptyRect()];
    for (const node of this.members) if (node.shown) node.addBounds(content, matrix, query);
    this.clipShape?.growBounds(clip, matrix, query);
    const filtered =
      query.effects && this.effect ? this.effect.boundsOf(content, multiply(query.toScene, matrix)) : content;
    const shown = !this.clipShape ? filtered : this.backdropEffect ? clip : intersect(filtered, clip);
    if (!isEmpty(shown)) includeRect(bounds, shown);
  }

  /** @internal */
  protected get groupOptions(): GroupOptions {
    return { ...this.nodeOptions, declutter: this.declutters, seamless: this.isSeamless, isolate: this.isIsolated };
  }

  /** @internal Gives an empty group copies of all that this one holds. */
  protected copyInto<T extends Group>(copy: T): T {
    for (const node of this.members) copy.append(node.clone());
    copy.effect = this.effect;
    copy.backdropEffect = this.backdropEffect;
    copy.clipIsolates = this.clipIsolates;
    copy.clipTo(this.clipShape?.clone());
    if (this.masking) copy.maskWith(this.masking.content.clone(), this.masking.type);
    return copy;
  }

  /** The holder of the clip and the mask. Any change to either is one to the whole group. */
  private get attachmentHolder(): Holder {
    if (!this.attachments) {
      const release = (): void => {
        this.masking = undefined;
        this.touch();
      };
      const holder = { markStale: (): void => this.touch(), release };
      this.attachments = Object.assign(holder, { watcher: new WeakRef(holder) });
    }
    return this.attachments;
  }

  private get depth(): number {
    return this.owner ? this.owner.depth + 1 : 0;
  }

  /** The levels of groups from this one down. */
  private get height(): number {
    let below = this.masking?.content.height ?? 0;
    for (const node of this.members) if (node instanceof Group) below = Math.max(below, node.height);
    return below + 1;
  }

  private checkRoom(levels: number): void {
    if (this.depth + levels > MAX_NESTING) throw new RangeError(`Groups may nest at most ${MAX_NESTING} deep`);
  }

  private maskWith(content: Group, type: MaskType): Group {
    this.masking?.content.remove();
    this.masking = { content, type };
    content.owner = this;
    content.holder = this.attachmentHolder;
    this.touch();
    return content;
  }

  private append<T extends SceneNode>(node: T): T {
    node.owner = this;
    this.members.insert(node, undefined);
    return node;
  }
}
