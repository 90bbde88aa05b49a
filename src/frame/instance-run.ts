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
    const { positions } = instances.copies;
    let lastScale = Number.NaN;
    let mesh: Mesh | undefined;
    for (let mark = 0; mark < count; mark++) {
      const matrix = this.matrixAt(mark);
      if (matrix[0] === lastScale) {
        flags[mark] = flags[mark - 1];
        boxes[BOX_FLOATS * mark + BOX.size] = boxes[BOX_FLOATS * (mark - 1) + BOX.size];
        boxes[BOX_FLOATS * mark + BOX.stretch] = lastScale;
      } else {
        [lastScale] = matrix;
        this.setMark(mark, instances, outline, matrix, isFixed);
        mesh = this.meshFor(mark, outline, lastScale);
      }
      meshes[mark] = mesh;
      origins[2 * mark] = positions[2 * mark];
      origins[2 * mark + 1] = positions[2 * mark + 1];
      if (mesh) this.setBox(mark, matrix, mesh, mesh.unit);
      else this.setBox(mark, matrix, outline, 1);
    }
    this.revision = instances.contentRevision;
  }

  /** Found at once, since finding them as they came into view would upload the run again and again. */
  private meshFor(mark: number, outline: Outline, scale: number): Mesh | undefined {
    const isLarge = outline.isCurved && this.boxes[BOX_FLOATS * mark + BOX.size] * this.step > 2 * MAX_MARK_SIZE;
    if (isLarge || this.flags[mark] & (HIDDEN | LOOSE)) return undefined;
    const detail = detailFor(this.step, scale);
    return outline.findMesh(detail) ?? outline.addMesh(detail);
  }
}
