// The growing arrays behind a `Path`.
import { norm } from '../base/matrix.js';
import { arcCurves, type Curve, conic } from './curve.js';
import { CLOSE, CURVE, coordCount, curveAt, LINE, MOVE, PathData } from './path-data.js';

/** Hears once that a path has changed, so that scenes need not poll their paths. */
export interface PathWatcher {
  markStale(): void;
}

/** Records path commands. It trusts its arguments: `Path` and the parser check them. */
export class PathBuilder {
  /**
   * Valid up to `verbCount` and `coordCount`. They start with room for one line of fractions, so V8 neither grows nor
   * converts them. Making 8,000 lines then takes 1 ms instead of 4.
   */
  readonly verbs: number[] = [0, 0];
  readonly coords: number[] = [0.5, 0.5, 0.5, 0.5];
  verbCount = 0;
  private coordCount = 0;
  private subpathAt = 0;
  private snapshot: PathData | undefined = undefined;
  /** Held weakly, since a path may outlive the scenes that use it. Most paths have only one. */
  private watcher: WeakRef<PathWatcher> | undefined = undefined;
  private otherWatchers: Set<WeakRef<PathWatcher>> | undefined = undefined;

  get data(): PathData {
    this.snapshot ??= new PathData(this.verbs, this.coords, this.verbCount);
    return this.snapshot;
  }

  get isEmpty(): boolean {
    return this.verbCount === 0;
  }

  get x(): number {
    return this.coords[this.coordCount - 2];
  }

  get y(): number {
    return this.coords[this.coordCount - 1];
  }

  /** Tells `watcher` of the first change since `data` was read. */
  watch(watcher: WeakRef<PathWatcher>): void {
    this.watcher ??= watcher;
    if (this.watcher === watcher || this.otherWatchers?.has(watcher)) return;
    this.otherWatchers ??= new Set();
    const { size } = this.otherWatchers.add(watcher);
    if (size >= 64 && (size & (size - 1)) === 0)
      for (const other of this.otherWatchers) if (!other.deref()) this.otherWatchers.delete(other);
  }

  clear(): void {
    this.change();
    this.verbCount = this.coordCount = 0;
  }

  moveTo(x: number, y: number): void {
    this.subpathAt = this.coordCount;
    this.addVerb(MOVE);
    this.addPoint(x, y);
  }

  lineTo(x: number, y: number): void {
    if (this.isEmpty) {
      this.moveTo(x, y);
      return;
    }
    this.ensureSubpath(x, y);
    this.addVerb(LINE);
    this.addPoint(x, y);
  }

  quadraticTo(cx: number, cy: number, x: number, y: number): void {
    this.ensureSubpath(cx, cy);
    this.addCurve(conic(this.x, this.y, cx, cy, x, y, 1));
  }

  cubicTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number, weight = 1): void {
    this.ensureSubpath(x1, y1);
    this.addVerb(CURVE);
    this.coords[this.coordCount++] = weight;
    this.addPoint(x1, y1);
    this.addPoint(x2, y2);
    this.addPoint(x, y);
  }

  close(): void {
    if (this.isEmpty || this.verbs[this.verbCount - 1] === CLOSE) return;
    this.addVerb(CLOSE);
    this.addPoint(this.coords[this.subpathAt], this.coords[this.subpathAt + 1]);
  }

  /** A line to the start of an elliptical arc, then the arc. */
  ellipse(cx: number, cy: number, rx: number, ry: number, tilt: number, start: number, sweep: number): void {
    const ux = rx * Math.cos(tilt);
    const uy = rx * Math.sin(tilt);
    const vx = -ry * Math.sin(tilt);
    const vy = ry * Math.cos(tilt);
    const x = cx + ux * Math.cos(start) + vx * Math.sin(start);
    const y = cy + uy * Math.cos(start) + vy * Math.sin(start);
    this.lineTo(x, y);
    for (const curve of arcCurves(cx, cy, ux, uy, vx, vy, start, sweep)) this.addCurve(curve);
    if (Math.abs(sweep) === 2 * Math.PI) this.pinEnd(x, y);
  }

  /** SVG's arc from the current point, with `tilt` in radians. */
  arcToPoint(
    radiusX: number,
    radiusY: number,
    tilt: number,
    large: boolean,
    clockwise: boolean,
    x: number,
    y: number,
  ): void {
    const halfX = (this.x - x) / 2;
    const halfY = (this.y - y) / 2;
    if (halfX === 0 && halfY === 0) return;
    const cos = Math.cos(tilt);
    const sin = Math.sin(tilt);
    // Half the chord, in the frame where the ellipse is the unit circle.
    const u = (cos * halfX + sin * halfY) / Math.abs(radiusX);
    const v = (cos * halfY - sin * halfX) / Math.abs(radiusY);
    const half = norm(u, v);
    if (!Number.isFinite(half) || half < 1e-100 || (half < 1e-8 && !large)) {
      this.lineTo(x, y);
      return;
    }
    const growth = Math.max(half, 1);
    const rx = Math.abs(radiusX) * growth;
    const ry = Math.abs(radiusY) * growth;
    const sine = half / growth;
    const offset = ((large === clockwise ? -1 : 1) * Math.sqrt(1 - sine * sine)) / half;
    const centreU = offset * v;
    const centreV = -offset * u;
    const cx = cos * rx * centreU - sin * ry * centreV + (this.x + x) / 2;
    const cy = sin * rx * centreU + cos * ry * centreV + (this.y + y) / 2;
    const start = Math.atan2(v / growth - centreV, u / growth - centreU);
    const short = 2 * Math.asin(sine);
    const sweep = (large ? 2 * Math.PI - short : short) * (clockwise ? 1 : -1);
    for (const curve of arcCurves(cx, cy, cos * rx, sin * rx, -sin * ry, cos * ry, start, sweep)) this.addCurve(curve);
    this.pinEnd(x, y);
  }

  /** Adds a path that starts at the current point, as a part of the present subpath. */
  continueWith(path: PathData): void {
    if (path.verbCount > 1 && path.verbs[1] !== MOVE) this.ensureSubpath(this.x, this.y);
    this.append(path, 1);
  }

  append({ verbs, verbCount, coords }: PathData, first: 0 | 1 = 0): void {
    for (let i = first, at = 2 * first; i < verbCount; i++) {
      if (verbs[i] === MOVE) this.subpathAt = this.coordCount;
      this.addVerb(verbs[i]);
      for (const end = at + coordCount(verbs[i]); at < end; at++) this.coords[this.coordCount++] = coords[at];
    }
  }

  /** Starts a subpath at (x, y) in an empty path, and at the current point after a close. */
  ensureSubpath(x: number, y: number): void {
    if (this.isEmpty) this.moveTo(x, y);
    else if (this.verbs[this.verbCount - 1] === CLOSE) this.moveTo(this.x, this.y);
  }

  /** Replaces a computed end by the exact one: a gap of one rounding error would be stroked as a corner. */
  private pinEnd(x: number, y: number): void {
    this.coords[this.coordCount - 2] = x;
    this.coords[this.coordCount - 1] = y;
  }

  addCurve(c: Curve): void {
    this.cubicTo(c[2], c[3], c[4], c[5], c[6], c[7], c[9]);
  }

  private addPoint(x: number, y: number): void {
    this.coords[this.coordCount++] = x;
    this.coords[this.coordCount++] = y;
  }

  private addVerb(verb: number): void {
    if (this.snapshot) this.change();
    this.verbs[this.verbCount++] = verb;
  }

  private change(): void {
    const { watcher, otherWatchers } = this;
    this.snapshot = this.watcher = this.otherWatchers = undefined;
    watcher?.deref()?.markStale();
    if (otherWatchers) for (const other of otherWatchers) other.deref()?.markStale();
  }
}

/** @internal The subpaths of a path, each as a path of its own, up to a count. */
export function subpathsOf({ verbs, verbCount, coords }: PathData, most = Infinity): PathData[] {
  const builders: PathBuilder[] = [];
  for (let i = 0, at = 0; i < verbCount; at += coordCount(verbs[i++])) {
    if (verbs[i] === MOVE && builders.length === most) break;
    if (verbs[i] === MOVE) builders.push(new PathBuilder());
    const builder = builders[builders.length - 1];
    if (verbs[i] === MOVE) builder.moveTo(coords[at], coords[at + 1]);
    else if (verbs[i] === CURVE) builder.addCurve(curveAt(coords, at));
    else if (verbs[i] === CLOSE) builder.close();
    else builder.lineTo(coords[at], coords[at + 1]);
  }
  return builders.map(({ data }) => data);
}
