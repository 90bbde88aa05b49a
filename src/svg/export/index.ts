// Writes a scene as an SVG file.
import { show } from '../../base/check.js';
import { IDENTITY, invert, type Matrix, multiply } from '../../base/matrix.js';
import { areaOf, inflate, intersect, type Rect, roundOut, transformRect } from '../../base/rect.js';
import { renderToPixels } from '../../cpu/render.js';
import { pathOf } from '../../geometry/combine.js';
import type { Path } from '../../geometry/path.js';
import { pathText } from '../../geometry/path-text.js';
import { flatten } from '../../geometry/styled-path.js';
import { checkFrame, type SizedOptions } from '../../plan/options.js';
import { type Color, parseColor } from '../../scene/color.js';
import { Group } from '../../scene/group.js';
import { Instances } from '../../scene/instances.js';
import { Scene } from '../../scene/scene.js';
import type { Shape } from '../../scene/shape.js';
import { type Attributes, colorAttributes, Definitions, matrixText, pngUrl, tag } from './markup.js';
import { blendOf, obstacleOf, operationAmong } from './obstacles.js';
import { gradientPaint, imageOf, patternPaint, renderingOf } from './paints.js';

/** Options of {@link toSvg}. */
export interface ToSvgOptions extends SizedOptions {
  /** Hears of each thing that SVG cannot express, and of what was written in its place. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

type Node = Shape | Group;

function* descendants(node: Node): Generator<Node> {
  yield node;
  const inside = node instanceof Group ? [...node.children, ...(node.masking ? [node.masking.content] : [])] : [];
  for (const member of inside) yield* descendants(member);
}

class Writer {
  readonly defs: Definitions;
  readonly warnings = new Set<string>();
  private readonly page: Rect;

  constructor(
    scene: Scene,
    private readonly settings: { width: number; height: number; tolerance: number },
  ) {
    this.defs = new Definitions(new Set([...descendants(scene)].map(({ id }) => id ?? '')));
    this.page = { xMin: 0, yMin: 0, xMax: settings.width, yMax: settings.height };
  }

  /** `outer` goes from the parent's coordinates to pixels. Glyphs have `isShared`, so that each outline is written once. */
  node(node: Node, outer: Matrix, isShared = false): string {
    const toPixels = node.placedIn(outer);
    const fromOuter = invert(outer);
    if (!fromOuter || !invert(toPixels)) return '';
    const own = { id: node.id, display: !node.visible && 'none' };
    if (
      !(node instanceof Group) &&
      typeof node.paint === 'object' &&
      node.paint.kind === 'image' &&
      node.paint.bitmapAt(1, 1).texture
    ) {
      this.warn(node, 'is left out: its paint is a GPUTexture, which cannot be read here');
      return '';
    }
    const obstacle = obstacleOf(node);
    if (obstacle) return this.picture(node, outer, obstacle, { ...own, transform: matrixText(fromOuter) });
    const isFixed = node.fixedSize && !(node instanceof Instances);
    const common = { ...own, transform: matrixText(isFixed ? multiply(fromOuter, toPixels) : node.matrix) };
    if (node instanceof Group) return this.group(node, toPixels, common, isShared);
    if (node instanceof Instances) return tag('g', common, this.instances(node, toPixels));
    if (node.parts)
      return tag(
        'g',
        { ...common, role: 'img', 'aria-label': 'text' in node && String(node.text) },
        this.node(node.parts, toPixels, true),
      );
    return this.shape(node, toPixels, common, isShared);
  }

  private warn(node: Node, message: string): void {
    this.warnings.add(
      `The ${node instanceof Group ? 'group' : 'shape'}${node.id === undefined ? '' : ` ${show(node.id)}`} ${message}`,
    );
  }

