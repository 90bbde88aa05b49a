// Turns a finished pixel into the words of the framebuffer, for list and cover.

// Off, each leaves out the code for one encoding.
override WRITES_STRAIGHT = false;
override WRITES_WIDE = false;

fn isWide() -> bool {
  return WRITES_WIDE && batch.encoding == WIDE;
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
  if (isWide()) { return packWide(color); }
  if (WRITES_STRAIGHT && batch.encoding == STRAIGHT) { return vec2u(pack4x8unorm(straighten(color))); }
  return vec2u(pack4x8unorm(select(color, color.bgra, batch.encoding == PREMULTIPLIED_BGRA)));
}
