// Finds the tiles that each chunk passes through, and gives each a slot in the coverage atlas.

// Tiles, for the one stage whose threads meet in a state.
struct SharedTiles {
  counters: Counters,
  states: array<atomic<u32>>,
}

@group(0) @binding(4) var<storage, read_write> tiles: SharedTiles;

fn mark(job: Job, tile: vec2i) {
  let state = &tiles.states[job.firstTile + u32(tile.y) * job.tiles.x + u32(tile.x)];
  // Exactly one thread sees the tile empty.
  if (atomicOr(state, EDGE) == EMPTY) {
    atomicStore(state, EDGE | (FIRST_SLOT + atomicAdd(&tiles.counters.edgeTiles, 1u)));
  }
}

// What lies above the rectangle acts on its first row.
fn tileAt(job: Job, point: vec2f) -> vec2i {
  return vec2i(clamp(point * (1.0 / f32(TILE)), vec2f(0.0), vec2f(job.tiles - 1u)));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= batch.jobCount) { return; }
  let job = loadJob(index);
  if (!job.matters) { return; }

  let low = tileAt(job, job.low);
  let high = tileAt(job, job.high);
  let span = high - low + 1;
  if (span.x * span.y <= i32(MAX_BOX_TILES)) {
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

  // One flat loop with a tile to each turn keeps the threads of a group in step. It works in tiles.
  const SLACK = MARGIN / f32(TILE);
  let size = vec2f(job.tiles);
  let linear = job.linear * (1.0 / f32(TILE));
  let shift = job.shift * (1.0 / f32(TILE));
  var next = job.firstPoint;
  var q = linear * points[next] + shift;
  var p = q;
  var column = 0.0;
  var row = 0.0;
  var segmentDone = true;
  var columnDone = true;
  loop {
    if (segmentDone) {
      next += job.stride;
      p = q;
      q = linear * points[next] + shift;
      column = floor(greater(lesser(p.x, q.x) - SLACK, 0.0));
    }
    let left = lesser(p.x, q.x);
    let right = greater(p.x, q.x);
    let isUpright = right - left < SLACK;
    let slope = (q.y - p.y) / select(q.x - p.x, 1.0, isUpright);
    let y0 = select(p.y + (greater(left, column - SLACK) - p.x) * slope, p.y, isUpright);
    let y1 = select(p.y + (lesser(right, column + 1.0 + SLACK) - p.x) * slope, q.y, isUpright);
    row = select(row + 1.0, floor(greater(lesser(y0, y1) - SLACK, 0.0)), columnDone);
    if ((right > -SLACK) & (column < size.x) & (row < size.y)) { mark(job, vec2i(vec2f(column, row))); }
    columnDone = (row + 1.0 > lesser(greater(y0, y1) + SLACK, size.y - 1.0)) | (right <= -SLACK) | (column >= size.x);
    column += f32(columnDone);
    segmentDone = columnDone & (column > lesser(right + SLACK, size.x - 1.0));
    continuing {
      break if segmentDone & (next >= job.lastPoint);
    }
  }
}
