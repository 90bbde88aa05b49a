// A straight stroke whose width is in pixels has a new outline at every scale, but the same centre line. So the GPU can
// keep its encoding, and stroke that after the transform.
import { IDENTITY, withShift } from '../base/matrix.js';
import type { Space } from '../base/space.js';
import type { Outline } from '../geometry/outline.js';
import { isDenseChart } from '../geometry/stroke/dense-line.js';
import type { StrokeStyle } from '../geometry/stroke/style.js';
import { PathEncoder } from './encoder.js';
import { EncodedPath, Encoding, MAX_RADIUS } from './encoding.js';

/** Half the longer side of its box, in stored units. The encoder then makes groups about twice as long as the box. */
const STORED_REACH = 32;

/** An encoded path that stays on the GPU. As in a flat path, a stored point p stands for `(x, y) + unit * p`. */
export class RetainedPath extends EncodedPath {
  data: Float32Array<ArrayBuffer> = new Float32Array(0);
  readonly x: number;
  readonly y: number;
  readonly unit: number;
  /** In stored units. */
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** How far its ink may reach, in pixels. */
  readonly reach: number;

  constructor(
    { x, y, halfWidth, halfHeight, pixelReach }: Outline,
    private readonly space: Space,
  ) {
    super();
    this.x = x;
    this.y = y;
    this.unit = Math.max(halfWidth, halfHeight) / STORED_REACH;
    this.halfWidth = halfWidth / this.unit;
    this.halfHeight = halfHeight / this.unit;
    this.reach = pixelReach * space.pixelRatio;
  }

  /** Its joins and caps are made for one pixel ratio and one tolerance. */
  suits({ pixelRatio, tolerance }: Space): boolean {
    return this.space.pixelRatio === pixelRatio && this.space.tolerance === tolerance;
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
    stroke.dash.length === 0 &&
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
  // Any corner can fold back under some transform.
  retained.isSimple = retained.segmentCount <= 1;
  return retained;
}
