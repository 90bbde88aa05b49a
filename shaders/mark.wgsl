// Finds the tiles that each chunk passes through, and gives each a slot in the coverage buffer.
//
// Reads: the draws, and their chunks and points.
// Writes: the tile states, and the count of edge tiles.
//
// Only tiles that an edge touches need coverage for each pixel, so memory follows the outline's length and not its area.
// Mark may take a tile too many, which costs a slot, but never one too few: it widens every segment by MARGIN.

// Tiles, for the one stage whose threads meet in a state.
struct SharedTiles {
  counters: Counters,
  states: array<atomic<u32>>,
}

@group(0) @binding(4) var<storage, read_write> tiles: SharedTiles;

// What lies above the rectangle, in row -1, acts on its first row without crossing it.
fn mark(slice: Slice, tile: vec2i) {
  let at = slice.firstTile + u32(max(tile.y, 0)) * slice.tiles.x + u32(tile.x);
  // Exactly one thread sees the tile empty.
  if (atomicOr(&tiles.states[at], select(EDGE, EDGE | CROSSED, tile.y >= 0)) == EMPTY) {
    atomicOr(&tiles.states[at], FIRST_SLOT + atomicAdd(&tiles.counters.edgeTiles, 1u));
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= select(batch.sliceCount, batch.sideCount, ENCODED)) { return; }
  let slice = loadSlice(index);
  if (!slice.matters) { return; }

  // In tiles from here on.
  const SCALE = 1.0 / f32(TILE);
  let corner = slice.corner * SCALE;
  let end = corner + vec2f(slice.tiles);
  let first = floor(slice.low * SCALE);
  let last = floor(slice.high * SCALE);
  if ((last.x - first.x + 1.0) * (last.y - first.y + 1.0) <= f32(MAX_BOX_TILES)) {
    let high = vec2i(clamp(last - corner, vec2f(0.0, -1.0), vec2f(slice.tiles - 1u)));
    let low = min(vec2i(max(first - corner, vec2f(0.0))), high);
    for (var tile = low; tile.y <= high.y;) {
      mark(slice, tile);
      tile = select(vec2i(tile.x + 1, tile.y), vec2i(low.x, tile.y + 1), tile.x == high.x);
    }
    return;
  }

  // One flat loop with a tile to each turn keeps the threads of a group in step.
  const SLACK = MARGIN * SCALE;
  var start = placed(slice, points[slice.firstPoint]);
  var next = slice.firstPoint + slice.stride;
  var column = 0.0;
  var row = 0.0;
  var marked = vec2f(-1.0);
  var segmentDone = true;
  var columnDone = true;
  while (next <= slice.lastPoint) {
    let point = placed(slice, points[next]);
    let part = sliceOf(slice, start, point) * SCALE;
    let p = part.xy;
    let q = part.zw;
    column = select(column, floor(greater(lesser(p.x, q.x) - SLACK, corner.x)), segmentDone);
    let left = lesser(p.x, q.x);
    let right = greater(p.x, q.x);
    let isUpright = right - left < SLACK;
    let slope = (q.y - p.y) / select(q.x - p.x, 1.0, isUpright);
    let y0 = select(p.y + (greater(left, column - SLACK) - p.x) * slope, p.y, isUpright);
    let y1 = select(p.y + (lesser(right, column + 1.0 + SLACK) - p.x) * slope, q.y, isUpright);
    let bottom = greater(y0, y1) + SLACK;
    row = select(row + 1.0, floor(greater(lesser(y0, y1) - SLACK, select(corner.y, corner.y - 1.0, bottom < corner.y))), columnDone);
    let isBeside = (right + SLACK < corner.x) | (column >= end.x);
    let tile = select(marked, vec2f(column, row) - corner, !isBeside & (row < end.y));
    if (any(tile != marked)) { mark(slice, vec2i(tile)); }
    marked = tile;
    columnDone = (row + 1.0 > lesser(bottom, end.y - 1.0)) | isBeside;
    column += f32(columnDone);
    segmentDone = columnDone & (column > lesser(right + SLACK, end.x - 1.0));
    start = select(start, point, segmentDone);
    next += select(0u, slice.stride, segmentDone);
  }
}
