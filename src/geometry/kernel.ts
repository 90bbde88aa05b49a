/** Keeps divisors off zero. Whatever is divided by it is multiplied by a zero length afterwards. */
const TINY = 1e-300;

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/**
 * The integral of `clamp(y, v0, v1) - v0` over the part of the segment p-q between `u0` and `u1`.
 *
 * The area is unsigned and the end points may come in either order. There are no branches;
 * `shaders/kernel.wgsl` is the same function for the GPU.
 */
export function rectAreaBelow(
  px: number,
  py: number,
  qx: number,
  qy: number,
  u0: number,
  u1: number,
  v0: number,
  v1: number,
): number {
  // Trim in x. A segment beside the rectangle is left with no width.
  const p1x = clamp(px, u0, u1);
  const q1x = clamp(qx, u0, u1);
  const width = Math.abs(q1x - p1x);
  const run = Math.max(Math.abs(qx - px), TINY);
  const p1y = py + (qy - py) * Math.min(Math.abs(p1x - px) / run, 1);
  const q1y = qy + (py - qy) * Math.min(Math.abs(q1x - qx) / run, 1);

  // Sort by y, with heights taken from v0.
  const height = v1 - v0;
  const ay = Math.min(p1y, q1y) - v0;
  const by = Math.max(p1y, q1y) - v0;

  // Trim to the bottom (a1) and meet the top (b1), as shares of the way from a to b.
  const rise = Math.max(by - ay, TINY);
  const a1 = clamp(-ay / rise, 0, 1);
  const b1 = 1 - clamp((by - height) / rise, 0, 1);

  const trapezoid = 0.5 * (clamp(ay, 0, height) + clamp(by, 0, height)) * (b1 - a1);
  const rectangle = height * (1 - b1);
  return width * (trapezoid + rectangle);
}
