import { IDENTITY, type Matrix, multiply, withShift } from '../geometry/matrix.js';
import type { Group } from '../scene/group.js';
import type { Block } from '../scene/members.js';
import { MAX_INLINED, type SceneNode } from '../scene/node.js';
import { Shape } from '../scene/shape.js';
import type { TraceBudget } from './budget.js';
import type { Bunches } from './bunches.js';
import { fillCommand, packPair } from './draw.js';
import { ANCHORED, CURVED, HIDDEN, NESTED, Run } from './run.js';

/** What looking for a mark's meshes takes of a frame's budget. */
const LOOK_COST = 0.25;

const runs = /* @__PURE__ */ new WeakMap<Block, BlockRun>();

/** A label brings the class that culls its glyphs as one, so that an app with no text need not hold it. */
type Label = SceneNode & { readonly Bunches?: typeof Bunches };

/** The run of a block of members. */
export class BlockRun extends Run {
  private readonly nodes: SceneNode[] = [];
  private readonly matrices: Matrix[] = [];
  /** For each mark, the member that it comes from and that member's two revisions. */
  private readonly members: SceneNode[] = [];
  private readonly revisions: number[] = [];
  private readonly contentRevisions: number[] = [];
  private revision = -1;
  /** The zoom step that it has last been traced ahead for. */
  private readyStep = 0;
  private Bunches: typeof Bunches | undefined;
  private bunches: Bunches | undefined;

  private constructor(private readonly block: Block) {
    super();
  }

  static of(block: Block): BlockRun {
    let run = runs.get(block);
    if (!run) {
      run = new BlockRun(block);
      runs.set(block, run);
    }
    return run;
  }

  nodeAt(mark: number): SceneNode {
    return this.nodes[mark];
  }

  matrixAt(mark: number): Matrix {
    return this.matrices[mark];
  }

  writePaint(mark: number, words: Int32Array, at: number): void {
    const shape = this.nodes[mark] as Shape;
    const { color } = shape;
    const alpha = color[3] * shape.alpha;
    words[at] = fillCommand(shape, alpha);
    words[at + 1] = packPair(color[0] * alpha, color[1] * alpha);
    words[at + 2] = packPair(color[2] * alpha, alpha);
  }

  refresh(step: number, anchoredStep: number): void {
    if (this.revision !== this.block.revision) this.#gather();
    const scaledIsOld = step !== this.step;
    const anchoredIsOld = anchoredStep !== this.anchoredStep;
    this.step = step;
    this.anchoredStep = anchoredStep;
    for (let mark = 0; (scaledIsOld || anchoredIsOld) && mark < this.count; mark++) {
      const flags = this.flags[mark];
      if (!(flags & CURVED && (flags & ANCHORED ? anchoredIsOld : scaledIsOld) && this.meshes[mark])) continue;
      const outline = this.outlineAt(mark);
      this.version++;
      this.setBox(mark, this.matrices[mark], outline.findMesh(this.detailAt(mark)), outline);
    }
  }

  /** While the budget lasts, traces the curves that have meshes for the zoom step that is `factor` times the present one. */
  traceAhead(factor: number, budget: TraceBudget): void {
    if (this.readyStep === factor * this.step) return;
    for (let mark = 0; mark < this.count; mark++) {
      if (budget.left <= 0) return;
      if ((this.flags[mark] & (CURVED | ANCHORED)) !== CURVED) continue;
      const outline = this.outlineAt(mark);
      const detail = this.detailAt(mark);
      budget.left -= LOOK_COST;
      if (
        outline.findMesh(detail) &&
        !outline.findMesh(factor * detail) &&
        !budget.defers(outline, factor * detail, false)
      )
        outline.addMesh(factor * detail);
    }
    this.readyStep = factor * this.step;
  }

  /** From the first mark of some members to just past the last. */
  marksOf(members: readonly SceneNode[]): { first: number; end: number } {
    const marks = { first: this.count, end: 0 };
    for (const member of members) {
      let mark = this.members.indexOf(member);
      if (mark >= 0) marks.first = Math.min(marks.first, mark);
      while (this.members[mark] === member) marks.end = Math.max(marks.end, ++mark);
    }
    return marks;
  }

