// Turns the host's spans into draws, and sets their bits in the masks.

@group(0) @binding(2) var<storage> spans: array<Span>;
@group(0) @binding(3) var<storage> marks: array<Mark>;
@group(0) @binding(4) var<storage> origins: array<Point>;
@group(0) @binding(5) var<storage, read_write> masks: array<atomic<u32>>;

fn claim(index: u32, firstLine: u32, low: u32, high: u32) {
  let bit = 0x80000000u >> (index & 31u);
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
  let linear = vec4f(outer.a, outer.b, outer.c, outer.d);
  let corner = vec2f(outer.cornerX, outer.cornerY);
  var draw = outer;
  var seen = 0u;
  var made = 0u;
  loop {
    if (span.markCount > 0u) {
      // Past the last mark come the draws that the host counted and that do not show.
      let at = outer.mesh + min(seen, span.markCount - 1u);
      let mark = marks[at];
      let point = origins[at];
      let own = select(linear, vec4f(span.pixelRatio, 0.0, 0.0, span.pixelRatio), (mark.command & FIXED) != 0u);
      // The clamp also keeps a compiler from reordering the sum, which would lose the low parts.
      let near = clamp(vec2f(point.x, point.y) - vec2f(span.zero.x, span.zero.y), vec2f(-1e24), vec2f(1e24));
      let offset = near + (vec2f(point.xLow, point.yLow) - vec2f(span.zero.xLow, span.zero.yLow));
      let centre = linear.xy * offset.x + linear.zw * offset.y + span.pixelRatio * vec2f(mark.offsetX, mark.offsetY);
      let reach = abs(own.xy) * mark.halfWidth + abs(own.zw) * mark.halfHeight + span.pixelRatio * mark.reach;
      let limit = vec2f(unpackPair(outer.size));
      let low = clamp(floor((centre - reach) / f32(TILE)) - corner / f32(TILE), vec2f(0.0), limit);
      let high = clamp(ceil((centre + reach) / f32(TILE)) - corner / f32(TILE), vec2f(0.0), limit);
      let shows = all(low < high) && mark.jobCount + mark.sideCount > 0u && seen < span.markCount;
      let origin = unpackPair(outer.origin) + vec2u(low);
      let size = select(vec2u(0u), vec2u(high - low), shows);
      let matrix = own.xyxy * vec4f(mark.a, mark.a, mark.c, mark.c) + own.zwzw * vec4f(mark.b, mark.b, mark.d, mark.d);
      draw = Draw(
        matrix.x, matrix.y, matrix.z, matrix.w, centre.x, centre.y, corner.x + low.x * f32(TILE), corner.y + low.y * f32(TILE),
        origin.x | (origin.y << 16u), size.x | (size.y << 16u), draw.firstTile, draw.firstTile,
        mark.mesh, draw.firstJob, select(0u, mark.jobCount, shows), u32(mark.sideCount > 0u), draw.firstColumn,
        draw.firstSide, select(0u, mark.sideCount, shows),
        mark.command | outer.command, mark.redGreen, mark.blueAlpha,
      );
    }
    let size = unpackPair(draw.size);
    if (size.x > 0u || seen >= span.markCount) {
      let index = span.firstDraw + made;
      draws[index] = draw;
      if (size.x > 0u) {
        let origin = unpackPair(draw.origin);
        let last = origin + size - 1u;
        claim(index, 0u, origin.x, last.x);
        claim(index, batch.tileRowLine, origin.y, last.y);
        claim(index, batch.binColumnLine, origin.x >> BIN_SHIFT, last.x >> BIN_SHIFT);
        claim(index, batch.binRowLine, origin.y >> BIN_SHIFT, last.y >> BIN_SHIFT);
      }
      draw.firstTile += size.x * size.y;
      draw.firstJob += draw.jobCount;
      draw.firstSide += draw.sideCount;
      draw.firstColumn += size.x;
      made++;
    }
    continuing {
      seen++;
      break if made >= span.drawCount;
    }
  }
}
