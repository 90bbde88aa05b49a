// A group's members in leaves, and the refresh that measures those which have changed.
import { invert, type Matrix } from '../base/matrix.js';
import { areaOf, inflate, type Rect, transformRect } from '../base/rect.js';
import type { PathWatcher } from '../geometry/path-builder.js';
import { Damage } from './damage.js';
import { Extent } from './extent.js';
import { MemberIndex } from './member-index.js';
import type { Holder, SceneNode } from './node.js';

const LEAF_SIZE = 128;
/** With fewer members than this, going through the leaves is as quick as an index. */
const MIN_INDEXED = 2048;
/** The index is built for this search, counted from the last time that it was dropped. */
const SEARCHES_BEFORE_INDEX = 2;
/** The index is asked only for windows that are at most this share of the members' box. */
const MAX_INDEXED_SHARE = 0.01;
/** With more members than this out of their places in the index, building it again is cheaper. */
const MAX_MOVED = 1024;

/** What a node, a leaf and a whole group each know of themselves once they are measured. */
type Measured = Pick<SceneNode, 'extent' | 'weight' | 'blends' | 'uses'>;

const earlier = /* @__PURE__ */ new Extent();

/** Sets a total from its parts. Returns whether that has changed it. */
function sumUp(total: Measured, parts: readonly Measured[]): boolean {
  const { extent, weight, blends, uses } = total;
  earlier.clear().include(extent);
  extent.clear();
  total.weight = 0;
  total.blends = false;
  total.uses = 0;
  for (const part of parts) {
    extent.include(part.extent);
    total.weight += part.weight;
    total.blends ||= part.blends;
    total.uses |= part.uses;
  }
  return !extent.equals(earlier) || total.weight !== weight || total.blends !== blends || total.uses !== uses;
}

/** @internal Neighbouring members of a group. An edit costs at most a look at its leaf. */
export class Leaf implements Holder {
  readonly nodes: SceneNode[] = [];
  readonly extent: Extent = new Extent();
  /** Counts changes. */
  revision = 0;
  isStale = false;
  /** Its sums are out of date. A new paint, say, leaves them as they are. */
  needsSums = true;
  /** Its place among the group's leaves. */
  index = 0;
  /** The sums of its nodes' properties of the same names. */
  weight = 0;
  blends = false;
  uses = 0;
  readonly watcher: WeakRef<PathWatcher> = new WeakRef(this);

  constructor(private readonly members: Members) {}

  markStale(): void {
    if (this.isStale) return;
    this.isStale = true;
    this.members.noteStale(this);
  }

  release(node: SceneNode): void {
    this.members.remove(node, this);
  }
}

/** @internal A leaf, with the only nodes of it that matter where those are known. */
export interface Part {
  readonly leaf: Leaf;
  readonly nodes?: SceneNode[];
}

/** @internal A group's members in order, with where they lie and where they have changed. */
export class Members {
  leaves: Leaf[] = [];
  count = 0;
  /** The next four hold after `refresh`. */
  readonly extent: Extent = new Extent();
  weight = 0;
  blends = false;
  uses = 0;
  readonly damage: Damage = new Damage();
  /** Counts the refreshes that found a member added, removed or reshaped, at any depth. A new colour is none of those. */
  shapeRevision = 0;
  /** Counts the refreshes that found any change to a member. */
  revision = 0;
  private isReshaped = false;
  private stale: Leaf[] = [];
  /** Where removed members were. */
  private vacated: Extent[] = [];
  private index: MemberIndex | undefined;
  /** Where the member that is being measured was. Measuring a group measures its own members meanwhile. */
  private readonly before = new Extent();
  private searches = 0;
  private isNew = true;
  private needsSums = false;

  constructor(private readonly group: SceneNode) {}

  *[Symbol.iterator](): Generator<SceneNode> {
    for (const leaf of this.leaves) yield* leaf.nodes;
  }

  /** Puts a node that is in no group under `next`, or else on top. */
  insert(node: SceneNode, next: SceneNode | undefined): void {
    let leaf = (next?.holder as Leaf | undefined) ?? this.leaves[this.leaves.length - 1];
    if (!leaf || (!next && leaf.nodes.length >= LEAF_SIZE && !node.clings)) leaf = this.addLeaf(this.leaves.length);
    if (next) leaf.nodes.splice(leaf.nodes.indexOf(next), 0, node);
    else leaf.nodes.push(node);
    node.holder = leaf;
    node.isStale = true;
    node.extent.clear();
    this.count++;
    leaf.needsSums = true;
    leaf.markStale();
    if (leaf.nodes.length <= LEAF_SIZE) return;
    const middle = LEAF_SIZE / 2 + Number(leaf.nodes[LEAF_SIZE / 2].clings);
    this.moveNodes(leaf.nodes.splice(middle), this.addLeaf(leaf.index + 1));
  }

