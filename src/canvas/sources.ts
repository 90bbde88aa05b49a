// What a drawing command draws, before it is clipped and composited. The standard calls that the source image.
//
// A source never changes, and makes scene nodes only when asked to. So drawing one canvas into another copies nothing.
import { IDENTITY, type Matrix, translation } from '../base/matrix.js';
import { inflate, moved, type Rect, transformRect } from '../base/rect.js';
import { parseFilter } from '../filter/css.js';
import { BLUR_REACH } from '../filter/reach.js';
import type { FillRule } from '../geometry/contours.js';
import { type Path, pathAround } from '../geometry/path.js';
import type { StrokeGeometry } from '../geometry/style.js';
import type { BlendMode } from '../scene/blend-modes.js';
import { parseColor } from '../scene/color.js';
import { Extent } from '../scene/extent.js';
import type { Group } from '../scene/group.js';
import type { Paint, Shape } from '../scene/shape.js';
import { Text } from '../text/text.js';
import { type Cost, costOfPath, MAX_SHAPES, NO_COST } from './limits.js';

export type Node = Shape | Group;

export interface Source {
  /** Holds all that it draws, in the canvas's coordinates. */
  readonly box: Rect;
  readonly cost: Cost;
  /** The levels of groups that its node has. */
  readonly depth: number;
  addTo(group: Group, opacity: number, blend: BlendMode): Node;
  /** The same in another colour, if it is all of one colour. The result has that colour's alpha times `alpha`. */
  recolored?(color: string): { readonly source: Source; readonly alpha: number } | undefined;
}

export class PathSource implements Source {
  readonly box: Rect;
  readonly cost: Cost;
  readonly depth = 0;

  /** `area` is the pixels that it covers, if it is a rectangle. */
  constructor(
    private readonly path: Path,
    /** A fill rule, or how to stroke. */
    private readonly style: FillRule | StrokeGeometry,
    private readonly paint: Paint,
    private readonly transform: Matrix,
    area = 0,
  ) {
    this.cost = costOfPath(path, paint, area);
    const { bounds } = path.builder.data;
    this.box = path.builder.isEmpty
      ? bounds
      : transformRect(typeof style === 'string' ? bounds : inflate(bounds, reachOf(style)), transform);
  }

  addTo(group: Group, opacity: number, blend: BlendMode): Node {
    const { path, style, paint, transform } = this;
    return typeof style === 'string'
      ? group.fill(path, paint, { rule: style, transform, opacity, blend })
      : group.stroke(path, paint, { ...style, transform, opacity, blend });
  }

  recolored(color: string): { source: Source; alpha: number } | undefined {
    if (typeof this.paint !== 'string') return undefined;
    return { source: new PathSource(this.path, this.style, color, this.transform), alpha: parseColor(this.paint)[3] };
  }
}

function reachOf({ width = 1, cap, join, miterLimit = 10 }: StrokeGeometry): number {
  return (width / 2) * Math.max(cap === 'square' ? Math.SQRT2 : 1, join === 'miter' ? miterLimit : 1);
}

export class TextSource implements Source {
  readonly box: Rect;
  readonly cost: Cost;
  readonly depth = 0;

  /** `ink` is in the label's own coordinates. */
  constructor(
    private readonly label: Text,
    ink: Rect,
    private readonly paint: Paint,
    private readonly transform: Matrix,
  ) {
    this.box = transformRect(ink, transform);
    this.cost = { ...NO_COST, geometry: label.text.length / MAX_SHAPES };
  }

  addTo(group: Group, opacity: number, blend: BlendMode): Node {
    const { label, paint, transform } = this;
    return group.add(new Text(label, { paint, transform, opacity, blend }));
  }
}

export interface SceneContent extends Pick<Source, 'cost' | 'depth'> {
  readonly scene: Group;
}

/** A scene that is in no canvas, such as that of an SVG image, cut to a rectangle of its own coordinates. */
export class SceneSource implements Source {
  readonly box: Rect;

  constructor(
    private readonly content: SceneContent,
    private readonly crop: Rect,
    private readonly transform: Matrix,
    readonly cost = content.cost,
    readonly depth = content.depth + 1,
  ) {
    this.box = transformRect(crop, transform);
  }

  addTo(group: Group, opacity: number, blend: BlendMode): Node {
    const frame = group.group({ transform: this.transform, clip: pathAround(this.crop), opacity, blend });
    frame.add(this.content.scene.clone());
    return frame;
  }
}

/** Lengths in a context's filter are in the canvas's pixels, whatever the transform. */
export class FilteredSource implements Source {
  readonly box: Rect;
  readonly cost: Cost;
  readonly depth: number;

  constructor(
    private readonly inner: Source,
    private readonly filter: string,
  ) {
    const extent = Object.assign(new Extent(), inner.box);
    parseFilter(filter)?.spread(extent);
    this.box = extent.inPixels(IDENTITY, 1, 0);
    this.cost = inner.cost;
    this.depth = inner.depth + 1;
  }

  addTo(group: Group, opacity: number, blend: BlendMode): Node {
    const filtered = group.group({ filter: this.filter, opacity, blend });
    this.inner.addTo(filtered, 1, 'normal');
    return filtered;
  }
}

export interface ShadowStyle {
  readonly shadowColor: string;
  readonly shadowBlur: number;
  readonly shadowOffsetX: number;
  readonly shadowOffsetY: number;
}

/** The shadow alone. Unlike one of `node.shadows`, it follows the alpha of what casts it, and shows through that. */
export class ShadowSource implements Source {
  readonly box: Rect;
  readonly cost: Cost;
  readonly depth: number;
  private readonly color: string;
  private readonly deviation: number;
  private readonly offset: Matrix;

  constructor(
    private readonly caster: Source,
    { shadowColor, shadowBlur, shadowOffsetX, shadowOffsetY }: ShadowStyle,
  ) {
    this.color = shadowColor;
    this.deviation = shadowBlur / 2;
    this.offset = translation(shadowOffsetX, shadowOffsetY);
    this.box = inflate(moved(caster.box, shadowOffsetX, shadowOffsetY), BLUR_REACH * this.deviation);
    this.cost = { ...caster.cost, images: 0 };
    this.depth = caster.depth + 3;
  }

  addTo(group: Group, opacity: number, blend: BlendMode): Node {
    const { caster, color, deviation } = this;
    const filter = deviation > 0 ? `blur(${deviation}px)` : 'none';
    const plain = caster.recolored?.(color);
    // A shape that takes the opacity itself needs no layer, and a box is then blurred in closed form.
    const shadow = group.group({
      transform: this.offset,
      filter,
      opacity: plain ? 1 : opacity,
      blend,
      pickable: false,
    });
    if (plain) plain.source.addTo(shadow, opacity * plain.alpha, 'normal');
    else {
      const masked = shadow.group();
      caster.addTo(masked.mask(), 1, 'normal');
      masked.fill(pathAround(inflate(caster.box, 1)), color);
    }
    return shadow;
  }
}
