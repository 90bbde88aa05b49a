// The spatial index of a large group.
import { longerSide, overlaps, type Rect } from '../base/rect.js';
import type { SceneNode } from './node.js';
import { PointGrid } from './point-grid.js';

/** The grids are built in steps of at least this many members. Each step adds grids that later searches must ask. */
const MIN_STEP = 4096;
const MAX_STEPS = 16;

/** @internal Finds the members near a window. Those of like size share a grid of their corners. */
export class MemberIndex {
  /** The members that have come, moved or gone since the grids were built. Each search looks at them all. */
  readonly changed = new Set<SceneNode>();
  private readonly grids: { readonly nodes: SceneNode[]; readonly side: number; readonly grid: PointGrid }[] = [];

  /** How many members one search adds to the grids. */
  private readonly step: number;

  /** `waiting` is the members that are in no grid yet. Each search adds some, so that none takes long. */
  constructor(private readonly waiting: SceneNode[]) {
    this.step = Math.max(MIN_STEP, Math.ceil(waiting.length / MAX_STEPS));
  }

  private addGrids(members: readonly SceneNode[]): void {
    const bySize = new Map<number, SceneNode[]>();
    for (const node of members) {
      if (node.extent.isEmpty) continue;
      const size = Math.ceil(Math.log2(longerSide(node.extent)) / 2);
      if (!bySize.get(size)?.push(node)) bySize.set(size, [node]);
    }
    for (const nodes of bySize.values()) {
      const corners = new Float64Array(2 * nodes.length);
      let side = 0;
      nodes.forEach(({ extent }, i) => {
        side = Math.max(side, longerSide(extent));
        corners[2 * i] = extent.xMin;
        corners[2 * i + 1] = extent.yMin;
      });
      this.grids.push({ nodes, side, grid: new PointGrid(corners) });
    }
  }

  /** The nodes whose boxes meet a window, and some near it. Some may have left the group, and some may come twice. */
  search(window: Rect): SceneNode[] {
    const { waiting } = this;
    if (waiting.length > 0) this.addGrids(waiting.splice(-this.step));
    const found = waiting.filter(({ extent }) => overlaps(extent, window));
    for (const { nodes, side, grid } of this.grids)
      for (const i of grid.search({ ...window, xMin: window.xMin - side, yMin: window.yMin - side }))
        found.push(nodes[i]);
    for (const node of this.changed) if (overlaps(node.extent, window)) found.push(node);
    return found;
  }
}