  remove(node: SceneNode, leaf: Leaf): void {
    leaf.nodes.splice(leaf.nodes.indexOf(node), 1);
    this.count--;
    this.vacate(node.extent);
    this.noteMoved(node);
    leaf.needsSums = true;
    leaf.markStale();
    const previous = this.leaves[leaf.index - 1];
    if (previous && previous.nodes.length + leaf.nodes.length <= LEAF_SIZE / 2)
      this.moveNodes(leaf.nodes.splice(0), previous);
    if (leaf.nodes.length > 0) return;
    this.leaves.splice(leaf.index, 1);
    this.needsSums = true;
    this.renumber(leaf.index);
    // A scene that is edited but never drawn must not gather dead leaves.
    if (this.stale.length > 2 * this.leaves.length + 8)
      this.stale = this.stale.filter((known) => known.nodes.length > 0 || known === leaf);
  }

  clear(): void {
    for (const node of this) node.holder = node.owner = undefined;
    this.leaves = [];
    this.stale = [];
    this.count = 0;
    this.needsSums = true;
    this.index = undefined;
    this.vacate(this.extent);
    new Leaf(this).markStale();
  }

  noteStale(leaf: Leaf): void {
    this.stale.push(leaf);
    this.group.markStale();
  }

  /** Measures the members that have changed, and notes the damage. */
  refresh(): void {
    const { stale, damage } = this;
    if (stale.length === 0) return;
    const { isNew } = this;
    this.isNew = false;
    this.revision++;
    damage.open();
    if (isNew) damage.addEverything();
    for (const extent of this.vacated.splice(0)) damage.add(extent);
    for (const leaf of stale) if (this.refreshLeaf(leaf, isNew)) this.needsSums = true;
    stale.length = 0;
    if (this.needsSums) sumUp(this, this.leaves);
    this.needsSums = false;
    if (!this.isReshaped) return;
    this.shapeRevision++;
    this.group.isReshaped = true;
    this.isReshaped = false;
  }

  /**
   * The leaves that may come within `spare` pixels of a window, from the bottom up. Only a caller that will come again
   * with small windows should have the index built.
   */
  near(window: Rect, spare: number, matrix: Matrix, pixelRatio: number, buildsIndex: boolean): Part[] {
    const { leaves, extent } = this;
    const toLocal = this.count >= MIN_INDEXED && (buildsIndex || this.index) && invert(matrix);
    const local = toLocal && transformRect(inflate(window, extent.margin * pixelRatio + spare), toLocal);
    if (!(local && areaOf(local) <= MAX_INDEXED_SHARE * areaOf(extent)) || ++this.searches < SEARCHES_BEFORE_INDEX)
      return leaves.filter((leaf) => leaf.extent.reaches(window, matrix, pixelRatio, spare)).map((leaf) => ({ leaf }));
    if (!this.index) {
      // `flatMap` takes several times as long as this.
      const all: SceneNode[] = [];
      for (const { nodes } of leaves) all.push(...nodes);
      this.index = new MemberIndex(all);
    }
    const parts = new Map<Leaf, Required<Part>>();
    for (const node of this.index.search(local)) {
      const leaf = node.holder as Leaf;
      if (leaf && leaves[leaf.index] === leaf && !parts.get(leaf)?.nodes.push(node))
        parts.set(leaf, { leaf, nodes: [node] });
    }
    return [...parts.values()].sort((a, b) => a.leaf.index - b.leaf.index);
  }

  /** Returns whether its sums have changed. */
  private refreshLeaf(leaf: Leaf, isNew: boolean): boolean {
    let { needsSums } = leaf;
    for (const node of leaf.nodes) if ((node.isStale || node.isOutdated) && this.measure(node, isNew)) needsSums = true;
    leaf.isStale = leaf.needsSums = false;
    leaf.revision++;
    return needsSums && sumUp(leaf, leaf.nodes);
  }

  /** Returns whether the sums of its leaf may have changed. */
  private measure(node: SceneNode, isNew: boolean): boolean {
    const { damage, before } = this;
    const { weight, blends, uses } = node;
    before.clear().include(node.extent);
    const parts = node.measure();
    this.isReshaped ||= node.isReshaped;
    node.isStale = node.isReshaped = false;
    node.revision++;
    if (parts && !before.isEmpty) for (const part of parts) damage.add(part);
    else if (!isNew) {
      damage.add(before);
      damage.add(node.extent);
    }
    if (node.extent.equals(before)) return node.weight !== weight || node.blends !== blends || node.uses !== uses;
    this.noteMoved(node);
    return true;
  }

  private noteMoved(node: SceneNode): void {
    if ((this.index?.changed.add(node).size ?? 0) <= MAX_MOVED) return;
    this.index = undefined;
    this.searches = 0;
  }

  private vacate(extent: Extent): void {
    this.isReshaped = true;
    if (this.vacated.length < LEAF_SIZE) this.vacated.push(new Extent());
    this.vacated[this.vacated.length - 1].include(extent);
  }

  private addLeaf(index: number): Leaf {
    const leaf = new Leaf(this);
    this.leaves.splice(index, 0, leaf);
    this.renumber(index);
    return leaf;
  }

  private moveNodes(nodes: readonly SceneNode[], leaf: Leaf): void {
    for (const node of nodes) {
      leaf.nodes.push(node);
      node.holder = leaf;
      node.watchPath();
    }
    leaf.needsSums = true;
    leaf.markStale();
  }

  private renumber(from: number): void {
    for (let i = from; i < this.leaves.length; i++) this.leaves[i].index = i;
  }
}
