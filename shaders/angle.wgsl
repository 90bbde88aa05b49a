// The angle of a vector, for strokes and conic gradients.

const PI = 3.141592654;

// WGSL leaves atan2 undefined on the axes' crossing, and promises little accuracy where x is zero.
fn angleOf(point: vec2f) -> f32 {
  let size = abs(point);
  let acute = atan(min(size.x, size.y) / max(max(size.x, size.y), 1e-20));
  let inQuadrant = select(acute, PI / 2.0 - acute, size.y > size.x);
  return select(inQuadrant, PI - inQuadrant, point.x < 0.0) * select(1.0, -1.0, point.y < 0.0);
}
