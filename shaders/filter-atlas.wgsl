// The images of filters, which lie one after another in a buffer, premultiplied in 16 bits.

@group(0) @binding(8) var<storage, read_write> filterAtlas: array<vec2u>;

fn texelOf(image: FilterImage, texel: vec2i) -> vec4f {
  let local = vec2u(texel - vec2i(image.x, image.y));
  let isInside = all(local < vec2u(image.width, image.height));
  return unpackWide(select(vec2u(), filterAtlas[image.first + select(0u, local.y * image.stride + local.x, isInside)], isInside));
}

// The point is in texels.
fn interpolated(image: FilterImage, point: vec2f) -> vec4f {
  let at = clamp(point - 0.5, vec2f(-1e9), vec2f(1e9));
  let texel = vec2i(floor(at));
  let weight = at - floor(at);
  let first = texelOf(image, texel);
  if (all(weight == vec2f(0.0))) { return first; }
  return mix(
    mix(first, texelOf(image, texel + vec2i(1, 0)), weight.x),
    mix(texelOf(image, texel + vec2i(0, 1)), texelOf(image, texel + vec2i(1, 1)), weight.x),
    weight.y,
  );
}
