// Writes the tree of a scene, with the effects of its groups.
import { show } from '../../base/check.js';
import { invert, type Matrix, multiply, translation } from '../../base/matrix.js';
import { areaOf, inflate, intersect, type Rect, roundOut, transformRect } from '../../base/rect.js';
import { renderToPixels } from '../../cpu/render.js';
import { pathText } from '../../geometry/path-text.js';
import { shadowGroupsOf, standInFor } from '../../prepare/stand-ins.js';
import { Arrangement } from '../../scene/arrangement.js';
import { type Hidden, hiddenIn } from '../../scene/declutter.js';
import { Group } from '../../scene/group.js';
import { Instances } from '../../scene/instances.js';
import { Scene } from '../../scene/scene.js';
import type { Shape } from '../../scene/shape.js';
import { backdropScene } from './backdrops.js';
import { type Attributes, Definitions, matrixText, pngUrl, tag } from './markup.js';
import { blendOf, obstacleOf } from './obstacles.js';
import { ShapeWriter, writtenText } from './shapes.js';

type Node = Shape | Group;

export interface Page {
  readonly width: number;
  readonly height: number;
  readonly view: Matrix;
  readonly tolerance: number;
  readonly background: string | undefined;
}

/** Where a node is written. */
interface Place {
  /** From its parent's coordinates to pixels. */
  readonly outer: Matrix;
  /** It is a part of a label, so each outline is written once. */
  readonly isShared?: boolean;
  /** SVG's clips isolate. So those that must not are handed down, each with its transform, and applied inside every blend. */
  readonly clips?: readonly { readonly shape: Shape; readonly toPixels: Matrix }[];
}

function* descendants(node: Node): Generator<Node> {
  yield node;
  const inside = node instanceof Group ? [...node.children, ...(node.masking ? [node.masking.content] : [])] : [];
  for (const member of inside) yield* descendants(member);
}

export class NodeWriter {
  readonly defs: Definitions;
  readonly warnings = new Set<string>();
  private readonly area: Rect;
  private readonly shapes: ShapeWriter;
  private readonly hidden: Hidden;

  /** The scene must be refreshed. */
  constructor(
    private readonly scene: Scene,
    private readonly page: Page,
  ) {
    this.defs = new Definitions(new Set([...descendants(scene)].map(({ id }) => id ?? '')));
    this.area = { xMin: 0, yMin: 0, xMax: page.width, yMax: page.height };
    this.shapes = new ShapeWriter(this.defs, this.area, page.tolerance);
    this.hidden = hiddenIn(scene, page.view);
  }

  node(node: Node, place: Place): string {
    const { outer, isShared = false } = place;
    const toPixels = node.placedIn(outer);
    const fromOuter = invert(outer);
    if (!fromOuter || !invert(toPixels)) return '';
    const own = { id: node.id, display: (!node.visible || this.hidden.has(node)) && 'none' };
    const isFixed = node.fixedSize && !(node instanceof Instances);
    const common = { ...own, transform: matrixText(isFixed ? multiply(fromOuter, toPixels) : node.matrix) };
    const inner = { ...place, outer: toPixels };
    if (!(node instanceof Group) && node.hasEffects)
      return tag('g', { ...common, ...labelOf(node) }, this.node(standInFor(node), inner));
    if (
      !(node instanceof Group) &&
      typeof node.paint === 'object' &&
      node.paint.kind === 'image' &&
      !node.written &&
      node.paint.bitmapAt(1, 1).texture
    ) {
      this.warn(node, 'is left out: its paint is a GPUTexture, which cannot be read here');
      return '';
    }
    const obstacle = obstacleOf(node);
    if (obstacle) {
      this.warn(node, `${obstacle}, which SVG cannot express, so it is written as an image`);
      const style = !node.isNormal && `mix-blend-mode:${blendOf(node) ?? 'normal'}`;
      const copy = Object.assign(node.clone(), { visible: true, blend: 'normal' });
      const image = this.image(new Scene().add(copy).parent as Scene, outer, undefined);
      if (!image) return '';
      const placed = { transform: matrixText(fromOuter), ...image };
      return place.clips
        ? tag('g', { ...own, style }, this.within(place, tag('image', placed)))
        : tag('image', { ...own, style, ...placed });
    }
    return node instanceof Group
      ? this.group(node, inner, common)
      : this.within(place, this.shape(node, toPixels, common, isShared));
  }

  private warn(node: Node, message: string): void {
    this.warnings.add(
      `The ${node instanceof Group ? 'group' : 'shape'}${node.id === undefined ? '' : ` ${show(node.id)}`} ${message}`,
    );
  }

  private shape(shape: Shape, toPixels: Matrix, common: Attributes, isShared: boolean): string {
    if (shape instanceof Instances) return tag('g', common, this.shapes.instances(shape, toPixels));
    if (shape.written) return writtenText(shape.written, { ...common, opacity: shape.opacity < 1 && shape.opacity });
    if (shape.parts)
      return tag('g', { ...common, ...labelOf(shape) }, this.node(shape.parts, { outer: toPixels, isShared: true }));
    if (!(shape instanceof Arrangement)) return this.shapes.shape(shape, toPixels, common, isShared);
    let markup = '';
    shape.eachPiece(toPixels, ({ node }, outer) => {
      markup += tag(
        'g',
        { transform: matrixText(multiply(invert(toPixels) as Matrix, outer)) },
        this.node(node, { outer, isShared }),
      );
    });
    return markup;
  }

