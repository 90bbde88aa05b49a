import { IDENTITY, type Matrix, multiply } from '../geometry/matrix.js';
import { Path } from '../geometry/path.js';
import type { Group } from '../scene/group.js';
import { parseBasicShape, type ReferenceBox } from './basic-shapes.js';
import { boxOf } from './bounds.js';
import type { References } from './references.js';
import type { Style } from './styles.js';
import { regionOf } from './templates.js';
import type { RenderNode, TreeBuilder } from './tree.js';
import { type Box, parseUrl } from './values.js';
import { boxMatrix, hasArea } from './viewport.js';
import type { Element } from './xml.js';

export function boxPath({ x, y, width, height }: Box): Path {
  return new Path().rect(x, y, width, height);
}

/** A shape in a clip path, under its `use` if it has one. */
interface ClipMember {
  readonly outer: RenderNode;
  readonly shape: RenderNode;
  readonly path: Path;
}

/**
 * Applies `clip-path` and `mask`. Each method takes a group in the coordinates of `node`, and returns
 * the group to draw the node into, or undefined if nothing of it would show.
 */
export class Effects {
  constructor(
    private readonly tree: TreeBuilder,
    private readonly references: References,
    private readonly draw: (nodes: readonly RenderNode[], group: Group, matrix: Matrix) => void,
  ) {}

  /** `element` and `style` are the node's own, or those of a clip path that is itself clipped. */
  clip(group: Group, node: RenderNode, element: Element = node.element, style: Style = node.style): Group | undefined {
    const text = style['clip-path'];
    if (text === 'none') return group;
    const url = parseUrl(text)?.[0];
    if (url === undefined) {
      const clip = parseBasicShape(text, (kind) => this.referenceBox(node, kind), this.tree.styles.basis(style));
      if (!clip) this.tree.document.warnInvalid(element, 'clip-path', text);
      return clip ? group.group({ clip }) : group;
    }
    return this.references.within(element, url, ['clipPath'], group, (template) => {
      const outer = this.clip(group, node, template.element, this.tree.styles.of(template.element));
      const box = template.usesBox('clipPathUnits', false) ? boxOf(node) : undefined;
      const members = this.clipMembers(template.element, node);
      if (!outer || members.length === 0 || (box && !hasArea(box))) return undefined;
      return this.clipTo(
        outer,
        members,
        multiply(template.transform('transform', node.viewport), box ? boxMatrix(box) : IDENTITY),
      );
    });
  }

  mask(group: Group, node: RenderNode, element: Element = node.element, style: Style = node.style): Group | undefined {
    if (!style.mask) return group;
    const { tree } = this;
    return this.references.within(element, style.mask, ['mask'], group, (template) => {
      const own = tree.styles.of(template.element);
      const outer = this.mask(group, node, template.element, own);
      const region = regionOf(
        template,
        [-10, -10, 120, 120],
        node.viewport,
        template.usesBox('maskUnits', true) ? boxOf(node) : undefined,
      );
      if (!outer || !hasArea(region)) return undefined;
      const masked = outer.group({ clip: boxPath(region) });
      const type =
        own['mask-type'] === 'alpha'
          ? 'alpha'
          : own['color-interpolation'] === 'linearRGB'
            ? 'linear-luminance'
            : 'luminance';
      const matrix = template.usesBox('maskContentUnits', false) ? boxMatrix(boxOf(node)) : IDENTITY;
      this.draw(tree.contentOf(template.element, node.viewport), masked.mask(type), matrix);
      return masked;
    });
  }

  private clipMembers(clipPath: Element, { viewport }: RenderNode): ClipMember[] {
    return this.tree.contentOf(clipPath, viewport).flatMap((outer) => {
      const shape = outer.element.name === 'use' ? outer.children[0] : outer;
      const path = shape.geometry?.path;
      if (!path) this.tree.document.warn(shape.element, 'is ignored: a clip path may hold only shapes');
      this.references.countCopy(path);
      return path && shape.style.visibility === 'visible' ? { outer, shape, path } : [];
    });
  }

  private clipTo(group: Group, members: readonly ClipMember[], matrix: Matrix): Group {
    const isClipped = ({ outer, shape }: ClipMember): boolean =>
      outer.style['clip-path'] !== 'none' || shape.style['clip-path'] !== 'none';
    const placed = ({ outer, shape }: ClipMember): Matrix =>
      multiply(matrix, outer === shape ? shape.matrix : multiply(outer.matrix, shape.matrix));
    const [only] = members;
    if (members.length === 1 && !isClipped(only)) {
      const transform = placed(only);
      const path = transform === IDENTITY ? only.path : new Path().addPath(only.path, transform);
      return group.group({ clip: { path, rule: only.shape.style['clip-rule'] } });
    }
    // Several outlines, each with its own rule and clip, make their union as a mask.
    const clipped = group.group();
    const mask = clipped.mask('alpha');
    for (const member of members) {
      const { outer, shape, path } = member;
      let target = this.clip(mask.group({ transform: multiply(matrix, outer.matrix) }), outer);
      if (target && shape !== outer) target = this.clip(target.group({ transform: shape.matrix }), shape);
      target?.fill(path, 'white', { rule: shape.style['clip-rule'] });
    }
    return clipped;
  }

  private referenceBox(node: RenderNode, kind: ReferenceBox): Box {
    if (kind === 'view-box') return { x: 0, y: 0, ...node.viewport };
    return boxOf(node, kind === 'stroke-box');
  }
}
