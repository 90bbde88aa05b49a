// Turns placed glyphs and their decorations into render nodes.
import { type Matrix, multiply, translation } from '../../base/matrix.js';
import { emptyRect, includeRect, transformRect } from '../../base/rect.js';
import { combine, outlineStroke } from '../../geometry/combine.js';
import { Path } from '../../geometry/path.js';
import { parseColor } from '../../scene/color.js';
import { colorGlyph } from '../../text/color-glyphs.js';
import type { Cluster } from '../../text/shaping.js';
import { usedColor } from '../colors.js';
import { emptyNode, type RenderNode } from '../render-node.js';
import type { Style } from '../styles.js';
import type { TreeBuilder } from '../tree.js';
import type { Box } from '../values.js';
import { boxFrom } from '../viewport.js';
import { ancestry, type Span } from './characters.js';
import { type Face, synthesisOf } from './font-book.js';
import { svgGlyph } from './svg-glyphs.js';

/** A cluster in its place. */
export interface Placed {
  readonly cluster: Cluster<Face>;
  readonly span: Span;
  /** From the start of its stretch of baseline to the text's coordinates. */
  readonly frame: Matrix;
  /** From its glyphs' coordinates to the frame's, in vertical text. */
  readonly turn?: Matrix;
}

/** How much a made-up italic leans, and how much thicker a made-up bold is, in ems. */
const LEAN = 0.25;
const BOLD = { width: 1 / 28, tolerance: 2e-4 };
const LINES = ['underline', 'overline', 'line-through'] as const;

const emboldened = /* @__PURE__ */ new WeakMap<Path, Path>();

function bolder(path: Path): Path {
  const bold = emboldened.get(path) ?? combine(path, outlineStroke(path, BOLD), 'union', BOLD);
  emboldened.set(path, bold);
  return bold;
}

/** What a span's glyphs are painted with. They have no markers, and their effects are applied above them. */
function inkStyle({ element, style }: Span, { styles }: TreeBuilder): Style {
  const paints = element.isHtml && { fill: { color: style.color }, 'fill-opacity': 1, stroke: { color: 'none' } };
  return {
    ...styles.compute({ ...element, declarations: [] }, style),
    ...paints,
    'vector-effect': style['vector-effect'],
    'fill-rule': 'nonzero',
    'clip-rule': 'nonzero',
    'shape-rendering': 'auto',
    'marker-start': '',
    'marker-mid': '',
    'marker-end': '',
  };
}

/** The box around the glyphs' cells, which is what SVG measures text by. */
export function cellBox(placed: readonly Placed[]): Box {
  const bounds = emptyRect();
  for (const { cluster, frame, span } of placed) {
    const { size, metrics } = span.face;
    const cell = { xMin: 0, yMin: -size * metrics.ascent, xMax: cluster.advance, yMax: size * metrics.descent };
    includeRect(bounds, transformRect(cell, frame));
  }
  return boxFrom(bounds);
}

/** Where a line's top is, and how thick it is. In a label, browsers go by the font's size and by whole pixels. */
function lineOf(kind: (typeof LINES)[number], { face: { size, metrics }, element }: Span): [number, number] {
  const middle =
    size * { underline: metrics.underlineY, overline: -metrics.ascent, 'line-through': metrics.strikeY }[kind];
  const thickness = element.isHtml ? Math.max(Math.floor(size / 10), 1) : metrics.underlineWidth * size;
  const top = middle - thickness / 2;
  // Some fonts would have an underline touch the letters.
  const gap = size / 20;
  if (element.isHtml) return [kind === 'underline' ? Math.ceil(gap) : Math.round(top), thickness];
  return [kind === 'underline' ? Math.max(top, gap) : top, thickness];
}

/** A line under, over or through some clusters, in one piece wherever they follow each other. */
function decoration(run: readonly Placed[], kind: (typeof LINES)[number]): Path {
  const path = new Path();
  const [top, thickness] = lineOf(kind, run[0].span);
  for (let i = 0; i < run.length; ) {
    const { frame } = run[i];
    let width = 0;
    const continues = (next: Placed): boolean =>
      multiply(frame, translation(width, 0)).every((entry, at) => Math.abs(entry - next.frame[at]) < 1e-6);
    do width += run[i++].cluster.advance;
    while (i < run.length && continues(run[i]));
    path.addPath(new Path().rect(0, top, width, thickness), frame);
  }
  return path;
}

function runNodes(run: readonly Placed[], parent: RenderNode, box: Box, tree: TreeBuilder): RenderNode[] {
  const [{ span }] = run;
  const nodeOf = (owner: Span): RenderNode => ({
    ...emptyNode(owner.element, inkStyle(owner, tree), parent.viewport),
    isInner: true,
    box,
  });
  const painted = (owner: Span, path: Path): RenderNode[] =>
    path.builder.isEmpty ? [] : [{ ...nodeOf(owner), geometry: { path, data: '' } }];
  const lines = (...kinds: (typeof LINES)[number][]): RenderNode[] =>
    kinds.flatMap((kind) => {
      const outermost = ancestry(span).at(-1) as Span;
      let isAsked = false;
      for (let above = outermost.element.parent; above; above = above.parent)
        isAsked ||= tree.styles.of(above)['text-decoration'].includes(kind);
      const owner =
        ancestry(span).find(({ style }) => style['text-decoration'].includes(kind)) ??
        (isAsked ? outermost : undefined);
      return owner && span.style.visibility === 'visible' ? painted(owner, decoration(run, kind)) : [];
    });

  const outlines = new Path();
  const pictures: RenderNode[] = [];
  for (const { cluster, frame, turn } of run) {
    const { typeface, font, style: face } = cluster;
    const { isBold, isSlanted } = synthesisOf(face, font);
    for (const { id, x, y } of cluster.glyphs) {
      const matrix = multiply(turn ? multiply(frame, turn) : frame, [
        face.size,
        0,
        isSlanted ? -LEAN * face.size : 0,
        face.size,
        x,
        y,
      ]);
      const group = typeface.hasColor
        ? colorGlyph(typeface, id, parseColor(usedColor('currentcolor', span.style)))
        : svgGlyph(typeface, id);
      const path = isBold ? bolder(typeface.pathOf(id)) : typeface.pathOf(id);
      tree.segments.spend(path.builder.verbCount);
      if (group) pictures.push({ ...nodeOf(span), matrix, picture: { group, cost: 1 + group.children.length } });
      else outlines.addPath(path, matrix);
    }
  }
  return [...lines('underline', 'overline'), ...painted(span, outlines), ...pictures, ...lines('line-through')];
}

/** The nodes that paint some placed clusters, under those of the spans that hold them. `parent` is the element that they are all in. */
export function inkOf(
  placed: readonly Placed[],
  parent: RenderNode,
  tree: TreeBuilder,
  box: Box = cellBox(placed),
): RenderNode[] {
  const nodes: RenderNode[] = [];
  for (let from = 0, to = 0; from < placed.length; from = to) {
    const { span } = placed[from];
    while (placed[to]?.span === span) to++;
    let children = runNodes(placed.slice(from, to), parent, box, tree);
    for (const { element, style } of ancestry(span))
      if (element !== parent.element) children = [{ ...emptyNode(element, style, parent.viewport), children, box }];
    for (const child of children) nodes.push(child);
  }
  return nodes;
}
