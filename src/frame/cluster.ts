import { maxStretch } from '../geometry/matrix.js';
import { emptyRect, include } from '../geometry/rect.js';
import type { DisplayList } from './display-list.js';
import type { Mesh } from './mesh.js';
import { FILL, OP_BITS, SHADED, SHARE } from './ops.js';
import { MAX_EARLY_SEGMENTS, meshesTraced, type Outline } from './outline.js';

const MIN_MEMBERS = 8;
const MAX_MEMBERS = 128;

/** Numbers that `Cluster.placements` holds for each member: its matrix, then its half width and height. */
export const PLACEMENT_FLOATS = 8;

/**
 * Neighbouring plain fills of a display list, with their meshes for a range of zoom. The GPU keeps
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
  segmentCount = 0;
  /** The union of the members' commands. */
  command = 0;
  /** The view's details for which every member would get the same mesh again. */
  leastDetail = 0;
  mostDetail = Infinity;
  /** The first of the run's items that is not yet a member. */
  private nextItem: number;
  storeStamp = 0;
  storeOffset = 0;

  constructor(
    readonly list: DisplayList,
    readonly run: Run,
    private readonly detail: number,
  ) {
    this.x = run.x;
    this.y = run.y;
    this.unit = 2 ** Math.ceil(Math.log2(Math.max(run.halfWidth, run.halfHeight)));
    this.halfWidth = run.halfWidth / this.unit;
    this.halfHeight = run.halfHeight / this.unit;
    this.placements = new Float32Array(PLACEMENT_FLOATS * (run.to - run.from));
    this.nextItem = run.from;
  }

  /** Takes in the run's items. Returns false if `deadline` passed first; a later call goes on from there. */
  gather(deadline = Infinity): boolean {
    for (let traced = meshesTraced(); this.nextItem < this.run.to; this.nextItem++) {
      // Reading the clock costs more than a member whose mesh exists.
      if (traced !== meshesTraced() && performance.now() > deadline) return false;
      traced = meshesTraced();
      this.add(this.nextItem);
    }
    return true;
  }

  private add(item: number): void {
    const { outlines, commands, matrices: m } = this.list;
    const outline = outlines[item] as Outline;
    const at = 6 * item;
    if (m[at] * m[at + 3] === m[at + 1] * m[at + 2]) return;
    const stretch = maxStretch(m[at], m[at + 1], m[at + 2], m[at + 3]);
    const exactStep = (commands[item] & OP_BITS) === SHARE;
    const mesh = outline.meshAt(this.detail * stretch, exactStep);
    if (outline.isCurved) {
      this.leastDetail = Math.max(this.leastDetail, outline.leastDetailFor(exactStep) / stretch);
      this.mostDetail = Math.min(this.mostDetail, outline.mostDetail / stretch);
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
    this.segmentCount += mesh.segmentCount;
    this.command |= commands[item];
  }
}

/** Items that can form a cluster, with their box in the scene. It needs no meshes, so it can be culled first. */
export class Run {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** The longest side of any member's box. */
  readonly largestMember: number = 0;
  private cluster: Cluster | undefined;
  /** The cluster for the next step of zoom, perhaps unfinished. */
  private ahead: Cluster | undefined;

  constructor(
    private readonly list: DisplayList,
    readonly from: number,
    readonly to: number,
  ) {
    const bounds = emptyRect();
    const m = list.matrices;
    for (let item = from, at = 6 * from; item < to; item++, at += 6) {
      const { x, y, halfWidth, halfHeight } = list.outlines[item] as Outline;
      const centreX = m[at] * x + m[at + 2] * y + m[at + 4];
      const centreY = m[at + 1] * x + m[at + 3] * y + m[at + 5];
      const reachX = Math.abs(m[at]) * halfWidth + Math.abs(m[at + 2]) * halfHeight;
      const reachY = Math.abs(m[at + 1]) * halfWidth + Math.abs(m[at + 3]) * halfHeight;
      include(bounds, centreX - reachX, centreY - reachY);
      include(bounds, centreX + reachX, centreY + reachY);
      this.largestMember = Math.max(this.largestMember, 2 * reachX, 2 * reachY);
    }
    this.x = (bounds.xMin + bounds.xMax) / 2;
    this.y = (bounds.yMin + bounds.yMax) / 2;
    this.halfWidth = (bounds.xMax - bounds.xMin) / 2;
    this.halfHeight = (bounds.yMax - bounds.yMin) / 2;
  }

  clusterAt(detail: number): Cluster {
    const suits = (cluster: Cluster): boolean => detail > cluster.leastDetail && detail <= cluster.mostDetail;
    if (this.cluster && suits(this.cluster)) return this.cluster;
    const { ahead } = this;
    this.ahead = undefined;
    const next = ahead && suits(ahead) && ahead.gather() && suits(ahead) ? ahead : new Cluster(this.list, this, detail);
    next.gather();
    this.cluster = next;
    return next;
  }

  /** Works on the cluster that zooming in will need next. Returns false if `deadline` passed first. */
  prepareFinerStep(deadline: number): boolean {
    const { cluster } = this;
    if (!cluster || cluster.mostDetail === Infinity || cluster.segmentCount > 4 * MAX_EARLY_SEGMENTS) return true;
    this.ahead ??= new Cluster(this.list, this, cluster.mostDetail * (1 + 1e-9));
    return this.ahead.gather(deadline);
  }
}

/** A list's runs, by their first item. */
export function findRuns(list: DisplayList): Map<number, Run> {
  const { commands, outlines } = list;
  const joins = (item: number): boolean => {
    const kind = commands[item] & (OP_BITS | SHADED);
    const outline = outlines[item];
    return (kind === FILL || kind === SHARE) && outline?.pixelReach === 0 && outline.path.verbCount > 0;
  };
  const runs = new Map<number, Run>();
  for (let from = 0; from < commands.length; ) {
    let to = from;
    while (
      to < commands.length &&
      to - from < MAX_MEMBERS &&
      joins(to) &&
      ((commands[to] ^ commands[from]) & OP_BITS) === 0
    )
      to++;
    if (to - from >= MIN_MEMBERS) runs.set(from, new Run(list, from, to));
    from = Math.max(to, from + 1);
  }
  return runs;
}
