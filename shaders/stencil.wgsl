// Runs the kernel on each pixel that a segment passes through, and adds the result to the atlas.

@group(0) @binding(4) var<storage, read_write> tiles: Tiles;
@group(0) @binding(5) var<storage, read_write> cells: array<atomic<i32>>;
@group(0) @binding(6) var<storage, read_write> heads: array<atomic<u32>>;
@group(0) @binding(7) var<storage, read_write> pieces: Pieces;
@group(0) @binding(8) var<storage, read_write> worklist: Worklist;

// Some draws keep the pieces that pixels cut their segments into.
override PIECES = false;

// What a thread has gathered for one pixel: the steps into it and into the pixel below.
struct Held {
  x: i32,
  y: i32,
  own: i32,
  below: i32,
}

// The first cell of a pixel's column. The pixel is counted from the draw's corner.
fn columnOf(job: Job, x: u32, y: u32) -> u32 {
  let state = tiles.states[job.firstTile + (y >> TILE_SHIFT) * job.tiles.x + (x >> TILE_SHIFT)];
  return (state & SLOT_BITS) * SLOT_CELLS + (x & (TILE - 1u));
}

fn flush(job: Job, held: Held) {
  let column = columnOf(job, u32(held.x), u32(held.y));
  let row = u32(held.y) & (TILE - 1u);
  atomicAdd(&cells[column + row * TILE], held.own);
  atomicAdd(&cells[column + TILE * TILE], held.own + held.below);
  if ((held.below != 0) & (row != TILE - 1u)) { atomicAdd(&cells[column + row * TILE + TILE], held.below); }
}

// Adds to a pixel's list the part of a line that lies in it. The ends are measured from the pixel's corner.
fn keepPiece(job: Job, x: u32, y: u32, ends: vec4f) {
  let rise = ends.w - ends.y;
  let inside = saturate(ends.yw);
  let xs = ends.xz + (inside - ends.yw) * ((ends.z - ends.x) / select(rise, 1.0, abs(rise) < 1e-12));
  // A y of 0 says that the line goes on above the pixel.
  let ys = select(vec2u(inside * PIECE_ONE + 1.5), vec2u(0u), ends.yw <= vec2f(0.0));
  let packed = vec2u(saturate(xs) * PIECE_ONE + 0.5) | (ys << vec2u(16u));
  let column = columnOf(job, x, y);
  let row = y & (TILE - 1u);
  let index = atomicAdd(&pieces.count, 1u) + 1u;
  let before = atomicExchange(&heads[column + row * TILE], index);
  pieces.items[index] = Piece(packed.x, packed.y, before);
  // The sum is right as it is while the pixel has one piece that enters it and at most one that goes on from that.
  let bit = select(ENTERS, GOES_ON, all(ends.xy > vec2f(0.0)) && all(ends.xy < vec2f(1.0))) << row;
  let bits = column + TILE * TILE;
  if ((atomicOr(&heads[bits], bit) & bit) == 0u || (job.command & TANGLED) == 0u) { return; }
  if ((atomicOr(&heads[bits], IS_TANGLED << row) & (IS_TANGLED << row)) == 0u) {
    worklist.items[atomicAdd(&worklist.counts[TANGLES], 1u)] = vec2u(column + row * TILE, job.command);
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= select(batch.jobCount, 2u * batch.segmentCount, SKETCHED)) { return; }
  let job = loadJob(index);
  if (!job.matters) { return; }
  let end = job.corner + vec2f(job.tiles * TILE);
  let keepsPieces = PIECES && ((job.command & TANGLED) != 0u || (job.command >> SEAM_SHIFT) != 0u);

  // The segment p-q, and the pixel reached on it: its column starts at x0. Both start out finished.
  var next = job.firstPoint;
  var reached = vec2f(0.0);
  var p = vec2f(0.0);
  var q = vec2f(0.0);
  var x0 = 0.0;
  var y = 0.0;
  var segmentDone = true;
  var columnDone = true;
  var above = 0;
  var held = Held();
  var turns = 0u;
  var pairCount = 0u;

  // One flat loop with a pixel to each turn keeps the threads of a group in step.
  loop {
    if (segmentDone) {
      // Every point goes through this one expression, so chunks agree on the point they share.
      let point = placed(job, points[next]);
      let ends = sliceOf(job, select(reached, point, next == job.firstPoint), point);
      let xs = floor(ends.xz * f32(ONE) + 0.5) * (1.0 / f32(ONE));
      reached = point;
      p = vec2f(xs.x, ends.y);
      q = vec2f(xs.y, ends.w);
      next += job.stride;
      x0 = greater(lesser(p.x, q.x), job.corner.x);
    }

    // The part of the segment in this column of pixels. An upright one adds no area, but it parts a pixel's cells.
    let right = lesser(greater(p.x, q.x), end.x);
    let column = floor(x0);
    let x1 = lesser(right, column + 1.0);
    let isUpright = keepsPieces & (p.x == q.x) & (p.y != q.y) & (x0 == right) & (x0 > column);
    let slope = (q.y - p.y) / select(q.x - p.x, 1.0, q.x == p.x);
    let y0 = select(p.y + (x0 - p.x) * slope, q.y, x0 == q.x);
    let y1 = select(p.y + (x1 - p.x) * slope, q.y, (x1 == q.x) & !isUpright);
    let top = lesser(y0, y1);
    let bottom = greater(y0, y1);
    let counts = ((x0 < right) | isUpright) & (top < end.y);
    y = select(y + 1.0, floor(greater(top, job.corner.y)), columnDone);
    columnDone = !counts | (bottom <= y + 1.0) | (y + 1.0 >= end.y);

    // The area of the pixel that lies past the segment. The pixels below it have the full width.
    let ends = vec4f(x0 - column, y0 - y, x1 - column, y1 - y);
    let width = i32((x1 - x0) * f32(ONE));
    let past = width - i32(rectAreaBelow(ends.x, ends.y, ends.z, ends.w, 0.0, 1.0, 0.0, 1.0) * f32(ONE) + 0.5);
    let direction = select(0, select(-1, 1, q.x > p.x), counts);
    let pixel = vec2i(vec2f(column, y) - job.corner);
    if (counts & ((pixel.x != held.x) | (pixel.y != held.y))) {
      if ((held.own | held.below) != 0) { flush(job, held); }
      held = Held(pixel.x, pixel.y, 0, 0);
    }
    held.own += direction * (past - above);
    held.below += direction * select(0, width - past, columnDone);
    if (keepsPieces && counts && bottom > y) { keepPiece(job, u32(pixel.x), u32(pixel.y), select(ends.zwxy, ends, q.x > p.x)); }
    pairCount += u32(counts);
    turns++;

    above = select(past, 0, columnDone);
    x0 = select(x0, x1, columnDone);
    segmentDone = columnDone & (x1 >= right);
    continuing {
      break if segmentDone & (next > job.lastPoint);
    }
  }

  if ((held.own | held.below) != 0) { flush(job, held); }
  if (COUNTING) {
    atomicAdd(&tiles.counters.pairs, pairCount);
    atomicMax(&tiles.counters.longestWalk, turns);
  }
}
