/** Keeps divisors off zero. Whatever is divided by it is multiplied by next to nothing afterwards. */
const TINY = 1e-100;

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
  const p1x = Math.min(Math.max(px, u0), u1);
  const q1x = Math.min(Math.max(qx, u0), u1);
  const m = (qy - py) / (qx - px + Number(Math.abs(qx - px) < TINY));
  const p1y = py + m * (p1x - px);
  const q1y = qy + m * (q1x - qx);

  // Sort by y, with heights taken from v0.
  const height = v1 - v0;
  const ay = Math.min(p1y, q1y) - v0;
  const by = Math.max(p1y, q1y) - v0;

  // Trim to the bottom (a1) and meet the top (b1). `under` and `over` are the shares of the width beyond them.
  const a1y = Math.max(ay, 0);
  const b1y = Math.min(by, height);
  const rise = Math.max(by - ay, TINY);
  const under = (a1y - ay) / rise;
  const over = (by - b1y) / rise;

  // A trapezoid from a1 to b1, and a rectangle of full height from b1 to b.
  const mean = 0.5 * (Math.min(a1y, height) + Math.max(b1y, 0));
  return Math.abs(q1x - p1x) * (mean * (1 - under) + (height - mean) * over);
}
