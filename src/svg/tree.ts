// Builds the render tree from a file's elements.
import { IDENTITY, type Matrix, multiply, translation } from '../base/matrix.js';
import { boxOf } from './bounds.js';
import type { SvgDocument } from './document.js';
import { Allowance, LIMITS, refuseNesting } from './limits.js';
import { emptyNode, type RenderNode } from './render-node.js';
import { type Geometry, geometryOf, SHAPE_NAMES } from './shapes.js';
import type { Style, Styles } from './styles.js';
import { about, parseTransform } from './transforms.js';
import { type Box, resolve, type Size } from './values.js';
import { fitViewBox, hasArea, parseAspectRatio, parseViewBox } from './viewport.js';
import { type Element, hrefOf, textIn, XHTML } from './xml.js';

/** Draws what needs fonts or files. Each gives the node with its content, or undefined if nothing of it is drawn. */
export type Builders = Partial<
  Record<'text' | 'image' | 'foreignObject', (node: RenderNode, tree: TreeBuilder) => RenderNode | undefined>
>;

export const ANIMATIONS = ['animate', 'animateTransform', 'animateMotion', 'animateColor', 'set'];
const UNSUPPORTED = new Map(
  Object.entries({
    text: 'is not drawn: parseSvg leaves out text, so use loadSvg',
    flowRoot: 'is not drawn: no browser draws flowed text, so convert it to text',
    image: 'is not drawn: parseSvg leaves out images, so use loadSvg',
    foreignObject: 'is not drawn: parseSvg leaves out foreign content, so use loadSvg',
    script: 'is not run',
    ...Object.fromEntries(ANIMATIONS.map((name) => [name, 'is ignored: the picture is still'])),
  }),
);
const CONTAINERS = ['g', 'a', 'switch', 'svg', 'use'];
/** These draw nothing where they stand. */
const SILENT = [
  '',
  'defs',
  'title',
  'desc',
  'metadata',
  'style',
  'symbol',
  'marker',
  'clipPath',
  'mask',
  'pattern',
  'linearGradient',
  'radialGradient',
  'filter',
  'view',
  'cursor',
  'font',
  'font-face',
  'color-profile',
];

/** Whether it is text with nothing to show, which needs neither a font nor a warning. */
export function isBlank(element: Element): boolean {
  const refers = ({ name, children }: Element): boolean => name === 'tref' || children.some(refers);
  return (element.name === 'text' || element.name === 'flowRoot') && !textIn(element).trim() && !refers(element);
}

/** Expands elements into render nodes. */
export class TreeBuilder {
  /** Spent on each path segment that is drawn or measured. */
  readonly segments = new Allowance('the number of path segments after expanding its references', LIMITS.segments);
  private readonly copies: Allowance;
  /** The elements being expanded. A `use` of one of them is a cycle. */
  private readonly open: Element[] = [];
  private readonly geometries = new Map<
    Element,
    { viewport: Size; fontSize: number; geometry: Geometry | undefined }
  >();
  private readonly contents = new Map<Element, { viewport: Size; nodes: RenderNode[] }>();

  constructor(
    readonly document: SvgDocument,
    readonly styles: Styles,
    private readonly languages: readonly string[],
    private readonly builders: Builders = {},
  ) {
    this.copies = document.copyAllowance();
  }

  /** The children of a marker, mask, clip path or pattern. */
  contentOf(element: Element, viewport: Size): RenderNode[] {
    const known = this.contents.get(element);
    if (known?.viewport.width === viewport.width && known.viewport.height === viewport.height) return known.nodes;
    const nodes = this.buildAll(element.children, this.styles.of(element), viewport);
    this.contents.set(element, { viewport, nodes });
    return nodes;
  }

  /** A `transform` about its `transform-origin`, both measured against `box`. */
  transformOf(text: string, style: Style, box: Box): Matrix | undefined {
    const matrix = parseTransform(text, this.styles.basis(style), box);
    const [x, y] = style['transform-origin'];
    return matrix && about(matrix, box.x + resolve(x, box.width), box.y + resolve(y, box.height));
  }

  /** `size` is what the root or a `use` gives an `svg` or `symbol`. */
  build(element: Element, parent: Style | undefined, viewport: Size, size?: Partial<Size>): RenderNode | undefined {
    const { name } = element;
    const builder = Object.hasOwn(this.builders, name) ? this.builders[name as keyof Builders] : undefined;
    const isDrawn =
      builder || SHAPE_NAMES.includes(name) || CONTAINERS.includes(name) || (name === 'symbol' && size !== undefined);
    this.copies.spend(1 + (element.declarations.length >> 4));
    if ((!isDrawn && SILENT.includes(name)) || isBlank(element) || this.document.settled.has(element)) return undefined;
    const style = this.styles.compute(element, parent);
    if ((style.display === 'none' && name !== 'symbol') || !this.passesConditions(element)) return undefined;
    if (!isDrawn) {
      this.document.warn(element, UNSUPPORTED.get(name) ?? 'is not drawn: it is unknown, or out of place');
      return undefined;
    }
    if (this.open.push(element) > LIMITS.depth) refuseNesting();
    const empty = emptyNode(element, style, viewport);
    if (builder) this.warnOfAnimations(element);
    const node = builder ? builder(empty, this) : this.buildContent(empty, size);
    this.open.pop();
    const transform =
      style.translate + style.rotate + style.scale + (style.transform === 'none' ? '' : style.transform);
    if (node && transform) {
      const box =
        style['transform-box'] === 'view-box'
          ? { x: 0, y: 0, width: viewport.width, height: viewport.height }
          : boxOf(node, style['transform-box'] === 'stroke-box' || style['transform-box'] === 'border-box');
      node.matrix = multiply(this.transformOf(transform, style, box) ?? IDENTITY, node.matrix);
    }
    return node;
  }

