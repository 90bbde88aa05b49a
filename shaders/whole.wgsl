// Rounds numbers within 2^22 of zero. The low bits of this sum count ones, and unlike `vec4i` it needs no clamp.
fn whole(x: vec4f) -> vec4i {
  return bitcast<vec4i>(x + 0x1.8p23) - bitcast<i32>(0x1.8p23f);
}
