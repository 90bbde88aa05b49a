// What a filter needs to know of its group's content. It is found once for each revision of the members.
import { IDENTITY, invert, type Matrix, multiply } from '../base/matrix.js';
import { transformRect } from '../base/rect.js';
import type { Silhouette } from '../filter/box-blur.js';
import { distanceFrom, type RoundedBox, roundedBoxOf } from '../geometry/rounded-box.js';
import type { Bitmap } from '../scene/bitmap.js';
import { Group } from '../scene/group.js';
import { ImagePaint } from '../scene/image.js';
import type { SceneNode } from '../scene/node.js';
import { Shape } from '../scene/shape.js';

export interface GroupFacts {
  /** The images that it paints with, any of which may be updated with no edit to the scene. */
  readonly images: readonly Bitmap[];
  readonly silhouette: Silhouette | undefined;
}

/** A member, with the transform from its parent to the group at hand. */
interface Placed {
  readonly node: SceneNode;
  readonly outer: Matrix;
}

function addImages(node: SceneNode, images: Set<Bitmap>): void {
  if (node instanceof Shape) {
    if (node.paint instanceof ImagePaint && !node.paint.tile && !node.written) images.add(node.paint.bitmapAt(1, 1));
    if (node.parts) addImages(node.parts, images);
    return;
  }
  const { members, masking } = node as Group;
  for (const member of members) addImages(member, images);
  if (masking) addImages(masking.content, images);
}

/** What a group shows from the bottom up, with plain groups opened. */
function* contentOf(group: Group, outer: Matrix): Generator<Placed, undefined> {
  for (const node of group.members) {
    if (node.extent.isEmpty) continue;
    if (node instanceof Group && node.isPlain && !node.isFixed) yield* contentOf(node, multiply(outer, node.matrix));
    else yield { node, outer };
  }
}

/** Whether a node is one antialiased path that scales with its group. */
function isPlainShape(node: SceneNode): node is Shape {
  return node instanceof Shape && node.weight === 1 && !node.parts && !node.written && !node.isFixed && node.antialias;
}

export const isOpaque = ({ paint, color, alpha }: Shape): boolean =>
  alpha === 1 &&
  (typeof paint === 'string'
    ? color[3] === 1
    : paint.kind === 'linear' && Boolean(paint.toUnit) && paint.stops.every((stop) => stop.color[3] === 1));

/** Whether a shape hides what is beneath it. */
type Solidity = (shape: Shape) => boolean;

/** The larger box that an opaque stroke along the edge of a box makes of it. Undefined if `node` is no such stroke. */
function bordered(box: RoundedBox, node: SceneNode, toBox: Matrix, isSolid: Solidity): RoundedBox | undefined {
  if (!isPlainShape(node) || !isSolid(node)) return undefined;
  const { path, style } = node.outline;
  const { stroke } = style;
  const isInPlace = multiply(toBox, node.matrix).every((entry, i) => Math.abs(entry - IDENTITY[i]) < 1e-9);
  if (!stroke || stroke.nonScaling || stroke.dash.length > 0 || !isInPlace) return undefined;
  const own = roundedBoxOf(path);
  const isSame = own && Object.entries(own).every(([name, value]) => value === box[name as keyof RoundedBox]);
  // A sharp corner's outside depends on the join, and on the path being closed.
  if (!isSame || box.radius === 0) return undefined;
  const by = stroke.width * (stroke.align ? Number(stroke.align === 'outside') : 0.5);
  return { ...box, halfWidth: box.halfWidth + by, halfHeight: box.halfHeight + by, radius: box.radius + by };
}

function liesInside(box: RoundedBox, { extent }: SceneNode, toBox: Matrix): boolean {
  const { xMin, yMin, xMax, yMax } = transformRect(extent, toBox);
  return extent.margin === 0 && [xMin, xMax].every((x) => [yMin, yMax].every((y) => distanceFrom(box, x, y) <= 0));
}

/** A group has a box for its silhouette if it holds only that box, or if the box is opaque and all else lies on it. */
export function silhouetteOf(group: Group, isSolid: Solidity = isOpaque): Silhouette | undefined {
  const content = contentOf(group, IDENTITY);
  const { node: base, outer = IDENTITY } = content.next().value ?? {};
  if (!base || !isPlainShape(base) || base.form.stroke || group.members.blends) return undefined;
  const matrix = multiply(outer, base.matrix);
  const fromGroup = invert(matrix);
  let box = roundedBoxOf(base.outline.path);
  if (!box || !fromGroup) return undefined;
  let isPlain = typeof base.paint === 'string';
  if (!isPlain && !isSolid(base)) return undefined;
  for (const { node, outer } of content) {
    const toBox = multiply(fromGroup, outer);
    box = liesInside(box, node, toBox) ? box : bordered(box, node, toBox, isSolid);
    if (!box || !isSolid(base)) return undefined;
    isPlain = false;
  }
  return { box, matrix, alpha: base.alpha * base.color[3], color: isPlain ? base.color : undefined };
}

/** The group must be refreshed. */
export function factsOf(group: Group): GroupFacts {
  const images = new Set<Bitmap>();
  for (const member of group.members) addImages(member, images);
  return { images: [...images], silhouette: silhouetteOf(group) };
}
