import { invert, type Matrix } from '../geometry/matrix.js';
import type { PathWatcher } from '../geometry/path-builder.js';
import { areaOf, inflate, type Rect, transformRect } from '../geometry/rect.js';
import { Damage } from './damage.js';
import { Extent } from './extent.js';
import { MemberIndex } from './member-index.js';
import type { Mosaic } from './mosaic.js';
import type { Holder, SceneNode } from './node.js';

const BLOCK_SIZE = 128;
/** With fewer members than this, going through the blocks is as quick as an index. */
const MIN_INDEXED = 2048;
/** The index is built for this search, counted from the last time that it was dropped. */
const SEARCHES_BEFORE_INDEX = 2;
/** The index is asked only for windows that are at most this share of the members' box. */
const MAX_INDEXED_SHARE = 0.01;
/** With more members than this out of their places in the index, building it again is cheaper. */
const MAX_MOVED = 1024;

/** What a node, a block and a whole group each know of themselves once they are measured. */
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

/** @internal Neighbouring members of a group. An edit costs at most a look at its block. */
export class Block implements Holder {
  readonly nodes: SceneNode[] = [];
  readonly extent: Extent = new Extent();
  /** Counts changes. */
  revision = 0;
  isStale = false;
  /** Its sums are out of date. A new paint, say, leaves them as they are. */
  needsSums = true;
  /** Its place among the group's blocks. */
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

/** @internal A block, with the only nodes of it that matter where those are known. */
export interface Part {
  readonly block: Block;
  readonly nodes?: SceneNode[];
}

/** @internal A group's members in order, with where they lie and where they have changed. */
export class Members {
  blocks: Block[] = [];
  count = 0;
  /** The next four hold after `refresh`. */
  readonly extent: Extent = new Extent();
  weight = 0;
  blends = false;
  uses = 0;
  readonly damage: Damage = new Damage();
  /** What is known of which members overlap. It is forgotten when one is reshaped. */
  mosaic: Mosaic | undefined;
  private isReshaped = false;
  private stale: Block[] = [];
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
    for (const block of this.blocks) yield* block.nodes;
  }

  /** Puts a node that is in no group under `next`, or else on top. */
  insert(node: SceneNode, next: SceneNode | undefined): void {
    let block = (next?.holder as Block | undefined) ?? this.blocks[this.blocks.length - 1];
    if (!block || (!next && block.nodes.length >= BLOCK_SIZE)) block = this.addBlock(this.blocks.length);
    if (next) block.nodes.splice(block.nodes.indexOf(next), 0, node);
    else block.nodes.push(node);
    node.holder = block;
    node.isStale = true;
    node.extent.clear();
    this.count++;
    block.needsSums = true;
    block.markStale();
    if (block.nodes.length > BLOCK_SIZE)
      this.moveNodes(block.nodes.splice(BLOCK_SIZE / 2), this.addBlock(block.index + 1));
  }

  remove(node: SceneNode, block: Block): void {
    block.nodes.splice(block.nodes.indexOf(node), 1);
    this.count--;
    this.vacate(node.extent);
    this.noteMoved(node);
    block.needsSums = true;
    block.markStale();
    const previous = this.blocks[block.index - 1];
    if (previous && previous.nodes.length + block.nodes.length <= BLOCK_SIZE / 2)
      this.moveNodes(block.nodes.splice(0), previous);
    if (block.nodes.length > 0) return;
    this.blocks.splice(block.index, 1);
    this.needsSums = true;
    this.renumber(block.index);
    // A scene that is edited but never drawn must not gather dead blocks.
    if (this.stale.length > 2 * this.blocks.length + 8)
      this.stale = this.stale.filter((known) => known.nodes.length > 0 || known === block);
  }

  clear(): void {
    for (const node of this) node.holder = node.owner = undefined;
    this.blocks = [];
    this.stale = [];
    this.count = 0;
    this.needsSums = true;
    this.index = undefined;
    this.vacate(this.extent);
    new Block(this).markStale();
  }

  noteStale(block: Block): void {
    this.stale.push(block);
    this.group.markStale();
  }

  /** Measures the members that have changed, and notes the damage. */
  refresh(): void {
    const { stale, damage } = this;
    if (stale.length === 0) return;
    const { isNew } = this;
    this.isNew = false;
    damage.open();
    if (isNew) damage.addEverything();
    for (const extent of this.vacated.splice(0)) damage.add(extent);
    for (const block of stale) if (this.refreshBlock(block, isNew)) this.needsSums = true;
    stale.length = 0;
    if (this.needsSums) sumUp(this, this.blocks);
    this.needsSums = false;
    if (!this.isReshaped) return;
    // Cells round differently from plain sums, so a change of way touches all the members.
    if (this.mosaic?.isFound) damage.addEverything();
    this.mosaic = undefined;
    this.group.isReshaped = true;
    this.isReshaped = false;
  }

  /**
   * The blocks that may come within `spare` pixels of a window, from the bottom up. Only a caller that will come again
   * with small windows should have the index built.
   */
  near(window: Rect, spare: number, matrix: Matrix, pixelRatio: number, buildsIndex: boolean): Part[] {
    const { blocks, extent } = this;
    const toLocal = this.count >= MIN_INDEXED && (buildsIndex || this.index) && invert(matrix);
    const local = toLocal && transformRect(inflate(window, extent.margin * pixelRatio + spare), toLocal);
    if (!(local && areaOf(local) <= MAX_INDEXED_SHARE * areaOf(extent)) || ++this.searches < SEARCHES_BEFORE_INDEX)
      return blocks
        .filter((block) => block.extent.reaches(window, matrix, pixelRatio, spare))
        .map((block) => ({ block }));
    this.index ??= new MemberIndex(blocks.flatMap(({ nodes }) => nodes));
    const parts = new Map<Block, Required<Part>>();
    for (const node of this.index.search(local)) {
      const block = node.holder as Block;
      if (block && blocks[block.index] === block && !parts.get(block)?.nodes.push(node))
        parts.set(block, { block, nodes: [node] });
    }
    return [...parts.values()].sort((a, b) => a.block.index - b.block.index);
  }

  /** Returns whether its sums have changed. */
  private refreshBlock(block: Block, isNew: boolean): boolean {
    let { needsSums } = block;
    for (const node of block.nodes)
      if ((node.isStale || node.isOutdated) && this.measure(node, isNew)) needsSums = true;
    block.isStale = block.needsSums = false;
    block.revision++;
    return needsSums && sumUp(block, block.nodes);
  }

  /** Returns whether the sums of its block may have changed. */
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
    if (this.vacated.length < BLOCK_SIZE) this.vacated.push(new Extent());
    this.vacated[this.vacated.length - 1].include(extent);
  }

  private addBlock(index: number): Block {
    const block = new Block(this);
    this.blocks.splice(index, 0, block);
    this.renumber(index);
    return block;
  }

  private moveNodes(nodes: readonly SceneNode[], block: Block): void {
    for (const node of nodes) {
      block.nodes.push(node);
      node.holder = block;
      node.watchPath();
    }
    block.needsSums = true;
    block.markStale();
  }

  private renumber(from: number): void {
    for (let i = from; i < this.blocks.length; i++) this.blocks[i].index = i;
  }
}
