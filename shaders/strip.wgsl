// The eight pixels down one column of a tile, as premultiplied colours. Rows are never indexed by a
// variable, so a strip stays in registers.

struct Strip {
  upper: mat4x4f,
  lower: mat4x4f,
}

// One number for each pixel of a strip.
alias Shares = mat2x4f;

fn filled(color: vec4f) -> Strip {
  let half = mat4x4f(color, color, color, color);
  return Strip(half, half);
}

fn scaledHalf(half: mat4x4f, by: vec4f) -> mat4x4f {
  return mat4x4f(half[0] * by.x, half[1] * by.y, half[2] * by.z, half[3] * by.w);
}

fn scaled(strip: Strip, by: Shares) -> Strip {
  return Strip(scaledHalf(strip.upper, by[0]), scaledHalf(strip.lower, by[1]));
}

fn alphas(strip: Strip) -> Shares {
  return Shares(transpose(strip.upper)[3], transpose(strip.lower)[3]);
}

fn sum(a: Strip, b: Strip) -> Strip {
  return Strip(a.upper + b.upper, a.lower + b.lower);
}

fn over(top: Strip, bottom: Strip) -> Strip {
  let alpha = alphas(top);
  return sum(top, scaled(bottom, Shares(1.0 - alpha[0], 1.0 - alpha[1])));
}

// Drops the first pixel and appends one. Eight calls replace a strip, pixel by pixel.
fn shifted(strip: Strip, last: vec4f) -> Strip {
  return Strip(
    mat4x4f(strip.upper[1], strip.upper[2], strip.upper[3], strip.lower[0]),
    mat4x4f(strip.lower[1], strip.lower[2], strip.lower[3], last),
  );
}