  private group(group: Group, toPixels: Matrix, common: Attributes, isShared: boolean): string {
    const { clipShape, masking, filter } = group;
    if (group.seamless) this.warn(group, 'is seamless, which SVG cannot say, so seams may show between its shapes');
    // One that shows has made an image of the layer around it.
    const blend = blendOf(group);
    if (!blend) this.warn(group, `is hidden, and is written without its composite operation ${group.blend}`);
    const clip =
      clipShape &&
      this.defs.define(undefined, (id) => {
        const regions = clipShape.form.union ?? [{ path: clipShape.path.builder.data, style: clipShape.form }];
        return tag(
          'clipPath',
          { id },
          regions.map(({ path, style }) => tag('path', { d: pathText(path), 'clip-rule': style.rule })).join(''),
        );
      });
    const mask =
      masking &&
      this.defs.define(undefined, (id) => {
        const {
          xMin: x,
          yMin: y,
          xMax,
          yMax,
        } = transformRect(inflate(this.page, this.page.xMax + this.page.yMax), invert(toPixels) as Matrix);
        const kind = {
          'mask-type': masking.type === 'alpha' && 'alpha',
          'color-interpolation': masking.type === 'linear-luminance' && 'linearRGB',
        };
        return tag(
          'mask',
          { id, maskUnits: 'userSpaceOnUse', x, y, width: xMax - x, height: yMax - y, ...kind },
          this.node(masking.content, toPixels),
        );
      });
    const style = [
      blend && !group.isNormal && `mix-blend-mode:${blend}`,
      group.isolate && 'isolation:isolate',
      filter !== 'none' && `filter:${filter}`,
    ];
    const effects = {
      opacity: group.opacity < 1 && group.opacity,
      'clip-path': clip && `url(${clip})`,
      mask: mask && `url(${mask})`,
      style: style.filter(Boolean).join(';') || undefined,
    };
    return tag(
      'g',
      { ...common, ...effects },
      group.children.map((member) => this.node(member, toPixels, isShared)).join(''),
    );
  }

  private instances(shape: Instances, toPixels: Matrix): string {
    const { colors, scales } = shape.copies;
    const toLocal = invert(toPixels) as Matrix;
    let markup = '';
    for (let i = 0; i < shape.count; i++) {
      if (scales?.[i] === 0) continue;
      const matrix = shape.fixedSize
        ? multiply(toLocal, shape.instanceMatrix(i, toPixels))
        : shape.instanceMatrix(i, IDENTITY);
      const color = colors && (Array.from(colors.subarray(4 * i, 4 * i + 4), (byte) => byte / 255) as unknown as Color);
      markup += this.shape(shape, multiply(toPixels, matrix), { transform: matrixText(matrix) }, true, color);
    }
    return markup;
  }

  /** The area that a shape covers on the page, in its own coordinates. */
  private outline(shape: Shape, toPixels: Matrix): Path {
    const contours = flatten(shape.outline, {
      matrix: toPixels,
      tolerance: this.settings.tolerance,
      window: inflate(this.page, 2),
    });
    contours.transform(invert(toPixels) as Matrix);
    return pathOf(contours);
  }

