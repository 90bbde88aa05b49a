// `Shape`: a path with a paint and a style.
import { type Matrix, maxStretch, multiply, norm } from '../base/matrix.js';
import { include, includeRect, inflate, type Rect } from '../base/rect.js';
import type { Outline } from '../geometry/outline.js';
import { checkPath, type Path } from '../geometry/path.js';
import { isRoundAllOver } from '../geometry/stroke/style.js';
import { type FillGeometry, fillStyle, type ShapeStyle, type StrokeGeometry, strokeStyle } from '../geometry/style.js';
import { flatten, type Style } from '../geometry/styled-path.js';
import { tightBounds } from '../geometry/tight-bounds.js';
import { isUnbounded } from './blend-modes.js';
import { type Color, parseColor } from './color.js';
import type { Extent } from './extent.js';
import { Gradient } from './gradient.js';
import { ImagePaint } from './image.js';
import { type BoundsQuery, type NodeOptions, type Parent, SceneNode, USES } from './node.js';
import type { Probe } from './probe.js';
import { spreadByShadows } from './shadows.js';

/** A CSS colour, a gradient or an image. */
export type Paint = string | Gradient | ImagePaint;

/** What fills and strokes both take. */
export interface ShapeOptions extends NodeOptions {
  /** False paints whole pixels: those whose centres the shape holds. Default true. */
  antialias?: boolean;
}

/** Options of `fill`. */
export interface FillOptions extends ShapeOptions, FillGeometry {}
/** Options of `stroke`. */
export interface StrokeOptions extends ShapeOptions, StrokeGeometry {}

/** @internal How far a shape with no antialiasing may reach beyond its box, in pixels: a thin stroke is widened, miters and all. */
export const CRISP_REACH = 8;

/** @internal Text that an export writes as characters, since it has no outlines. It starts at the origin, on the baseline. */
export interface WrittenText {
  readonly letters: string;
  /** As CSS's `font-family`. */
  readonly families: string;
  readonly weight: number;
  readonly style: string;
  readonly stretch: number;
  readonly size: number;
  readonly isRtl: boolean;
  readonly advance: number;
  readonly color: string;
  readonly strokeWidth?: number;
}

const WHITE: Color = [1, 1, 1, 1];

/** @internal The paint's colour, or white for a gradient or image. It throws on anything that is no paint. */
export function colorOf(paint: Paint): Color {
  return paint instanceof Gradient || paint instanceof ImagePaint ? WHITE : parseColor(paint);
}

/** @internal */
export function checkPathSuits(path: Path, style: Style): Path {
  checkPath(path);
  if (style.stroke?.unbounded && path.builder.data.hasCurves) {
    throw new TypeError('An unbounded stroke takes straight segments only, and this path has curves');
  }
  return path;
}

/** A filled or stroked path in a scene. */
export class Shape extends SceneNode {
  /** @internal */
  form: Style;
  /** @internal */
  color: Color;
  /** @internal */
  readonly antialias: boolean;
  private currentPath: Path;
  private currentPaint: Paint;
  private measured: Outline | undefined = undefined;

  /** @internal */
  constructor(path: Path, paint: Paint, style: Style, options: ShapeOptions) {
    super(options);
    this.antialias = options.antialias ?? true;
    this.form = style;
    this.currentPath = checkPathSuits(path, style);
    this.color = colorOf(paint);
    this.currentPaint = paint;
  }

  /** The outline. Many shapes may share one path, which is then stored once. */
  get path(): Path {
    return this.currentPath;
  }

  set path(path: Path) {
    this.currentPath = checkPathSuits(path, this.form);
    this.touch();
  }

  /** Gradients and images are placed in the shape's own coordinates. */
  get paint(): Paint {
    return this.currentPaint;
  }

  set paint(paint: Paint) {
    this.color = colorOf(paint);
    this.currentPaint = paint;
    this.touch('color');
  }

  /** Whether it is a fill or a stroke, and with what options. It is a copy: change it with `restyle`. */
  get style(): ShapeStyle {
    const { antialias } = this;
    const { rule, overlap, stroke } = this.form;
    return stroke
      ? { kind: 'stroke', ...stroke, dash: [...stroke.dash], overlap, antialias }
      : { kind: 'fill', rule, overlap, antialias };
  }

  /** Changes some of the options that decide what the shape covers, and keeps the rest. */
  restyle(options: FillGeometry | StrokeGeometry): void {
    const { rule, overlap, stroke } = this.form;
    const style = stroke ? strokeStyle({ ...stroke, overlap, ...options }) : fillStyle({ rule, overlap, ...options });
    checkPathSuits(this.currentPath, style);
    this.form = style;
    this.touch();
  }

  clone(): Shape {
    return new Shape(this.path, this.paint, this.form, { ...this.nodeOptions, antialias: this.antialias });
  }

  /** @internal A group that is drawn in place of the path, with its own paints and opacity. Text has one. */
  get parts(): Parent | undefined {
    return undefined;
  }

