// Premultiplied colours in 16 bits a channel, as paints and WIDE framebuffers hold them.

fn packWide(color: vec4f) -> vec2u {
  return vec2u(pack2x16unorm(color.rg), pack2x16unorm(color.ba));
}

fn unpackWide(packed: vec2u) -> vec4f {
  return vec4f(unpack2x16unorm(packed.x), unpack2x16unorm(packed.y));
}
