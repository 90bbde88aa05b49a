// Lays out the HTML labels of diagrams.
import type { RenderNode } from '../render-node.js';
import { showsOverflow } from '../tree.js';
import { resolve } from '../values.js';
import { spanOf, type Typesetter } from './characters.js';
import { type Block, blockOf, type Inline, UnsupportedLabel } from './label-boxes.js';
import { LabelInk } from './label-ink.js';
import { type Laid, Paragraph } from './label-lines.js';

/** The room that a block is given. Its height is undefined where that depends on the content. */
interface Room {
  readonly width: number;
  readonly height?: number;
  /** It is a table's, which its cell fills. */
  readonly isTable?: boolean;
}

/** A block with its margins. Those above and below merge with its neighbours'. */
interface LaidBlock extends Laid {
  readonly above: number;
  readonly below: number;
}

const alignment = (word: string): number => (/center|middle/.test(word) ? 0.5 : Number(/end|right|bottom/.test(word)));

/** A width or a height, within the bounds that a block states for it. */
function bounded(size: number, side: string, read: (name: string) => number | undefined): number {
  return Math.max(Math.min(size, read(`max-${side}`) ?? Infinity), read(`min-${side}`) ?? 0);
}

/** Lays out the blocks of one label: normal flow, boxes that shrink to fit, flex boxes of one line and tables of one cell. */
class LabelLayout {
  private readonly paragraphs = new Map<Inline[], Paragraph>();
  private readonly widths = new Map<Block, readonly [least: number, most: number]>();

  constructor(private readonly setter: Typesetter) {}

  layOut(block: Block, room: Room, shrinks: boolean): LaidBlock {
    const size = (name: string, whole: number | undefined): number | undefined => {
      const length = block.length(name);
      return length && (!length.isPercent || Number.isFinite(whole)) ? resolve(length, whole ?? 0) : undefined;
    };
    const edges = (name: string): number[] =>
      ['top', 'right', 'bottom', 'left'].map((side) => size(`${name}-${side}`, room.width) ?? 0);
    const [[above, right, below, left], padding] = [edges('margin'), edges('padding')];
    const [padX, padY] = [padding[1] + padding[3], padding[0] + padding[2]];
    const inner = (name: string, whole: number | undefined, pad: number): number | undefined => {
      const value = size(name, whole);
      return value === undefined
        ? undefined
        : Math.max(value - (block.word('box-sizing') === 'border-box' ? pad : 0), 0);
    };
    const isTable = block.display.includes('table');
    const isCell = block.display === 'table-cell';
    const fillsRoom = isCell && room.isTable && !shrinks;
    let width = inner('width', room.width, padX);
    if (width === undefined) {
      width = Math.max(room.width - left - right - padX, 0);
      if (shrinks || (isTable && !fillsRoom)) width = Math.min(width, this.widthsOf(block)[1]);
      if (shrinks) width = Math.max(width, this.widthsOf(block)[0]);
    }
    width = bounded(width, 'width', (name) => inner(name, room.width, padX));
    if (isTable) width = Math.max(width, this.widthsOf(block)[0]);
    const stated =
      (fillsRoom || !block.span.parent) && room.height ? room.height - padY : inner('height', room.height, padY);
    const content = this.layContent(block, { width, height: stated, isTable: isTable && !isCell });
    const wanted = isTable ? Math.max(stated ?? 0, content.height) : (stated ?? content.height);
    const height = padY + bounded(wanted, 'height', (name) => inner(name, room.height, padY));
    const top = above + padding[0] + (isCell ? alignment(block.word('vertical-align')) * (wanted - content.height) : 0);
    const outer = width + padX;
    const hides = block.span.element.isHtml && block.span.style.overflow !== 'visible';
    const isCut = hides && (content.height > height - padY || this.widthsOf(block)[0] > width);
    const isCentred = !shrinks && block.word('margin-left') === 'auto' && block.word('margin-right') === 'auto';
    return {
      width: left + outer + right,
      height: above + height + below,
      above,
      below,
      baseline: content.baseline === undefined ? undefined : top + content.baseline,
      draw(x, y, ink) {
        const start = x + (isCentred ? Math.max(room.width - outer, 0) / 2 : left);
        const box = { x: start, y: y + above, width: outer, height };
        const drawContent = (own: LabelInk): void => content.draw(start + padding[3], y + top, own);
        ink.addBackground(block.span, box);
        if (isCut) ink.addClipped(box, drawContent);
        else drawContent(ink);
      },
    };
  }

