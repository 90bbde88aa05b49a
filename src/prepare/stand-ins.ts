// Builds groups that are drawn for a node's effects, so that those need nothing new of the back ends or of an export.
import { translation } from '../base/matrix.js';
import { pathAround } from '../geometry/path.js';
import { parseColor } from '../scene/color.js';
import { Extent } from '../scene/extent.js';
import { Group } from '../scene/group.js';
import { Instances } from '../scene/instances.js';
import type { SceneNode } from '../scene/node.js';
import { type Shadows, spreadByShadows } from '../scene/shadows.js';
import { Shape } from '../scene/shape.js';
import { isOpaque } from './group-facts.js';
import { Silhouettes } from './silhouettes.js';

/** The group that is drawn in place of a shape with shadows or a blend mode, in the shape's own coordinates. */
export function standInFor(shape: Shape): Group {
  const group = new Group({ blend: shape.blend, opacity: shape.alpha, shadows: shape.shadowList });
  group.add(shape.bare());
  group.measure();
  return group;
}

/** The area that a refreshed group covers, as a mask in its own coordinates. */
export function silhouetteMask(group: Group): Group {
  const mask = new Group({});
  new Silhouettes('white').addContent(mask, group, 0);
  mask.measure();
  return mask;
}

/** A group's shadows, in its own coordinates: those that go under its content, and those that go over it. */
export interface ShadowGroups {
  readonly under: Group;
  readonly over: Group;
}

/** Whether nothing can be seen through a node. */
function hidesAll(node: SceneNode): boolean {
  if (node.extent.isEmpty) return true;
  if (node.alpha < 1 || !node.isNormal) return false;
  const group = node instanceof Shape ? node.parts : (node as Group);
  if (!group) return !(node instanceof Instances && node.copies.colors) && isOpaque(node as Shape);
  return contentHidesAll(group);
}

function contentHidesAll(group: Group): boolean {
  return !group.masking && !group.effect && !group.backdropEffect && group.children.every(hidesAll);
}

/** Paints all that a group and its shadows can reach. */
function cover(target: Group, group: Group, color: string, opacity: number): void {
  const extent = new Extent().include(group.members.extent).include(group.clipShape?.extent ?? group.members.extent);
  spreadByShadows(extent, group.shadowList as Shadows);
  // An unbounded stroke is covered as far as any view is likely to go.
  if (extent.isUnbounded) Object.assign(extent, { xMin: -1e9, yMin: -1e9, xMax: 1e9, yMax: 1e9 });
  const path = pathAround(extent);
  const inner = group.members.extent.margin > 0 ? target.group({ opacity }) : undefined;
  (inner ?? target).fill(path, color, { opacity: inner ? 1 : opacity });
  inner?.stroke(path, color, { width: 2 * extent.margin, nonScaling: true });
}

/** Adds a silhouette that is moved, grown and blurred. */
function cast(
  target: Group,
  group: Group,
  { x, y, blur, spread, inset }: Shadows[number],
  color: string,
  opacity: number,
): void {
  const shadow = target.group({ transform: translation(x, y), filter: blur > 0 ? `blur(${blur / 2}px)` : 'none' });
  new Silhouettes(color).addContent(shadow, group, inset ? -spread : spread);
  // A lone shape can take the opacity itself, which saves a layer.
  (shadow.members.count === 1 ? shadow.children[0] : shadow).opacity = opacity;
}

/** The group must be refreshed. */
export function shadowGroupsOf(group: Group): ShadowGroups {
  const [under, over] = [new Group({}), new Group({})];
  const isEmpty = group.members.extent.isEmpty && !(group.clipShape && group.backdropEffect);
  for (const shadow of isEmpty ? [] : (group.shadowList as Shadows).toReversed()) {
    const [r, g, b, opacity] = parseColor(shadow.color);
    const color = `color(srgb ${r} ${g} ${b})`;
    if (!shadow.inset) cast(under, group, shadow, color, opacity);
    else {
      // An inset shadow is the inside, less the blurred silhouette.
      const masked = over.group();
      const mask = masked.mask('luminance');
      new Silhouettes('white').addContent(mask, group, 0);
      cast(mask, group, shadow, 'black', 1);
      cover(masked, group, color, opacity);
    }
  }
  // As in CSS, a shadow does not show through what casts it.
  if (under.members.count > 0 && !contentHidesAll(group)) {
    const mask = under.mask('luminance');
    cover(mask, group, 'white', 1);
    new Silhouettes('black').addContent(mask, group, 0);
  }
  under.measure();
  over.measure();
  return { under, over };
}
