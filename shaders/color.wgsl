// Conversions between premultiplied and straight alpha, and between sRGB and linear light.

fn straightColor(premultiplied: vec4f) -> vec3f {
  return saturate(premultiplied.rgb / max(premultiplied.a, 1e-9));
}

fn toLinear(srgb: vec3f) -> vec3f {
  return select(pow((max(srgb, vec3f(0.0)) + 0.055) / 1.055, vec3f(2.4)), srgb / 12.92, srgb <= vec3f(0.04045));
}

fn toSrgb(linear: vec3f) -> vec3f {
  return select(1.055 * pow(max(linear, vec3f(1e-9)), vec3f(1.0 / 2.4)) - 0.055, linear * 12.92, linear <= vec3f(0.0031308));
}
