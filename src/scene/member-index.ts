import { overlaps, type Rect } from '../geometry/rect.js';
import type { SceneNode } from './node.js';
import { PointGrid } from './point-grid.js';

/** @internal Finds the members near a window. Those of like size share a grid of their corners. */
export class MemberIndex {
  /** The members that have come, moved or gone since the grids were built. Each search looks at them all. */
  readonly changed = new Set<SceneNode>();
  private readonly grids: { readonly nodes: SceneNode[]; readonly side: number; readonly grid: PointGrid }[] = [];

  constructor(members: readonly SceneNode[]) {
    const bySize = new Map<number, SceneNode[]>();
    for (const node of members) {
      const { xMin, yMin, xMax, yMax } = node.extent;
      if (node.extent.isEmpty) continue;
      const size = Math.ceil(Math.log2(Math.max(xMax - xMin, yMax - yMin)) / 2);
      if (!bySize.get(size)?.push(node)) bySize.set(size, [node]);
    }
    for (const [size, nodes] of bySize) {
      const corners = new Float64Array(2 * nodes.length);
      nodes.forEach(({ extent }, i) => {
        corners[2 * i] = extent.xMin;
        corners[2 * i + 1] = extent.yMin;
      });
      this.grids.push({ nodes, side: 4 ** size, grid: new PointGrid(corners) });
    }
  }

  /** The nodes whose boxes meet a window. Some may have left the group. */
  search(window: Rect): SceneNode[] {
    const found = new Set<SceneNode>();
    const visit = (node: SceneNode): void => {
      if (overlaps(node.extent, window)) found.add(node);
    };
    for (const { nodes, side, grid } of this.grids)
      grid.search({ ...window, xMin: window.xMin - side, yMin: window.yMin - side }, (i) => visit(nodes[i]));
    this.changed.forEach(visit);
    return [...found];
  }
}
