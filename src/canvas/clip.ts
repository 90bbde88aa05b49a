// A context's clipping region: a chain of paths, in the canvas's coordinates.
import { IDENTITY, type Matrix } from '../base/matrix.js';
import { encloses, intersect, type Rect } from '../base/rect.js';
import { combine } from '../geometry/combine.js';
import type { FillRule } from '../geometry/contours.js';
import { Path, pathAround } from '../geometry/path.js';
import { rectOf } from '../geometry/rounded-box.js';

/** A longer chain has its last two paths intersected, since a program may clip again and again and never restore. */
const MAX_DEPTH = 16;
/** The clips that each remembers having been narrowed to. Clipping alike then gives the very same clip, also a frame later. */
const MAX_REMEMBERED = 8;

export class Clip {
  readonly depth: number;
  /** The whole region is its box. */
  readonly isRect: boolean;
  private narrower: Clip[] = [];

  private constructor(
    /** Undefined for the canvas itself, where every chain starts. */
    readonly outer: Clip | undefined,
    readonly path: Path,
    readonly rule: FillRule,
    /** Holds the whole region. */
    readonly box: Rect,
    /** Its own path is an upright rectangle. */
    private readonly addsRect: boolean,
  ) {
    this.depth = outer ? outer.depth + 1 : 0;
    this.isRect = addsRect && (outer?.isRect ?? true);
  }

  static ofCanvas(area: Rect): Clip {
    return new Clip(undefined, pathAround(area), 'nonzero', area, true);
  }

  /** The part of it that lies in a path, which is not kept. */
  within(path: Path, rule: FillRule, matrix: Matrix = IDENTITY): Clip {
    const placed = new Path().addPath(path, matrix);
    const rect = rectOf(placed.builder.data);
    if (rect) return this.withinRect(rect);
    if (this.isMadeOf(placed, rule)) return this;
    const box = intersect(this.box, placed.builder.data.bounds);
    if (this.depth < MAX_DEPTH) return this.narrowed(placed, rule, box, false);
    const [own, added] = [
      combine(this.path, new Path(), 'union', this),
      combine(placed, new Path(), 'union', { rule }),
    ];
    return (this.outer as Clip).narrowed(combine(own, added, 'intersect'), 'nonzero', box, false);
  }

  withinRect(rect: Rect): Clip {
    if (encloses(rect, this.box)) return this;
    const box = intersect(this.box, rect);
    const path = box.xMin < box.xMax && box.yMin < box.yMax ? pathAround(box) : new Path();
    return (this.addsRect && this.outer ? this.outer : this).narrowed(path, 'nonzero', box, true);
  }

  /** The part of it that lies outside a rectangle. */
  around(hole: Rect): Clip {
    return this.within(pathAround(this.box).addPath(pathAround(intersect(hole, this.box))), 'evenodd');
  }

  /** Whether all of its region that lies in the box of another clip lies in that clip. */
  keepsTo(other: Clip): boolean {
    if (other.isRect) return true;
    return (other.addsRect || this.isMadeOf(other.path, other.rule)) && this.keepsTo(other.outer as Clip);
  }

  private isMadeOf(path: Path, rule: FillRule): boolean {
    return this.has(path, rule) || Boolean(this.outer?.isMadeOf(path, rule));
  }

  private has(path: Path, rule: FillRule): boolean {
    return this.rule === rule && this.path.builder.data.equals(path.builder.data);
  }

  private narrowed(path: Path, rule: FillRule, box: Rect, addsRect: boolean): Clip {
    const clip = this.narrower.find((known) => known.has(path, rule)) ?? new Clip(this, path, rule, box, addsRect);
    this.narrower = [clip, ...this.narrower.filter((known) => known !== clip)].slice(0, MAX_REMEMBERED);
    return clip;
  }
}
