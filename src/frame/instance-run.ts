import type { Matrix } from '../geometry/matrix.js';
import type { Mesh } from '../geometry/mesh.js';
import { detailFor, type Outline } from '../geometry/outline.js';
import type { Instances } from '../scene/instances.js';
import { fillCommand, packPair } from './draw.js';
import { BOX, BOX_FLOATS, HIDDEN, LOOSE, Run } from './run.js';
import { MAX_MARK_SIZE } from './span.js';

const runs = /* @__PURE__ */ new WeakMap<Instances, InstanceRun>();

/** The run of a set of instances, in the coordinates of their positions. */
export class InstanceRun extends Run {
  private revision = -1;
  private readonly matrix: [number, number, number, number, number, number] = [0.5, 0, 0, 0.5, 0, 0];

  private constructor(private readonly instances: Instances) {
    super();
  }

  static of(instances: Instances): InstanceRun {
    const run = runs.get(instances) ?? new InstanceRun(instances);
    runs.set(instances, run);
    return run;
  }

  nodeAt(): Instances {
    return this.instances;
  }

  matrixAt(mark: number): Matrix {
    const { matrix, instances } = this;
    const { positions, scales } = instances.copies;
    matrix[0] = matrix[3] = scales ? scales[mark] : 1;
    matrix[4] = instances.isFixed ? 0 : positions[2 * mark];
    matrix[5] = instances.isFixed ? 0 : positions[2 * mark + 1];
    return matrix;
  }

  writePaint(mark: number, words: Int32Array, at: number): void {
    const { instances } = this;
    const { colors } = instances.copies;
    const color = colors ?? instances.color;
    const from = colors ? 4 * mark : 0;
    const unit = colors ? 1 / 255 : 1;
    const alpha = (colors ? colors[from + 3] / 255 : color[3]) * instances.alpha;
    words[at] = fillCommand(instances, alpha);
    words[at + 1] = packPair(color[from] * unit * alpha, color[from + 1] * unit * alpha);
    words[at + 2] = packPair(color[from + 2] * unit * alpha, alpha);
  }

  refresh(scaledStep: number, anchoredStep: number): void {
    const { instances } = this;
    const { outline, isFixed, count } = instances;
    const step = isFixed ? anchoredStep : scaledStep;
    const isSameStep = !outline.isCurved || step === this.step;
    this.step = this.anchoredStep = step;
    if (this.revision === instances.contentRevision && isSameStep) return;
    this.revision = -1;
    this.version++;
    this.reserve(count);
    this.meshes.length = this.count = count;
    const { flags, boxes, meshes, origins } = this;
    const { positions, scales } = instances.copies;
    // Neighbours of one scale differ only in where they are.
    let [model, shiftX, shiftY] = [0, 0, 0];
    for (let mark = 0; mark < count; mark++) {
      if (mark === 0 || (scales && scales[mark] !== scales[model])) {
        model = mark;
        [shiftX, shiftY] = this.setModel(mark, outline);
      }
      flags[mark] = flags[model];
      meshes[mark] = meshes[model];
      for (let i = 0; i < BOX_FLOATS; i++) boxes[BOX_FLOATS * mark + i] = boxes[BOX_FLOATS * model + i];
      origins[2 * mark] = positions[2 * mark] + shiftX;
      origins[2 * mark + 1] = positions[2 * mark + 1] + shiftY;
    }
    this.stamps.fill(this.version, 0, count);
    this.revision = instances.contentRevision;
  }

  /** Sets a whole mark, and returns how far its origin is from its position. */
  private setModel(mark: number, outline: Outline): [x: number, y: number] {
    const { instances } = this;
    const matrix = this.matrixAt(mark);
    this.setMark(mark, instances, outline, matrix, instances.isFixed);
    const mesh = this.meshFor(mark, outline, matrix[0]);
    this.meshes[mark] = mesh;
    if (mesh) this.setBox(mark, matrix, mesh, mesh.unit);
    const { x, y } = mesh ?? outline;
    return instances.isFixed ? [0, 0] : [matrix[0] * x, matrix[0] * y];
  }

  /** Found at once, since finding them as they came into view would upload the run again and again. */
  private meshFor(mark: number, outline: Outline, scale: number): Mesh | undefined {
    const isLarge = outline.isCurved && this.boxes[BOX_FLOATS * mark + BOX.size] * this.step > 2 * MAX_MARK_SIZE;
    if (isLarge || this.flags[mark] & (HIDDEN | LOOSE)) return undefined;
    const detail = detailFor(this.step, scale);
    return outline.findMesh(detail) ?? outline.addMesh(detail);
  }
}
