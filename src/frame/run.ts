import { isEven, isShifted, type Matrix, maxStretch, reachAlong } from '../geometry/matrix.js';
import type { Resident } from '../geometry/mesh.js';
import { detailFor, type Outline } from '../geometry/outline.js';
import { doubled } from '../geometry/scratch.js';
import type { SceneNode } from '../scene/node.js';
import type { Shape } from '../scene/shape.js';
import { hasCentreLine } from './centre-line.js';

// What a mark is. With none of these flags it is a plain fill that the GPU can place.
export const HIDDEN = 1;
/** Only the host can place it: it has a gradient, say, or a stroke that is measured in pixels. */
export const LOOSE = 2;
/** It stands for a whole member that has runs of its own. */
export const NESTED = 4;
/** Its matrix gives CSS pixels from its anchor. */
export const ANCHORED = 8;
export const CURVED = 16;
/** It is loose, but while its group zooms, the GPU can place its centre line. */
export const LINE = 32;

/** The numbers that `Run.boxes` holds for each mark. */
export const BOX = { halfWidth: 0, halfHeight: 1, offsetX: 2, offsetY: 3, size: 4, stretch: 5 } as const;
export const BOX_FLOATS = 6;

/** This many views of one scene can take turns without being taken for a zoom. */
const MAX_VIEWS = 4;

/** Whether products of such numbers keep their precision in f32. */
export function isModerate(value: number): boolean {
  return value > 1e-12 && value < 1e12;
}

/**
 * Neighbouring shapes of a group as flat arrays, in the group's coordinates. Each is a mark. The host culls marks
 * from these arrays, and the GPU keeps a copy and places them itself.
 */
export abstract class Run {
  count = 0;
  flags = new Uint8Array(0);
  /** x, y for each mark: the centre of its box, or its anchor. */
  origins = new Float64Array(0);
  /** The box is the mesh's where there is one. The offset leads from the anchor to its centre. */
  boxes = new Float32Array(0);
  /** Each is found when its mark first shows at the present step. */
  meshes: (Resident | undefined)[] = [];
  /** The `version` at which each mark last changed, so that a renderer can upload that mark alone. */
  stamps = new Uint32Array(0);
  version = 0;
  /** The last `version` that changed more than origins. */
  contentVersion = 0;
  /** Whether any mark has needed the even-odd rule applied to its sums. */
  folds = false;
  /** The zoom steps that the meshes are for: of marks that scale, and of anchored ones. */
  protected step = 0;
  protected anchoredStep = 0;
  /** The last frame to draw it, and its group's transforms in that frame and in a few before. */
  private frame: object | undefined;
  private views: Matrix[] = [];

  abstract nodeAt(mark: number): SceneNode;
  /** From the shape's coordinates to the group's, or to CSS pixels from its anchor. Valid until the next call. */
  abstract matrixAt(mark: number): Matrix;
  /** Writes the mark's command and colour as three words. */
  abstract writePaint(mark: number, words: Int32Array, at: number): void;
  /** Brings the marks up to date with the scene and with the zoom steps. */
  abstract refresh(step: number, anchoredStep: number): void;

  /**
   * How many times larger a frame draws it than the last did. It is 0 if a recent frame had the same scale and angle, as
   * when a map and its overview take turns, and for all but the first of the scales that one frame draws it at.
   */
  growthAt(matrix: Matrix, frame: object): number {
    if (frame !== this.frame) this.views = [matrix, ...this.views.slice(0, MAX_VIEWS)];
    this.frame = frame;
    const { views } = this;
    const isNew = views.every((view, age) => isShifted(matrix, view) === (age === 0));
    return isNew && views[1] ? maxStretch(matrix) / maxStretch(views[1]) : 0;
  }

  outlineAt(mark: number): Outline {
    return (this.nodeAt(mark) as Shape).outline;
  }

  detailAt(mark: number): number {
    return detailFor(this.flags[mark] & ANCHORED ? this.anchoredStep : this.step, maxStretch(this.matrixAt(mark)));
  }

