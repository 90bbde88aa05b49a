// Four pieces side by side, as lines that run rightwards, for untangle and seams. A piece is the part of an edge in one pixel.
//
// Down a column of a pixel, the winding number changes at each piece. A piece that crosses the top side also changes it all
// along that side from there on, as a level piece would: that is its step. This fixes the winding number up to a whole
// number, the base, which the stencil's sum gives.

// Sums are taken in whole numbers of this part, so that the order of the pieces does not matter.
const FINE = 0x1p20f;

struct Four {
  left: vec4f,
  right: vec4f,
  // At the left end.
  y: vec4f,
  slope: vec4f,
  // What a piece adds to the winding number below it, and all along the top side from `stepX` on.
  weight: vec4f,
  step: vec4f,
  stepX: vec4f,
}

// No NaN ever reaches these, so they need not pay for the care that `min` and `max` take of it. With those, untangle takes
// 1.7 times as long on SwiftShader.
fn least(a: vec4f, b: vec4f) -> vec4f { return select(a, b, b < a); }
fn most(a: vec4f, b: vec4f) -> vec4f { return select(a, b, b > a); }

fn fourOf(starts: vec4u, ends: vec4u) -> Four {
  const UNIT = 1.0 / PIECE_ONE;
  let x0 = vec4f(vec4i(starts) & vec4i(0xffff)) * UNIT;
  let x1 = vec4f(vec4i(ends) & vec4i(0xffff)) * UNIT;
  let y0 = vec4f(vec4i(starts >> vec4u(16u)) - 1) * UNIT;
  let y1 = vec4f(vec4i(ends >> vec4u(16u)) - 1) * UNIT;
  let y = most(select(y1, y0, x0 < x1), vec4f());
  let slope = (most(select(y0, y1, x0 < x1), vec4f()) - y) / most(abs(x1 - x0), vec4f(PROBE));
  return Four(least(x0, x1), most(x0, x1), y, slope, sign(x1 - x0), vec4f(y1 < vec4f()) - vec4f(y0 < vec4f()), select(x1, x0, y0 < vec4f()));
}

fn heightsAt(a: Four, x: vec4f) -> vec4f {
  return a.y + (x - a.left) * a.slope;
}

// Reads up to four pieces of a list, and moves `index` past them.
fn loadFour(index: ptr<function, u32>) -> Four {
  var starts = vec4u();
  var ends = vec4u();
  for (var count = 0u; *index != 0u && count < 4u; count++) {
    let piece = pieces.items[*index];
    starts = vec4u(piece.start, starts.xyz);
    ends = vec4u(piece.end, ends.xyz);
    *index = piece.next;
  }
  return fourOf(starts, ends);
}

// What each adds to the stencil's sum right of x: without its step, and with it.
fn areasUnder(a: Four, x: vec4f) -> vec4f {
  let left = least(most(x, a.left), a.right);
  return a.weight * (a.right - left) * (1.0 - heightsAt(a, 0.5 * (left + a.right)));
}

fn areasPast(a: Four, x: vec4f) -> vec4f {
  return areasUnder(a, x) + a.step * (1.0 - most(a.stepX, x));
}