  /** `place` leads from the group's own coordinates. */
  private group(group: Group, place: Place, common: Attributes): string {
    const { clipShape, masking, filter, shadowList } = group;
    const { outer: toPixels, isShared } = place;
    if (group.seamless) this.warn(group, 'is seamless, which SVG cannot say, so seams may show between its shapes');
    // One that shows has made an image of the layer around it.
    const blend = blendOf(group);
    if (!blend) this.warn(group, `is hidden, and is written without its composite operation ${group.blend}`);
    const handsDown = !group.isolates && group.members.blends;
    const clips = handsDown
      ? [...(place.clips ?? []), ...(clipShape ? [{ shape: clipShape, toPixels }] : [])]
      : undefined;
    const members = group.children
      .map((member) => this.node(member, { outer: toPixels, isShared, clips: clips?.length ? clips : undefined }))
      .join('');
    const whole = {
      ...common,
      opacity: group.opacity < 1 && group.opacity,
      style: [blend && !group.isNormal && `mix-blend-mode:${blend}`, group.isolate && 'isolation:isolate'],
    };
    const body = {
      'clip-path': clipShape && !handsDown && this.clip(clipShape),
      mask: masking && this.mask(masking, toPixels),
      style: [filter !== 'none' && `filter:${filter}`],
    };
    const write = ({ style, ...rest }: typeof whole | typeof body, content: string): string =>
      tag('g', { ...rest, style: style.filter(Boolean).join(';') || undefined }, content);
    if (!shadowList && !group.backdropEffect && !place.clips)
      return write({ ...whole, ...body, style: [...whole.style, ...body.style] }, members);

    const [under, over] = shadowList
      ? Object.values(shadowGroupsOf(group)).map((shadows: Group) => this.node(shadows, { outer: toPixels }))
      : ['', ''];
    const content = this.backdrop(group, toPixels) + write(body, members);
    return write(
      whole,
      this.within(place, under) + (handsDown ? content : this.within(place, content)) + this.within(place, over),
    );
  }

  /** Some markup, cut to the clips that have been handed down. */
  private within({ outer, clips = [] }: Place, markup: string): string {
    const cut = (content: string, { shape, toPixels }: (typeof clips)[number]): string =>
      tag('g', { 'clip-path': this.clip(shape, multiply(invert(outer) as Matrix, toPixels)) }, content);
    return markup && clips.reduce(cut, markup);
  }

  private clip(shape: Shape, transform?: Matrix): string {
    const regions = shape.form.union ?? [{ path: shape.path.builder.data, style: shape.form }];
    const paths = regions.map(({ path, style }) => tag('path', { d: pathText(path), 'clip-rule': style.rule }));
    return `url(${this.defs.define(undefined, (id) => tag('clipPath', { id, transform: transform && matrixText(transform) }, paths.join('')))})`;
  }

  private mask({ content, type }: NonNullable<Group['masking']>, toPixels: Matrix): string {
    const { area } = this;
    const {
      xMin: x,
      yMin: y,
      xMax,
      yMax,
    } = transformRect(inflate(area, area.xMax + area.yMax), invert(toPixels) as Matrix);
    const attributes = {
      maskUnits: 'userSpaceOnUse',
      ...{ x, y, width: xMax - x, height: yMax - y },
      'mask-type': type === 'alpha' && 'alpha',
      'color-interpolation': type === 'linear-luminance' && 'linearRGB',
    };
    return `url(${this.defs.define(undefined, (id) => tag('mask', { id, ...attributes }, this.node(content, { outer: toPixels })))})`;
  }

  /** What a backdrop filter shows, as an image. */
  private backdrop(group: Group, toPixels: Matrix): string {
    if (!group.backdropEffect) return '';
    this.warn(
      group,
      'has a backdrop filter, which SVG cannot express, so what shows through it is written as an image',
    );
    const { scene, region } = backdropScene(this.scene, group, this.hidden);
    const image = this.image(
      scene,
      this.page.view,
      this.page.background,
      roundOut(region.members.extent.inPixels(toPixels, 1)),
    );
    if (!image) return '';
    const shown = tag(
      'g',
      { mask: this.mask({ content: region, type: 'alpha' }, toPixels) },
      tag('image', { transform: matrixText(invert(toPixels) as Matrix), ...image }),
    );
    return group.masking ? tag('g', { mask: this.mask(group.masking, toPixels) }, shown) : shown;
  }

  /** The attributes of an `image` that has a scene's pixels on the page. Undefined if it has none there. */
  private image(scene: Scene, view: Matrix, background: string | undefined, wanted?: Rect): Attributes | undefined {
    scene.refresh();
    const box = intersect(wanted ?? roundOut(scene.members.extent.inPixels(view, 1)), this.area);
    if (!(areaOf(box) > 0)) return undefined;
    const [x, y, width, height] = [box.xMin, box.yMin, box.xMax - box.xMin, box.yMax - box.yMin];
    const options = {
      width,
      height,
      background,
      tolerance: this.page.tolerance,
      view: multiply(translation(-x, -y), view),
    };
    return { x, y, width, height, href: pngUrl(renderToPixels(scene, options)) };
  }
}

/** A label's words, for those who cannot see its outlines. */
function labelOf(shape: Shape): Attributes {
  return 'text' in shape ? { role: 'img', 'aria-label': String(shape.text) } : {};
}
