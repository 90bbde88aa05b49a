// `Instances`: many copies of one path, from typed arrays.
import { checkAtLeast, checkNumber, isInRange, show } from '../base/check.js';
import { IDENTITY, invert, type Matrix, multiply, withShift } from '../base/matrix.js';
import {
  emptyRect,
  include,
  includeRect,
  inflate,
  isEmpty,
  type Rect,
  regionCode,
  transformRect,
} from '../base/rect.js';
import type { Path } from '../geometry/path.js';
import { fillStyle } from '../geometry/style.js';
import type { Extent } from './extent.js';
import { closestOf } from './nearest.js';
import type { BoundsQuery } from './node.js';
import { PointGrid } from './point-grid.js';
import { type PickOptions, Probe } from './probe.js';
import { type FillOptions, type Paint, Shape } from './shape.js';

/** The arrays that place instances. Each has the same number of them. */
export interface InstanceArrays {
  /** x, y for each instance: where the path's origin goes. */
  positions: ArrayLike<number>;
  /** Straight RGBA bytes for each instance. They take the place of the paint. */
  colors?: ArrayLike<number>;
  /** A factor for each instance, by which the path is scaled about its origin. 0 hides it. */
  scales?: ArrayLike<number>;
}

/** Options of `instances`. With `fixedSize`, the positions follow the transforms and the view, and the path is in screen pixels. */
export interface InstanceOptions extends FillOptions, InstanceArrays {}

/** @internal Checked copies of the arrays. */
export interface InstanceData {
  readonly positions: Float32Array | Float64Array;
  readonly colors: Uint8ClampedArray | undefined;
  readonly scales: Float32Array | undefined;
  /** Of the positions. */
  readonly bounds: Rect;
  readonly largestScale: number;
}

function checkLength(name: string, array: ArrayLike<number>, length: number): void {
  if (array.length !== length)
    throw new RangeError(`${name} must hold ${length} numbers for these positions, got ${show(array.length)}`);
}

/** The last copy of an array if a new one has the same bytes, and else the new one. They are compared four at a time. */
function keptIfSame<T extends Float32Array | Uint8ClampedArray>(last: T | undefined, copy: T): T {
  if (last?.length !== copy.length) return copy;
  const [before, now] = [new Int32Array(last.buffer), new Int32Array(copy.buffer)];
  for (let i = 0; i < now.length; i++) if (now[i] !== before[i]) return copy;
  return last;
}

/**
 * Writes over the positions of `last`, once nothing more can be refused. It keeps those of its colours and scales that
 * have not changed, so that instances which only move send only their positions.
 */
function toData({ positions, colors, scales }: InstanceArrays, last?: InstanceData): InstanceData {
  if (typeof positions !== 'object' || !(positions?.length % 2 === 0))
    throw new TypeError(
      `positions must be an array of x, y pairs, got ${typeof positions === 'object' ? `a length of ${positions?.length}` : show(positions)}`,
    );
  const count = positions.length / 2;
  if (colors) checkLength('colors', colors, 4 * count);
  if (scales) checkLength('scales', scales, count);
  const factors = scales && keptIfSame(last?.scales, new Float32Array(scales));
  let largestScale = factors ? 0 : 1;
  for (let i = 0; factors && i < count; i++) {
    if (!(factors[i] >= 0 && factors[i] < Infinity)) checkAtLeast(`scales[${i}]`, factors[i], 0);
    if (factors[i] > largestScale) largestScale = factors[i];
  }
  const bounds = checkedBounds(positions);
  const Type = positions instanceof Float32Array ? Float32Array : Float64Array;
  const fits = last?.positions instanceof Type && last.positions.length === positions.length;
  const copy = fits ? last.positions : new Type(positions.length);
  copy.set(positions);
  return {
    positions: copy,
    colors: colors && keptIfSame(last?.colors, new Uint8ClampedArray(colors)),
    scales: factors,
    bounds,
    largestScale,
  };
}

function checkedBounds(positions: ArrayLike<number>): Rect {
  const bounds = emptyRect();
  for (let i = 0; i < positions.length; i += 2) {
    const x = positions[i];
    const y = positions[i + 1];
    if (x >= bounds.xMin && x <= bounds.xMax && y >= bounds.yMin && y <= bounds.yMax) continue;
    for (const at of [i, i + 1]) if (!isInRange(positions[at])) checkNumber(`positions[${at}]`, positions[at]);
    include(bounds, x, y);
  }
  return bounds;
}

/** One path at many positions, drawn in the order of the arrays. It is picked as one shape, and `indexAt` says where. */
export class Instances extends Shape {
  /** @internal */
  copies: InstanceData;
  /** @internal Counts all changes but those to the transform and the positions. */
  recordsRevision = 0;
  /** @internal */
  override weight: number = Infinity;
  private measuredAs: readonly unknown[] = [];
  private arrays: InstanceArrays;
  private grid: PointGrid | undefined;
  private searches = 0;

  /** @internal */
  constructor(path: Path, paint: Paint, options: InstanceOptions) {
    super(path, paint, fillStyle(options ?? {}), options ?? {});
    this.arrays = { positions: options?.positions, colors: options?.colors, scales: options?.scales };
    this.copies = toData(this.arrays);
  }

  /** How many there are. */
  get count(): number {
    return this.copies.positions.length / 2;
  }

