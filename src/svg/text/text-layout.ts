// Lays out SVG's `text` elements.
import { IDENTITY, type Matrix, multiply, rotation, scaling, translation } from '../../base/matrix.js';
import { inVisualOrder } from '../../text/unicode.js';
import type { RenderNode } from '../render-node.js';
import { ancestry, isVertical, type Shaped, type Span, shape, standsUpright, type Typesetter } from './characters.js';
import type { Face } from './font-book.js';
import { cellBox, inkOf, type Placed } from './ink.js';
import { charactersOf, type Positioned } from './text-content.js';

/** A cluster, placed along its line and across it. Across is towards the descenders. */
interface Slot {
  readonly cluster: Shaped<Positioned>;
  readonly isUpright: boolean;
  /** The part of its advance that is letter spacing. */
  readonly spacing: number;
  along: number;
  readonly across: number;
  /** How much `textLength` has widened its glyphs. */
  stretch: number;
}

/** From along and across to the coordinates of vertical text. */
const DOWNWARDS: Matrix = [0, 1, -1, 0, 0, 0];

/** How far below the line's own position a span's alphabetic baseline lies, in a font of these metrics. */
function baselineOf({ style, face }: Span, { ascent, descent, xHeight }: Face['metrics'], runsDown: boolean): number {
  const own = style['alignment-baseline'];
  const name = own === 'auto' || own === 'baseline' ? style['dominant-baseline'] : own;
  const drops: Record<string, number | undefined> = {
    'before-edge': ascent,
    'text-before-edge': ascent,
    'text-top': ascent,
    hanging: 0.8 * ascent,
    mathematical: 0.5 * ascent,
    middle: xHeight / 2,
    central: (ascent - descent) / 2,
    'after-edge': -descent,
    'text-after-edge': -descent,
    'text-bottom': -descent,
    ideographic: -descent,
  };
  const used = runsDown && name === 'auto' ? 'central' : name;
  return face.size * (Object.hasOwn(drops, used) ? (drops[used] as number) : 0);
}

/** A chunk is text that is anchored as one. Each absolute position and each path starts another. */
function chunksOf(characters: readonly Positioned[]): Positioned[][] {
  const chunks: Positioned[][] = [];
  characters.forEach((character, i) => {
    const isPlaced = (character.x !== undefined || character.y !== undefined) && !/\p{M}/u.test(character.text);
    if (i === 0 || isPlaced || character.track !== characters[i - 1].track) chunks.push([]);
    chunks[chunks.length - 1].push(character);
  });
  return chunks;
}

const endOf = ({ along, cluster, stretch }: Slot): number => along + cluster.advance * stretch;

/** Spreads or squeezes the slots of each span that has a `textLength`, and moves those after it. */
function fitLengths(slots: readonly Slot[], { viewport }: RenderNode, { tree, characters }: Typesetter): void {
  const holders = [...new Set(slots.map(({ cluster }) => cluster.first.span))].flatMap(ancestry);
  const spans = [...new Set(holders)].filter(({ element }) => element.attributes.has('textLength'));
  for (const span of spans.sort((a, b) => ancestry(b).length - ancestry(a).length)) {
    characters.spend(slots.length >> 6);
    const wanted = tree.styles.distance(span.element, 'textLength', span.style, viewport) ?? -1;
    const isOwn = ({ cluster }: Slot): boolean => ancestry(cluster.first.span).includes(span);
    const [first, last] = [slots.findIndex(isOwn), slots.findLastIndex(isOwn)];
    const start = slots[first].along;
    const length = endOf(slots[last]) - start;
    const stretches = span.element.attributes.get('lengthAdjust') === 'spacingAndGlyphs';
    if (wanted < 0 || length <= 0 || (first === last && !stretches)) continue;
    for (let i = first; i < slots.length; i++) {
      const slot = slots[i];
      if (i > last) slot.along += wanted - length;
      else if (!stretches) slot.along += ((wanted - length) * (i - first)) / (last - first);
      else {
        slot.along = start + ((slot.along - start) * wanted) / length;
        slot.stretch *= wanted / length;
      }
    }
  }
}