  private shape(shape: Shape, toPixels: Matrix, common: Attributes, isShared: boolean, color?: Color): string {
    const { defs } = this;
    const paint = color ? '' : shape.paint;
    const isImage = typeof paint === 'object' && paint.kind === 'image';
    const isClippedImage = isImage && paint.repeat !== 'repeat';
    // Browsers know neither of these kinds of stroke, and only a filled outline can clip.
    const isOutlined =
      shape.form.stroke && (isClippedImage || shape.form.stroke.unbounded || shape.form.stroke.join === 'miter-clip');
    const [path, stroke] = isOutlined ? [this.outline(shape, toPixels), undefined] : [shape.path, shape.form.stroke];
    const own = {
      ...common,
      opacity: shape.opacity < 1 && shape.opacity,
      'shape-rendering': !shape.antialias && 'crispEdges',
    };
    if (isClippedImage) {
      const { href, transform } = imageOf(paint, toPixels, defs);
      const clip = defs.define(undefined, (id) =>
        tag('clipPath', { id }, tag('path', { d: path.toSvgData(), 'clip-rule': shape.form.rule })),
      );
      return tag(
        'g',
        { ...own, 'clip-path': `url(${clip})` },
        tag('use', { href, transform, style: renderingOf(paint) }),
      );
    }
    const name = stroke ? 'stroke' : 'fill';
    const painted =
      typeof paint === 'string'
        ? colorAttributes(name, `${name}-opacity`, color ?? shape.color)
        : { [name]: isImage ? patternPaint(paint, toPixels, defs) : gradientPaint(paint, defs) };
    const form = stroke
      ? {
          fill: 'none',
          'stroke-width': stroke.width,
          'stroke-linecap': stroke.cap !== 'butt' && stroke.cap,
          'stroke-linejoin': stroke.join !== 'miter' && stroke.join,
          'stroke-miterlimit': stroke.join === 'miter' && Math.max(stroke.miterLimit, 1),
          'stroke-dasharray': stroke.dash.join(' ') || undefined,
          'stroke-dashoffset': stroke.dashOffset || undefined,
          // Browsers measure curves roughly, and their dashes drift unless they are told the length.
          pathLength: stroke.dash.length > 0 && path.builder.data.hasCurves && path.length(),
          'vector-effect': stroke.nonScaling && 'non-scaling-stroke',
        }
      : { 'fill-rule': shape.form.rule === 'evenodd' && 'evenodd' };
    return isShared && !stroke?.nonScaling
      ? tag('use', {
          ...own,
          href: defs.define(path, (id) => tag('path', { id, d: path.toSvgData() })),
          ...form,
          ...painted,
        })
      : tag('path', { ...own, d: path.toSvgData(), ...form, ...painted });
  }

  /** A node as an image of its pixels on the page. */
  private picture(node: Node, outer: Matrix, obstacle: string, common: Attributes): string {
    this.warn(node, `${obstacle}, which SVG cannot express, so it is written as an image`);
    const scene = new Scene();
    const copy = scene.add(node.clone());
    copy.visible = true;
    if (copy instanceof Group) copy.blend = 'normal';
    scene.refresh();
    const box = intersect(roundOut(scene.members.extent.inPixels(outer, 1)), this.page);
    if (!(areaOf(box) > 0)) return '';
    const [x, y, width, height] = [box.xMin, box.yMin, box.xMax - box.xMin, box.yMax - box.yMin];
    const pixels = renderToPixels(scene, {
      ...this.settings,
      width,
      height,
      view: multiply([1, 0, 0, 1, -x, -y], outer),
    });
    const style = node instanceof Group && !node.isNormal && `mix-blend-mode:${blendOf(node) ?? 'normal'}`;
    return tag('image', { ...common, x, y, width, height, style, href: pngUrl(pixels) });
  }
}

/**
 * Writes a scene as an SVG file that shows what `renderToPixels` would with the same options. Text is written as
 * outlines, with its words in `aria-label`, so the file needs no font.
 */
export function toSvg(scene: Scene, options: ToSvgOptions): string {
  const { width, height, view, tolerance } = checkFrame(scene, options);
  const { background, onWarning = console.warn } = options;
  const root = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` };
  // Outside any layer, an operation acts on the background too.
  const operation = operationAmong([scene]);
  if (operation) {
    const href = pngUrl(renderToPixels(scene, options));
    onWarning(
      `The scene holds the composite operation ${operation}, which SVG cannot express, so it is written as an image`,
    );
    return tag('svg', root, tag('image', { id: scene.id, width, height, href }));
  }
  const writer = new Writer(scene, { width, height, tolerance });
  const ground =
    background === undefined
      ? ''
      : tag('rect', { width, height, ...colorAttributes('fill', 'fill-opacity', parseColor(background)) });
  const body = tag('g', { transform: matrixText(view) }, writer.node(scene, view));
  for (const warning of writer.warnings) onWarning(warning);
  return tag('svg', root, (writer.defs.markup && tag('defs', {}, writer.defs.markup)) + ground + body);
}
