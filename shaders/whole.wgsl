// Rounding of floats to integers, for the stages that sum in fixed point.

// For numbers within 2^22 of zero. The low bits of this sum count ones, and unlike `vec4i` it needs no clamp. With
// `vec4i(round(x))`, stencil takes 15% longer on SwiftShader.
fn whole(x: vec4f) -> vec4i {
  return bitcast<vec4i>(x + 0x1.8p23) - bitcast<i32>(0x1.8p23f);
}
