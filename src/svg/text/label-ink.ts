// Paints an HTML label.
import { translation } from '../../base/matrix.js';
import { addBackground, boxGroup, hasBackground } from '../backgrounds.js';
import { emptyNode, type RenderNode } from '../render-node.js';
import type { TreeBuilder } from '../tree.js';
import type { Box } from '../values.js';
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
    if (!(hasBackground(style) || style['backdrop-filter'] !== 'none') || style.visibility !== 'visible') return;
    const { plain, tree } = this;
    const { x, y, width, height } = this.snapped(box);
    // The clip path of a box is measured from its corner.
    const own = { x: 0, y: 0, width, height };
    const group = boxGroup(element, style, own, tree);
    addBackground(group, element, style, own, tree);
    const clipPath = element.isHtml ? style['clip-path'] : 'none';
    this.backgrounds.push({
      ...plain,
      element: { ...element, attributes: new Map() },
      style: clipPath === 'none' ? plain.style : { ...plain.style, 'clip-path': clipPath },
      matrix: translation(x, y),
      isInner: false,
      box: own,
      picture: { group, cost: 1 + group.members.count },
    });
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
