// A straight stroke whose width is in pixels has a new outline at every scale, but the same centre line. So the GPU can
// keep its encoding, and stroke that after the transform.
import { IDENTITY, norm, withShift } from '../base/matrix.js';
import type { Space } from '../base/space.js';
import type { Outline } from '../geometry/outline.js';
import { isDenseChart } from '../geometry/stroke/dense-line.js';
import { hasStackedDashes, type StrokeStyle } from '../geometry/stroke/style.js';
import { PathEncoder } from './encoder.js';
import {
  DASH_VECTORS,
  ENDINGS,
  EncodedPath,
  Encoding,
  GROUP_VECTORS,
  MAX_RADIUS,
  SEGMENT_GROUP,
  SPARE_DASHES,
} from './encoding.js';

/** Half the longer side of its box, in stored units. The encoder then makes groups about twice as long as the box. */
const STORED_REACH = 32;
/** In CSS pixels. A finer pattern would give one thread too many dashes. */
const MIN_DASH_PERIOD = 2;
/** A bound on the length of both ends of one side of a dash, in radii. */
const DASH_END_RADII = 6;

/** What bounds the work of a pattern of two dashes and two gaps. Lengths are in pixels. */
interface Dashes {
  readonly period: number;
  readonly radius: number;
  /** The most points on one side of a dash. */
  readonly pointsEach: number;
}

/** An encoded path that stays on the GPU. As in a flat path, a stored point p stands for `(x, y) + unit * p`. */
export class RetainedPath extends EncodedPath {
  data: Float32Array<ArrayBuffer> = new Float32Array(0);
  dashes: Dashes | undefined = undefined;
  readonly x: number;
  readonly y: number;
  readonly unit: number;
  /** In stored units. */
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** How far its ink may reach, in pixels. */
  readonly reach: number;

  constructor(
    outline: Outline,
    private readonly space: Space,
  ) {
    super();
    const { x, y, halfWidth, halfHeight } = outline.centredBox();
    this.x = x;
    this.y = y;
    this.unit = Math.max(halfWidth, halfHeight) / STORED_REACH;
    this.halfWidth = halfWidth / this.unit;
    this.halfHeight = halfHeight / this.unit;
    this.reach = outline.pixelReach * space.pixelRatio;
  }

  /** A bound on the points that its dashes add at a scale. Twin of `mostDashes` in shaders/dashes.wgsl, with room for its rounding. */
  dashPointsAt(pixelsPerUnit: number): number {
    const { dashes } = this;
    if (!dashes) return 0;
    // `straightLength` counts both sides.
    return (
      dashes.pointsEach *
      Math.ceil((2.01 * this.straightLength * pixelsPerUnit) / dashes.period + SPARE_DASHES * this.sides)
    );
  }

  /** How much longer its edges are at a scale than in stored units. Caps and joins do not grow, but dashes multiply. */
  growthAt(pixelsPerUnit: number): number {
    const { dashes } = this;
    const growth = this.straightLength * (pixelsPerUnit - 1);
    return dashes
      ? growth + (DASH_END_RADII * dashes.radius * this.dashPointsAt(pixelsPerUnit)) / dashes.pointsEach
      : growth;
  }

  /** Its joins and caps are made for one pixel ratio and one tolerance. */
  suits({ pixelRatio, tolerance }: Space): boolean {
    return this.space.pixelRatio === pixelRatio && this.space.tolerance === tolerance;
  }
}

/** A closed subpath always has a cap where it starts, so that must lie within the join there. */
function isDashable({ dash, cap, join }: StrokeStyle): boolean {
  if (dash.length === 0) return true;
  const period = dash.reduce((sum, length) => sum + length);
  return dash.length <= 4 && period >= (MIN_DASH_PERIOD * dash.length) / 2 && (cap === 'butt' || join === 'round');
}

/** Puts the pattern before a path's groups, and tells each group where along its subpath it lies. */
function addDashes(retained: RetainedPath, { dash, dashOffset, cap }: StrokeStyle, pixelRatio: number): void {
  const pattern = [0, 1, 2, 3].map((i) => pixelRatio * dash[i % dash.length]);
  const period = pattern.reduce((sum, length) => sum + length);
  const offset = (((pixelRatio * dashOffset) % period) + period) % period;
  const isOnAtStart = [0, pattern[0] + pattern[1]].some(
    (begin, i) => offset >= begin && offset < begin + pattern[2 * i],
  );
  const old = retained.data;
  const field = SEGMENT_GROUP;
  const patternAt = 4 * retained.firstGroup;
  const pointsEach = cap === 'round' ? 6 + 2 * Math.ceil(Math.PI / 2 / old[patternAt + field.arcStep]) : 4;
  retained.dashes = { period, radius: old[patternAt + field.radius], pointsEach };
  retained.firstGroup += DASH_VECTORS;
  retained.end += DASH_VECTORS;
  const data = new Float32Array(old.length + 4 * DASH_VECTORS);
  data.set(old.subarray(0, patternAt));
  data.set([...pattern, offset, Number(cap === 'round'), pointsEach], patternAt);
  data.set(old.subarray(patternAt), 4 * retained.firstGroup);
  retained.data = data;

  let distance = 0;
  for (let at = 4 * retained.firstGroup; at < data.length; at += 4 * GROUP_VECTORS) {
    const next = at + 4 * GROUP_VECTORS;
    const [first, segments] = [data[at + field.firstCorner], data[at + field.segments]];
    let length = 0;
    for (let corner = patternAt + 4 * first; corner < patternAt + 4 * (first + segments); corner += 4)
      length += norm(data[corner + 2], data[corner + 3]);
    // The last group of a subpath has a corner of its own at its end.
    const endsSubpath = data[next + field.firstCorner] !== first + segments;
    if (endsSubpath && !isOnAtStart) data[at + field.end] = ENDINGS.BUTT;
    data[at + field.firstCorner] -= DASH_VECTORS;
    data[at + field.distance] = distance;
    data[at + field.dashedLength] = length;
    distance = endsSubpath ? 0 : distance + length;
  }
}

/** A square cap is left out because that of a dot faces along the picture's x, which no transform turns. */
export function isRetainable({ path, style }: Outline): boolean {
  const stroke = style.stroke as StrokeStyle;
  return (
    style.pixelReach > 0 &&
    style.pixelReach <= MAX_RADIUS &&
    !path.hasCurves &&
    style.overlap === 'exact' &&
    !style.isAligned &&
    !hasStackedDashes(stroke) &&
    isDashable(stroke) &&
    stroke.cap !== 'square' &&
    !isDenseChart(path, stroke, 0)
  );
}

/** The outline's box must have some size. The result has no sides if it draws nothing. */
export function retain(outline: Outline, space: Space): RetainedPath {
  const retained = new RetainedPath(outline, space);
  const { x, y, unit } = retained;
  const stroke = outline.style.stroke as StrokeStyle;
  const encoding = new Encoding(Infinity);
  const matrix = withShift(IDENTITY, -x / unit, -y / unit, 1 / unit);
  const radius = (stroke.width / 2) * space.pixelRatio;
  new PathEncoder(encoding).encode(
    outline.path,
    stroke,
    { matrix, radius, tolerance: space.tolerance, window: undefined },
    retained,
  );
  retained.data = encoding.floats.slice(0, 4 * encoding.size);
  encoding.close();
  if (stroke.dash.length > 0 && retained.sides > 0) addDashes(retained, stroke, space.pixelRatio);
  // Any corner can fold back under some transform.
  retained.isSimple = retained.segmentCount <= 1 && stroke.dash.length === 0;
  return retained;
}
