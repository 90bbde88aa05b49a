// Turns the display list into draws: one for a shape that the host has placed, and one for each record that shows.
//
// Reads: the ranges of the display list, and the records and origins that they name.
// Writes: the draws, and the masks.
//
// The masks have a line for each column and each row of tiles, and of bins. A line has a bit for each draw, so the draws
// in a tile are those whose bits are set in both its column and its row. That takes memory for the sum of the columns and
// the rows, where a list for each tile would take it for their product.
//
// The host does not know which records of a range show, so it reserves for an upper bound. What a range does not use is
// filled with empty draws.

@group(0) @binding(2) var<storage> ranges: array<RecordRange>;
@group(0) @binding(3) var<storage> records: array<ShapeRecord>;
@group(0) @binding(4) var<storage> origins: array<Point>;
@group(0) @binding(5) var<storage, read_write> masks: array<atomic<u32>>;

// Sets a draw's bit in the lines from `low` to `high`, which are counted from `firstLine`.
fn claim(index: u32, firstLine: u32, low: u32, high: u32) {
  let bit = 0x80000000u >> (index & 31u);
  for (var line = firstLine + low; line <= firstLine + high; line++) {
    atomicOr(&masks[line * batch.maskWords + (index >> 5u)], bit);
  }
}

fn addDraw(index: u32, draw: Draw) {
  draws[index] = draw;
  if (draw.size == 0u) { return; }
  let origin = unpackPair(draw.origin);
  let last = origin + unpackPair(draw.size) - 1u;
  claim(index, 0u, origin.x, last.x);
  claim(index, batch.tileRowLine, origin.y, last.y);
  claim(index, batch.binColumnLine, origin.x >> BIN_SHIFT, last.x >> BIN_SHIFT);
  claim(index, batch.binRowLine, origin.y >> BIN_SHIFT, last.y >> BIN_SHIFT);
}

// A record's origin as seen from the range's `zero`. The high parts cancel first, which leaves room for the low ones.
fn offsetOf(point: Point, zero: Point) -> vec2f {
  // The clamp also keeps a compiler from reordering the sum, which would lose the low parts.
  let high = clamp(vec2f(point.x, point.y) - vec2f(zero.x, zero.y), vec2f(-1e24), vec2f(1e24));
  return high + (vec2f(point.xLow, point.yLow) - vec2f(zero.xLow, zero.yLow));
}

// The draw of one record, which has no size if the record does not show. `next` says where its tiles and threads start.
fn drawOf(range: RecordRange, index: u32, next: Draw) -> Draw {
  let record = records[index];
  let outer = range.draw;
  let view = vec4f(outer.a, outer.b, outer.c, outer.d);
  let linear = select(view, vec4f(range.pixelRatio, 0.0, 0.0, range.pixelRatio), (record.command & FIXED) != 0u);
  let offset = offsetOf(origins[index], range.zero);
  let centre = view.xy * offset.x + view.zw * offset.y + range.pixelRatio * vec2f(record.offsetX, record.offsetY);
  let reach = abs(linear.xy) * record.halfWidth + abs(linear.zw) * record.halfHeight + range.pixelRatio * record.reach;

  // Its tiles, counted from the corner of the range's.
  let corner = vec2f(outer.cornerX, outer.cornerY);
  let limit = vec2f(unpackPair(outer.size));
  let low = clamp(floor((centre - reach) / f32(TILE)) - corner / f32(TILE), vec2f(0.0), limit);
  let high = clamp(ceil((centre + reach) / f32(TILE)) - corner / f32(TILE), vec2f(0.0), limit);
  let shows = all(low < high) && record.sliceCount + record.sideCount > 0u;

  var draw = next;
  draw.a = linear.x * record.a + linear.z * record.b;
  draw.b = linear.y * record.a + linear.w * record.b;
  draw.c = linear.x * record.c + linear.z * record.d;
  draw.d = linear.y * record.c + linear.w * record.d;
  draw.e = centre.x;
  draw.f = centre.y;
  draw.cornerX = corner.x + low.x * f32(TILE);
  draw.cornerY = corner.y + low.y * f32(TILE);
  draw.origin = packPair(unpackPair(outer.origin) + vec2u(low));
  draw.size = select(0u, packPair(vec2u(high - low)), shows);
  draw.firstState = next.firstTile;
  draw.geometryKind = select(FLAT, RETAINED_STROKE, record.sideCount > 0u);
  draw.geometryStart = record.geometryStart;
  let isClosed = range.closesBoxes != 0u && record.rounded.radius > 0.0;
  draw.rounded = record.rounded;
  draw.sliceCount = select(record.sliceCount, 0u, isClosed);
  draw.sideCount = record.sideCount;
  draw.command = record.command | outer.command | select(0u, ROUNDED, isClosed);
  draw.redGreen = record.redGreen;
  draw.blueAlpha = record.blueAlpha;
  return draw;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let rangeIndex = threadIndex(id, groups);
  if (rangeIndex >= batch.rangeCount) { return; }
  let range = ranges[rangeIndex];
  var index = range.firstDraw;
  let end = index + range.drawCount;

  // The draw that fills the range: the host's own if it has no records, and else an empty one after the last that shows.
  var next = range.draw;
  if (range.recordCount > 0u) {
    next.size = 0u;
    next.sliceCount = 0u;
    next.sliceShift = 0u;
    next.sideCount = 0u;
  }
  for (var record = 0u; index < end; record++) {
    var draw = next;
    if (record < range.recordCount) {
      draw = drawOf(range, range.firstRecord + record, next);
      if (draw.size == 0u) { continue; }
    }
    addDraw(index, draw);
    index++;
    let size = unpackPair(draw.size);
    next.firstTile += size.x * size.y;
    next.firstSlice += draw.sliceCount;
    next.firstSide += draw.sideCount;
    next.firstColumn += select(size.x, 0u, (draw.command & ROUNDED) != 0u);
  }
}