/** Lays out one `text` element, chunk by chunk. */
class TextLayout {
  readonly placed: Placed[] = [];
  private readonly runsDown: boolean;
  /** Where the last chunk ended. */
  private x = 0;
  private y = 0;

  constructor(
    private readonly node: RenderNode,
    private readonly setter: Typesetter,
  ) {
    this.runsDown = isVertical(node.style);
  }

  addChunk(chunk: readonly Positioned[]): void {
    const { runsDown } = this;
    const [first] = chunk;
    const { track } = first;
    const { direction, 'text-anchor': anchor } = first.span.style;
    const slots = this.slotsOf(inVisualOrder(shape(chunk, direction, this.setter).clusters));
    if (slots.length === 0) return;
    fitLengths(slots, this.node, this.setter);
    const last = slots[slots.length - 1];
    const share = anchor === 'middle' ? 0.5 : Number((anchor === 'end') !== (direction === 'rtl'));
    const shift = -share * (endOf(last) - slots[0].along);

    const origin = multiply(translation(first.x ?? this.x, first.y ?? this.y), runsDown ? DOWNWARDS : IDENTITY);
    const start = track ? track.offset + ((runsDown ? first.y : first.x) ?? 0) : 0;
    let end = multiply(origin, translation(endOf(last), last.across));
    for (const slot of slots) {
      const { cluster, along, across, stretch, isUpright } = slot;
      const { span, rotate = 0 } = cluster.first;
      const half = ((cluster.advance - slot.spacing) * stretch) / 2;
      const middle = track
        ? track.frameAt(start + shift + along + half)
        : multiply(origin, translation(shift + along + half, 0));
      if (!middle) continue;
      if (track) end = multiply(middle, translation(half, 0));
      const drop = baselineOf(span, span.face.metrics, runsDown);
      // Vertical text centres each font by its own metrics, but a decoration stays in one line.
      const ownDrop = runsDown
        ? translation(0, baselineOf(span, cluster.font.metricsAt(cluster.style), true) - drop)
        : undefined;
      const steps = [
        translation(-half, across - span.rise),
        rotation((rotate * Math.PI) / 180),
        translation(0, drop),
        scaling(stretch, 1),
      ];
      this.placed.push({
        cluster,
        span,
        frame: steps.reduce((a, b) => multiply(a, b), middle),
        turn: ownDrop && isUpright ? multiply(ownDrop, uprightTurn(cluster)) : ownDrop,
      });
    }
    [, , , , this.x, this.y] = end;
  }

  private slotsOf(clusters: readonly Shaped<Positioned>[]): Slot[] {
    let [along, across] = [0, 0];
    return clusters.map((cluster, i) => {
      const move = ({ dx = 0, dy = 0 }: Positioned): void => {
        along += this.runsDown ? dy : dx;
        across += this.runsDown ? -dx : dy;
      };
      const isUpright = this.runsDown && standsUpright(cluster.first.text, cluster.first.span.style);
      move(cluster.first);
      // CSS puts letter spacing only between letters.
      const spacing = i + 1 < clusters.length ? cluster.spacing : 0;
      cluster.advance += spacing - cluster.spacing;
      const slot = { cluster, spacing, isUpright, along, across, stretch: 1 };
      along += cluster.advance;
      cluster.characters.slice(1).forEach(move);
      return slot;
    });
  }
}

/** Turns a cluster back about the middle of its cell. */
function uprightTurn({ advance, font, style }: Shaped<Positioned>): Matrix {
  const { ascent, descent } = font.metricsAt(style);
  const middle = (style.size * (descent - ascent)) / 2;
  return [0, -1, 1, 0, advance / 2 - middle, middle + advance / 2];
}

/** Builds a `text` element. */
export function buildText(node: RenderNode, setter: Typesetter): RenderNode | undefined {
  const layout = new TextLayout(node, setter);
  for (const chunk of chunksOf(charactersOf(node, setter))) layout.addChunk(chunk);
  const { placed } = layout;
  if (placed.length === 0) return undefined;
  const box = cellBox(placed);
  return { ...node, box, children: inkOf(placed, node, setter.tree, box) };
}
