// Turns the host's spans into draws: one for a shape, or one for each member of a cluster.
// Each draw sets its bit in every column and row of tiles, and of bins, that it spans.

@group(0) @binding(2) var<storage> spans: array<Span>;
@group(0) @binding(3) var<storage> members: array<Member>;
@group(0) @binding(4) var<storage, read_write> masks: array<atomic<u32>>;

fn claim(index: u32, firstLine: u32, low: u32, high: u32) {
  let bit = 1u << (index & 31u);
  var at = (firstLine + low) * batch.maskWords + (index >> 5u);
  var left = high - low;
  loop {
    atomicOr(&masks[at], bit);
    continuing {
      at += batch.maskWords;
      left--;
      break if left == 0xffffffffu;
    }
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let spanIndex = threadIndex(id, groups);
  if (spanIndex >= batch.spanCount) { return; }
  let span = spans[spanIndex];
  let outer = span.draw;
  let linear = mat2x2f(outer.a, outer.b, outer.c, outer.d);
  let limit = vec2f(unpackPair(outer.size));
  var draw = outer;
  var done = 0u;
  loop {
    var origin = unpackPair(outer.origin);
    var size = unpackPair(outer.size);
    var jobs = 0u;
    if (span.memberCount > 0u) {
      let member = members[outer.mesh + done];
      let centre = linear * vec2f(member.e, member.f) + vec2f(outer.e, outer.f);
      let reach = abs(linear[0]) * member.halfWidth + abs(linear[1]) * member.halfHeight;
      let low = clamp(floor((centre - reach) / f32(TILE)), vec2f(0.0), limit);
      let high = clamp(ceil((centre + reach) / f32(TILE)), vec2f(0.0), limit);
      let shows = all(low < high);
      origin += vec2u(low);
      size = select(vec2u(0u), vec2u(high - low), shows);
      jobs = select(0u, member.jobCount, shows);
      let placed = linear * mat2x2f(member.a, member.b, member.c, member.d);
      let shift = centre - low * f32(TILE);
      draw = Draw(
        placed[0].x, placed[0].y, placed[1].x, placed[1].y, shift.x, shift.y,
        origin.x | (origin.y << 16u), size.x | (size.y << 16u), draw.firstTile, draw.firstTile,
        member.mesh, draw.firstJob, jobs, draw.firstColumn, member.command, member.redGreen, member.blueAlpha,
      );
    }
    let index = span.firstDraw + done;
    draws[index] = draw;
    if (size.x > 0u) {
      let last = origin + size - 1u;
      let lines = maskLines();
      claim(index, lines.tileColumns, origin.x, last.x);
      claim(index, lines.tileRows, origin.y, last.y);
      claim(index, lines.binColumns, origin.x >> BIN_SHIFT, last.x >> BIN_SHIFT);
      claim(index, lines.binRows, origin.y >> BIN_SHIFT, last.y >> BIN_SHIFT);
    }
    draw.firstTile += size.x * size.y;
    draw.firstJob += jobs;
    draw.firstColumn += size.x;
    continuing {
      done++;
      break if done >= span.memberCount;
    }
  }
}
