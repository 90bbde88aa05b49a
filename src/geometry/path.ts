// `Path`, as users build and measure it.
import { checkAtLeast, checkNumber, isInRange, show } from '../base/check.js';
import { norm, type Transform, toMatrix } from '../base/matrix.js';
import { isEmpty, type Rect } from '../base/rect.js';
import { containsPoint } from './contains.js';
import type { FillRule } from './contours.js';
import { Outline } from './outline.js';
import { PathBuilder } from './path-builder.js';
import type { PathData } from './path-data.js';
import { parsePathData } from './path-syntax.js';
import { pathText } from './path-text.js';
import { type PathPoint, Ruler } from './ruler.js';
import type { Style } from './styled-path.js';
import { tightBounds } from './tight-bounds.js';

/** One radius of `roundRect`: circular, or elliptical like a `DOMPoint`. */
export type CornerRadius = number | { readonly x?: number; readonly y?: number };

const TURN = 2 * Math.PI;
/** Styles of one path that are kept for other shapes to share. */
const MAX_SHARED_STYLES = 8;

const rulers = /* @__PURE__ */ new WeakMap<PathData, Ruler>();

const snapshots = /* @__PURE__ */ new WeakMap<PathData, { readonly copy: Path; readonly data: PathData }>();

function checkPair(method: string, first: number, second: number): void {
  if (isInRange(first) && isInRange(second)) return;
  checkNumber(`Each argument of ${method}`, first);
  checkNumber(`Each argument of ${method}`, second);
}

/** The signed angle that Canvas2D sweeps from `start` to `end`. */
function sweepBetween(start: number, end: number, counterclockwise: boolean): number {
  const forward = counterclockwise ? start - end : end - start;
  // As in browsers, whole turns against the direction still draw the circle.
  const sweep = forward >= TURN ? TURN : forward >= 0 ? forward : TURN - (-forward % TURN);
  return counterclockwise ? -sweep : sweep;
}

/** The x and y radii of the four corners, clockwise from the rectangle's origin. */
function cornerRadii(radii: CornerRadius | Iterable<CornerRadius>): [number, number][] {
  const list = typeof radii === 'object' && radii !== null && Symbol.iterator in radii ? [...radii] : [radii];
  if (list.length < 1 || list.length > 4) throw new RangeError(`roundRect takes 1 to 4 radii, got ${list.length}`);
  const [first, second = first, third = first, fourth = second] = list;
  return [first, second, third, fourth].map((radius) => {
    const { x = 0, y = 0 } = typeof radius === 'object' && radius !== null ? radius : { x: radius, y: radius };
    return [checkAtLeast('A radius of roundRect', x, 0), checkAtLeast('A radius of roundRect', y, 0)];
  });
}

/**
 * An outline, built like a `Path2D`. Shapes that use a path follow later changes to it.
 *
 * Unlike `Path2D`, a method given a non-finite number throws, and leaves the path as it was.
 */
export class Path {
  /** @internal */
  readonly builder: PathBuilder = new PathBuilder();
  /** The head of a list of its outlines in different styles. */
  private latestOutline: Outline | undefined = undefined;

  /** Starts empty, from SVG path data, or as a copy of another path. */
  constructor(source?: string | Path) {
    if (typeof source === 'string') parsePathData(source, this.builder);
    else if (source instanceof Path) this.builder.append(source.builder.data);
    else if (source !== undefined) throw new TypeError(`A Path is made from path data or a Path, got ${show(source)}`);
  }

  /** Empties the path and keeps its storage, for geometry that is drawn anew on each frame. */
  beginPath(): this {
    this.builder.clear();
    return this;
  }

  /** Starts a subpath. */
  moveTo(x: number, y: number): this {
    checkPair('moveTo', x, y);
    this.builder.moveTo(x, y);
    return this;
  }

  /** Adds a straight segment. */
  lineTo(x: number, y: number): this {
    checkPair('lineTo', x, y);
    this.builder.lineTo(x, y);
    return this;
  }

