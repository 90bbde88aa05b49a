// Solves a pixel in which just two plain fills meet, from the area that they share.
//
// Reads: the worklist, the entries, the pieces and the cells.
// Writes: corrections in place of the pieces, and the list for crowded.
//
// The winding number of each fill is 0 or 1 up to its sign, so the shared area is the integral of their product. That is a
// sum over pairs of pieces, and needs no sorting. The lower fill's coverage becomes its share of what the upper leaves in sight.

@group(0) @binding(5) var<storage, read_write> entries: array<Entry>;

// For each line of `a`, the integral of what it adds to the winding number times what that of `b` adds.
fn products(a: Four, b: Four) -> vec4f {
  let left = most(a.left, b.left);
  let right = most(least(a.right, b.right), left);
  let first = heightsAt(a, left) - heightsAt(b, left);
  let last = heightsAt(a, right) - heightsAt(b, right);
  let lower = most(first, vec4f()) + most(last, vec4f());
  let underBoth = 1.0 - heightsAt(b, 0.5 * (left + right)) - 0.5 * lower * lower / most(abs(first) + abs(last), vec4f(1e-9));
  return a.weight * b.weight * (right - left) * underBoth + b.step * areasPast(a, b.stepX) + a.step * areasUnder(b, a.stepX);
}

fn solvePixel(highest: u32, pixel: u32) -> bool {
  // The upper fill comes second.
  var fills: vec2u;
  var alphas: vec2u;
  var count = 0u;
  for (var at = highest; at != NO_ENTRY; at = entries[at].below) {
    let command = entries[at].command;
    if ((command & OP_BITS) != FILL) { return false; }
    let cell = cellOf(entries[at].state, pixel);
    if (heads[cell] == 0u) { continue; }
    if (count == 2u || (command & (SHADED | TANGLED | OVERLAPS)) != 0u) { return false; }
    fills = vec2u(cell, fills.x);
    alphas = vec2u(entries[at].blueAlpha, alphas.x);
    count++;
  }

  var index = heads[fills.y];
  let a = loadFour(&index);
  if (index != 0u) { return false; }
  let sum = sumAt(fills.x);
  let areas = vec2f(vec2i(sum, sumAt(fills.y))) / f32(ONE);
  var rest = areas.x;
  var product = 0;
  index = heads[fills.x];
  for (var count = 0u; index != 0u && count < 8u; count++) {
    let piece = pieces.items[index];
    let b = fourOf(vec4u(piece.start), vec4u(piece.end));
    rest -= areasPast(b, vec4f()).x;
    product += dot(whole(products(a, b) * FINE), vec4i(1));
    index = piece.next;
  }
  if (index != 0u) { return false; }
  let base = round(areas.y - dot(areasPast(a, vec4f()), vec4f(1.0)));
  let overlap = abs(base * areas.x + round(rest) * (areas.y - base) + f32(product) / FINE);
  let alpha = unpack2x16unorm(alphas.y).y;
  solve(fills.x, sum, (abs(areas.x) - alpha * overlap) / max(1.0 - alpha * abs(areas.y), 1e-6));
  return true;
}
