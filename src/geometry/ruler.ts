// Lengths along a path, and the points at them.
import { norm } from '../base/matrix.js';
import { type Curve, eachGentlePart, endTangent, evaluate, lengthUpTo, portion, withoutStubs } from './curve.js';
import type { PathBuilder } from './path-builder.js';
import { CLOSE, CURVE, coordCount, curveAt, MOVE, type PathData } from './path-data.js';

/** A place on a path, and the direction of travel there. */
export interface PathPoint {
  x: number;
  y: number;
  /** In radians, clockwise from the x axis. */
  angle: number;
}

/** A line, or a part of a curve that turns little. */
interface Part {
  readonly curve: Curve;
  /** The curve that it is a part of, with its first parameter there and its share of them. A line has none. */
  readonly whole: Curve | undefined;
  readonly first: number;
  readonly share: number;
  readonly start: number;
  readonly length: number;
  /** The direction of a line. */
  readonly angle: number;
}

/** @internal A subpath's place along a ruler. */
export interface Subpath {
  readonly start: number;
  end: number;
  isClosed: boolean;
  /** False for a lone `moveTo`. */
  hasSegments: boolean;
  readonly x: number;
  readonly y: number;
}

/** @internal Measures distances along a path. Moves between subpaths take no distance. */
export class Ruler {
  length = 0;
  readonly subpaths: Subpath[] = [];
  private readonly parts: Part[] = [];

  /** With a tolerance, it measures the curves that a stroke follows. */
  constructor({ verbs, verbCount, coords }: PathData, tolerance = 0) {
    for (let i = 0, at = 0; i < verbCount; at += coordCount(verbs[i++])) {
      const [x, y] = [coords[at], coords[at + 1]];
      if (verbs[i] === MOVE) {
        this.subpaths.push({ start: this.length, end: this.length, isClosed: false, hasSegments: false, x, y });
        continue;
      }
      const [x0, y0] = [coords[at - 2], coords[at - 1]];
      if (verbs[i] === CURVE) this.addCurve(withoutStubs(curveAt(coords, at), tolerance));
      else this.add([x0, y0, x0, y0, x, y, x, y, 1, 1, 1, 1], norm(x - x0, y - y0));
      const subpath = this.subpaths[this.subpaths.length - 1];
      subpath.end = this.length;
      subpath.isClosed = verbs[i] === CLOSE;
      subpath.hasSegments = true;
    }
  }

  /** Undefined for an empty path. Distances beyond the ends give the ends. */
  pointAt(distance: number): PathPoint | undefined {
    const part = this.parts[this.indexAt(distance)];
    if (!part) return this.subpaths[0] && { x: this.subpaths[0].x, y: this.subpaths[0].y, angle: 0 };
    const c = part.curve;
    const t = parameterAt(part, distance);
    if (!part.whole) return { x: c[0] + (c[6] - c[0]) * t, y: c[1] + (c[7] - c[1]) * t, angle: part.angle };
    const [x, y, dx, dy] = evaluate(c, t);
    const [tx, ty] = dx || dy ? [dx, dy] : endTangent(c, t > 0.5);
    return { x, y, angle: Math.atan2(ty, tx) };
  }

  /** Draws the part of one subpath between two distances. Unless it `continues`, it starts a subpath. */
  draw(from: number, to: number, out: PathBuilder, continues: boolean): void {
    if (!continues) {
      const { x, y } = this.pointAt(from) as PathPoint;
      out.moveTo(x, y);
    }
    const { parts } = this;
    for (let i = this.indexAt(from); parts[i]?.start < to; i++) {
      const { curve: c, whole } = parts[i];
      const begin = placeIn(parts[i], from);
      // A curve stays in one piece, since a cusp between two would be drawn as a join.
      while (whole && parts[i + 1]?.whole === whole && parts[i + 1].start < to) i++;
      const end = placeIn(parts[i], to);
      if (whole) out.addCurve(portion(whole, begin, end));
      else out.lineTo(c[0] + (c[6] - c[0]) * end, c[1] + (c[7] - c[1]) * end);
    }
  }

  /** The last part that starts at or before a distance, or else the first. */
  private indexAt(distance: number): number {
    const { parts } = this;
    let index = 0;
    for (let step = 1 << (31 - Math.clz32(parts.length | 1)); step > 0; step >>= 1)
      if (index + step < parts.length && parts[index + step].start <= distance) index += step;
    return index;
  }

  private addCurve(whole: Curve): void {
    eachGentlePart(whole, (part, length, first, share) => this.add(part, length, first, share, whole));
  }

  private add(curve: Curve, length: number, first = 0, share = 1, whole?: Curve): void {
    const angle = whole ? 0 : Math.atan2(curve[7] - curve[1], curve[6] - curve[0]);
    if (length > 0) this.parts.push({ curve, whole, first, share, start: this.length, length, angle });
    this.length += length;
  }
}

/** The parameter of a part's whole curve or line at a distance. */
function placeIn(part: Part, distance: number): number {
  return part.first + part.share * parameterAt(part, distance);
}

/** By Newton's method, kept within a bracket for curves that start at rest. */
function parameterAt({ curve, whole, start, length }: Part, distance: number): number {
  const wanted = distance - start;
  let t = Math.min(Math.max(wanted / length, 0), 1);
  if (!whole || t === 0 || t === 1) return t;
  for (let i = 0, low = 0, high = 1; i < 40; i++) {
    const excess = lengthUpTo(curve, t) - wanted;
    if (Math.abs(excess) < 1e-9 * length) break;
    if (excess > 0) high = t;
    else low = t;
    const point = evaluate(curve, t);
    t -= excess / norm(point[2], point[3]);
    if (!(t > low && t < high)) t = (low + high) / 2;
  }
  return t;
}
