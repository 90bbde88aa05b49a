// The records of an arrangement. A new scale or angle of the view only turns and moves them.
import { IDENTITY, type Matrix, multiplyInto } from '../base/matrix.js';
import type { Arrangement, Placement } from '../scene/arrangement.js';
import type { Color } from '../scene/color.js';
import type { SceneNode } from '../scene/node.js';
import { Shape } from '../scene/shape.js';
import { ANCHORED, NESTED, RecordBuffer } from './records.js';

export class ArrangedRecords extends RecordBuffer {
  override readonly mayGrow = false;
  private readonly matrices: [...Matrix][];
  /** What the records have been set for, and what they are to be set for next. */
  private placed: Placement | undefined;
  private wanted: Placement | undefined;

  constructor(private readonly arrangement: Arrangement) {
    super();
    this.matrices = arrangement.pieces.map(() => [...IDENTITY]);
    this.reserve(arrangement.pieces.length);
    this.count = arrangement.pieces.length;
  }

  nodeAt(index: number): SceneNode {
    return this.arrangement.pieces[index].node;
  }

  matrixAt(index: number): Matrix {
    return this.matrices[index];
  }

  colorAt(index: number): Color {
    return (this.nodeAt(index) as Shape).color;
  }

  sharesOutline(): boolean {
    return true;
  }

  wasWanted(): boolean {
    return true;
  }

  noteWanted(): void {}

  /** The next `refresh` moves the records to these frames. */
  arrange(placement: Placement): void {
    this.wanted = placement;
  }

  refresh(_: number, anchoredStep: number): void {
    const { wanted, matrices, origins, stored } = this;
    const isNew = !this.placed || anchoredStep !== this.anchoredStep;
    if (!wanted || (wanted === this.placed && !isNew)) return;
    this.placed = wanted;
    this.anchoredStep = anchoredStep;
    this.revision++;
    this.arrangement.pieces.forEach(({ node, frame }, index) => {
      const matrix = matrices[index];
      origins[2 * index] = wanted.x;
      origins[2 * index + 1] = wanted.y;
      // A group applies its own transform when it is entered.
      multiplyInto(matrix, wanted.frames[frame], node instanceof Shape ? node.matrix : IDENTITY);
      if (!(node instanceof Shape)) this.flags[index] = NESTED | ANCHORED;
      else if (isNew) this.setRecord(index, node, node.outline, matrix, true);
      else this.setBox(index, matrix, stored[index] ?? node.outline);
    });
  }
}
