// The Gaussian blur of a rounded box, in closed form. Twin of shaders/box-blur.wgsl, which explains the method.
import { norm } from '../base/matrix.js';
import {
  type BlurredBox,
  CORNER_INSET,
  CORNER_REACH,
  CORNER_STEP,
  CORNER_VARIANCE,
  MAX_SOFT_RADIUS,
} from '../filter/box-blur.js';

/** The share of a Gaussian that lies below x. */
function below(x: number): number {
  const size = Math.abs(x);
  const base = 1 + size * (0.196854 + size * (0.115194 + size * (0.000344 + size * 0.019527)));
  const tail = 0.5 / (base * base * base * base);
  return x < 0 ? tail : 1 - tail;
}

/** The x of the arc's point that is `along` from its middle. Its y is the x at `-along`. */
function arcX(radius: number, along: number): number {
  return (Math.sqrt(radius * radius - along * along) - along) * Math.SQRT1_2;
}

/** The blur of what a corner lacks, at a point that is measured outwards from the centre of its arc. */
function cornerAt(x: number, y: number, radius: number): number {
  if (Math.min(x, y) <= -CORNER_REACH) return 0;
  const halfChord = radius * Math.SQRT1_2;
  const nearest = (y - x) * Math.SQRT1_2;
  const first = Math.min(Math.max(nearest - CORNER_REACH, -halfChord), halfChord);
  const last = Math.min(Math.max(nearest + CORNER_REACH, -halfChord), halfChord);
  const strips = Math.max(Math.ceil((last - first) / CORNER_STEP), 2);
  const side = below(radius - x);
  let startX = arcX(radius, first);
  let startY = arcX(radius, -first);
  let under = below(-y);
  let sum = 0;
  for (let strip = 1; strip <= strips; strip++) {
    const along = first + ((last - first) * strip) / strips;
    const endX = arcX(radius, along);
    const endY = arcX(radius, -along);
    const chord = norm(endX - startX, endY - startY);
    const meanX = (startX + endX) / 2 + (chord * chord * chord) / Math.max(12 * radius * (endY - startY), 1e-3);
    const over = below((strip === strips ? radius : endY) - y);
    sum += (over - under) * (side - below(meanX - x));
    under = over;
    startX = endX;
    startY = endY;
  }
  return sum;
}

/** Along one axis, the factor of the corners of a box with a small radius. */
function softCorners(x: number, half: number, radius: number): number {
  const centre = half - CORNER_INSET * radius;
  const variance = 1 + CORNER_VARIANCE * radius * radius;
  const bells = Math.exp((x - centre) ** 2 / (-2 * variance)) + Math.exp((x + centre) ** 2 / (-2 * variance));
  return bells * radius * Math.sqrt((1 - Math.PI / 4) / (2 * Math.PI * variance));
}

/** From 0 to 1. The point is in deviations from the box's centre. */
export function blurredBoxAt({ halfWidth, halfHeight, radius }: BlurredBox, x: number, y: number): number {
  let share = (below(halfWidth - x) + below(halfWidth + x) - 1) * (below(halfHeight - y) + below(halfHeight + y) - 1);
  if (radius <= MAX_SOFT_RADIUS) share -= softCorners(x, halfWidth, radius) * softCorners(y, halfHeight, radius);
  else
    for (let corner = 0; corner < 4; corner++)
      share -= cornerAt(
        (corner & 1 ? -x : x) - halfWidth + radius,
        (corner & 2 ? -y : y) - halfHeight + radius,
        radius,
      );
  return Math.min(Math.max(share, 0), 1);
}