  /** @internal The path and style as they are now. */
  get outline(): Outline {
    const { measured, currentPath: path, form } = this;
    return measured?.path === path.builder.data && measured.style.key === form.key ? measured : path.outlineIn(form);
  }

  /** @internal Defined for text that the browser draws. */
  get written(): WrittenText | undefined {
    return undefined;
  }

  /** @internal It has shadows or a blend mode, so a group is drawn in its place. */
  get hasEffects(): boolean {
    return this.shadowList !== undefined || !this.isNormal;
  }

  /** @internal */
  override get clings(): boolean {
    return this.form.isAligned;
  }

  /** @internal A new node that draws the same in the shape's own coordinates, with none of its effects and no opacity. */
  bare(): Shape | Parent {
    return new Shape(this.path, this.paint, this.form, { antialias: this.antialias });
  }

  /** @internal What it covers in one colour, grown by `spread`, where its path does not say. */
  ownSilhouette(_color: string, _spread: number): Shape[] | undefined {
    return undefined;
  }

  /** @internal `outer` goes from its parent's coordinates to the probe's. */
  touches(probe: Probe, outer: Matrix): boolean {
    return probe.touches(this.outline, this.placedIn(outer));
  }

  /** @internal */
  override get isOutdated(): boolean {
    return this.measured !== undefined && this.measured.path !== this.currentPath.builder.data;
  }

  /** @internal */
  override watchPath(): void {
    const watcher = this.holder?.watcher;
    if (watcher) this.currentPath.builder.watch(watcher);
  }

  /** @internal */
  measure(): readonly Extent[] | undefined {
    this.measureOwn();
    this.placeExtent(1, this.isFixed);
    return undefined;
  }

  /** @internal */
  growBounds(bounds: Rect, outer: Matrix, { toScene }: BoundsQuery): void {
    this.growInkBounds(bounds, this.placedIn(outer), toScene);
  }

  /** @internal Takes `extent` from the shape's own coordinates through its effects and its transform. `weight` holds if it has no effects. */
  protected placeExtent(weight: number, isFixed: boolean): void {
    const { extent, hasEffects } = this;
    this.weight = hasEffects ? Infinity : weight;
    this.blends = hasEffects && this.shown && !this.isNormal;
    if (this.shadowList) {
      spreadByShadows(extent, this.shadowList);
      this.uses |= USES.FILTERS;
    }
    if (this.blends && isUnbounded(this.blend)) extent.unbound();
    extent.transform(this.matrix, isFixed);
  }

  /** @internal Sets `extent` in the shape's own coordinates. */
  protected measureOwn(): Extent {
    const { outline } = this;
    const extent = this.extent.clear();
    if (outline !== this.measured) {
      this.isReshaped = true;
      this.contentRevision++;
      outline.users++;
    }
    this.measured = outline;
    // The repeats of a pattern meet in a seamless group, and so do an aligned stroke and its fill.
    const tile = this.currentPaint instanceof ImagePaint ? this.currentPaint.tile : undefined;
    this.uses = tile ? tile.uses | USES.SEAMS : this.form.isAligned ? USES.SEAMS : 0;
    this.watchPath();
    const { bounds } = outline.path;
    const { reach } = outline.style;
    if (!this.shown || !(bounds.xMax >= bounds.xMin)) return extent;
    if (outline.pixelReach === Infinity) return extent.unbound();
    extent.xMin = bounds.xMin - reach;
    extent.yMin = bounds.yMin - reach;
    extent.xMax = bounds.xMax + reach;
    extent.yMax = bounds.yMax + reach;
    extent.margin = outline.pixelReach + (this.antialias ? 0 : CRISP_REACH);
    return extent;
  }

  /** @internal `matrix` goes from the path's coordinates to pixels. */
  protected growInkBounds(bounds: Rect, matrix: Matrix, toScene: Matrix): void {
    const { outline } = this;
    const { stroke } = outline.style;
    const { halfWidth, halfHeight } = outline.centredBox();
    if (matrix[0] * matrix[3] === matrix[1] * matrix[2] || !(halfWidth >= 0)) return;
    if (!stroke) includeRect(bounds, tightBounds(outline.path.transformed(multiply(toScene, matrix))));
    else if (stroke.unbounded) {
      include(bounds, -Infinity, -Infinity);
      include(bounds, Infinity, Infinity);
    } else if (isRoundAllOver(outline.path, stroke)) {
      const pen = stroke.nonScaling ? toScene : multiply(toScene, matrix);
      const [x, y] = [norm(pen[0], pen[2]), norm(pen[1], pen[3])].map((scale) => (scale * stroke.width) / 2);
      includeRect(bounds, inflate(tightBounds(outline.path.transformed(multiply(toScene, matrix))), x, y));
    } else {
      const size = maxStretch(matrix) * Math.max(halfWidth, halfHeight) + outline.pixelReach;
      const ink = flatten(outline, { matrix, tolerance: 1e-5 * size });
      ink.transform(toScene);
      includeRect(bounds, ink.bounds());
    }
  }
}
