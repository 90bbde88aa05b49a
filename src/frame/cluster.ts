import { maxStretch } from '../geometry/matrix.js';
import { inflate, intersect, overlaps, type Rect } from '../geometry/rect.js';
import type { Mesh } from './mesh.js';
import { OP_BITS, SHARE } from './ops.js';
import type { Level, Outline } from './outline.js';
import type { Run } from './run.js';

/** Numbers that `Cluster.placements` holds for each member: its matrix, then its half width and height. */
export const PLACEMENT_FLOATS = 8;

/**
 * The fills of a run that lie near the view, with their meshes for a range of zoom. The GPU keeps
 * the members and places them itself, so a frame costs the host one draw for all of them.
 *
 * Like a mesh, it has stored units: p stands for `(x, y) + unit * p` in the scene.
 */
export class Cluster {
  readonly meshes: Mesh[] = [];
  /** From each member's stored points to the cluster's, and its box about the matrix's origin. */
  readonly placements: Float32Array;
  /** Each member's place in the display list. */
  readonly items: number[] = [];
  readonly x: number;
  readonly y: number;
  readonly unit: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** Totals over the members, in stored units, from which the host bounds the GPU's buffers. */
  readonly sums = { width: 0, height: 0, widthSquared: 0, area: 0, heightSquared: 0 };
  length = 0;
  chunkCount = 0;
  /** The union of the members' commands. */
  command = 0;
  /** The view's details that it is good for. */
  leastDetail = 0;
  mostDetail = Infinity;
  storeStamp = 0;
  storeOffset = 0;
  /** The levels of curved members, each with an item that uses it. */
  private readonly levels = new Map<Level, number>();
  /** The view's detail at which the next of them is due. */
  private refineAt = 0;

  /** It takes the run's items that touch `window`. */
  constructor(
    readonly run: Run,
    readonly window: Rect,
    detail: number,
  ) {
    const { xMin, yMin, xMax, yMax } = intersect(run.bounds, inflate(window, run.largestMember));
    this.x = (xMin + xMax) / 2;
    this.y = (yMin + yMax) / 2;
    this.unit = 2 ** Math.ceil(Math.log2(Math.max(xMax - xMin, yMax - yMin)));
    this.halfWidth = (xMax - xMin) / 2 / this.unit;
    this.halfHeight = (yMax - yMin) / 2 / this.unit;
    this.placements = new Float32Array(PLACEMENT_FLOATS * (run.to - run.from));
    for (let item = run.from; item < run.to; item++) if (overlaps(run.boxOf(item), window)) this.add(item, detail);
  }

  /** Makes the next levels that are due at this detail of the view, for the members that touch `visible`. */
  refine(detail: number, visible: Rect): void {
    if (detail <= this.refineAt) return;
    this.refineAt = Infinity;
    const { run } = this;
    this.levels.forEach((item, level) => {
      const refineAt = level.refineAt / maxStretch(run.list.matrices, 6 * item);
      if (detail <= refineAt) this.refineAt = Math.min(this.refineAt, refineAt);
      else if (overlaps(run.boxOf(item), visible)) run.list.outlines[item]?.refine(level);
    });
  }

  private add(item: number, detail: number): void {
    const { outlines, commands, matrices: m } = this.run.list;
    const outline = outlines[item] as Outline;
    const at = 6 * item;
    if (m[at] * m[at + 3] === m[at + 1] * m[at + 2]) return;
    const stretch = maxStretch(m, at);
    const exactStep = (commands[item] & OP_BITS) === SHARE;
    const level = outline.levelAt(detail * stretch, exactStep);
    const { mesh } = level;
    if (outline.isCurved) {
      // Zooming out looks for a coarser level at this one's step, or after a while if there was none.
      this.leastDetail = Math.max(
        this.leastDetail,
        level.detail > 2 * detail * stretch ? detail / 2 : level.detail / 2 / stretch,
      );
      this.mostDetail = Math.min(this.mostDetail, level.detail / stretch);
      this.levels.set(level, item);
    }
    if (mesh.chunkCount === 0) return;
    const scale = mesh.unit / this.unit;
    const width = 2 * scale * (Math.abs(m[at]) * mesh.halfWidth + Math.abs(m[at + 2]) * mesh.halfHeight);
    const height = 2 * scale * (Math.abs(m[at + 1]) * mesh.halfWidth + Math.abs(m[at + 3]) * mesh.halfHeight);
    const x = (m[at] * mesh.x + m[at + 2] * mesh.y + m[at + 4] - this.x) / this.unit;
    const y = (m[at + 1] * mesh.x + m[at + 3] * mesh.y + m[at + 5] - this.y) / this.unit;
    const { placements } = this;
    const to = PLACEMENT_FLOATS * this.items.length;
    for (let i = 0; i < 4; i++) placements[to + i] = m[at + i] * scale;
    placements[to + 4] = x;
    placements[to + 5] = y;
    placements[to + 6] = width / 2;
    placements[to + 7] = height / 2;
    this.meshes.push(mesh);
    this.items.push(item);
    const { sums } = this;
    sums.width += width;
    sums.height += height;
    sums.widthSquared += width * width;
    sums.area += width * height;
    sums.heightSquared += height * height;
    this.length += mesh.length * scale * stretch;
    this.chunkCount += mesh.chunkCount;
    this.command |= commands[item];
  }
}
