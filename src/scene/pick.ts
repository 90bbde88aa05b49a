// Finds the shapes at a point or in a rectangle.
import type { Matrix } from '../base/matrix.js';
import type { Hidden } from './declutter.js';
import type { Group } from './group.js';
import { type Probe, SPARE } from './probe.js';
import { Shape } from './shape.js';

/** The shapes of a refreshed group that a probe touches, from the top down. */
export function* pick(group: Group, outer: Matrix, whole: Probe, hidden: Hidden): Generator<Shape> {
  if (!group.shown || !group.pickable) return;
  const matrix = group.placedIn(outer);
  const probe = group.clipShape ? whole.within(group.clipShape.outline, matrix) : whole;
  if (!probe) return;
  for (const { leaf, nodes } of group.members.near(probe.box, SPARE, matrix, 1, true).reverse()) {
    const found = nodes && nodes.length > 1 ? leaf.nodes.filter((node) => nodes.includes(node)) : (nodes ?? leaf.nodes);
    for (let i = found.length - 1; i >= 0; i--) {
      const node = found[i];
      if (!node.pickable || hidden.has(node) || !node.extent.reaches(probe.box, matrix, 1, SPARE)) continue;
      if (!(node instanceof Shape)) yield* pick(node as Group, matrix, probe, hidden);
      else if (node.touches(probe, matrix)) yield node;
    }
  }
}
