// Turns placed glyphs and their decorations into render nodes.
import { type Matrix, multiply, translation } from '../../base/matrix.js';
import { emptyRect, includeRect, transformRect } from '../../base/rect.js';
import { combine, outlineStroke } from '../../geometry/combine.js';
import { Path } from '../../geometry/path.js';
import { parseColor } from '../../scene/color.js';
import { BrowserText } from '../../text/browser-text.js';
import { colorGlyph } from '../../text/color-glyphs.js';
import { paintedThrough } from '../../text/ink.js';
import type { Cluster } from '../../text/shaping.js';
import { browserRunOf, type Decoration, decorationOf, joinsRun, stretchesOf } from '../../text/stretches.js';
import { usedColor } from '../colors.js';
import { isPainted } from '../properties.js';
import { emptyNode, type RenderNode } from '../render-node.js';
import type { Style } from '../styles.js';
import type { TextShadow } from '../text-properties.js';
import type { TreeBuilder } from '../tree.js';
import type { Box } from '../values.js';
import { boxFrom, boxPath } from '../viewport.js';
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

/** A line under, over or through some clusters, in one piece wherever they follow each other. */
function decoration(run: readonly Placed[], kind: Decoration): Path {
  const { face, element } = run[0].span;
  return stretchesOf(run).reduce(
    (path, stretch) =>
      path.addPath(decorationOf(stretch, kind, face.size, face.metrics, element.isHtml), stretch[0].frame),
    new Path(),
  );
}

/** The clusters that the browser draws, as what can paint them. Undefined if there are none. */
function browserInk(run: readonly Placed[]): RenderNode['ink'] {
  const placed = run
    .filter(({ cluster }) => !cluster.typeface)
    .map(({ cluster, frame, turn }) => ({ cluster, frame: turn ? multiply(frame, turn) : frame }));
  const runs = stretchesOf(placed, joinsRun).flatMap((stretch) => {
    const letters = browserRunOf(stretch);
    return letters ? { letters, transform: stretch[0].frame } : [];
  });
  if (runs.length === 0) return undefined;
  return (group, paint, strokeWidth) => {
    const through = typeof paint === 'string' ? undefined : paintedThrough(group, paint);
    const color = typeof paint === 'string' ? paint : 'white';
    for (const { letters, transform } of runs)
      (through?.mask ?? group).add(new BrowserText(letters, { color, strokeWidth }, { transform }));
    through?.finish();
  };
}

/** A node's shadow: the same outlines in one colour, moved and blurred. */
function shadowOf(node: RenderNode, { x, y, blur, color }: TextShadow): RenderNode {
  const { style, element } = node;
  const [fill, stroke] = [style.fill, style.stroke].map((paint) => (isPainted(paint) ? { color } : paint));
  return {
    ...node,
    element: { ...element, attributes: new Map() },
    style: { ...style, fill, stroke, filter: blur > 0 ? `blur(${blur / 2}px)` : 'none' },
    matrix: translation(x, y),
    isInner: false,
    isShadow: true,
  };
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
  const lines = (...kinds: Decoration[]): RenderNode[] =>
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
    if (!typeface) continue;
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
  const ink = browserInk(run);
  const inBrowser = ink ? [{ ...nodeOf(span), geometry: { path: boxPath(box), data: '' }, ink }] : [];
  const nodes = [
    ...lines('underline', 'overline'),
    ...painted(span, outlines),
    ...inBrowser,
    ...pictures,
    ...lines('line-through'),
  ];
  const shadows = span.style['text-shadow']
    .toReversed()
    .flatMap((shadow) => nodes.filter(({ geometry }) => geometry).map((node) => shadowOf(node, shadow)));
  return [...shadows, ...nodes];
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
