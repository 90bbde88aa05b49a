// The last step of an import, which makes the scene's groups and shapes.
import { IDENTITY, invert, type Matrix, multiply } from '../base/matrix.js';
import { Path } from '../geometry/path.js';
import type { Group } from '../scene/group.js';
import type { Paint } from '../scene/shape.js';
import { usedColor } from './colors.js';
import { type DrawNodes, Effects } from './effects.js';
import { gradientPaint, type PaintTarget } from './gradients.js';
import { markerOf, type Vertex, verticesOf } from './markers.js';
import { Patterns } from './patterns.js';
import { isPainted } from './properties.js';
import { References } from './references.js';
import { type RenderNode, strokeWidthOf } from './render-node.js';
import { strokeOptionsOf } from './strokes.js';
import type { Style } from './styles.js';
import type { TreeBuilder } from './tree.js';
import { boxPath } from './viewport.js';

/** Where nodes are drawn. Plain SVG groups make no scene group: their transforms wait in `matrix`. */
interface Place {
  readonly group: Group;
  /** From the current coordinates to the group's. */
  readonly matrix: Matrix;
  readonly context: Context | undefined;
  /** Edges of viewports, in the group's coordinates, that each thing drawn must apply by itself. See `cutTo`. */
  readonly edges: readonly Path[];
}

/** The `use` or marked shape whose paints `context-fill` and `context-stroke` take. */
interface Context {
  readonly node: RenderNode;
  readonly outer: Context | undefined;
  /** From the current coordinates to the node's. */
  readonly matrix: Matrix;
}

/** What a filter needs to follow its references and to draw other elements. */
export interface PaintTools {
  readonly tree: TreeBuilder;
  readonly references: References;
  readonly draw: DrawNodes;
}

/** Takes a group in a node's coordinates, and gives the one that its filter acts on. Undefined if nothing would show. */
export type ApplyFilter = (group: Group, node: RenderNode, tools: PaintTools) => Group | undefined;

/** Elements with an id get a group of their own down to this depth, which leaves a scene's other levels for effects. */
const MAX_NAMED_DEPTH = 64;

const PAINT_SERVERS = ['linearGradient', 'radialGradient', 'pattern'];

function moved({ group, matrix, context, edges }: Place, by: Matrix): Place {
  return {
    group,
    edges,
    matrix: multiply(matrix, by),
    context: context && { node: context.node, outer: context.outer, matrix: multiply(context.matrix, by) },
  };
}

function withContext(place: Place, node: RenderNode): Place {
  return { ...place, context: { node, outer: place.context, matrix: IDENTITY } };
}

function holdsBlends(nodes: readonly RenderNode[]): boolean {
  return nodes.some(
    ({ style, children, isInner }) => (!isInner && style['mix-blend-mode'] !== 'normal') || holdsBlends(children),
  );
}

/** A clip isolates, and a viewport must not. So where its content blends, the edge is handed down to each part of it. */
function cutTo(place: Place, edge: Path, content: readonly RenderNode[]): Place {
  if (holdsBlends(content)) return { ...place, edges: [...place.edges, new Path().addPath(edge, place.matrix)] };
  const group = withinEdges(place.group, place).group({ transform: place.matrix, clip: edge });
  return { group, matrix: IDENTITY, context: place.context, edges: [] };
}

function withinEdges(group: Group, { edges }: Place): Group {
  return edges.reduce((outer, clip) => outer.group({ clip }), group);
}

function hasMarkers(style: Style): boolean {
  return Boolean(style['marker-start'] || style['marker-mid'] || style['marker-end']);
}

/** Draws render nodes into a scene. */
export class Painter {
  private readonly references: References;
  private readonly effects: Effects;
  private readonly patterns: Patterns;

  private namedDepth = 0;

  constructor(
    private readonly tree: TreeBuilder,
    private readonly applyFilter?: ApplyFilter,
  ) {
    this.references = new References(tree);
    this.effects = new Effects(tree, this.references, this.draw);
    this.patterns = new Patterns(tree, this.draw);
  }

  readonly draw = (nodes: readonly RenderNode[], group: Group, matrix: Matrix): void => {
    for (const node of nodes) this.drawNode(node, { group, matrix, context: undefined, edges: [] });
  };

  private drawNode(node: RenderNode, outer: Place): void {
    const { element, style, geometry } = node;
    const id = node.isInner ? undefined : element.attributes.get('id');
    // A lone fill or stroke carries its id itself.
    if (
      id === undefined ||
      this.namedDepth === MAX_NAMED_DEPTH ||
      (geometry && this.foldsOpacity(node) && !style.mask && style['clip-path'] === 'none')
    ) {
      this.drawContent(node, outer);
      return;
    }
    this.namedDepth++;
    this.drawContent(node, { ...outer, group: outer.group.group({ id }) });
    this.namedDepth--;
  }

