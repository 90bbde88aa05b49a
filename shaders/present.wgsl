// Draws a pane's finished pixels in a render pass.
//
// Reads: the framebuffer, and a copy of an sRGB target that is being drawn over.
// Writes: the target.
//
// Compute shaders cannot write most canvas formats, or blend, or respect a caller's viewport, and a render pass can.

@group(0) @binding(0) var<uniform> pane: Pane;
@group(0) @binding(1) var<storage> framebuffer: array<u32>;
// A copy of what an sRGB target held, when UNDER is set.
@group(0) @binding(2) var<storage> under: array<u32>;

override ENCODING = PREMULTIPLIED;
override TRANSFER = AS_IS;
override UNDER = NOTHING_UNDER;

struct Corner {
  @builtin(position) position: vec4f,
  // Interpolated, so the picture follows the caller's viewport.
  @location(0) pixel: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Corner {
  let pixel = vec2f(vec2u(index & 1u, index >> 1u) * vec2u(pane.width, pane.height));
  let unit = (pixel + vec2f(f32(pane.x), f32(pane.y))) / vec2f(f32(pane.targetWidth), f32(pane.targetHeight));
  return Corner(vec4f(2.0 * unit.x - 1.0, 1.0 - 2.0 * unit.y, 0.0, 1.0), pixel);
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
  let pixel = vec2u(corner.pixel);
  let at = pixel.y * pane.stride + pixel.x;
  var color: vec4f;
  if (ENCODING == WIDE) {
    color = unpackWide(vec2u(framebuffer[2u * at], framebuffer[2u * at + 1u]));
  } else {
    color = unpack4x8unorm(framebuffer[at]);
  }
  if (UNDER != NOTHING_UNDER) {
    let held = unpack4x8unorm(under[at]);
    color += select(held, held.bgra, UNDER == BGRA_UNDER) * (1.0 - color.a);
  }
  // An sRGB target encodes what it is given, so it is given linear values.
  if (TRANSFER == SAME_BYTES) { return vec4f(toLinear(color.rgb), color.a); }
  if (TRANSFER == LINEAR_BLEND) { return vec4f(toLinear(straightColor(color)) * color.a, color.a); }
  return color;
}
