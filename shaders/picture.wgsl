// How finished pixels are stored.

override ENCODING = PREMULTIPLIED;

fn packWide(color: vec4f) -> vec2u {
  return vec2u(pack2x16unorm(color.rg), pack2x16unorm(color.ba));
}

fn unpackWide(packed: vec2u) -> vec4f {
  return vec4f(unpack2x16unorm(packed.x), unpack2x16unorm(packed.y));
}

// A WIDE pixel is both words. Any other is one word, given twice.
fn encode(color: vec4f) -> vec2u {
  if (ENCODING == WIDE) { return packWide(color); }
  if (ENCODING == STRAIGHT) { return vec2u(select(0u, pack4x8unorm(vec4f(straightColor(color), color.a)), color.a >= 0.5 / 255.0)); }
  if (ENCODING == PREMULTIPLIED_BGRA) { return vec2u(pack4x8unorm(color.bgra)); }
  return vec2u(pack4x8unorm(color));
}
