// Rational cubics, the one kind of curve that paths keep. They hold quadratics and arcs exactly.
import { norm } from '../base/matrix.js';
import { type Rect, regionCode } from '../base/rect.js';

/**
 * A rational cubic Bézier: four control points, then their four weights. One form holds quadratics,
 * cubics and elliptical arcs exactly, under any affine transform.
 */
export type Curve = readonly [
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  x3: number,
  y3: number,
  w0: number,
  w1: number,
  w2: number,
  w3: number,
];

/** Raises the conic with control point (cx, cy) of weight `weight` to a cubic. Weight 1 is a quadratic. */
export function conic(x0: number, y0: number, cx: number, cy: number, x1: number, y1: number, weight: number): Curve {
  const inner = (1 + 2 * weight) / 3;
  const pull = (2 * weight) / (1 + 2 * weight);
  return [
    x0,
    y0,
    x0 + (cx - x0) * pull,
    y0 + (cy - y0) * pull,
    x1 + (cx - x1) * pull,
    y1 + (cy - y1) * pull,
    x1,
    y1,
    1,
    inner,
    inner,
    1,
  ];
}

/**
 * An arc of the ellipse `centre + u cos t + v sin t`, as curves of at most a quarter turn.
 * `ux, uy` and `vx, vy` are the ellipse's axes.
 */
export function arcCurves(
  cx: number,
  cy: number,
  ux: number,
  uy: number,
  vx: number,
  vy: number,
  start: number,
  sweep: number,
): Curve[] {
  const count = Math.ceil(Math.abs(sweep) / (Math.PI / 2) - 1e-9);
  const step = sweep / count;
  const weight = Math.cos(step / 2);
  const curves: Curve[] = [];
  let cos0 = Math.cos(start);
  let sin0 = Math.sin(start);
  for (let i = 1; i <= count; i++) {
    const cos1 = Math.cos(start + i * step);
    const sin1 = Math.sin(start + i * step);
    const cos = (cos0 + cos1) / (2 * weight * weight);
    const sin = (sin0 + sin1) / (2 * weight * weight);
    curves.push(
      conic(
        cx + ux * cos0 + vx * sin0,
        cy + uy * cos0 + vy * sin0,
        cx + ux * cos + vx * sin,
        cy + uy * cos + vy * sin,
        cx + ux * cos1 + vx * sin1,
        cy + uy * cos1 + vy * sin1,
        weight,
      ),
    );
    cos0 = cos1;
    sin0 = sin1;
  }
  return curves;
}

/** Splits at t = 1/2. The sums are ordered so that a reversed curve gives the same points. */
export function halve(c: Curve): [Curve, Curve] {
  const w01 = c[8] + c[9];
  const w12 = c[9] + c[10];
  const w23 = c[10] + c[11];
  const x01 = c[0] * c[8] + c[2] * c[9];
  const y01 = c[1] * c[8] + c[3] * c[9];
  const x12 = c[2] * c[9] + c[4] * c[10];
  const y12 = c[3] * c[9] + c[5] * c[10];
  const x23 = c[4] * c[10] + c[6] * c[11];
  const y23 = c[5] * c[10] + c[7] * c[11];
  const wa = w01 + w12;
  const wb = w12 + w23;
  const w = wa + wb;
  const x = (x01 + x12 + (x12 + x23)) / w;
  const y = (y01 + y12 + (y12 + y23)) / w;
  return [
    [c[0], c[1], x01 / w01, y01 / w01, (x01 + x12) / wa, (y01 + y12) / wa, x, y, c[8], w01 / 2, wa / 4, w / 8],
    [x, y, (x12 + x23) / wb, (y12 + y23) / wb, x23 / w23, y23 / w23, c[6], c[7], w / 8, wb / 4, w23 / 2, c[11]],
  ];
}

/** True if the control points, and so the curve, lie beyond one side of `rect`. */
export function liesOutside(c: Curve, rect: Rect): boolean {
  const ends = regionCode(c[0], c[1], rect) & regionCode(c[6], c[7], rect);
  return (ends & regionCode(c[2], c[3], rect) & regionCode(c[4], c[5], rect)) !== 0;
}

/** The length of the control polygon, which no curve exceeds. */
export function hullLength(c: Curve): number {
  return norm(c[2] - c[0], c[3] - c[1]) + norm(c[4] - c[2], c[5] - c[3]) + norm(c[6] - c[4], c[7] - c[5]);
}

/** The longer of the control polygon's two second differences. A cubic accelerates by at most six times as much. */
export function hullBend(c: Curve): number {
  return Math.max(
    norm(c[0] + c[4] - 2 * c[2], c[1] + c[5] - 2 * c[3]),
    norm(c[2] + c[6] - 2 * c[4], c[3] + c[7] - 2 * c[5]),
  );
}

/** The nodes and weights of Gauss-Legendre's rule with three points, on the range from 0 to 1. */
const GAUSS = [0.5 - Math.sqrt(0.15), 5 / 18, 0.5, 8 / 18, 0.5 + Math.sqrt(0.15), 5 / 18];

