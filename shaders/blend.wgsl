// The blend modes of CSS Compositing and Blending, and the luminance of CSS Masking.
// Modes are numbered as in LAYER_MODES. Twin of src/cpu/blend.ts.

fn lum(c: vec3f) -> f32 {
  return dot(c, vec3f(0.3, 0.59, 0.11));
}

fn lowest(c: vec3f) -> f32 {
  return min(c.r, min(c.g, c.b));
}

fn highest(c: vec3f) -> f32 {
  return max(c.r, max(c.g, c.b));
}

fn withLum(color: vec3f, l: f32) -> vec3f {
  let offset = color - lum(color);
  let room = min(l / max(-lowest(offset), 1e-9), (1.0 - l) / max(highest(offset), 1e-9));
  return l + offset * min(room, 1.0);
}

fn withSatOf(color: vec3f, other: vec3f) -> vec3f {
  let range = highest(color) - lowest(color);
  return (color - lowest(color)) * select(0.0, (highest(other) - lowest(other)) / max(range, BLEND_NOISE), range > BLEND_NOISE);
}

fn hardLight(b: vec3f, s: vec3f) -> vec3f {
  return select(1.0 - 2.0 * (1.0 - b) * (1.0 - s), 2.0 * b * s, s <= vec3f(0.5));
}

fn dodge(b: vec3f, s: vec3f) -> vec3f {
  return select(min(b / max(1.0 - s, vec3f(1e-9)), vec3f(1.0)), vec3f(0.0), b < vec3f(BLEND_NOISE));
}

fn mixColors(mode: u32, b: vec3f, s: vec3f) -> vec3f {
  switch mode {
    case 1u: { return b * s; }
    case 2u: { return b + s - b * s; }
    case 3u: { return hardLight(s, b); }
    case 4u: { return min(b, s); }
    case 5u: { return max(b, s); }
    case 6u: { return dodge(b, s); }
    case 7u: { return 1.0 - dodge(1.0 - b, 1.0 - s); }
    case 8u: { return hardLight(b, s); }
    case 9u: {
      let lifted = select(sqrt(b), ((16.0 * b - 12.0) * b + 4.0) * b, b <= vec3f(0.25));
      return b + (2.0 * s - 1.0) * select(lifted - b, b * (1.0 - b), s <= vec3f(0.5));
    }
    case 10u: { return abs(b - s); }
    case 11u: { return b + s - 2.0 * b * s; }
    case 12u: { return withLum(withSatOf(s, b), lum(b)); }
    case 13u: { return withLum(withSatOf(b, s), lum(b)); }
    case 14u: { return withLum(s, lum(b)); }
    default: { return withLum(b, lum(s)); }
  }
}

// The source onto the backdrop, by a blend mode or a Porter-Duff operator.
fn composited(mode: u32, source: vec4f, backdrop: vec4f) -> vec4f {
  if (mode == LINEAR_NORMAL) {
    let under = backdrop.a * (1.0 - source.a);
    let light = toLinear(straightColor(source)) * source.a + toLinear(straightColor(backdrop)) * under;
    let alpha = source.a + under;
    return vec4f(toSrgb(light / max(alpha, 1e-9)), 1.0) * alpha;
  }
  if (mode >= FIRST_OPERATOR) {
    let keeps = factorsOf(mode);
    return min(source * (keeps.x + keeps.y * backdrop.a) + backdrop * (keeps.z + keeps.w * source.a), vec4f(1.0));
  }
  var top = source;
  if (mode != 0u) {
    top = vec4f(mix(source.rgb, mixColors(mode, straightColor(backdrop), straightColor(source)) * source.a, backdrop.a), source.a);
  }
  return top + backdrop * (1.0 - source.a);
}

// Types are numbered as in MASK_TYPES.
fn maskValue(maskType: u32, mask: vec4f) -> f32 {
  let color = select(mask.rgb, toLinear(straightColor(mask)) * mask.a, maskType == 2u);
  return select(dot(color, vec3f(0.2125, 0.7154, 0.0721)), mask.a, maskType == 0u);
}
