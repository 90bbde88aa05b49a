// Finds the tiles that each chunk passes through, and gives each a slot in the coverage atlas.

// Tiles, for the one stage whose threads meet in a state.
struct SharedTiles {
  counters: Counters,
  states: array<atomic<u32>>,
}

@group(0) @binding(4) var<storage, read_write> tiles: SharedTiles;

// What lies above the rectangle, in row -1, acts on its first row without crossing it.
fn mark(job: Job, tile: vec2i) {
  let at = job.firstTile + u32(max(tile.y, 0)) * job.tiles.x + u32(tile.x);
  // Exactly one thread sees the tile empty.
  if (atomicOr(&tiles.states[at], select(EDGE, EDGE | CROSSED, tile.y >= 0)) == EMPTY) {
    atomicOr(&tiles.states[at], FIRST_SLOT + atomicAdd(&tiles.counters.edgeTiles, 1u));
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= select(batch.jobCount, batch.sideCount, SKETCHED)) { return; }
  let job = loadJob(index);
  if (!job.matters) { return; }

  // In tiles from here on.
  const SCALE = 1.0 / f32(TILE);
  let corner = job.corner * SCALE;
  let end = corner + vec2f(job.tiles);
  let first = floor(job.low * SCALE);
  let last = floor(job.high * SCALE);
  if ((last.x - first.x + 1.0) * (last.y - first.y + 1.0) <= f32(MAX_BOX_TILES)) {
    let high = vec2i(clamp(last - corner, vec2f(0.0, -1.0), vec2f(job.tiles - 1u)));
    let low = min(vec2i(max(first - corner, vec2f(0.0))), high);
    var tile = low;
    loop {
      mark(job, tile);
      continuing {
        tile = select(vec2i(tile.x + 1, tile.y), vec2i(low.x, tile.y + 1), tile.x == high.x);
        break if tile.y > high.y;
      }
    }
    return;
  }

  // One flat loop with a tile to each turn keeps the threads of a group in step.
  const SLACK = MARGIN * SCALE;
  var start = placed(job, points[job.firstPoint]);
  var next = job.firstPoint + job.stride;
  var column = 0.0;
  var row = 0.0;
  var marked = vec2f(-1.0);
  var segmentDone = true;
  var columnDone = true;
  loop {
    let point = placed(job, points[next]);
    let slice = sliceOf(job, start, point) * SCALE;
    let p = slice.xy;
    let q = slice.zw;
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
    if (any(tile != marked)) { mark(job, vec2i(tile)); }
    marked = tile;
    columnDone = (row + 1.0 > lesser(bottom, end.y - 1.0)) | isBeside;
    column += f32(columnDone);
    segmentDone = columnDone & (column > lesser(right + SLACK, end.x - 1.0));
    start = select(start, point, segmentDone);
    next += select(0u, job.stride, segmentDone);
    continuing {
      break if next > job.lastPoint;
    }
  }
}
