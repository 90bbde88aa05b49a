// Applies an element's clip path, mask and filter to its group.
import { IDENTITY, type Matrix, multiply } from '../base/matrix.js';
import type { FillRule } from '../geometry/contours.js';
import { Path } from '../geometry/path.js';
import { fillStyle } from '../geometry/style.js';
import type { Group } from '../scene/group.js';
import { Shape } from '../scene/shape.js';
import { parseBasicShape, type ReferenceBox } from './basic-shapes.js';
import { boxOf } from './bounds.js';
import type { References } from './references.js';
import type { RenderNode } from './render-node.js';
import type { Style } from './styles.js';
import { regionOf } from './templates.js';
import type { TreeBuilder } from './tree.js';
import { type Box, parseUrl } from './values.js';
import { boxMatrix, boxPath, hasArea } from './viewport.js';
import type { Element } from './xml.js';

/** A shape in a clip path. `chain` leads down to it through its `use` or its text. */
interface ClipMember {
  readonly chain: readonly RenderNode[];
  readonly path: Path;
  readonly rule: FillRule;
}

/** Draws nodes into a group. `matrix` goes from their parent's coordinates to the group's. */
export type DrawNodes = (nodes: readonly RenderNode[], group: Group, matrix: Matrix) => void;

/** One clip of several outlines, each with its own rule, so that no seam shows where they meet. */
function unionOf(members: readonly { path: Path; rule: FillRule }[]): Shape {
  const whole = members.reduce((all, { path }) => all.addPath(path), new Path());
  const union = members.map(({ path, rule }) => ({ path: path.builder.data, style: fillStyle({ rule }) }));
  return new Shape(whole, 'white', { ...fillStyle({}), key: 'union', union }, {});
}

/**
 * Applies `clip-path` and `mask`. Each method takes a group in the coordinates of `node`, and returns
 * the group to draw the node into, or undefined if nothing of it would show.
 */
export class Effects {
  constructor(
    private readonly tree: TreeBuilder,
    private readonly references: References,
    private readonly draw: DrawNodes,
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
    const collect = (node: RenderNode, above: readonly RenderNode[]): ClipMember[] => {
      if (node.isShadow) return [];
      const chain = [...above, node];
      const path = node.geometry?.path;
      this.references.countCopy(path);
      if (path) return node.style.visibility === 'visible' ? [{ chain, path, rule: node.style['clip-rule'] }] : [];
      if (chain.some(({ element }) => element.name === 'text') || (node.element.name === 'use' && above.length === 0))
        return node.children.flatMap((child) => collect(child, chain));
      this.tree.document.warn(node.element, 'is ignored: a clip path may hold only shapes and text');
      return [];
    };
    return this.tree.contentOf(clipPath, viewport).flatMap((node) => collect(node, []));
  }

  private clipTo(group: Group, members: readonly ClipMember[], matrix: Matrix): Group {
    const clipped = group.group();
    if (members.every(({ chain }) => chain.every(({ style, ink }) => style['clip-path'] === 'none' && !ink))) {
      const placed = members.map(({ chain, path, rule }) => {
        const transform = chain.reduce((outer, node) => multiply(outer, node.matrix), matrix);
        return { path: transform === IDENTITY ? path : new Path().addPath(path, transform), rule };
      });
      if (placed.length === 1) clipped.clip = placed[0];
      else clipped.clipTo(unionOf(placed));
      return clipped;
    }
    // Outlines that have clips of their own, and text that has no outlines, make their union as a mask.
    const mask = clipped.mask('alpha');
    mask.transform = matrix;
    for (const { chain, path, rule } of members) {
      let target: Group | undefined = mask;
      for (const node of chain) target &&= this.clip(target.group({ transform: node.matrix }), node);
      const { ink } = chain[chain.length - 1];
      if (target && ink) ink(target, 'white');
      else target?.fill(path, 'white', { rule });
    }
    return clipped;
  }

  private referenceBox(node: RenderNode, kind: ReferenceBox): Box {
    if (kind === 'view-box') return { x: 0, y: 0, ...node.viewport };
    return boxOf(node, kind === 'stroke-box');
  }
}
