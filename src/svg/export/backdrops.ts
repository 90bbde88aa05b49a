// Makes a scene that shows just what a group's backdrop filter does, so that it can be written as an image.
import { pathAround } from '../../geometry/path.js';
import { silhouetteMask } from '../../prepare/stand-ins.js';
import type { Hidden } from '../../scene/declutter.js';
import { Group } from '../../scene/group.js';
import type { SceneNode } from '../../scene/node.js';
import { Scene } from '../../scene/scene.js';
import type { Shape } from '../../scene/shape.js';

/** A copy of a node without what decluttering hides. That would be decided anew in a scene that lacks the rest. */
function shownCopy(node: Shape | Group, hidden: Hidden): Shape | Group {
  const copy = node.clone();
  const prune = (original: Shape | Group, own: Shape | Group): void => {
    own.visible &&= !hidden.has(original);
    if (!(original instanceof Group && own instanceof Group)) return;
    own.declutter = false;
    const copies = own.children;
    for (const [i, member] of original.children.entries()) prune(member, copies[i]);
  };
  prune(node, copy);
  return copy;
}

/**
 * `scene` has all that lies beneath a refreshed group, and then the group's backdrop filter. `region` is where that shows,
 * in the group's coordinates.
 */
export function backdropScene(whole: Scene, group: Group, hidden: Hidden): { scene: Scene; region: Group } {
  const region = group.clipShape ? new Group({}) : silhouetteMask(group);
  if (group.clipShape) region.add(group.clipShape.clone());
  region.measure();
  const placeOf = ({ matrix, isFixed }: SceneNode): Group => new Group({ transform: matrix, fixedSize: isFixed });
  let copy = placeOf(group);
  // The file cuts the image to the region, so the filter is given only its box.
  Object.assign(copy, { backdropEffect: group.backdropEffect, clip: pathAround(region.members.extent) });
  let hasLeftRoot = false;
  for (let member = group; member !== whole && member.owner; member = member.owner) {
    const { owner } = member;
    const above = placeOf(owner);
    const members = owner.children;
    for (const beneath of hasLeftRoot ? [] : members.slice(0, Math.max(members.indexOf(member), 0)))
      above.add(shownCopy(beneath, hidden));
    above.add(copy);
    above.isolate = owner.standsApart;
    hasLeftRoot ||= owner.standsApart;
    copy = above;
  }
  const scene = new Scene();
  scene.add(copy);
  return { scene, region };
}
