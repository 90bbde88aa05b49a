// The kernel: the exact area between a segment and the bottom of a pixel, which stencil sums into coverage.

// No NaN ever reaches these, so they need not pay for the care that `min` and `max` take of it. With those, stencil takes
// 3% to 12% longer on SwiftShader.
fn lesser(a: f32, b: f32) -> f32 { return select(a, b, b < a); }
fn greater(a: f32, b: f32) -> f32 { return select(a, b, b > a); }

// The integral of clamp(y, v0, v1) - v0 over the part of the segment p-q between u0 and u1.
// Unsigned, for end points in either order, and without branches. Twin of src/geometry/kernel.ts.
fn rectAreaBelow(px: f32, py: f32, qx: f32, qy: f32, u0: f32, u1: f32, v0: f32, v1: f32) -> f32 {
  // Keeps divisors off zero. Whatever is divided by it is multiplied by next to nothing afterwards.
  const TINY = 1e-12;

  // Trim in x. A segment beside the rectangle is left with no width.
  let p1x = lesser(greater(px, u0), u1);
  let q1x = lesser(greater(qx, u0), u1);
  let m = (qy - py) / select(qx - px, 1.0, abs(qx - px) < TINY);
  let p1y = py + m * (p1x - px);
  let q1y = qy + m * (q1x - qx);

  // Sort by y, with heights taken from v0.
  let height = v1 - v0;
  let ay = lesser(p1y, q1y) - v0;
  let by = greater(p1y, q1y) - v0;

  // Trim to the bottom (a1) and meet the top (b1). `under` and `over` are the shares of the width beyond them.
  let a1y = greater(ay, 0.0);
  let b1y = lesser(by, height);
  let rise = greater(by - ay, TINY);
  let under = (a1y - ay) / rise;
  let over = (by - b1y) / rise;

  // A trapezoid from a1 to b1, and a rectangle of full height from b1 to b.
  let mean = 0.5 * (lesser(a1y, height) + greater(b1y, 0.0));
  return abs(q1x - p1x) * (mean * (1.0 - under) + (height - mean) * over);
}
