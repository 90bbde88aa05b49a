import { checkPath, type Path } from '../geometry/path.js';
import { type Color, parseColor } from './color.js';
import { Gradient } from './gradient.js';
import { ImagePaint } from './image.js';
import { type NodeOptions, SceneNode } from './node.js';
import { type FillGeometry, fillStyle, type StrokeGeometry, type Style, strokeStyle } from './style.js';

/** A CSS colour, a gradient or an image. */
export type Paint = string | Gradient | ImagePaint;

/** What fills and strokes both take. */
export interface ShapeOptions extends NodeOptions {
  /** False paints whole pixels: those that are at least half covered. Default true. */
  antialias?: boolean;
}

/** Options of `fill`. */
export interface FillOptions extends ShapeOptions, FillGeometry {}
/** Options of `stroke`. */
export interface StrokeOptions extends ShapeOptions, StrokeGeometry {}

const WHITE: Color = [1, 1, 1, 1];

function colorOf(paint: Paint): Color {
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
  style: Style;
  /** @internal The paint's colour, or white for a gradient or image. */
  color: Color;
  /** @internal What later stages have worked out for this shape. */
  derived: unknown;
  /** @internal */
  readonly antialias: boolean;
  private currentPath: Path;
  private currentPaint: Paint;

  /** @internal */
  constructor(path: Path, paint: Paint, style: Style, options: ShapeOptions) {
    super(options);
    this.antialias = options.antialias ?? true;
    this.style = style;
    this.currentPath = checkPathSuits(path, style);
    this.color = colorOf(paint);
    this.currentPaint = paint;
  }

  /** The outline. Many shapes may share one path, which is then stored once. */
  get path(): Path {
    return this.currentPath;
  }

  set path(path: Path) {
    this.currentPath = checkPathSuits(path, this.style);
    this.touch();
  }

  /** Gradients and images are placed in the shape's own coordinates. */
  get paint(): Paint {
    return this.currentPaint;
  }

  set paint(paint: Paint) {
    this.color = colorOf(paint);
    this.currentPaint = paint;
    this.touch();
  }

  /** Changes some of the options that decide what the shape covers, and keeps the rest. */
  restyle(options: FillGeometry | StrokeGeometry): void {
    const { rule, overlap, stroke } = this.style;
    const style = stroke ? strokeStyle({ ...stroke, overlap, ...options }) : fillStyle({ rule, overlap, ...options });
    checkPathSuits(this.currentPath, style);
    this.style = style;
    this.touch();
  }
}
