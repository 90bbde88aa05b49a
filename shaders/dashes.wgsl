// One side of a dashed segment group of a retained stroke, for expand. The dashes are in pixels, so they are cut here.
//
// Each dash goes out from the centre line to this side's edge, and back to it. Both sides cross a gap between the same two
// points, in opposite directions, so those edges cancel and the group stays one closed outline.
//
//     .---.    .----.
//     |   |____|    |
//     |   |    |    |
//     '---'    '----'

// The dash at hand, by its distances along the subpath. `pattern` holds its length, its gap, and those of the next.
struct Dash {
  begin: f32,
  end: f32,
  pattern: vec4f,
}

fn nextDash(dash: Dash) -> Dash {
  let begin = dash.end + dash.pattern.y;
  return Dash(begin, begin + dash.pattern.z, dash.pattern.zwxy);
}

// The first dash that reaches past a distance, or starts there.
fn dashFrom(distance: f32, pattern: vec4f, offset: f32) -> Dash {
  let period = dot(pattern, vec4f(1.0));
  let begin = floor((distance + offset) / period) * period - offset;
  var dash = Dash(begin, begin + pattern.x, pattern);
  for (var i = 0u; i < 2u && dash.end <= distance && dash.begin < distance; i++) { dash = nextDash(dash); }
  return dash;
}

// The way ahead, as long as the stroke's radius.
fn aheadOf(offset: vec2f) -> vec2f {
  return way * vec2f(-offset.y, offset.x);
}

fn startDash(point: vec2f, offset: vec2f, isRound: bool) {
  add(point);
  if (isRound) {
    add(point - aheadOf(offset));
    addEnding(ROUND_JOIN, point, -aheadOf(offset), offset, 0.0);
  }
  add(point + offset);
}

fn endDash(point: vec2f, offset: vec2f, isRound: bool) {
  add(point + offset);
  if (isRound) {
    addEnding(ROUND_JOIN, point, offset, aheadOf(offset), 0.0);
    add(point + aheadOf(offset));
  }
  add(point);
}

// The most dashes that a group can meet. `RetainedPath` in src/prepare/retained.ts leaves room for as many.
fn mostDashes(group: SegmentGroup, pattern: vec4f, scale: f32) -> u32 {
  return u32(2.0 * group.dashedLength * scale / dot(pattern, vec4f(1.0))) + SPARE_DASHES;
}

fn addDashedSide(group: SegmentGroup, draw: Draw) {
  let scale = length(vec2f(draw.a, draw.b));
  let pattern = stored[draw.geometryStart - DASH_VECTORS];
  // The offset of the pattern, whether its caps are round, and the most points that one side of a dash takes.
  let more = stored[draw.geometryStart - DASH_VECTORS + 1u];
  let isRound = more.y != 0.0;
  room = u32(group.room) + mostDashes(group, pattern, scale) * u32(more.z);
  start = atomicAdd(&tiles.counters.points, room);

  var at = draw.geometryStart - u32(-group.firstCorner);
  var before = cornerAt(at, draw, group.radius);
  var reached = group.distance * scale;
  var dash = dashFrom(reached, pattern, more.x);
  var isOn = false;
  for (var left = group.segments; left > 0.0; left -= 1.0) {
    at++;
    let corner = cornerAt(at, draw, group.radius);
    let size = max(distance(before.point, corner.point), 1e-6);
    while (dash.begin < reached + size && count < room) {
      if (!isOn) {
        // A dash that comes from the group before has its cap there.
        let hasCap = dash.begin >= reached || group.distance == 0.0;
        startDash(mix(before.point, corner.point, saturate((dash.begin - reached) / size)), before.offset, isRound && hasCap);
      }
      isOn = dash.end > reached + size;
      if (isOn) { break; }
      endDash(mix(before.point, corner.point, saturate((dash.end - reached) / size)), before.offset, isRound);
      dash = nextDash(dash);
    }
    let ending = u32(select(group.join, group.end, left == 1.0));
    if (isOn && ending < BEVEL) {
      endDash(corner.point, before.offset, isRound);
    } else if (isOn) {
      addCorner(ending, corner.point, before.offset, corner.offset, 0.0);
      if (left == 1.0) { add(corner.point); }
    }
    reached += size;
    before = corner;
  }
}