  private drawContent(node: RenderNode, outer: Place): void {
    const { geometry, picture } = node;
    this.references.countCopy(geometry?.path, picture?.cost);
    const placed = moved(outer, node.matrix);
    let place = node.isInner ? placed : this.applyEffects(node, placed);
    if (!place) return;
    if (node.overflowClip) place = cutTo(place, boxPath(node.overflowClip), node.children);
    if (geometry) this.drawShape(node, geometry.path, place);
    if (picture && node.style.visibility === 'visible')
      withinEdges(place.group, place).add(picture.group.clone()).transform = place.matrix;
    const inner = node.element.name === 'use' ? withContext(place, node) : place;
    for (const child of node.children) this.references.descend(() => this.drawNode(child, inner));
  }

  /** A lone fill or stroke can take its element's opacity itself, which saves a layer. */
  private foldsOpacity({ geometry, style }: RenderNode): boolean {
    return (
      Boolean(geometry) &&
      !(isPainted(style.fill) && isPainted(style.stroke)) &&
      !hasMarkers(style) &&
      style.filter === 'none'
    );
  }

  private applyEffects(node: RenderNode, place: Place): Place | undefined {
    const { element, style } = node;
    const filter = style.filter === 'none' ? undefined : this.applyFilter;
    if (style.filter !== 'none' && !filter)
      this.tree.document.warn(element, 'is drawn without its filter: parseSvg leaves out filters, so use loadSvg');
    if (style['backdrop-filter'] !== 'none' && !element.isHtml)
      this.tree.document.warn(element, 'is drawn without its backdrop-filter, which only the HTML of a label can have');
    const opacity = this.foldsOpacity(node) ? 1 : style.opacity;
    const blend = style['mix-blend-mode'];
    const isolate = style.isolation === 'isolate';
    if (opacity === 1 && blend === 'normal' && !isolate && !filter && !style.mask && style['clip-path'] === 'none')
      return place;
    const layer =
      place.edges.length === 0
        ? place.group.group({ transform: place.matrix, opacity, blend, isolate })
        : withinEdges(place.group.group({ opacity, blend }), place).group({ transform: place.matrix });
    const clipped = this.effects.clip(layer, node);
    let group = clipped && this.effects.mask(clipped, node);
    if (group && filter) group = filter(group, node, { tree: this.tree, references: this.references, draw: this.draw });
    return group && { group, matrix: IDENTITY, context: place.context, edges: [] };
  }

  private drawShape(node: RenderNode, path: Path, place: Place): void {
    const { style } = node;
    if (style.visibility !== 'visible') return;
    for (const step of style['paint-order']) {
      if (step === 'markers') {
        this.drawMarkers(node, place);
        continue;
      }
      const paint = this.paintOf(step, { node, toShape: IDENTITY }, place.context);
      if (paint === 'none') continue;
      const opacity =
        style[step === 'fill' ? 'fill-opacity' : 'stroke-opacity'] * (this.foldsOpacity(node) ? style.opacity : 1);
      const antialias = style['shape-rendering'] === 'auto' || style['shape-rendering'] === 'geometricPrecision';
      const options = { id: node.element.attributes.get('id'), transform: place.matrix, opacity, antialias };
      const group = withinEdges(place.group, place);
      const width = step === 'stroke' ? strokeWidthOf(node) : undefined;
      if (node.ink) {
        if (width !== 0) node.ink(group.group(options), paint, width);
      } else if (step === 'fill') group.fill(path, paint, { ...options, rule: style['fill-rule'] });
      else group.stroke(path, paint, strokeOptionsOf(node, path.builder.data, this.tree, options));
    }
  }

  private paintOf(property: 'fill' | 'stroke', target: PaintTarget, context: Context | undefined): Paint {
    const { element, style } = target.node;
    const { url, color } = style[property];
    const served =
      url &&
      this.references.within(element, url, PAINT_SERVERS, undefined, (template) =>
        template.element.name === 'pattern'
          ? this.patterns.paint(template, target)
          : gradientPaint(template, target, this.tree),
      );
    if (served) return served;
    if (!color.startsWith('context-')) return usedColor(color, style);
    const toShape = context && invert(context.matrix);
    if (!toShape) return 'none';
    return this.paintOf(color === 'context-fill' ? 'fill' : 'stroke', { node: context.node, toShape }, context.outer);
  }

  private drawMarkers(node: RenderNode, place: Place): void {
    const { style, element } = node;
    if (!hasMarkers(style)) return;
    this.tree.segments.spend(10 * (node.geometry?.path.builder.verbCount ?? 0));
    const vertices = verticesOf(node);
    const marked = withContext(place, node);
    const drawAt = (url: string, where: readonly Vertex[], isStart: boolean): void => {
      if (!url) return;
      this.references.within(element, url, ['marker'], undefined, (template): undefined => {
        const marker = markerOf(template.element, node, strokeWidthOf(node), this.tree);
        if (!marker) return;
        const content = this.tree.contentOf(template.element, marker.viewport);
        const clip = marker.clip && boxPath(marker.clip);
        for (const vertex of content.length > 0 ? where : []) {
          let port = moved(marked, marker.place(vertex, isStart));
          if (clip) port = cutTo(port, clip, content);
          for (const child of content) this.drawNode(child, moved(port, marker.content));
        }
      });
    };
    drawAt(style['marker-start'], vertices.slice(0, 1), true);
    drawAt(style['marker-mid'], vertices.slice(1, -1), false);
    drawAt(style['marker-end'], vertices.slice(-1), false);
  }
}
