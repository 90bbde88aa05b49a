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
  private copies: object | undefined;
  private readonly matrix: [number, number, number, number, number, number] = [0.5, 0, 0, 0.5, 0, 0];

  private constructor(private readonly instances: Instances) {
    super();
  }

  static of(instances: Instances): InstanceRun {
    let run = runs.get(instances);
    if (!run) {
      run = new InstanceRun(instances);
      runs.set(instances, run);
    }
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
    const step = instances.isFixed ? anchoredStep : scaledStep;
    const isOutdated = this.revision !== instances.marksRevision || (instances.outline.isCurved && step !== this.step);
    this.step = this.anchoredStep = step;
    if (isOutdated) this.#setMarks();
    if (isOutdated || this.copies !== instances.copies) this.#setOrigins();
  }

  #setMarks(): void {
    const { instances } = this;
    const { outline, isFixed, count } = instances;
    this.revision = -1;
    this.version++;
    this.reserve(count);
    this.meshes.length = this.count = count;
    const { flags, boxes, meshes } = this;
    const { scales } = instances.copies;
    for (let mark = 0; mark < count; mark++) {
      if (mark === 0 || (scales && scales[mark] !== scales[mark - 1])) {
        const matrix = this.matrixAt(mark);
        this.setMark(mark, instances, outline, matrix, isFixed);
        const mesh = this.#meshFor(mark, outline, matrix[0]);
        if (mesh) this.setMesh(mark, mesh);
        else meshes[mark] = undefined;
      } else {
        // Neighbours of one scale differ only in where they are.
        flags[mark] = flags[mark - 1];
        meshes[mark] = meshes[mark - 1];
        for (let at = BOX_FLOATS * mark; at < BOX_FLOATS * (mark + 1); at++) boxes[at] = boxes[at - BOX_FLOATS];
      }
    }
    this.revision = instances.marksRevision;
  }

  #setOrigins(): void {
    const { count, origins, meshes } = this;
    const { outline, isFixed, copies } = this.instances;
    const { positions, scales } = copies;
    // Before the loop: V8 compiles a long loop while it runs, and gives that up at any code that it has not yet seen run.
    this.copies = copies;
    this.stamps.fill(++this.version, 0, count);
    for (let mark = 0; mark < count; mark++) {
      const { x, y } = meshes[mark] ?? outline;
      const scale = isFixed ? 0 : scales ? scales[mark] : 1;
      origins[2 * mark] = positions[2 * mark] + scale * x;
      origins[2 * mark + 1] = positions[2 * mark + 1] + scale * y;
    }
  }

  /** Found at once, since finding them as they came into view would upload the run again and again. */
  #meshFor(mark: number, outline: Outline, scale: number): Mesh | undefined {
    const isLarge = outline.isCurved && this.boxes[BOX_FLOATS * mark + BOX.size] * this.step > 2 * MAX_MARK_SIZE;
    if (isLarge || this.flags[mark] & (HIDDEN | LOOSE)) return undefined;
    const detail = detailFor(this.step, scale);
    return outline.findMesh(detail) ?? outline.addMesh(detail);
  }
}
