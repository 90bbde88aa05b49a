override ENCODING = PREMULTIPLIED;

fn packWide(color: vec4f) -> vec2u {
  return vec2u(pack2x16unorm(color.rg), pack2x16unorm(color.ba));
}

fn unpackWide(packed: vec2u) -> vec4f {
  return vec4f(unpack2x16unorm(packed.x), unpack2x16unorm(packed.y));
}

// Straight alpha in 8 bits. Rounding colour and alpha apart could leave their product a whole step
// off, so a channel moves one step where that keeps the product within half of one.
fn straighten(color: vec4f) -> vec4f {
  let alpha = floor(color.a * 255.0 + 0.5);
  let nearest = floor(straightColor(color) * 255.0 + 0.5);
  let error = nearest * (alpha / 255.0) - color.rgb * 255.0;
  let channels = nearest - vec3f(error > vec3f(HALF_STEP)) + vec3f(error < vec3f(-HALF_STEP));
  return vec4f(channels, alpha) * (f32(alpha > 0.0) / 255.0);
}

// A WIDE pixel is both words. Any other is one word, given twice.
fn encode(color: vec4f) -> vec2u {
  if (ENCODING == WIDE) { return packWide(color); }
  if (ENCODING == STRAIGHT) { return vec2u(pack4x8unorm(straighten(color))); }
  if (ENCODING == PREMULTIPLIED_BGRA) { return vec2u(pack4x8unorm(color.bgra)); }
  return vec2u(pack4x8unorm(color));
}
