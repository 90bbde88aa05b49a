// Runs the kernel on each pixel that a segment passes through, and adds the result to the atlas.
//
// A cell holds a pixel's coverage less that of the pixel above it, so pixels further down the column
// need no visit. Each tile's last row holds its column totals. The sums are integers, so their order
// does not matter, and x is snapped to the same fixed point, so a closed contour cancels exactly.

@group(0) @binding(4) var<storage, read_write> tiles: Tiles;
@group(0) @binding(5) var<storage, read_write> cells: array<atomic<i32>>;

override COUNTING = false;

// What a thread has gathered for one pixel: the steps into it and into the pixel below.
struct Held {
  x: i32,
  y: i32,
  own: i32,
  below: i32,
}

// Returns the number of atomics that it took.
fn flush(job: Job, held: Held) -> u32 {
  let x = u32(held.x);
  let y = u32(held.y);
  let state = tiles.states[job.firstTile + (y >> TILE_SHIFT) * job.tiles.x + (x >> TILE_SHIFT)];
  let column = (state & ~EDGE) * SLOT_CELLS + (x & (TILE - 1u));
  let row = y & (TILE - 1u);
  atomicAdd(&cells[column + row * TILE], held.own);
  atomicAdd(&cells[column + TILE * TILE], held.own + held.below);
  let spills = (held.below != 0) & (row != TILE - 1u);
  if (spills) { atomicAdd(&cells[column + row * TILE + TILE], held.below); }
  return 2u + u32(spills);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= batch.jobCount) { return; }
  let job = loadJob(index);
  if (!job.matters) { return; }
  let size = vec2f(job.tiles * TILE);
  let lastRow = size.y - 1.0;

  // The segment p-q, and the pixel reached on it: its column starts at x0. Both start out finished.
  var next = job.firstPoint;
  var p = vec2f(0.0);
  var q = vec2f(0.0);
  var x0 = 0.0;
  var row = 0;
  var segmentDone = true;
  var columnDone = true;
  var above = 0;
  var held = Held();
  var pairCount = 0u;
  var atomicCount = 0u;

  // One flat loop with a pixel to each turn keeps the threads of a group in step.
  loop {
    if (segmentDone) {
      // Every point goes through this one expression, so chunks agree on the point they share.
      var point = job.linear * points[next] + job.shift;
      point.x = floor(point.x * f32(ONE) + 0.5) * (1.0 / f32(ONE));
      p = select(q, point, next == job.firstPoint);
      q = point;
      next += job.stride;
      x0 = greater(lesser(p.x, q.x), 0.0);
    }

    // The piece of the segment in this column of pixels.
    let right = lesser(greater(p.x, q.x), size.x);
    let column = floor(x0);
    let x1 = lesser(right, column + 1.0);
    let slope = (q.y - p.y) / select(q.x - p.x, 1.0, q.x == p.x);
    let y0 = p.y + (x0 - p.x) * slope;
    let y1 = p.y + (x1 - p.x) * slope;
    let top = lesser(y0, y1);
    let counts = (x0 < right) & (top < size.y);
    row = select(row + 1, i32(greater(top, 0.0)), columnDone);
    let y = f32(row);
    columnDone = !counts | (greater(y0, y1) <= y + 1.0) | (y >= lastRow);

    // The area of the pixel that lies past the piece. The pixels below it have the full width.
    let width = i32((x1 - x0) * f32(ONE));
    let past = width - i32(rectAreaBelow(x0 - column, y0 - y, x1 - column, y1 - y, 0.0, 1.0, 0.0, 1.0) * f32(ONE) + 0.5);
    let direction = select(0, select(-1, 1, q.x > p.x), counts);
    let x = i32(column);
    if (counts & ((x != held.x) | (row != held.y))) {
      if ((held.own | held.below) != 0) { atomicCount += flush(job, held); }
      held = Held(x, row, 0, 0);
    }
    held.own += direction * (past - above);
    held.below += direction * select(0, width - past, columnDone);
    pairCount += u32(counts);

    above = select(past, 0, columnDone);
    x0 = select(x0, x1, columnDone);
    segmentDone = columnDone & (x1 >= right);
    continuing {
      break if segmentDone & (next > job.lastPoint);
    }
  }

  if ((held.own | held.below) != 0) { atomicCount += flush(job, held); }
  if (COUNTING) {
    atomicAdd(&tiles.counters.pairs, pairCount);
    atomicAdd(&tiles.counters.atomics, atomicCount);
  }
}