  /** Adds a quadratic Bézier curve. */
  quadraticCurveTo(cpx: number, cpy: number, x: number, y: number): this {
    checkPair('quadraticCurveTo', cpx, cpy);
    checkPair('quadraticCurveTo', x, y);
    this.builder.quadraticTo(cpx, cpy, x, y);
    return this;
  }

  /** Adds a cubic Bézier curve. */
  bezierCurveTo(cp1x: number, cp1y: number, cp2x: number, cp2y: number, x: number, y: number): this {
    checkPair('bezierCurveTo', cp1x, cp1y);
    checkPair('bezierCurveTo', cp2x, cp2y);
    checkPair('bezierCurveTo', x, y);
    this.builder.cubicTo(cp1x, cp1y, cp2x, cp2y, x, y);
    return this;
  }

  /** Adds a circular arc, with a line to its start. Angles are in radians. */
  arc(x: number, y: number, radius: number, startAngle: number, endAngle: number, counterclockwise = false): this {
    checkPair('arc', x, y);
    checkPair('arc', startAngle, endAngle);
    checkAtLeast('The radius of arc', radius, 0);
    return this.ellipse(x, y, radius, radius, 0, startAngle, endAngle, counterclockwise);
  }

  /** Adds an elliptical arc, with a line to its start. Angles are in radians. */
  ellipse(
    x: number,
    y: number,
    radiusX: number,
    radiusY: number,
    rotation: number,
    startAngle: number,
    endAngle: number,
    counterclockwise = false,
  ): this {
    checkPair('ellipse', x, y);
    checkPair('ellipse', startAngle, endAngle);
    checkNumber('The rotation of ellipse', rotation);
    checkAtLeast('A radius of ellipse', radiusX, 0);
    checkAtLeast('A radius of ellipse', radiusY, 0);
    const sweep = sweepBetween(startAngle, endAngle, counterclockwise);
    this.builder.ellipse(x, y, radiusX, radiusY, rotation, startAngle % TURN, sweep);
    return this;
  }

  /** Rounds the corner at (x1, y1) between the current point and (x2, y2). */
  arcTo(x1: number, y1: number, x2: number, y2: number, radius: number): this {
    checkPair('arcTo', x1, y1);
    checkPair('arcTo', x2, y2);
    checkAtLeast('The radius of arcTo', radius, 0);
    const path = this.builder;
    path.ensureSubpath(x1, y1);
    const back = norm(path.x - x1, path.y - y1);
    const ahead = norm(x2 - x1, y2 - y1);
    const [ux, uy, vx, vy] = [(path.x - x1) / back, (path.y - y1) / back, (x2 - x1) / ahead, (y2 - y1) / ahead];
    const sine = ux * vy - uy * vx;
    if (radius === 0 || !(Math.abs(sine) > 1e-12)) return this.lineTo(x1, y1);
    const reach = (radius * (1 + ux * vx + uy * vy)) / Math.abs(sine);
    path.lineTo(x1 + ux * reach, y1 + uy * reach);
    path.arcToPoint(radius, radius, 0, false, sine < 0, x1 + vx * reach, y1 + vy * reach);
    return this;
  }

  /** Adds a closed rectangle. */
  rect(x: number, y: number, width: number, height: number): this {
    checkPair('rect', x, y);
    checkPair('rect', width, height);
    const path = this.builder;
    path.moveTo(x, y);
    path.lineTo(x + width, y);
    path.lineTo(x + width, y + height);
    path.lineTo(x, y + height);
    return this.closePath();
  }

