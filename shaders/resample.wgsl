// Averages a texture down to one of its levels, whole or as pages of the image atlas. Twin of `shrink` in src/scene/bitmap.ts.
//
// Reads: the source texture, and the parts that are wanted of it.
// Writes: the destination texture. A thread makes one texel, as the mean of the source over that texel's area.

@group(0) @binding(0) var<storage> parts: array<Part>;
@group(0) @binding(1) var source: texture_2d<f32>;
@group(0) @binding(2) var destination: texture_storage_2d<rgba8unorm, write>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let part = parts[id.z];
  if (id.x >= part.width || id.y >= part.height) { return; }
  // A page has a border of one texel, which wraps round or repeats the edge.
  let size = vec2i(vec2u(part.levelWidth, part.levelHeight));
  let wanted = vec2i(id.xy) + vec2i(part.fromX, part.fromY);
  let texel = select(clamp(wanted, vec2i(0), size - 1), (wanted + size) % size, vec2u(part.repeatsX, part.repeatsY) != vec2u(0u));
  let fromSize = vec2f(textureDimensions(source));
  let step = fromSize / vec2f(size);
  let low = vec2f(texel) * step;
  let high = min(low + step, fromSize);
  var color = vec4f(0.0);
  for (var y = floor(low.y); y < high.y; y += 1.0) {
    for (var x = floor(low.x); x < high.x; x += 1.0) {
      let overlap = (min(vec2f(x, y) + 1.0, high) - max(vec2f(x, y), low)) / step;
      let read = textureLoad(source, vec2u(vec2f(x, y)), 0);
      color += overlap.x * overlap.y * select(read, vec4f(toSrgb(read.rgb), read.a), part.isSrgb != 0u);
    }
  }
  textureStore(destination, id.xy + vec2u(part.toX, part.toY), color);
}
