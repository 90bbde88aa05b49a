// Paints an HTML label.
import { show } from '../../base/check.js';
import { Group } from '../../scene/group.js';
import { usedColor } from '../colors.js';
import { cssGradient } from '../css-gradients.js';
import { emptyNode, type RenderNode } from '../render-node.js';
import type { TreeBuilder } from '../tree.js';
import { type Box, splitAtCommas } from '../values.js';
import { boxPath, hasArea } from '../viewport.js';
import type { Span } from './characters.js';
import { inkOf, type Placed } from './ink.js';

/** Gathers what a label paints: its backgrounds, then its glyphs, then its boxes that hide their overflow. */
export class LabelInk {
  readonly glyphs: Placed[] = [];
  private readonly backgrounds: RenderNode[] = [];
  private readonly clipped: RenderNode[] = [];
  /** A node with no style of its own, which the others start from. */
  private readonly plain: RenderNode;

  constructor(
    private readonly label: RenderNode,
    private readonly origin: { readonly x: number; readonly y: number },
    private readonly tree: TreeBuilder,
  ) {
    const { element, viewport } = label;
    this.plain = {
      ...emptyNode(element, tree.styles.compute({ ...element, declarations: [] }), viewport),
      isInner: true,
    };
  }

  get nodes(): RenderNode[] {
    return [...this.backgrounds, ...inkOf(this.glyphs, this.label, this.tree), ...this.clipped];
  }

  addBackground({ element, style }: Span, box: Box): void {
    const color = usedColor(style['background-color'], style);
    const images = style['background-image'] === 'none' ? [] : splitAtCommas(style['background-image']);
    if ((color === 'transparent' && images.length === 0) || style.visibility !== 'visible') return;
    const { plain, tree } = this;
    const area = this.snapped(box);
    const group = new Group({ opacity: element.isHtml ? style.opacity : 1 });
    if (color !== 'transparent') group.fill(boxPath(area), color);
    for (const image of hasArea(area) ? images.toReversed() : []) {
      const paint = cssGradient(image, area, style, tree.styles.basis(style));
      if (paint) group.fill(boxPath(area), paint);
      else tree.document.warn(element, `is drawn without its background ${show(image)}, which is not supported`);
    }
    this.backgrounds.push({ ...plain, element, picture: { group, cost: 1 + images.length } });
  }

  /** Adds what `draw` paints, cut to a box. */
  addClipped(box: Box, draw: (ink: LabelInk) => void): void {
    const inner = new LabelInk(this.label, this.origin, this.tree);
    draw(inner);
    this.clipped.push({ ...this.plain, overflowClip: this.snapped(box), children: inner.nodes });
  }

  /** Browsers paint boxes on whole CSS pixels. */
  private snapped({ x, y, width, height }: Box): Box {
    const { origin } = this;
    const [left, right] = [x, x + width].map((at) => origin.x + Math.round(at - origin.x));
    const [top, bottom] = [y, y + height].map((at) => origin.y + Math.round(at - origin.y));
    return { x: left, y: top, width: right - left, height: bottom - top };
  }
}
