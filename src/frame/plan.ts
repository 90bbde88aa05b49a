import { IDENTITY, type Matrix, multiply } from '../geometry/matrix.js';
import type { Cluster } from './cluster.js';
import type { DisplayList } from './display-list.js';
import type { Mesh } from './mesh.js';

/**
 * The draws that one pane of one frame needs, in order. Both back ends draw from it.
 *
 * A layer's BEGIN and END have the same box, and it holds the boxes of everything between them.
 */
export class Plan {
  count = 0;
  width = 0;
  height = 0;
  /** From the scene to the pane's pixels. */
  view: Matrix = IDENTITY;
  /** For each draw, its place in the display list. */
  items = new Int32Array(0);
  /** Six for each draw: from its mesh's stored points to the pane's pixels. */
  matrices = new Float64Array(0);
  /** Four for each draw: the left, top, right and bottom of the pixels it may touch. */
  boxes = new Int32Array(0);
  /** On fills, and on the BEGIN of a clipped layer. */
  readonly meshes: (Mesh | undefined)[] = [];
  /** On draws that stand for many fills. Their matrix is the cluster's, and their item its first. */
  readonly clusters: (Cluster | undefined)[] = [];

  constructor(public list: DisplayList) {}

  /** Adds a draw and returns its index. The caller sets its matrix, and its mesh or cluster. */
  add(item: number, left: number, top: number, right: number, bottom: number): number {
    const draw = this.count++;
    if (draw === this.items.length) this.grow();
    this.items[draw] = item;
    this.meshes[draw] = this.clusters[draw] = undefined;
    this.setBox(draw, left, top, right, bottom);
    return draw;
  }

  setBox(draw: number, left: number, top: number, right: number, bottom: number): void {
    const { boxes } = this;
    boxes[4 * draw] = left;
    boxes[4 * draw + 1] = top;
    boxes[4 * draw + 2] = right;
    boxes[4 * draw + 3] = bottom;
  }

  /** From an item's own coordinates to the pane's pixels. */
  itemMatrix(item: number): Matrix {
    return multiply(this.view, this.list.matrices.slice(6 * item, 6 * item + 6) as unknown as Matrix);
  }

  private grow(): void {
    const { items, matrices, boxes } = this;
    const capacity = Math.max(16, 2 * items.length);
    this.items = new Int32Array(capacity);
    this.matrices = new Float64Array(6 * capacity);
    this.boxes = new Int32Array(4 * capacity);
    this.items.set(items);
    this.matrices.set(matrices);
    this.boxes.set(boxes);
  }
}
