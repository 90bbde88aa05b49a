// Copies a caller's texture into the texel store, then makes its smaller levels with a box filter.
// Twin of `shrink` in src/scene/bitmap.ts.

@group(0) @binding(0) var<uniform> level: MipStep;
@group(0) @binding(1) var source: texture_2d<f32>;
@group(0) @binding(2) var<storage, read_write> texels: array<u32>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= level.width || id.y >= level.height) { return; }
  var color = vec4f(0.0);
  if (level.fromWidth == 0u) {
    color = textureLoad(source, id.xy, 0);
    if (level.isSrgb != 0u) { color = vec4f(toSrgb(color.rgb), color.a); }
  } else {
    let fromSize = vec2f(vec2u(level.fromWidth, level.fromHeight));
    let step = fromSize / vec2f(vec2u(level.width, level.height));
    let low = vec2f(id.xy) * step;
    let high = min(low + step, fromSize);
    for (var y = floor(low.y); y < high.y; y += 1.0) {
      for (var x = floor(low.x); x < high.x; x += 1.0) {
        let overlap = (min(vec2f(x, y) + 1.0, high) - max(vec2f(x, y), low)) / step;
        color += overlap.x * overlap.y * unpack4x8unorm(texels[level.fromTexel + u32(y) * level.fromWidth + u32(x)]);
      }
    }
  }
  texels[level.firstTexel + id.y * level.width + id.x] = pack4x8unorm(color);
}
