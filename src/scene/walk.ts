// Finds the few groups of a refreshed scene that have some feature, without visiting the rest.
import type { Matrix } from '../base/matrix.js';
import { Extent } from './extent.js';
import type { Group } from './group.js';
import type { SceneNode } from './node.js';
import { Shape } from './shape.js';

/** @internal The shown groups that have or hold a feature of `USES`, each with its transform. Only those that pass `opens` are looked into. */
export function* groupsUsing(
  feature: number,
  group: Group,
  outer: Matrix,
  opens: (group: Group) => boolean = () => true,
): Generator<{ group: Group; matrix: Matrix }> {
  if (!group.shown || !(group.uses & feature)) return;
  const matrix = group.placedIn(outer);
  yield { group, matrix };
  for (const { nodes, uses } of opens(group) ? group.members.leaves : [])
    for (const node of uses & feature ? nodes : [])
      if (!(node instanceof Shape)) yield* groupsUsing(feature, node as Group, matrix, opens);
}

/** @internal All that a node can change, in the coordinates that the view of `scene` starts from. Empty if it is not in the scene. */
export function extentIn(scene: Group, node: SceneNode): Extent {
  const extent = new Extent().include(node.extent);
  for (let above = node.owner; above; above = above.owner) {
    above.place(extent);
    if (above === scene) return extent;
  }
  return extent.clear();
}
