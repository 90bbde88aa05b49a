// Flattens and strokes encoded paths. A thread makes one chunk: a segment group of a fill, or one side of a stroked
// segment group with the join or cap that follows it.
//
// Reads: the draws, and the encodings that they name, which come with the batch or are stored.
// Writes: chunks and their points, in the form in which the host uploads flat paths.
//
// The outline may overlap itself, but no part of it is wound against the rest, so the nonzero rule gives the stroke. The host
// bounds each group's points, so a thread takes its room with one atomic addition.

@group(0) @binding(2) var<storage> encodings: array<vec4f>;
@group(0) @binding(3) var<storage> stored: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> tiles: Tiles;

override DASHES = false;

struct Bend {
  controls: vec4f,
  weights: vec4f,
  lastOffset: vec2f,
}

// A point, with the offset to this side's edge and the length of the segment that starts there.
struct Corner {
  point: vec2f,
  offset: vec2f,
  length: f32,
}

fn vectorAt(at: u32, draw: Draw) -> vec4f {
  if (draw.geometryKind == RETAINED_STROKE) { return stored[at]; }
  return encodings[at];
}

// A retained stroke has its width in pixels, so it is transformed before it is stroked,
// and any other encoded path afterwards.
fn cornerAt(at: u32, draw: Draw, radius: f32) -> Corner {
  let given = vectorAt(at, draw);
  let transformed = vec2f(draw.a, draw.b).xyxy * given.xxzz + vec2f(draw.c, draw.d).xyxy * given.yyww;
  let own = select(given, transformed, draw.geometryKind == RETAINED_STROKE);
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
fn addSection(p: vec2f, offset: vec2f, q: vec2f, next: vec2f) {
  let det = crossOf(offset, next);
  if (way * det < -1e-12) {
    let along = crossOf(q - p, next) / det;
    if (along < 1.0 && crossOf(q - p, offset) / det < 1.0) {
      let crossing = p + offset * max(along, 0.0);
      add(crossing);
      add(q + next);
      add(p + offset);
      add(crossing);
    }
  }
  add(q + next);
}

// Adds a curve's points after its first. They are those of `flattenCurve` in src/geometry/flatten.ts.
fn addCurve(p0: vec2f, p3: vec2f, firstOffset: vec2f, bend: Bend, steps: f32) {
  let radius = length(firstOffset);
  var p = p0;
  var offset = firstOffset;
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
      var next = select(offset, way * vec2f(here.w, -here.z) * (radius / max(speed, 1e-20)), speed > 1e-6);
      let angle = angleBetween(offset, select(next, bend.lastOffset, isLast));
      let parts = max(ceil(angle / arcStep), 1.0);
      let spread = 1.0 + angle * angle / (12.0 * parts * parts);
      next = select(next * spread, bend.lastOffset, isLast);
      let turn = select(-angle, angle, crossOf(offset, next) >= 0.0) / parts;
      let origin = p;
      let pushed = offset * (spread * radius / length(offset));
      // A sharp turn, up to a cusp, is swept in parts.
      for (var part = 1.0; part <= parts; part += 1.0) {
        let partQ = select(mix(origin, q, part / parts), q, part == parts);
        let partOffset = select(turned(pushed, part * turn), next, part == parts);
        addSection(p, offset, partQ, partOffset);
        p = partQ;
        offset = partOffset;
      }
    }
    before = here.xy;
    here = after;
  }
}

fn addSide(group: SegmentGroup, draw: Draw) {
  let radius = group.radius;
  room = u32(group.room);
  start = atomicAdd(&tiles.counters.points, room);

  var at = draw.geometryStart - u32(-group.firstCorner);
  var before = cornerAt(at, draw, radius);
  // Seen from the right side, the start's cap is an end's cap in reverse.
  if (u32(group.start) != JOINED && way < 0.0) {
    add(before.point - before.offset);
    addEnding(u32(group.start), before.point, -before.offset, before.offset, 0.0);
  }
  add(before.point + before.offset);
  if (group.steps > 0.0) {
    let bend = Bend(encodings[at + 1u], encodings[at + 2u], way * radius * encodings[at + 3u].xy);
    addCurve(before.point, encodings[at + 4u].xy, before.offset, bend, group.steps);
    // The corner adds the last point.
    count--;
    before.offset = bend.lastOffset;
    at += 3u;
  }
  for (var left = group.segments; left > 0.0; left -= 1.0) {
    at++;
    let corner = cornerAt(at, draw, radius);
    // A ring that lost a part at every corner could be left with a hole, so the last of a segment group loses none.
    addCorner(u32(select(group.join, group.end, left == 1.0)), corner.point, before.offset, corner.offset, select(min(before.length, corner.length), 0.0, left == 1.0));
    before = corner;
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
  // The host's bound on a range leaves spare threads.
  if (side < draw.sideCount) {
    // A stroke has two sides to each group, and a fill has one.
    let isStroke = draw.geometryKind != ENCODED_FILL;
    let header = draw.geometryStart + GROUP_VECTORS * select(side, side / 2u, isStroke);
    let a = vectorAt(header, draw);
    let b = vectorAt(header + 1u, draw);
    let c = vectorAt(header + 2u, draw);
    let group = SegmentGroup(a.x, a.y, a.z, a.w, b.x, b.y, b.z, b.w, c.x, c.y, c.z, c.w);
    way = select(1.0, -1.0, isStroke && (side & 1u) != 0u);
    arcStep = group.arcStep;
    miterLimit = group.miterLimit;
    if (DASHES && group.dashedLength > 0.0) { addDashedSide(group, draw); } else { addSide(group, draw); }
  }

  let centre = (low + high) / 2.0;
  let half = (high - low) / 2.0;
  let first = select(start + room - count, start, way > 0.0);
  chunks[index] = Chunk(centre.x, centre.y, half.x, half.y, f32(first), f32(max(count, 1u) - 1u), 0.0, f32(owner));
}