  /** Visits the meshes of the marks that have changed since a version. */
  visitMeshes(since: number, visit: (mesh: Resident) => void): void {
    if (since >= this.contentVersion) return;
    const { count, meshes, stamps } = this;
    let last: Resident | undefined;
    for (let mark = 0; mark < count; mark++) {
      const mesh = stamps[mark] > since ? meshes[mark] : undefined;
      if (mesh && mesh !== last) visit(mesh);
      last = mesh;
    }
  }

  setMesh(mark: number, mesh: Resident): void {
    this.version++;
    this.setBox(mark, this.matrixAt(mark), mesh);
  }

  /** Sets all of a mark but its anchor. It has a mesh only if that has been made. */
  protected setMark(mark: number, shape: Shape, outline: Outline, m: Matrix, isAnchored: boolean): void {
    const stretch = maxStretch(m);
    const side = 2 * stretch * Math.max(outline.halfWidth, outline.halfHeight);
    const suitsGpu = typeof shape.paint === 'string' && shape.antialias && isModerate(side) && isModerate(stretch);
    const isPlain = suitsGpu && outline.pixelReach === 0 && (!outline.isCurved || isEven(m, stretch));
    const isLine = suitsGpu && !isAnchored && hasCentreLine(outline);
    const isBlank = m[0] * m[3] === m[1] * m[2] || !(outline.halfWidth >= 0);
    this.flags[mark] =
      (isBlank ? HIDDEN : isPlain ? 0 : LOOSE) |
      (isAnchored ? ANCHORED : 0) |
      (isLine ? LINE : outline.isCurved ? CURVED : 0);
    const mesh = isPlain ? outline.findMesh(detailFor(isAnchored ? this.anchoredStep : this.step, stretch)) : undefined;
    // The chunks of a polygon are longer for its size.
    this.boxes[BOX_FLOATS * mark + BOX.size] = outline.isCurved ? side : 2 * side;
    this.boxes[BOX_FLOATS * mark + BOX.stretch] = stretch;
    if (shape.form.overlap === 'fast' && shape.form.rule === 'evenodd') this.folds = true;
    this.setBox(mark, m, mesh, outline);
  }

  /** Gives a mark a mesh and its box, or else the box of its outline. */
  protected setBox(mark: number, m: Matrix, mesh: Resident | undefined, outline?: Outline): void {
    const at = BOX_FLOATS * mark;
    const box = mesh ?? (outline as Outline);
    const unit = mesh?.unit ?? 1;
    this.meshes[mark] = mesh;
    this.boxes[at + BOX.halfWidth] = unit * reachAlong(0, m, box.halfWidth, box.halfHeight);
    this.boxes[at + BOX.halfHeight] = unit * reachAlong(1, m, box.halfWidth, box.halfHeight);
    this.contentVersion = this.version;
    this.setCentre(mark, m, box);
  }

  /** For a mark that is not anchored, this changes only its origin. */
  protected setCentre(mark: number, m: Matrix, box: Outline | Resident): void {
    const { boxes, origins } = this;
    const at = BOX_FLOATS * mark;
    const x = m[0] * box.x + m[2] * box.y + m[4];
    const y = m[1] * box.x + m[3] * box.y + m[5];
    if (this.flags[mark] & ANCHORED) {
      boxes[at + BOX.offsetX] = x;
      boxes[at + BOX.offsetY] = y;
    } else {
      boxes[at + BOX.offsetX] = boxes[at + BOX.offsetY] = 0;
      origins[2 * mark] = x;
      origins[2 * mark + 1] = y;
    }
    this.stamps[mark] = this.version;
  }

  /** Makes room for marks, and keeps those that there are. */
  protected reserve(count: number): void {
    if (count <= this.flags.length) return;
    this.flags = doubled(this.flags, count);
    this.origins = doubled(this.origins, 2 * count);
    this.boxes = doubled(this.boxes, BOX_FLOATS * count);
    this.stamps = doubled(this.stamps, count);
  }
}
