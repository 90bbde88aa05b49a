// Rounding of floats to integers, for the stages that sum in fixed point.

fn whole(x: vec4f) -> vec4i {
  return vec4i(round(x));
}
