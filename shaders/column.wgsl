// The eight pixels down one column of a tile, as premultiplied colours. Rows are never indexed by a
// variable, so a column stays in registers.

struct Column {
  upper: mat4x4f,
  lower: mat4x4f,
}

// One number for each pixel of a column.
alias Shares = mat2x4f;

fn filled(color: vec4f) -> Column {
  let half = mat4x4f(color, color, color, color);
  return Column(half, half);
}

fn scaledHalf(half: mat4x4f, by: vec4f) -> mat4x4f {
  return mat4x4f(half[0] * by.x, half[1] * by.y, half[2] * by.z, half[3] * by.w);
}

fn scaled(pixels: Column, by: Shares) -> Column {
  return Column(scaledHalf(pixels.upper, by[0]), scaledHalf(pixels.lower, by[1]));
}

fn alphas(pixels: Column) -> Shares {
  return Shares(transpose(pixels.upper)[3], transpose(pixels.lower)[3]);
}

fn sum(a: Column, b: Column) -> Column {
  return Column(a.upper + b.upper, a.lower + b.lower);
}

fn over(top: Column, bottom: Column) -> Column {
  let alpha = alphas(top);
  return sum(top, scaled(bottom, Shares(1.0 - alpha[0], 1.0 - alpha[1])));
}

// Drops the first pixel and appends one. Eight calls replace a column, pixel by pixel.
fn shifted(pixels: Column, last: vec4f) -> Column {
  return Column(
    mat4x4f(pixels.upper[1], pixels.upper[2], pixels.upper[3], pixels.lower[0]),
    mat4x4f(pixels.lower[1], pixels.lower[2], pixels.lower[3], last),
  );
}