  /** Adds a closed rectangle with one to four corner radii, scaled down together if they do not fit. */
  roundRect(
    x: number,
    y: number,
    width: number,
    height: number,
    radii: CornerRadius | Iterable<CornerRadius> = 0,
  ): this {
    checkPair('roundRect', x, y);
    checkPair('roundRect', width, height);
    const [a, b, c, d] = cornerRadii(radii);
    const room = (side: number, taken: number): number => (taken > Math.abs(side) ? Math.abs(side) / taken : 1);
    const fit = Math.min(
      room(width, a[0] + b[0]),
      room(width, c[0] + d[0]),
      room(height, b[1] + c[1]),
      room(height, a[1] + d[1]),
    );
    const sx = width < 0 ? -fit : fit;
    const sy = height < 0 ? -fit : fit;
    const [right, bottom] = [x + width, y + height];
    const path = this.builder;
    const corner = ([rx, ry]: [number, number], fromX: number, fromY: number, toX: number, toY: number): void => {
      path.lineTo(fromX, fromY);
      path.arcToPoint(rx * fit, ry * fit, 0, false, sx * sy > 0, toX, toY);
    };
    path.moveTo(x + sx * a[0], y);
    corner(b, right - sx * b[0], y, right, y + sy * b[1]);
    corner(c, right, bottom - sy * c[1], right - sx * c[0], bottom);
    corner(d, x + sx * d[0], bottom, x, bottom - sy * d[1]);
    corner(a, x, y + sy * a[1], x + sx * a[0], y);
    path.close();
    path.moveTo(x, y);
    return this;
  }

  /** Joins the subpath's end to its start. Fills treat every subpath as closed. */
  closePath(): this {
    this.builder.close();
    return this;
  }

  /** Adds a copy of another path's subpaths. */
  addPath(path: Path, transform?: Transform): this {
    const { data } = checkPath(path).builder;
    const added = transform === undefined ? data : data.transformed(toMatrix('transform', transform));
    if (added.verbCount > 0)
      for (const bound of Object.values(added.bounds)) checkNumber('Each coordinate of addPath', bound);
    this.builder.append(added);
    return this;
  }

  /**
   * A copy, for a shape that is not to follow later changes. It is the same copy for as long as neither has changed, so
   * the shapes that use it share their geometry.
   */
  snapshot(): Path {
    const known = snapshots.get(this.builder.data);
    if (known && known.copy.builder.data === known.data) return known.copy;
    const copy = new Path(this);
    snapshots.set(this.builder.data, { copy, data: copy.builder.data });
    return copy;
  }

  /** Whether a point lies in the filled path or on its edge. */
  contains(x: number, y: number, rule: FillRule = 'nonzero'): boolean {
    checkPair('contains', x, y);
    return containsPoint(this.builder.data, x, y, rule);
  }

  /** The path as SVG path data, in absolute coordinates. Arcs stay arcs. */
  toSvgData(): string {
    return pathText(this.builder.data);
  }

  /** The smallest box around the segments. Undefined if there are none. */
  bounds(): Rect | undefined {
    const bounds = tightBounds(this.builder.data);
    return isEmpty(bounds) ? undefined : bounds;
  }

  /** The length of all subpaths together. */
  length(): number {
    return this.ruler.length;
  }

  /** The point at a distance along the path. A distance beyond an end gives that end, and an empty path throws. */
  pointAt(distance: number): PathPoint {
    const point = this.ruler.pointAt(checkNumber('distance', distance));
    if (!point) throw new RangeError('An empty path has no points');
    return point;
  }

  /** @internal The path as it is now, in a style. */
  outlineIn(style: Style): Outline {
    const { data } = this.builder;
    const latest = this.latestOutline?.path === data ? this.latestOutline : undefined;
    for (let known = latest, count = 1; known; known = known.earlier, count++) {
      if (known.style === style || known.style.key === style.key) return known;
      if (count === MAX_SHARED_STYLES) known.earlier = undefined;
    }
    this.latestOutline = new Outline(data, style, latest);
    return this.latestOutline;
  }

  private get ruler(): Ruler {
    const { data } = this.builder;
    const ruler = rulers.get(data) ?? new Ruler(data);
    rulers.set(data, ruler);
    return ruler;
  }
}

/** @internal */
export function checkPath(path: unknown): Path {
  if (path instanceof Path) return path;
  throw new TypeError(`Expected a Path, got ${show(path)}. For path data, use new Path(data)`);
}

/** @internal */
export function pathAround({ xMin, yMin, xMax, yMax }: Rect): Path {
  return new Path().rect(xMin, yMin, xMax - xMin, yMax - yMin);
}
