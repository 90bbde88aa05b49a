// Finds the tiles that each chunk passes through, and gives each a slot in the coverage atlas.

struct Tiles {
  counters: Counters,
  states: array<atomic<u32>>,
}

@group(0) @binding(4) var<storage, read_write> tiles: Tiles;

fn mark(job: Job, tile: vec2i) {
  let state = &tiles.states[job.firstTile + u32(tile.y) * job.tiles.x + u32(tile.x)];
  // Exactly one thread sees the tile empty.
  if (atomicMax(state, SOLID) == EMPTY) {
    atomicMax(state, FIRST_SLOT + atomicAdd(&tiles.counters.edgeTiles, 1u));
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

  // One flat loop with a tile to each turn keeps the threads of a group in step.
  let size = vec2f(job.tiles * TILE);
  var next = job.firstPoint;
  var q = job.linear * points[next] + job.shift;
  var left = q;
  var right = q;
  var tile = vec2i(0);
  var last = vec2i(0);
  var marked = vec2i(-1);
  loop {
    let columnDone = tile.y >= last.y;
    let segmentDone = columnDone && tile.x >= last.x;
    if (segmentDone) {
      next += job.stride;
      let p = q;
      q = job.linear * points[next] + job.shift;
      left = select(q, p, p.x < q.x);
      right = select(p, q, p.x < q.x);
      let beside = right.x < -MARGIN || left.x > size.x + MARGIN;
      last.x = tileAt(job, right + MARGIN).x;
      tile.x = tileAt(job, left - MARGIN).x - 1;
      left.y = select(left.y, 2.0 * size.y, beside);
      right.y = select(right.y, 2.0 * size.y, beside);
    }
    tile += select(vec2i(0, 1), vec2i(1, 0), columnDone);
    let sides = vec2f(f32(tile.x) * f32(TILE)) + vec2f(-MARGIN, f32(TILE) + MARGIN);
    let along = saturate((sides - left.x) / max(right.x - left.x, 1e-9));
    let ends = left.y + (right.y - left.y) * select(along, vec2f(0.0, 1.0), right.x - left.x < MARGIN);
    let top = min(ends.x, ends.y) - MARGIN;
    tile.y = select(tile.y, tileAt(job, vec2f(top)).y, columnDone);
    last.y = tileAt(job, vec2f(max(ends.x, ends.y) + MARGIN)).y;
    if (top < size.y && any(tile != marked)) {
      mark(job, tile);
      marked = tile;
    }
    continuing {
      break if next >= job.lastPoint && all(tile >= last);
    }
  }
}
