// The records of one leaf of a group's members. Small plain groups and labels among them are inlined, shape by shape.
import { doubled } from '../base/arrays.js';
import { IDENTITY, isSameMatrix, type Matrix, multiply, withShift } from '../base/matrix.js';
import type { Outline } from '../geometry/outline.js';
import type { Color } from '../scene/color.js';
import type { Group } from '../scene/group.js';
import type { Leaf } from '../scene/members.js';
import { MAX_INLINED, type SceneNode, USES } from '../scene/node.js';
import { Shape } from '../scene/shape.js';
import { GlyphRuns } from './glyph-runs.js';
import { ANCHORED, CURVED, HIDDEN, NESTED, PAIRED, RecordBuffer } from './records.js';

export class LeafRecords extends RecordBuffer {
  /** The zoom step that the scheduler has flattened all its curves ahead for. */
  readyStep = 0;
  private readonly nodes: SceneNode[] = [];
  private readonly matrices: Matrix[] = [];
  /** For each record, the outermost node of fixed size that it is in, or else its own. */
  private readonly units: SceneNode[] = [];
  /** For each record, the member that it comes from and that member's two revisions. */
  private readonly members: SceneNode[] = [];
  private readonly memberRevisions: number[] = [];
  private readonly memberContentRevisions: number[] = [];
  /** For each record, the outline that has lacked a flat path, and the four entries of its matrix at the time. */
  private readonly wanted: (Outline | undefined)[] = [];
  private wantedMatrices = new Float64Array(0);
  private leafRevision = -1;
  private hasFixedGroups = false;
  private hasPairs = false;
  private glyphRuns: GlyphRuns | undefined;

  constructor(private readonly leaf: Leaf) {
    super();
  }

  nodeAt(index: number): SceneNode {
    return this.nodes[index];
  }

  override unitAt(index: number): SceneNode {
    return this.units[index];
  }

  matrixAt(index: number): Matrix {
    return this.matrices[index];
  }

  colorAt(index: number): Color {
    return (this.nodes[index] as Shape).color;
  }

  sharesOutline(index: number): boolean {
    return this.outlineAt(index).users > 1;
  }

  wasWanted(index: number): boolean {
    if (this.wanted[index] !== this.outlineAt(index)) return false;
    const m = this.matrices[index];
    for (let entry = 0; entry < 4; entry++) if (this.wantedMatrices[4 * index + entry] !== m[entry]) return false;
    return true;
  }

  noteWanted(index: number): void {
    const m = this.matrices[index];
    if (this.wantedMatrices.length < 4 * this.count) this.wantedMatrices = doubled(this.wantedMatrices, 4 * this.count);
    while (this.wanted.length < index) this.wanted.push(undefined);
    this.wanted[index] = this.outlineAt(index);
    for (let entry = 0; entry < 4; entry++) this.wantedMatrices[4 * index + entry] = m[entry];
  }

  refresh(step: number, anchoredStep: number): void {
    if (this.leafRevision !== this.leaf.revision) this.gather();
    const scaledIsOld = step !== this.step;
    const anchoredIsOld = anchoredStep !== this.anchoredStep;
    this.step = step;
    this.anchoredStep = anchoredStep;
    for (let index = 0; (scaledIsOld || anchoredIsOld) && index < this.count; index++) {
      const flags = this.flags[index];
      if (!(flags & CURVED && (flags & ANCHORED ? anchoredIsOld : scaledIsOld) && this.stored[index])) continue;
      const outline = this.outlineAt(index);
      this.revision++;
      this.setBox(index, this.matrices[index], outline.findFlatPath(this.detailAt(index)) ?? outline);
    }
  }

  /** From the first record of some members to just past the last. */
  recordsOf(members: readonly SceneNode[]): { first: number; end: number } {
    const found = { first: this.count, end: 0 };
    for (const member of members) {
      let index = this.members.indexOf(member);
      if (index >= 0) found.first = Math.min(found.first, index);
      while (this.members[index] === member) found.end = Math.max(found.end, ++index);
    }
    return found;
  }

  /** The first record of a member. */
  indexOf(member: SceneNode): number {
    return this.members.indexOf(member);
  }

  /** Undefined if no label or group of fixed size has ever been inlined here. */
  glyphRunsAt(pixelRatio: number): GlyphRuns | undefined {
    if (this.hasFixedGroups && (this.glyphRuns?.revision !== this.revision || this.glyphRuns.pixelRatio !== pixelRatio))
      this.glyphRuns = new GlyphRuns(this, pixelRatio);
    return this.glyphRuns;
  }