  /** Undefined if no label has ever put its glyphs on an anchor here. */
  bunchesAt(ratio: number): Bunches | undefined {
    if (this.Bunches && (this.bunches?.version !== this.version || this.bunches.ratio !== ratio))
      this.bunches = new this.Bunches(this, ratio);
    return this.bunches;
  }

  /** Sets the marks of the members that have changed or moved up or down. */
  #gather(): void {
    const { members, revisions, contentRevisions, block } = this;
    const known = this.count;
    this.version++;
    this.count = 0;
    this.reserve(block.nodes.length);
    // The old marks at hand may be the tail of a member whose head has just been written over.
    let overwritten: SceneNode | undefined;
    for (const member of block.nodes) {
      const first = this.count;
      const isInPlace = member !== overwritten && first < known && members[first] === member;
      if (isInPlace && revisions[first] === member.revision) {
        while (this.count < known && members[this.count] === member) this.count++;
        continue;
      }
      if (isInPlace && contentRevisions[first] === member.contentRevision && this.#isShape(first, member))
        this.#shift(member);
      else if (member.weight <= MAX_INLINED) this.#addInline(member, IDENTITY, undefined);
      else this.#addNested(member);
      if (this.count > first) overwritten = members[this.count - 1];
      for (let mark = first; mark < this.count; mark++) {
        members[mark] = member;
        revisions[mark] = member.revision;
        contentRevisions[mark] = member.contentRevision;
      }
    }
    if (this.count < known)
      for (const list of [this.nodes, this.matrices, this.meshes, members, revisions, contentRevisions])
        list.length = this.count;
    this.revision = block.revision;
  }

  /** Whether a mark is the whole of a member, which is a shape that scales with its group. */
  #isShape(mark: number, member: SceneNode): boolean {
    return this.nodes[mark] === member && !(this.flags[mark] & (NESTED | ANCHORED));
  }

  /** Keeps the next mark, and moves it to where its shape is now. */
  #shift({ matrix }: SceneNode): void {
    const mark = this.count++;
    this.matrices[mark] = matrix;
    this.setCentre(mark, matrix, this.meshes[mark] ?? this.outlineAt(mark));
  }

  /** With an anchor, `outer` gives CSS pixels from it. */
  #addInline(node: SceneNode, outer: Matrix, outerAnchor: Matrix | undefined): void {
    let matrix = multiply(outer, node.matrix);
    let anchor = outerAnchor;
    if (node.isFixed) {
      anchor ??= matrix;
      matrix = outerAnchor ? withShift(node.matrix, matrix[4], matrix[5]) : withShift(node.matrix, 0, 0);
    }
    const group = node instanceof Shape ? node.parts : (node as Group);
    if (group) {
      if (anchor) this.Bunches ??= (node as Label).Bunches;
      if (node.shown)
        for (const block of group.members.blocks)
          for (const member of block.nodes) this.#addInline(member, matrix, anchor);
      return;
    }
    const shape = node as Shape;
    const mark = this.#add(shape, matrix);
    this.setMark(mark, shape, shape.outline, matrix, anchor !== undefined);
    if (!shape.shown || shape.alpha * shape.color[3] === 0) this.flags[mark] |= HIDDEN;
    if (!anchor) return;
    this.origins[2 * mark] = anchor[4];
    this.origins[2 * mark + 1] = anchor[5];
  }

  #addNested(node: SceneNode): void {
    const mark = this.#add(node, IDENTITY);
    this.flags[mark] = NESTED;
    this.meshes[mark] = undefined;
    this.stamps[mark] = this.contentVersion = this.version;
  }

  #add(node: SceneNode, matrix: Matrix): number {
    const mark = this.count++;
    this.reserve(this.count);
    this.nodes[mark] = node;
    this.matrices[mark] = matrix;
    return mark;
  }
}
