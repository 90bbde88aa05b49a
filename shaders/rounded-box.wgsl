// The exact area of a rounded box in a pixel, for list and cover. Twin of src/cpu/rounded-box.ts.
//
// The box is a rectangle less four corners. Measured from the centre of a corner's arc, in radii, what the corner lacks
// within [0, u] x [0, v] is nothing if (u, v) is inside the arc. Otherwise it is (u - w) v - (S(u) - S(w)), where w is the x
// of the arc at v, and S(t) is the area under the arc from 0 to t. A pixel takes the difference of that at its four corners.
// With u and v negative on the left and at the top, one such difference serves all four corners of the box.

override BOXES = false;

// EMPTY or SOLID if a box misses its tile or holds all of it, and else EDGE.
fn stateUnder(box: TileBox) -> u32 {
  let fromMiddle = abs(vec2f(box.x, box.y) - 0.5 * f32(TILE)) - vec2f(box.size.halfWidth, box.size.halfHeight) + box.size.radius;
  let corners = fromMiddle.xyxy + vec4f(-0.5, -0.5, 0.5, 0.5) * f32(TILE);
  // From the centres of the arcs to the tile's nearest point, and to its furthest.
  let past = select(corners, vec4f(), corners < vec4f());
  let square = box.size.radius * box.size.radius;
  return select(select(EDGE, SOLID, dot(past.zw, past.zw) <= square), EMPTY, dot(past.xy, past.xy) >= square);
}

// For t from 0 to 1, to within 2e-8 (Abramowitz and Stegun, 4.4.46). WGSL's own `acos` is too coarse.
fn arcCosine(t: vec4f) -> vec4f {
  let high = 0.030891881 + t * (-0.0170881256 + t * (0.0066700901 + t * -0.0012624911));
  return sqrt(1.0 - t) * (1.570796305 + t * (-0.2145988016 + t * (0.0889789874 + t * (-0.0501743046 + t * high))));
}

// `saturate`, but for the reason and the gain that kernel.wgsl gives for `lesser`.
fn clamped(x: vec4f) -> vec4f {
  return select(select(x, vec4f(), x < vec4f()), vec4f(1.0), x > vec4f(1.0));
}

// Four borders between pixels, each along one axis of a box.
struct Stations {
  // How far each is past the centres of the arcs, in radii. It is negative on the low side.
  offset: vec4f,
  // The arc's other coordinate there, and the area under the arc from 0 to that.
  other: vec4f,
  area: vec4f,
}

// `fromMiddle` is measured from the middle of the box, and `inner` is how far the centres of the arcs are from that.
fn stationsAt(fromMiddle: vec4f, inner: vec4f, radius: f32) -> Stations {
  let past = clamped((abs(fromMiddle) - inner) * (1.0 / radius));
  let other = sqrt((1.0 - past) * (1.0 + past));
  return Stations(select(past, -past, fromMiddle < vec4f()), other, 0.5 * (past * other + arcCosine(past)));
}

// What the corners lack from the middle of the box to one side of a column and each of four heights. `under` is S(u).
fn lackingTo(offset: f32, under: f32, down: Stations) -> vec4f {
  let area = select(vec4f(), (abs(offset) - down.other) * abs(down.offset) - under + down.area, vec4f(abs(offset)) > down.other);
  return select(area, -area, offset * down.offset < vec4f());
}

// The coverage of the eight pixels down one column of the tile.
fn boxCoverage(box: TileBox, column: f32) -> mat2x4f {
  const UPPER = vec4f(1.0, 2.0, 3.0, 4.0);
  const LOWER = UPPER + 4.0;
  let radius = box.size.radius + 1e-7;
  let middle = vec2f(box.x, box.y);
  let half = vec2f(box.size.halfWidth, box.size.halfHeight);
  let inner = half - radius;
  // The column's two sides and its top share one vector.
  let first = stationsAt(vec4f(column, column + 1.0, 0.0, 0.0) - middle.xxyy, inner.xxyy, radius);
  let upper = stationsAt(UPPER - middle.y, inner.yyyy, radius);
  let lower = stationsAt(LOWER - middle.y, inner.yyyy, radius);
  let under = 0.7853981634 - first.area + abs(first.offset) * first.other;
  let toTop = (lackingTo(first.offset.y, under.y, first) - lackingTo(first.offset.x, under.x, first)).z;
  let toUpper = lackingTo(first.offset.y, under.y, upper) - lackingTo(first.offset.x, under.x, upper);
  let toLower = lackingTo(first.offset.y, under.y, lower) - lackingTo(first.offset.x, under.x, lower);

  let low = middle - half;
  let high = middle + half;
  let width = saturate(high.x - column) - saturate(low.x - column);
  let square = radius * radius;
  return mat2x4f(
    width * (clamped(UPPER - low.y) - clamped(UPPER - high.y)) - square * (toUpper - vec4f(toTop, toUpper.xyz)),
    width * (clamped(LOWER - low.y) - clamped(LOWER - high.y)) - square * (toLower - vec4f(toUpper.w, toLower.xyz)),
  );
}