  /** Sets the records of the members that have changed or moved up or down. */
  private gather(): void {
    const { members, memberRevisions, memberContentRevisions, leaf } = this;
    const known = this.count;
    this.revision++;
    this.count = 0;
    this.reserve(leaf.nodes.length);
    // The old records at hand may be the tail of a member whose head has just been written over.
    let overwritten: SceneNode | undefined;
    for (const member of leaf.nodes) {
      const first = this.count;
      const isInPlace = member !== overwritten && first < known && members[first] === member;
      if (isInPlace && memberRevisions[first] === member.revision) {
        while (this.count < known && members[this.count] === member) this.count++;
        continue;
      }
      if (isInPlace && memberContentRevisions[first] === member.contentRevision && this.isShape(first, member))
        this.shift(member);
      else if (member.weight <= MAX_INLINED) this.addInline(member, IDENTITY, undefined, member);
      else this.addNested(member);
      if (this.count > first) overwritten = members[this.count - 1];
      for (let index = first; index < this.count; index++) {
        members[index] = member;
        memberRevisions[index] = member.revision;
        memberContentRevisions[index] = member.contentRevision;
      }
    }
    if (this.count < known)
      for (const list of [
        this.nodes,
        this.units,
        this.matrices,
        this.stored,
        this.wanted,
        members,
        memberRevisions,
        memberContentRevisions,
      ])
        list.length = this.count;
    if (this.hasPairs || leaf.uses & USES.SEAMS) this.findPairs();
    this.leafRevision = leaf.revision;
  }

  private findPairs(): void {
    const { flags, nodes, matrices, count } = this;
    this.hasPairs = false;
    for (let fill = 0, stroke = 1; fill < count; fill++, stroke++) {
      flags[fill] &= ~PAIRED;
      if (stroke === count || (flags[fill] | flags[stroke]) & (HIDDEN | NESTED)) continue;
      const [below, above] = [nodes[fill] as Shape, nodes[stroke] as Shape];
      if (!above.form.isAligned || below.form.stroke || !below.outline.path.equals(above.outline.path)) continue;
      if (!isSameMatrix(matrices[fill], matrices[stroke])) continue;
      flags[fill] |= PAIRED;
      this.hasPairs = true;
    }
  }

  /** Whether a record is the whole of a member, which is a shape that scales with its group. */
  private isShape(index: number, member: SceneNode): boolean {
    return this.nodes[index] === member && !(this.flags[index] & (NESTED | ANCHORED));
  }

  /** Keeps the next record, and moves it to where its shape is now. */
  private shift({ matrix }: SceneNode): void {
    const index = this.count++;
    this.matrices[index] = matrix;
    this.setCentre(index, matrix, this.stored[index] ?? this.outlineAt(index));
  }

  /** With an anchor, `outer` gives CSS pixels from it. */
  private addInline(node: SceneNode, outer: Matrix, outerAnchor: Matrix | undefined, outerUnit: SceneNode): void {
    const unit = outerAnchor ? outerUnit : node;
    let matrix = multiply(outer, node.matrix);
    let anchor = outerAnchor;
    if (node.isFixed) {
      anchor ??= matrix;
      matrix = outerAnchor ? withShift(node.matrix, matrix[4], matrix[5]) : withShift(node.matrix, 0, 0);
    }
    const group = node instanceof Shape ? node.parts : (node as Group);
    if (group) {
      if (anchor) this.hasFixedGroups = true;
      if (node.shown)
        for (const leaf of group.members.leaves)
          for (const member of leaf.nodes) this.addInline(member, matrix, anchor, unit);
      return;
    }
    const shape = node as Shape;
    const index = this.add(shape, matrix, unit);
    this.setRecord(index, shape, shape.outline, matrix, anchor !== undefined);
    if (!shape.shown || shape.alpha * shape.color[3] === 0) this.flags[index] |= HIDDEN;
    if (!anchor) return;
    this.origins[2 * index] = anchor[4];
    this.origins[2 * index + 1] = anchor[5];
  }

  private addNested(node: SceneNode): void {
    const index = this.add(node, IDENTITY, node);
    this.flags[index] = NESTED;
    this.stored[index] = undefined;
    this.changedAt[index] = this.contentRevision = this.revision;
  }

  private add(node: SceneNode, matrix: Matrix, unit: SceneNode): number {
    const index = this.count++;
    this.reserve(this.count);
    this.nodes[index] = node;
    this.units[index] = unit;
    this.matrices[index] = matrix;
    return index;
  }
}