/** The point at `t`, then the velocity there. */
export function evaluate(c: Curve, t: number): [x: number, y: number, dx: number, dy: number] {
  const s = 1 - t;
  // The last pair of de Casteljau's points, measured from the start so that far coordinates cost no precision.
  const [a0, a1, a2] = [s * s * c[8], 2 * s * t * c[9], t * t * c[10]];
  const [b0, b1, b2] = [s * s * c[9], 2 * s * t * c[10], t * t * c[11]];
  const wa = a0 + a1 + a2;
  const wb = b0 + b1 + b2;
  const w = s * wa + t * wb;
  const ax = (a1 * (c[2] - c[0]) + a2 * (c[4] - c[0])) / wa;
  const ay = (a1 * (c[3] - c[1]) + a2 * (c[5] - c[1])) / wa;
  const dx = (b0 * (c[2] - c[0]) + b1 * (c[4] - c[0]) + b2 * (c[6] - c[0])) / wb - ax;
  const dy = (b0 * (c[3] - c[1]) + b1 * (c[5] - c[1]) + b2 * (c[7] - c[1])) / wb - ay;
  const share = (t * wb) / w;
  const speed = (3 * wa * wb) / (w * w);
  return [c[0] + ax + dx * share, c[1] + ay + dy * share, dx * speed, dy * speed];
}

/** The length up to a parameter, by quadrature. It is close only where the curve turns little. */
export function lengthUpTo(c: Curve, to: number): number {
  let sum = 0;
  for (let i = 0; i < GAUSS.length; i += 2) {
    const point = evaluate(c, to * GAUSS[i]);
    sum += GAUSS[i + 1] * norm(point[2], point[3]);
  }
  return sum * to;
}

/**
 * Visits parts of a curve that are nearly as short as their chords, so that `lengthUpTo` measures each one whole.
 * A part starts at the parameter `first`, and takes a `share` of the parameters.
 */
export function eachGentlePart(
  c: Curve,
  visit: (part: Curve, length: number, first: number, share: number) => void,
  first = 0,
  share = 1,
): void {
  // The side of a thin ellipse is nearly straight, but its weights make its speed uneven.
  if (share > 1e-4 && (0.995 * hullLength(c) > norm(c[6] - c[0], c[7] - c[1]) || c[8] * c[11] > 1.1 * c[9] * c[10]))
    for (const [i, half] of halve(c).entries()) eachGentlePart(half, visit, first + (i * share) / 2, share / 2);
  else visit(c, lengthUpTo(c, 1), first, share);
}

export function curveLength(c: Curve): number {
  let sum = 0;
  eachGentlePart(c, (_, length) => {
    sum += length;
  });
  return sum;
}

/** Control points closer than this share of the curve's length differ only by rounding. */
const COINCIDENT = 1e-6;
/** Editors leave control points within this share of an end. A stroke that followed such a stub would end in a fan. */
const STUB = 5e-3;
/** The longest stub, in tolerances. It is not a round number, so that rounding does not decide for round coordinates. */
const STUB_TOLERANCES = 4.123;

/** Moves the control points of stubs onto their ends. The curve shifts by at most 4/9 as much. */
export function withoutStubs(c: Curve, tolerance: number): Curve {
  const least = Math.min(STUB * hullLength(c), STUB_TOLERANCES * tolerance);
  let out: readonly number[] = c;
  for (let i = 2; i < 6; i += 2)
    for (let end = 0; end < 8; end += 6)
      if (norm(c[i] - c[end], c[i + 1] - c[end + 1]) < least) out = out.toSpliced(i, 2, c[end], c[end + 1]);
  return out as Curve;
}

/** The unit tangent at one end, past any control points within `least` of it, in `out`. The curve must have a length. */
export function endTangent(
  c: Curve,
  atEnd: boolean,
  least: number = COINCIDENT * hullLength(c),
  out: [x: number, y: number] = [0, 0],
): [x: number, y: number] {
  let dx = 0;
  let dy = 0;
  let length = 0;
  for (let step = 2; step <= 6 && length <= least; step += 2) {
    dx = atEnd ? c[6] - c[6 - step] : c[step] - c[0];
    dy = atEnd ? c[7] - c[7 - step] : c[step + 1] - c[1];
    length = norm(dx, dy);
  }
  out[0] = dx / length;
  out[1] = dy / length;
  return out;
}

/** The total turn of the control polygon, which bounds the curve's. */
export function hullTurn(c: Curve, length: number): number {
  let turn = 0;
  let lastX = 0;
  let lastY = 0;
  for (let i = 0; i < 6; i += 2) {
    const dx = c[i + 2] - c[i];
    const dy = c[i + 3] - c[i + 1];
    if (norm(dx, dy) <= COINCIDENT * length) continue;
    if (lastX || lastY) turn += Math.abs(Math.atan2(lastX * dy - lastY * dx, lastX * dx + lastY * dy));
    lastX = dx;
    lastY = dy;
  }
  return turn;
}

/** The part between two parameters. Its ends have the weight 1 and its control points one weight, as a path needs. */
export function portion(c: Curve, from: number, to: number): Curve {
  const blossom = (...ts: number[]): number[] => {
    let points = [0, 1, 2, 3].map((i) => [c[2 * i] * c[8 + i], c[2 * i + 1] * c[8 + i], c[8 + i]]);
    for (const t of ts)
      points = points.slice(1).map((next, i) => next.map((value, k) => points[i][k] + (value - points[i][k]) * t));
    const [[x, y, w]] = points;
    return [x / w, y / w, w];
  };
  const [a, b, d, e] = [blossom(from, from, from), blossom(from, from, to), blossom(from, to, to), blossom(to, to, to)];
  if (c[8] === c[9] && c[9] === c[10] && c[10] === c[11])
    return [a[0], a[1], b[0], b[1], d[0], d[1], e[0], e[1], 1, 1, 1, 1];
  // Any other curve is a raised conic, whose middle point can be had back.
  const w = (3 * b[2] - a[2]) / 2;
  const middle = [0, 1].map((axis) => (3 * b[axis] * b[2] - a[axis] * a[2]) / (2 * w));
  return conic(a[0], a[1], middle[0], middle[1], e[0], e[1], w / Math.sqrt(a[2] * e[2]));
}
