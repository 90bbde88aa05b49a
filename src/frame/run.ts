import { emptyRect, encloses, include, inflate, intersect, type Rect } from '../geometry/rect.js';
import { Cluster } from './cluster.js';
import type { DisplayList } from './display-list.js';
import { FILL, OP_BITS, SHADED, SHARE } from './ops.js';
import { nextPhase, type Outline } from './outline.js';

const MIN_MEMBERS = 8;
const MAX_MEMBERS = 128;
/** How far a cluster goes beyond the view, as a share of the view's sides together. */
const MARGIN = 0.02;

const itemBox = /* @__PURE__ */ emptyRect();

function areaOf({ xMin, yMin, xMax, yMax }: Rect): number {
  return (xMax - xMin) * (yMax - yMin);
}

/** Neighbouring plain fills, with their box in the scene. It needs no meshes, so it can be culled first. */
export class Run {
  readonly bounds = emptyRect();
  /** The longest side of any member's box. */
  readonly largestMember: number = 0;
  /** The last two, so that a map and its overview do not displace each other's. */
  private clusters: Cluster[] = [];
  /** From 1 to 2. Runs differ in it, so that their clusters do not all give way in the same frame. */
  private readonly patience = 1 + nextPhase();

  constructor(
    readonly list: DisplayList,
    readonly from: number,
    readonly to: number,
  ) {
    for (let item = from; item < to; item++) {
      const box = this.boxOf(item);
      include(this.bounds, box.xMin, box.yMin);
      include(this.bounds, box.xMax, box.yMax);
      this.largestMember = Math.max(this.largestMember, box.xMax - box.xMin, box.yMax - box.yMin);
    }
  }

  /** An item's box in the scene. It is valid until the next call. */
  boxOf(item: number): Rect {
    const { x, y, halfWidth, halfHeight } = this.list.outlines[item] as Outline;
    const m = this.list.matrices;
    const at = 6 * item;
    const centreX = m[at] * x + m[at + 2] * y + m[at + 4];
    const centreY = m[at + 1] * x + m[at + 3] * y + m[at + 5];
    const reachX = Math.abs(m[at]) * halfWidth + Math.abs(m[at + 2]) * halfHeight;
    const reachY = Math.abs(m[at + 1]) * halfWidth + Math.abs(m[at + 3]) * halfHeight;
    itemBox.xMin = centreX - reachX;
    itemBox.yMin = centreY - reachY;
    itemBox.xMax = centreX + reachX;
    itemBox.yMax = centreY + reachY;
    return itemBox;
  }

  /** A cluster with every member that touches `visible`, and not too many others. */
  clusterFor(detail: number, visible: Rect): Cluster {
    const { bounds, patience } = this;
    const needed = encloses(visible, bounds) ? bounds : intersect(bounds, visible);
    const margin = MARGIN * patience * (visible.xMax - visible.xMin + visible.yMax - visible.yMin);
    const wanted = needed === bounds ? bounds : intersect(bounds, inflate(visible, margin));
    for (const cluster of this.clusters) {
      const { window, leastDetail, mostDetail } = cluster;
      const isSnug = encloses(window, needed) && areaOf(window) <= (0.8 + patience / 2) * areaOf(wanted);
      if (!isSnug || detail <= leastDetail || detail > mostDetail) continue;
      cluster.refine(detail, visible);
      return cluster;
    }
    this.clusters = [new Cluster(this, wanted, detail), ...this.clusters.slice(0, 1)];
    return this.clusters[0];
  }
}

/** A list's runs, by their first item. */
export function findRuns(list: DisplayList): Map<number, Run> {
  const { commands, outlines } = list;
  const joins = (item: number, first: number): boolean => {
    const kind = commands[item] & (OP_BITS | SHADED);
    const outline = outlines[item];
    const isPlain = (kind === FILL || kind === SHARE) && outline?.pixelReach === 0 && outline.path.verbCount > 0;
    return isPlain && kind === (commands[first] & OP_BITS) && item - first < MAX_MEMBERS;
  };
  const runs = new Map<number, Run>();
  for (let from = 0, to = 0; from < commands.length; from = to = Math.max(to, from + 1)) {
    while (joins(to, from)) to++;
    if (to - from >= MIN_MEMBERS) runs.set(from, new Run(list, from, to));
  }
  return runs;
}
