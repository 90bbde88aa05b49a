// Flattens and strokes sketches. A thread makes a chunk from one side of one stretch.

@group(0) @binding(2) var<storage> sketches: array<vec4f>;
@group(0) @binding(3) var<storage> meshes: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> tiles: Tiles;

struct Bend {
  controls: vec4f,
  weights: vec4f,
  lastArm: vec2f,
}

// A point, with the arm to this side's edge and the length of the segment that starts there.
struct Corner {
  point: vec2f,
  arm: vec2f,
  length: f32,
}

fn vectorAt(at: u32, draw: Draw) -> vec4f {
  if ((draw.command & STORED) != 0u) { return meshes[at]; }
  return sketches[at];
}

// A centre line is transformed before it is stroked, and any other sketch afterwards.
fn cornerAt(at: u32, draw: Draw, radius: f32) -> Corner {
  let stored = vectorAt(at, draw);
  let own = select(stored, vec2f(draw.a, draw.b).xyxy * stored.xxzz + vec2f(draw.c, draw.d).xyxy * stored.yyww, (draw.command & STORED) != 0u);
  let size = max(length(own.zw), 1e-18);
  return Corner(own.xy, vec2f(own.w, -own.z) * (way * radius / size), size);
}

// A curve's point, and its direction at any scale.
fn pointOn(p0: vec2f, p3: vec2f, bend: Bend, t: f32) -> vec4f {
  let s = 1.0 - t;
  let basis = vec3f(s * s, 2.0 * s * t, t * t);
  let first = basis * bend.weights.xyz;
  let second = basis * bend.weights.yzw;
  let p1 = bend.controls.xy - p0;
  let p2 = bend.controls.zw - p0;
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
fn addCurve(p0: vec2f, p3: vec2f, firstArm: vec2f, bend: Bend, steps: f32) {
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
      let angle = angleBetween(arm, select(next, bend.lastArm, isLast));
      let parts = max(ceil(angle / arcStep), 1.0);
      let spread = 1.0 + angle * angle / (12.0 * parts * parts);
      next = select(next * spread, bend.lastArm, isLast);
      let turn = select(-angle, angle, crossOf(arm, next) >= 0.0) / parts;
      let origin = p;
      let pushed = arm * (spread * radius / length(arm));
      // A sharp turn, up to a cusp, is swept in parts.
      for (var part = 1.0; ; part += 1.0) {
        let partQ = select(mix(origin, q, part / parts), q, part == parts);
        let partArm = select(turned(pushed, part * turn), next, part == parts);
        addRib(p, arm, partQ, partArm);
        p = partQ;
        arm = partArm;
        if (!(part < parts)) { break; }
      }
    }
    before = here.xy;
    here = after;
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= batch.sideCount) { return; }
  let owner = ownerOf(index, BY_SIDE);
  let draw = draws[owner];
  let side = index - draw.firstSide;
  low = vec2f(1e30);
  high = vec2f(-1e30);
  // The host's bound on a span leaves spare threads.
  if (side < draw.sideCount) {
    let record = draw.mesh + 3u * (side >> draw.sliceShift);
    let a = vectorAt(record, draw);
    let b = vectorAt(record + 1u, draw);
    let c = vectorAt(record + 2u, draw);
    let stretch = Stretch(a.x, a.y, a.z, a.w, b.x, b.y, b.z, b.w, c.x, c.y);
    let radius = stretch.radius;
    way = select(1.0, -1.0, (side & draw.sliceShift) != 0u);
    arcStep = stretch.arcStep;
    miterLimit = stretch.miterLimit;
    room = u32(stretch.room);
    start = atomicAdd(&tiles.counters.points, room);

    var at = draw.mesh - u32(-stretch.firstCorner);
    var before = cornerAt(at, draw, radius);
    // Seen from the right side, the start's cap is an end's cap in reverse.
    if (u32(stretch.start) != JOINED && way < 0.0) {
      add(before.point - before.arm);
      addEnding(u32(stretch.start), before.point, -before.arm, before.arm, 0.0);
    }
    add(before.point + before.arm);
    if (stretch.steps > 0.0) {
      let bend = Bend(sketches[at + 1u], sketches[at + 2u], way * radius * sketches[at + 3u].xy);
      addCurve(before.point, sketches[at + 4u].xy, before.arm, bend, stretch.steps);
      // The corner adds the last point.
      count--;
      before.arm = bend.lastArm;
      at += 3u;
    }
    for (var left = stretch.segments; left > 0.0; left -= 1.0) {
      at++;
      let corner = cornerAt(at, draw, radius);
      // A ring that lost a part at every corner could be left with a hole, so the last of a stretch loses none.
      addCorner(u32(select(stretch.join, stretch.end, left == 1.0)), corner.point, before.arm, corner.arm, select(min(before.length, corner.length), 0.0, left == 1.0));
      before = corner;
    }
  }

  let centre = (low + high) / 2.0;
  let half = (high - low) / 2.0;
  let first = select(start + room - count, start, way > 0.0);
  chunks[index] = Chunk(centre.x, centre.y, half.x, half.y, f32(first), f32(max(count, 1u) - 1u), 0.0, f32(owner));
}
