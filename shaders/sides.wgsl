// The points of one side of a stroke, with its caps and joins, for expand. Twin of src/geometry/stroke.

@group(0) @binding(5) var<storage, read_write> chunks: array<Chunk>;
@group(0) @binding(6) var<storage, read_write> points: array<vec2f>;

// Both sides are flattened forwards. The right one, with `way` -1, is stored from its far end, so it runs backwards.
var<private> way: f32;
var<private> start: u32;
var<private> room: u32;
var<private> count: u32;
var<private> low: vec2f;
var<private> high: vec2f;
var<private> arcStep: f32;
var<private> miterLimit: f32;

fn add(point: vec2f) {
  count = min(count + 1u, room);
  points[select(start + room - count, start + count - 1u, way > 0.0)] = point;
  low = min(low, point);
  high = max(high, point);
}

fn crossOf(a: vec2f, b: vec2f) -> f32 {
  return a.x * b.y - a.y * b.x;
}

fn turned(v: vec2f, angle: f32) -> vec2f {
  return v * cos(angle) + vec2f(-v.y, v.x) * sin(angle);
}

fn angleBetween(a: vec2f, b: vec2f) -> f32 {
  return angleOf(vec2f(dot(a, b), abs(crossOf(a, b))));
}

// The points between the end of `offset` and that of its opposite, or of `next` in a join.
fn addEnding(ending: u32, centre: vec2f, offset: vec2f, next: vec2f, spread: f32) {
  let angle = select(angleBetween(offset, next), PI, ending == ROUND_CAP);
  let isRound = ending == ROUND_CAP || ending == ROUND_JOIN;
  let steps = select(select(select(1.0, 2.0, ending == MITER), 3.0, ending == SQUARE || ending == MITER_CLIP), ceil(angle / arcStep), isRound);
  // The inner points of an arc are pushed out to keep its area.
  let step = way * angle / max(steps, 1.0);
  let pushed = offset * (1.0 + step * step * steps / (12.0 * max(steps - 1.0, 1.0)));
  let clipped = (miterLimit - sqrt(spread / 2.0)) / sqrt(max(1.0 - spread / 2.0, 1e-12));
  let reach = way * select(max(clipped, 0.0), 1.0, ending == SQUARE);
  var corner = select(offset + reach * vec2f(-offset.y, offset.x), (offset + next) / max(spread, 1e-12), ending == MITER);
  for (var i = 1.0; i < steps; i += 1.0) {
    add(centre + select(corner, turned(pushed, i * step), isRound));
    corner = next - reach * vec2f(-next.y, next.x);
  }
}

// The points at the end of a segment. On the inside of a turn, the point where the edges meet will do if the part
// that it cuts off lies within `shorter` of the corner, which both segments hold.
fn addCorner(wanted: u32, centre: vec2f, offset: vec2f, next: vec2f, shorter: f32) {
  let radius = max(length(offset), 1e-12);
  // One plus the cosine, but precise where the path turns back.
  let spread = dot(offset + next, offset + next) / (2.0 * radius * radius);
  let overlap = crossOf(offset, next) / radius;
  let isJoin = wanted >= BEVEL;
  let isInside = isJoin && (overlap >= 0.0) != (way > 0.0);
  let isSmooth = isJoin && spread > 1.0 && abs(overlap) < SMOOTH;
  let meets = isInside && abs(overlap) < shorter * min(spread - 1e-6, 1.0);
  add(centre + select(offset, (offset + next) / max(spread, 1e-12), meets));
  if (meets || wanted == JOINED || (!isJoin && way < 0.0)) { return; }
  var ending = wanted;
  if (wanted >= MITER) { ending = select(select(wanted, BEVEL, wanted == MITER), MITER, miterLimit * miterLimit * spread >= 2.0); }
  let last = select(-offset, next, isJoin);
  addEnding(select(ending, BEVEL, isInside || isSmooth), centre, offset, last, spread);
  if (isInside && !isSmooth) { add(centre); }
  add(centre + last);
}
