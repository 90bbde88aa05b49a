// Wraps the text of an HTML label into lines.
import { translation } from '../../base/matrix.js';
import { widthOf } from '../../text/shaping.js';
import { inVisualOrder } from '../../text/unicode.js';
import { justified, tabStops, wrapLines } from '../../text/wrapping.js';
import { resolve } from '../values.js';
import { ancestry, type Shaped, type Span, shape, type Typesetter } from './characters.js';
import type { Block, Inline } from './label-boxes.js';
import type { LabelInk } from './label-ink.js';

/** Something that has been laid out, and can be drawn with its top left corner anywhere. */
export interface Laid {
  readonly width: number;
  readonly height: number;
  /** Of its last line, from its top. */
  readonly baseline: number | undefined;
  draw(x: number, y: number, ink: LabelInk): void;
}

type Line = readonly Shaped<Inline>[];

/** A font's reach above and below the baseline, in whole pixels as browsers have it. */
function reachOf({ face: { size, metrics } }: Span): [above: number, below: number] {
  return [Math.round(size * metrics.ascent), Math.round(size * metrics.descent)];
}

/** The same with half of the leading on each side. */
function roomOf(span: Span, strut: Span): [above: number, below: number] {
  const [above, below] = reachOf(span);
  const { style, face } = span;
  const stated = style['line-height'];
  const height =
    stated === 'normal'
      ? above + below + Math.round(face.size * face.metrics.lineGap)
      : resolve(stated, style['font-size']);
  const top = above + Math.floor((height - above - below) / 2) + span.rise - strut.rise;
  return [top, height - top];
}

/** How far an inline block reaches above the baseline of the line that it stands in. */
function heightAbove({ height, baseline = height }: Laid, { span, word }: Block, strut: Span): number {
  const { face, rise } = span.parent as Span;
  if (word('vertical-align') === 'middle') return (height + face.size * face.metrics.xHeight) / 2 + rise - strut.rise;
  return baseline + span.rise - strut.rise;
}

/** The spans of a cluster that lie inside the paragraph's block, from the outside in. */
function inlineSpans({ first }: Shaped<Inline>, strut: Span): Span[] {
  const spans = ancestry(first.span);
  return spans.slice(0, spans.indexOf(strut)).reverse();
}

function shareOf({ style }: Span): number {
  const align = style['text-align'];
  if (align.endsWith('center')) return 0.5;
  if (align.endsWith('left') || align.endsWith('right')) return Number(align.endsWith('right'));
  return Number((align === 'end') !== (style.direction === 'rtl'));
}

/** The text between two blocks, shaped once and laid out at any width. */
export class Paragraph {
  private readonly parts: { text: string; clusters: Shaped<Inline>[]; end: Inline | undefined }[] = [];

  constructor(
    characters: readonly Inline[],
    private readonly strut: Span,
    setter: Typesetter,
  ) {
    for (let from = 0, to = 0; from < characters.length; from = ++to) {
      while (to < characters.length && characters[to].text !== '\n') to++;
      this.parts.push({ ...shape(characters.slice(from, to), strut.style.direction, setter), end: characters[to] });
    }
  }

