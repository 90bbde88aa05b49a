// What a scene may hold that SVG cannot express.
import type { Matrix } from '../../base/matrix.js';
import { encloses, inflate, transformRect, UNIT_SQUARE } from '../../base/rect.js';
import { MIX_MODES } from '../../scene/blend-modes.js';
import { Group } from '../../scene/group.js';
import type { Shape } from '../../scene/shape.js';

/** A node's `mix-blend-mode`. Undefined for a composite operation that CSS lacks. */
export function blendOf({ blend, isNormal }: Shape | Group): string | undefined {
  return isNormal ? 'normal' : blend === 'lighter' ? 'plus-lighter' : MIX_MODES.find((mode) => mode === blend);
}

/** A composite operation by which one of some nodes acts on the layer that they are in. */
export function operationAmong(nodes: readonly (Shape | Group)[]): string | undefined {
  for (const node of nodes) {
    if (!node.visible) continue;
    const found = !blendOf(node)
      ? node.blend
      : node instanceof Group && !node.isolates && operationAmong(node.children);
    if (found) return found;
  }
  return undefined;
}

/** Why a node has no equal in SVG, if it has none. */
export function obstacleOf(node: Shape | Group): string | undefined {
  if (node instanceof Group) {
    const isLayer = node.isolates || node === node.owner?.masking?.content;
    const operation = isLayer && operationAmong(node.children);
    if (operation) return `holds the composite operation ${operation}`;
    return node.filter.startsWith('url(') ? 'has a filter from an SVG file' : undefined;
  }
  const { paint } = node;
  if (typeof paint === 'string' || node.written) return undefined;
  if (paint.kind !== 'image') return paint.kind === 'conic' ? 'has a conic gradient' : undefined;
  // A label's own shapes are looked at in their turn.
  if (node.parts) return undefined;
  const bounds = paint.toUnit && node.path.bounds();
  const staysInside =
    !node.form.stroke && bounds && encloses(inflate(UNIT_SQUARE, 1e-6), transformRect(bounds, paint.toUnit as Matrix));
  return paint.repeat === 'repeat' || paint.repeat === 'no-repeat' || staysInside
    ? undefined
    : `has an image set to ${paint.repeat}`;
}