  passesConditions({ attributes }: Element): boolean {
    // SVG 2 has dropped requiredFeatures. HTML is the one extension.
    const extension = attributes.get('requiredExtensions')?.trim();
    if (extension !== undefined && !(this.builders.foreignObject && extension === XHTML)) return false;
    const offered = attributes.get('systemLanguage')?.toLowerCase().split(',');
    return (
      !offered ||
      offered.some((tag) => this.languages.some((wanted) => `${tag.trim()}-`.startsWith(`${wanted.toLowerCase()}-`)))
    );
  }

  warnOfAnimations({ children }: Element): void {
    for (const child of children)
      if (UNSUPPORTED.has(child.name) && !Object.hasOwn(this.builders, child.name) && !this.document.settled.has(child))
        this.document.warn(child, UNSUPPORTED.get(child.name) as string);
  }

  /** A label that cannot be drawn gives way to the next choice. */
  private buildSwitch(node: RenderNode): RenderNode {
    for (const child of node.element.children) {
      if (SILENT.includes(child.name) || !this.passesConditions(child)) continue;
      const children = this.buildAll([child], node.style, node.viewport);
      if (children.length > 0 || child.name !== 'foreignObject') return { ...node, children };
    }
    return node;
  }

  private buildAll(elements: readonly Element[], parent: Style, viewport: Size): RenderNode[] {
    return elements.flatMap((element) => this.build(element, parent, viewport) ?? []);
  }

  private buildContent(node: RenderNode, size: Partial<Size> | undefined): RenderNode | undefined {
    const { element, style, viewport } = node;
    if (element.name === 'svg' || element.name === 'symbol') return this.buildViewport(node, size);
    if (element.name === 'switch') return this.buildSwitch(node);
    if (element.name === 'g' || element.name === 'a')
      return { ...node, children: this.buildAll(element.children, style, viewport) };
    this.warnOfAnimations(element);
    if (element.name === 'use') return this.buildUse(node);
    const geometry = this.geometryOf(node);
    return geometry && { ...node, geometry };
  }

  private distance({ element, style, viewport }: RenderNode, name: string): number | undefined {
    return this.styles.distance(element, name, style, viewport);
  }

  /** Copies of a shape share one path, so that it is stored once. */
  private geometryOf(node: RenderNode): Geometry | undefined {
    const { element, viewport } = node;
    const fontSize = node.style['font-size'];
    const known = this.geometries.get(element);
    const hasNoUnits = element.name === 'path' || element.name.startsWith('poly');
    if (
      known &&
      (hasNoUnits ||
        (known.fontSize === fontSize &&
          known.viewport.width === viewport.width &&
          known.viewport.height === viewport.height))
    ) {
      return known.geometry;
    }
    const geometry = geometryOf(element, (name) => this.distance(node, name), this.document);
    this.geometries.set(element, { viewport, fontSize, geometry });
    return geometry;
  }

  private buildUse(node: RenderNode): RenderNode | undefined {
    const { element, style, viewport } = node;
    const target = this.document.follow(element, hrefOf(element) || '#');
    if (!target) return undefined;
    if (this.open.includes(target)) {
      this.document.warn(element, 'is not drawn: it refers to itself');
      return undefined;
    }
    const content = this.build(target, style, viewport, {
      width: this.distance(node, 'width'),
      height: this.distance(node, 'height'),
    });
    return (
      content && {
        ...node,
        matrix: translation(this.distance(node, 'x') ?? 0, this.distance(node, 'y') ?? 0),
        children: [content],
      }
    );
  }

  private buildViewport(node: RenderNode, size: Partial<Size> | undefined): RenderNode | undefined {
    const { element, style, viewport } = node;
    const isRoot = !element.parent;
    const port = {
      x: isRoot ? 0 : (this.distance(node, 'x') ?? 0),
      y: isRoot ? 0 : (this.distance(node, 'y') ?? 0),
      width: size?.width ?? this.distance(node, 'width') ?? viewport.width,
      height: size?.height ?? this.distance(node, 'height') ?? viewport.height,
    };
    const viewBox = this.document.attribute(element, 'viewBox', parseViewBox);
    if (!hasArea(port) || (viewBox && !hasArea(viewBox))) return undefined;
    const fit = viewBox
      ? fitViewBox(viewBox, port, this.document.attribute(element, 'preserveAspectRatio', parseAspectRatio))
      : IDENTITY;
    const children = this.buildAll(element.children, style, viewBox ?? port);
    const inner = { ...node, matrix: multiply(translation(port.x, port.y), fit), children, isInner: true };
    return { ...node, children: [inner], overflowClip: isRoot || showsOverflow(style) ? undefined : port };
  }
}

export function showsOverflow({ overflow }: Style): boolean {
  return overflow === 'visible' || overflow === 'auto';
}