  /** Reads the arrays again, after you have written to them. Any arrays given here replace those of the same name. */
  update(arrays: Partial<InstanceArrays> = {}): void {
    const next = { ...this.arrays, ...arrays };
    this.copies = toData(next, this.copies);
    this.arrays = next;
    this.grid = undefined;
    this.searches = 0;
    this.touch();
  }

  /** The index of the topmost instance at a point of the picture drawn with `view`, or undefined. Clips do not count. */
  indexAt(x: number, y: number, options: PickOptions = {}): number | undefined {
    const [topmost] = this.indicesAt(x, y, options);
    return topmost;
  }

  /** The index of the topmost instance under a point, or else of the closest within `tolerance`. Clips do not count. */
  nearestIndex(x: number, y: number, options: PickOptions = {}): number | undefined {
    return closestOf((tolerance) => this.indicesAt(x, y, { ...options, tolerance }), options.tolerance);
  }

  override clone(): Instances {
    const copy = new Instances(this.path, this.paint, {
      ...this.nodeOptions,
      antialias: this.antialias,
      ...this.copies,
    });
    copy.arrays = this.arrays;
    copy.form = this.form;
    return copy;
  }

  /** @internal From the positions to pixels. Fixed size applies to each instance, and not to where they are. */
  override placedIn(outer: Matrix): Matrix {
    return multiply(outer, this.matrix);
  }

  /** @internal From one instance's path to pixels, given the result of `placedIn`. */
  instanceMatrix(index: number, m: Matrix): Matrix {
    const { positions, scales } = this.copies;
    const scale = scales?.[index] ?? 1;
    const placed = multiply(m, [scale, 0, 0, scale, positions[2 * index], positions[2 * index + 1]]);
    return this.isFixed ? [scale, 0, 0, scale, placed[4], placed[5]] : placed;
  }

  /** @internal Decluttering leaves instances alone. */
  override get keepsSize(): boolean {
    return false;
  }

  /** @internal */
  override bare(): Instances {
    const { antialias, isFixed: fixedSize } = this;
    return Object.assign(new Instances(this.path, this.paint, { antialias, fixedSize, ...this.copies }), {
      form: this.form,
    });
  }

  /** @internal */
  override touches(probe: Probe, outer: Matrix): boolean {
    return !this.touching(probe, outer).next().done;
  }

  private indicesAt(x: number, y: number, options: PickOptions): Iterable<number> {
    const probe = Probe.atPoint(x, y, options);
    return this.shown ? this.touching(probe, this.outerMatrix(probe.view)) : [];
  }

  /** The instances that a probe touches, from the top down. */
  private *touching(probe: Probe, outer: Matrix): Generator<number> {
    const { outline } = this;
    const { positions } = this.copies;
    const matrix = this.placedIn(outer);
    const toLocal = invert(matrix);
    if (!toLocal || !(outline.centredBox().halfWidth >= 0) || this.count === 0) return;
    const { reach } = this;
    const window = inflate(
      transformRect(inflate(probe.box, this.isFixed ? reach : 1e-6), toLocal),
      this.isFixed ? 0 : reach,
    );
    // Positions that change before each search would not repay a grid.
    if (this.searches++ > 0) this.grid ??= new PointGrid(positions);
    const near = this.grid?.search(window) ?? [];
    for (let i = 0; !this.grid && i < this.count; i++)
      if (regionCode(positions[2 * i], positions[2 * i + 1], window) === 0) near.push(i);
    for (const i of Uint32Array.from(near).sort().reverse())
      if (probe.touches(outline, this.instanceMatrix(i, matrix))) yield i;
  }

  /** @internal */
  override measure(): readonly Extent[] | undefined {
    const extent = this.measureOwn();
    const content = [
      this.count,
      this.copies.colors,
      this.copies.scales,
      this.outline,
      this.paint,
      this.alpha,
      this.isFixed,
    ];
    if (content.some((part, i) => part !== this.measuredAs[i])) this.recordsRevision++;
    this.measuredAs = content;
    if (!extent.isEmpty) {
      Object.assign(extent, this.copies.bounds);
      if (this.isFixed) extent.margin += this.reach;
      else extent.grow(this.reach);
    }
    this.placeExtent(Infinity, false);
    return undefined;
  }

  /** @internal */
  override growBounds(bounds: Rect, outer: Matrix, { toScene }: BoundsQuery): void {
    const { positions, scales } = this.copies;
    const matrix = this.placedIn(outer);
    const ink = emptyRect();
    this.growInkBounds(ink, this.isFixed ? IDENTITY : withShift(matrix, 0, 0), withShift(toScene, 0, 0));
    if (isEmpty(ink)) return;
    const [a, b, c, d, e, f] = multiply(toScene, matrix);
    for (let i = 0; i < this.count; i++) {
      const scale = scales?.[i] ?? 1;
      const x = a * positions[2 * i] + c * positions[2 * i + 1] + e;
      const y = b * positions[2 * i] + d * positions[2 * i + 1] + f;
      if (scale > 0)
        includeRect(bounds, {
          xMin: x + scale * ink.xMin,
          yMin: y + scale * ink.yMin,
          xMax: x + scale * ink.xMax,
          yMax: y + scale * ink.yMax,
        });
    }
  }

  /** How far any instance reaches from its position, along either axis. */
  private get reach(): number {
    const { x, y, halfWidth, halfHeight } = this.outline.centredBox();
    return this.copies.largestScale * Math.max(Math.abs(x) + halfWidth, Math.abs(y) + halfHeight);
  }
}
