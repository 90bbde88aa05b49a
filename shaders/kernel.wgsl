// The integral of clamp(y, v0, v1) - v0 over the part of the segment p-q between u0 and u1.
// Unsigned, for end points in either order, and without branches. Twin of src/geometry/kernel.ts.
fn rectAreaBelow(px: f32, py: f32, qx: f32, qy: f32, u0: f32, u1: f32, v0: f32, v1: f32) -> f32 {
  // Keeps divisors off zero, and quotients finite.
  const TINY = 1e-18;

  // Trim in x. A segment beside the rectangle is left with no width.
  let p1x = clamp(px, u0, u1);
  let q1x = clamp(qx, u0, u1);
  let width = abs(q1x - p1x);
  let perRun = 1.0 / max(abs(qx - px), TINY);
  let p1y = py + (qy - py) * min(abs(p1x - px) * perRun, 1.0);
  let q1y = qy + (py - qy) * min(abs(q1x - qx) * perRun, 1.0);

  // Sort by y, with heights taken from v0.
  let height = v1 - v0;
  let ay = min(p1y, q1y) - v0;
  let by = max(p1y, q1y) - v0;

  // Trim to the bottom (a1) and meet the top (b1), as shares of the way from a to b.
  let perRise = 1.0 / max(by - ay, TINY);
  let a1 = saturate(-ay * perRise);
  let b1 = 1.0 - saturate((by - height) * perRise);

  let trapezoid = 0.5 * (clamp(ay, 0.0, height) + clamp(by, 0.0, height)) * (b1 - a1);
  let rectangle = height * (1.0 - b1);
  return width * (trapezoid + rectangle);
}
