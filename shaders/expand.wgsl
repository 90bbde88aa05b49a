// Flattens and strokes the segments of sketches. A thread makes one chunk.

@group(0) @binding(2) var<storage> spans: array<Span>;
@group(0) @binding(3) var<storage> segments: array<Segment>;
@group(0) @binding(4) var<storage> bends: array<Bend>;
@group(0) @binding(5) var<storage, read_write> chunks: array<Chunk>;
@group(0) @binding(6) var<storage, read_write> points: array<vec2f>;

const PI = 3.141592654;

// Both sides are traced forwards. The right one, with `way` -1, is stored from its far end, so it runs backwards.
var<private> way: f32;
var<private> start: u32;
var<private> room: u32;
var<private> count: u32;
var<private> low: vec2f;
var<private> high: vec2f;

fn add(point: vec2f) {
  count = min(count + 1u, room);
  points[select(start + 2u * room - count, start + count - 1u, way > 0.0)] = point;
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

// The inner points of an arc about `centre`, pushed out to keep its area.
fn addArc(centre: vec2f, arm: vec2f, angle: f32, arcStep: f32) {
  let steps = ceil(abs(angle) / arcStep);
  let step = angle / max(steps, 1.0);
  let pushed = arm * (1.0 + step * step * steps / (12.0 * max(steps - 1.0, 1.0)));
  for (var i = 1.0; i < steps; i += 1.0) { add(centre + turned(pushed, i * step)); }
}

// The points between the end of `arm` and that of its opposite, or of `next` in a join.
fn addEnding(ending: u32, centre: vec2f, arm: vec2f, next: vec2f, span: u32) {
  let ahead = way * vec2f(-arm.y, arm.x);
  let cosine = dot(arm, next) / dot(arm, arm);
  if (ending == ROUND_CAP || ending == ROUND_JOIN) {
    addArc(centre, arm, way * select(angleBetween(arm, next), PI, ending == ROUND_CAP), spans[span].arcStep);
  } else if (ending == MITER) {
    add(centre + (arm + next) / max(1.0 + cosine, 1e-12));
  } else if (ending == SQUARE || ending == MITER_CLIP) {
    let clipped = (spans[span].miterLimit - sqrt(max(1.0 + cosine, 0.0) / 2.0)) / sqrt(max((1.0 - cosine) / 2.0, 1e-12));
    let reach = select(max(clipped, 0.0), 1.0, ending == SQUARE);
    add(centre + arm + reach * ahead);
    add(centre + next - reach * way * vec2f(-next.y, next.x));
  }
}

// A curve's point, and its direction at any scale.
fn pointOn(p0: vec2f, p3: vec2f, bend: Bend, t: f32) -> vec4f {
  let s = 1.0 - t;
  let basis = vec3f(s * s, 2.0 * s * t, t * t);
  let first = basis * vec3f(bend.w0, bend.w1, bend.w2);
  let second = basis * vec3f(bend.w1, bend.w2, bend.w3);
  let p1 = vec2f(bend.x1, bend.y1) - p0;
  let p2 = vec2f(bend.x2, bend.y2) - p0;
  let weights = vec2f(first.x + first.y + first.z, second.x + second.y + second.z);
  let a = (first.y * p1 + first.z * p2) / weights.x;
  let b = (second.x * p1 + second.y * p2 + second.z * (p3 - p0)) / weights.y;
  return vec4f(p0 + a + (b - a) * (t * weights.y / (s * weights.x + t * weights.y)), b - a);
}

// Goes from one cross-section of a curved stroke to the next. Where the stroke is wider than the curve's radius they
// cross, and the edge goes round the fan beyond the crossing so that it is wound like the rest.
fn addRib(p: vec2f, arm: vec2f, q: vec2f, next: vec2f) {
  let det = crossOf(arm, next);
  if (way * det < -1e-12) {
    let along = crossOf(q - p, next) / det;
    if (along < 1.0 && crossOf(q - p, arm) / det < 1.0) {
      let crossing = p + arm * max(along, 0.0);
      add(crossing);
      add(q + next);
      add(p + arm);
      add(crossing);
    }
  }
  add(q + next);
}

// Adds a curve's points after its first. They are those of `flattenCurve` in src/geometry/flatten.ts.
fn addCurve(p0: vec2f, p3: vec2f, firstArm: vec2f, bend: Bend, steps: f32, arcStep: f32) {
  let radius = length(firstArm);
  var p = p0;
  var arm = firstArm;
  var before = p0;
  var here = pointOn(p0, p3, bend, 1.0 / steps);
  for (var i = 1.0; i <= steps; i += 1.0) {
    let after = pointOn(p0, p3, bend, min((i + 1.0) / steps, 1.0));
    let isLast = i == steps;
    let q = select(here.xy + (2.0 * here.xy - before - after.xy) * (steps / max(steps - 1.0, 1.0) / 12.0), p3, isLast);
    if (radius == 0.0) {
      add(q);
    } else {
      let speed = length(here.zw);
      var next = select(arm, way * vec2f(here.w, -here.z) * (radius / max(speed, 1e-20)), speed > 1e-6);
      let angle = angleBetween(arm, select(next, way * vec2f(bend.armX, bend.armY), isLast));
      let parts = max(ceil(angle / arcStep), 1.0);
      let spread = 1.0 + angle * angle / (12.0 * parts * parts);
      next = select(next * spread, way * vec2f(bend.armX, bend.armY), isLast);
      let turn = select(-angle, angle, crossOf(arm, next) >= 0.0) / parts;
      let origin = p;
      let pushed = arm * (spread * radius / length(arm));
      // A sharp turn, up to a cusp, is swept in parts.
      for (var part = 1.0; part <= parts; part += 1.0) {
        let partQ = select(mix(origin, q, part / parts), q, part == parts);
        let partArm = select(turned(pushed, part * turn), next, part == parts);
        addRib(p, arm, partQ, partArm);
        p = partQ;
        arm = partArm;
      }
    }
    before = here.xy;
    here = after;
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= 2u * batch.segmentCount) { return; }
  let segment = segments[index >> 1u];
  let span = segment.draw + batch.spanShift;
  let isStroked = (segment.kind & STROKED) != 0u;
  way = select(1.0, -1.0, (index & 1u) != 0u);
  start = segment.firstPoint - batch.firstPoint;
  room = segment.room;
  low = vec2f(1e30);
  high = vec2f(-1e30);

  if (isStroked || way > 0.0) {
    let p = vec2f(segment.x0, segment.y0);
    let q = vec2f(segment.x1, segment.y1);
    var arm = way * vec2f(segment.armX, segment.armY);
    let cap = (segment.kind >> START_SHIFT) & ENDING_BITS;
    if (cap != JOINED && way < 0.0) {
      add(p - arm);
      // Seen from this side, the start's cap is an end's cap in reverse.
      if (cap == ROUND_CAP) { addArc(p, -arm, -PI, spans[span].arcStep); }
      if (cap == SQUARE) {
        add(p - arm + vec2f(-arm.y, arm.x));
        add(p + arm + vec2f(-arm.y, arm.x));
      }
    }
    add(p + arm);
    if (segment.bend == NO_ENTRY) {
      add(q + arm);
    } else {
      let bend = bends[segment.bend];
      addCurve(p, q, arm, bend, f32(segment.kind & STEP_BITS), spans[span].arcStep);
      arm = way * vec2f(bend.armX, bend.armY);
    }
    let ending = (segment.kind >> END_SHIFT) & ENDING_BITS;
    let isJoin = ending >= BEVEL;
    if (isJoin || (ending != JOINED && way > 0.0)) {
      let next = select(-arm, way * vec2f(segment.nextArmX, segment.nextArmY), isJoin);
      if (!isJoin || (crossOf(arm, next) >= 0.0) == (way > 0.0)) {
        addEnding(ending, q, arm, next, span);
      } else if ((segment.kind & CUTS_CORNER) == 0u) {
        add(q);
      }
      add(q + next);
    }
  }

  let centre = (low + high) / 2.0;
  let half = (high - low) / 2.0;
  let first = select(start + 2u * room - count, start, way > 0.0);
  chunks[index] = Chunk(centre.x, centre.y, half.x, half.y, f32(first), f32(max(count, 1u) - 1u), 0.0, f32(spans[span].firstDraw));
}