  /** The width of a block's content when it wraps wherever it can, and when it does not wrap. */
  private widthsOf(block: Block): readonly [number, number] {
    let widths = this.widths.get(block);
    if (!widths) {
      const [least, most] = [0, Infinity].map((width) => {
        const parts = block.content.map((part) => this.layPart(part, block, { width }, true).width);
        return parts.reduce((sum, own) => (this.isRow(block) ? sum + own : Math.max(sum, own)), 0);
      });
      widths = [least, most];
      this.widths.set(block, widths);
    }
    return widths;
  }

  private isRow(block: Block): boolean {
    return block.display.endsWith('flex') && !block.word('flex-direction').startsWith('column');
  }

  private layPart(part: Block | Inline[], holder: Block, room: Room, shrinks: boolean): LaidBlock {
    this.setter.characters.spend(Array.isArray(part) ? part.length >> 4 : 1);
    if (!Array.isArray(part)) return this.layOut(part, room, shrinks);
    const paragraph = this.paragraphs.get(part) ?? new Paragraph(part, holder.span, this.setter);
    this.paragraphs.set(part, paragraph);
    const lay = (width: number): Laid => paragraph.layOut(width, (block) => this.layOut(block, room, true));
    const laid = lay(room.width);
    return { ...(shrinks && room.width > laid.width ? lay(laid.width) : laid), above: 0, below: 0 };
  }

  private layContent(block: Block, room: Room): Omit<Laid, 'width'> {
    const [isFlex, isRow] = [block.display.endsWith('flex'), this.isRow(block)];
    const [main, cross] = isFlex
      ? ['justify-content', 'align-items'].map((name) => alignment(block.word(name)))
      : [0, 0];
    const parts = block.content.map((part) => this.layPart(part, block, room, isRow || cross > 0));
    let reached = 0;
    const starts = parts.map((part, i) => {
      const start = reached - (isFlex || i === 0 ? 0 : Math.max(Math.min(part.above, parts[i - 1].below), 0));
      reached = start + (isRow ? part.width : part.height);
      return start;
    });
    const height = isRow ? parts.reduce((most, part) => Math.max(most, part.height), 0) : reached;
    const full = room.height ?? height;
    const corners = parts.map((part, i) =>
      isRow
        ? [starts[i] + main * (room.width - reached), cross * (full - part.height)]
        : [cross * (room.width - part.width), starts[i] + main * (full - reached)],
    );
    const last = parts.findLastIndex(({ baseline }) => baseline !== undefined);
    return {
      height,
      baseline: last < 0 ? undefined : corners[last][1] + (parts[last].baseline as number),
      draw(x, y, ink) {
        for (const [i, part] of parts.entries()) part.draw(x + corners[i][0], y + corners[i][1], ink);
      },
    };
  }
}

/** Builds a `foreignObject` that holds an HTML label. Undefined, with a warning, if it holds more than that. */
export function buildLabel(node: RenderNode, setter: Typesetter): RenderNode | undefined {
  const { element, style, viewport } = node;
  const { tree } = setter;
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map(
    (name) => tree.styles.distance(element, name, style, viewport) ?? 0,
  );
  const box = { x, y, width, height };
  if (width === 0 || height === 0) return node;
  const root = spanOf(element, style, undefined, setter);
  const ink = new LabelInk(node, box, tree);
  try {
    new LabelLayout(setter).layOut(blockOf(root, 'block', setter), box, false).draw(x, y, ink);
  } catch (error) {
    if (!(error instanceof UnsupportedLabel)) throw error;
    tree.document.warn(element, `is not drawn: ${error.message}`);
    return undefined;
  }
  return {
    ...node,
    box,
    overflowClip: showsOverflow(style) ? undefined : box,
    children: ink.nodes,
  };
}
