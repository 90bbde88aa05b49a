// The records of a set of instances, in the coordinates of their positions.
import type { Matrix } from '../base/matrix.js';
import type { FlatPath } from '../geometry/flat-path.js';
import type { Outline } from '../geometry/outline.js';
import type { Color } from '../scene/color.js';
import type { Instances } from '../scene/instances.js';
import { BOX, BOX_FLOATS, HIDDEN, MAX_RANGED_SIZE, RecordBuffer } from './records.js';

/** One GPU thread places a block, so there must be enough instances to fill a GPU with such threads. */
const SMALL_BLOCK = 512;
const MIN_BLOCKED = 128 * SMALL_BLOCK;
/** For sets that still make 512 threads with it. A million instances then take the host a fifth less time. */
const LARGE_BLOCK = 1024;
const MIN_LARGE_BLOCKED = 512 * LARGE_BLOCK;

/** Neighbouring instances that the culler can take together, without looking at each. */
export interface Blocks {
  /** The instances in each block. */
  readonly size: number;
  /** The box round the origins of each block, as xMin, yMin, xMax and yMax. */
  readonly boxes: Float64Array;
}

export class InstanceRecords extends RecordBuffer {
  private instancesRevision = -1;
  private copies: object | undefined;
  private knownBlocks: Blocks | undefined;
  private wanted: Outline | undefined;
  private readonly matrix: [number, number, number, number, number, number] = [1, 0, 0, 1, 0, 0];
  private readonly color: [number, number, number, number] = [0, 0, 0, 0];

  constructor(private readonly instances: Instances) {
    super();
  }

  nodeAt(): Instances {
    return this.instances;
  }

  matrixAt(index: number): Matrix {
    const { matrix, instances } = this;
    const { positions, scales } = instances.copies;
    matrix[0] = matrix[3] = scales ? scales[index] : 1;
    matrix[4] = instances.isFixed ? 0 : positions[2 * index];
    matrix[5] = instances.isFixed ? 0 : positions[2 * index + 1];
    return matrix;
  }

  colorAt(index: number): Color {
    const { colors } = this.instances.copies;
    if (!colors) return this.instances.color;
    for (let channel = 0; channel < 4; channel++) this.color[channel] = colors[4 * index + channel] / 255;
    return this.color;
  }

  sharesOutline(): boolean {
    return true;
  }

  wasWanted(): boolean {
    return this.wanted === this.instances.outline;
  }

  noteWanted(): void {
    this.wanted = this.instances.outline;
  }

  refresh(scaledStep: number, anchoredStep: number): void {
    const { instances } = this;
    const step = instances.isFixed ? anchoredStep : scaledStep;
    const isOutdated =
      this.instancesRevision !== instances.recordsRevision || (instances.outline.isCurved && step !== this.step);
    this.step = this.anchoredStep = step;
    if (isOutdated) this.setRecords();
    if (isOutdated || this.copies !== instances.copies) this.setOrigins();
  }

  /** Undefined unless there are very many instances, all of one size. */
  get blocks(): Blocks | undefined {
    if (this.count < MIN_BLOCKED || this.instances.copies.scales) return undefined;
    this.knownBlocks ??= this.measureBlocks();
    return this.knownBlocks;
  }

  private measureBlocks(): Blocks {
    const { count, origins } = this;
    const size = count < MIN_LARGE_BLOCKED ? SMALL_BLOCK : LARGE_BLOCK;
    const boxes = new Float64Array(4 * Math.ceil(count / size));
    for (let first = 0, at = 0; first < count; first += size, at += 4) {
      for (let axis = 0; axis < 2; axis++) {
        let low = Infinity;
        let high = -Infinity;
        for (let i = 2 * first + axis, end = 2 * Math.min(first + size, count); i < end; i += 2) {
          if (origins[i] < low) low = origins[i];
          if (origins[i] > high) high = origins[i];
        }
        boxes[at + axis] = low;
        boxes[at + 2 + axis] = high;
      }
    }
    return { size, boxes };
  }

  private setRecords(): void {
    const { instances } = this;
    const { outline, isFixed, count } = instances;
    // Flattening may throw, and must then be tried again.
    this.instancesRevision = -1;
    this.revision++;
    this.reserve(count);
    this.stored.length = this.count = count;
    const { flags, traits, boxes, stored } = this;
    const { scales } = instances.copies;
    for (let index = 0; index < count; index++) {
      if (index === 0 || (scales && scales[index] !== scales[index - 1])) {
        this.setRecord(index, instances, outline, this.matrixAt(index), isFixed);
        const flat = this.flatPathFor(index, outline);
        if (flat) this.store(index, flat);
        else stored[index] = undefined;
      } else {
        // Neighbours of one scale differ only in where they are.
        flags[index] = flags[index - 1];
        traits[index] = traits[index - 1];
        stored[index] = stored[index - 1];
        for (let at = BOX_FLOATS * index; at < BOX_FLOATS * (index + 1); at++) boxes[at] = boxes[at - BOX_FLOATS];
      }
    }
    this.instancesRevision = instances.recordsRevision;
  }

  private setOrigins(): void {
    const { count, origins, stored } = this;
    const { outline, isFixed, copies } = this.instances;
    const { positions, scales } = copies;
    const box = outline.centredBox();
    // Before the loop: V8 compiles a long loop while it runs, and gives that up at any code that it has not yet seen run.
    this.copies = copies;
    this.knownBlocks = undefined;
    this.changedAt.fill(++this.revision, 0, count);
    for (let index = 0; index < count; index++) {
      const { x, y } = stored[index] ?? box;
      const scale = isFixed ? 0 : scales ? scales[index] : 1;
      origins[2 * index] = positions[2 * index] + scale * x;
      origins[2 * index + 1] = positions[2 * index + 1] + scale * y;
    }
  }

  /** Found at once, since finding them as they came into view would upload the records again and again. */
  private flatPathFor(index: number, outline: Outline): FlatPath | undefined {
    const isLarge = outline.isCurved && this.boxes[BOX_FLOATS * index + BOX.size] * this.step > 2 * MAX_RANGED_SIZE;
    if (isLarge || this.flags[index] & HIDDEN || this.traits[index] !== 0) return undefined;
    return outline.flatPathAt(this.detailAt(index));
  }
}