  /** `width` in the result is that of the longest line. `layBlock` lays out an inline block. */
  layOut(available: number, layBlock: (block: Block) => Laid): Laid {
    const { strut } = this;
    const blocks = new Map<Inline, Laid>();
    const lines = this.parts.flatMap(({ text, clusters, end }) => {
      for (const { first } of clusters) if (first.block) blocks.set(first, layBlock(first.block));
      const { style, face } = clusters.find(({ first }) => !first.block)?.first.span ?? strut;
      const wraps = style['white-space'] !== 'nowrap' && style['white-space'] !== 'pre';
      const sized = clusters.map((cluster) => ({
        ...cluster,
        advance: blocks.get(cluster.first)?.width ?? cluster.advance,
      }));
      const wrapped = wrapLines(text, sized, {
        maxWidth: wraps ? available : Infinity,
        breaksWords: available > 0 && (style['overflow-wrap'] !== 'normal' || style['word-break'].startsWith('break')),
        spacesHang: style['white-space'] !== 'break-spaces',
        tabs: text.includes('\t') ? tabStops(style['tab-size'], face) : undefined,
      });
      return Array.from(wrapped, (line) => {
        const isWrapped = line.end < text.length;
        const hangs = ({ first }: Shaped<Inline>): boolean =>
          first.collapses || (first.text === ' ' && isWrapped && style['white-space'] === 'pre-wrap');
        const own = line.clusters.slice(0, line.clusters.findLastIndex((cluster) => !hangs(cluster)) + 1);
        const isJustified = isWrapped && strut.style['text-align'] === 'justify';
        return {
          clusters: inVisualOrder(isJustified ? justified(text, own, available) : own) as Line,
          end: end?.span ?? strut,
        };
      });
    });

    let height = 0;
    /** How far each inline block reaches above its line's baseline. */
    const tops = new Map<Shaped<Inline>, number>();
    const measured = lines.map(({ clusters, end }) => {
      const spans = new Set([
        strut,
        ...(clusters.length > 0 ? clusters.flatMap((cluster) => inlineSpans(cluster, strut)) : [end]),
      ]);
      let [ascent, descent] = [-Infinity, -Infinity];
      const makeRoom = (above: number, below: number): void => {
        ascent = Math.max(ascent, above);
        descent = Math.max(descent, below);
      };
      for (const span of spans) makeRoom(...roomOf(span, strut));
      const boxes = clusters.flatMap((cluster) => {
        const [box, { block }] = [blocks.get(cluster.first), cluster.first];
        return box && block ? { cluster, box, block, align: block.word('vertical-align') } : [];
      });
      // Those at the line's top or bottom come last, since the others say where that is.
      const isAtEdge = ({ align }: { align: string }): number => Number(align === 'top' || align === 'bottom');
      for (const { cluster, box, block, align } of boxes.sort((a, b) => isAtEdge(a) - isAtEdge(b))) {
        const above =
          align === 'top' ? ascent : align === 'bottom' ? box.height - descent : heightAbove(box, block, strut);
        makeRoom(above, box.height - above);
        tops.set(cluster, above);
      }
      const baseline = height + ascent;
      height = baseline + descent;
      return { clusters, baseline, width: widthOf(clusters) };
    });

    const draw = (left: number, top: number, ink: LabelInk): void => {
      for (const { clusters, baseline, width } of measured) {
        let x = left + Math.max(available - width, 0) * shareOf(strut);
        const starts = new Map<Span, number>();
        for (const [i, cluster] of clusters.entries()) {
          const [block, { span }] = [blocks.get(cluster.first), cluster.first];
          const y = top + baseline - span.rise + strut.rise;
          const following = clusters[i + 1] ? inlineSpans(clusters[i + 1], strut) : [];
          for (const holder of inlineSpans(cluster, strut)) {
            const start = starts.get(holder) ?? x;
            const [above, below] = reachOf(holder);
            if (following.includes(holder)) starts.set(holder, start);
            else {
              starts.delete(holder);
              ink.addBackground(holder, {
                x: start,
                y: y - above,
                width: x + cluster.advance - start,
                height: above + below,
              });
            }
          }
          // Browsers put a baseline on a whole CSS pixel.
          if (block) block.draw(x, top + baseline - (tops.get(cluster) as number), ink);
          else ink.glyphs.push({ cluster, span, frame: translation(x, Math.round(y)) });
          x += cluster.advance;
        }
      }
    };
    return {
      width: measured.reduce((most, { width }) => Math.max(most, width), 0),
      height,
      baseline: measured.at(-1)?.baseline,
      draw,
    };
  }
}
