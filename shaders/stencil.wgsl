// Runs the kernel on each pixel that a segment passes through, and adds the result to the atlas.
//
// A cell holds a pixel's coverage less that of the pixel above it, so pixels further down the column
// need no visit. Each tile's last row holds its column totals. The sums are integers, so their order
// does not matter, and x is snapped to the same fixed point, so a closed contour cancels exactly.

struct Tiles {
  counters: Counters,
  states: array<u32>,
}

@group(0) @binding(4) var<storage, read_write> tiles: Tiles;
@group(0) @binding(5) var<storage, read_write> cells: array<atomic<i32>>;

override COUNTING = false;
var<private> atomicCount = 0u;

fn add(cell: u32, amount: i32) {
  if (amount != 0) {
    atomicAdd(&cells[cell], amount);
    if (COUNTING) { atomicCount++; }
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= batch.jobCount) { return; }
  let job = loadJob(index);
  if (!job.matters) { return; }
  let size = vec2f(job.tiles * TILE);

  // The segment p-q, and the pixel reached on it. Both start out finished.
  var next = job.firstPoint;
  var p = vec2f(0.0);
  var q = vec2f(0.0);
  var pixel = vec2f(0.0);
  var segmentDone = true;
  var columnDone = true;
  var covered = 0;

  // Sums held back while the path stays near: the cells of `held` and of the pixel below it, and their column's total.
  var held = vec2i(-8);
  var column = 0u;
  var here = 0;
  var below = 0;
  var total = 0;
  var pairCount = 0u;

  // One flat loop with a pixel to each turn keeps the threads of a group in step.
  loop {
    if (segmentDone) {
      // Every point goes through this one expression, so chunks agree on the point they share.
      var point = job.linear * points[next] + job.shift;
      point.x = round(point.x * f32(ONE)) * (1.0 / f32(ONE));
      p = select(q, point, next == job.firstPoint);
      q = point;
      next += job.stride;
    }
    let rightwards = q.x > p.x;
    let left = clamp(min(p.x, q.x), 0.0, size.x);
    let right = clamp(max(p.x, q.x), 0.0, size.x);
    let nextColumn = select(pixel.x + select(-1.0, 1.0, rightwards), select(ceil(right) - 1.0, floor(left), rightwards), segmentDone);
    pixel.x = select(pixel.x, nextColumn, columnDone);

    // The piece of the segment in this column of pixels, from x0 to x1.
    let x0 = max(left, pixel.x);
    let x1 = min(right, pixel.x + 1.0);
    let slope = (q.y - p.y) / select(q.x - p.x, 1.0, q.x == p.x);
    let y0 = p.y + (x0 - p.x) * slope;
    let y1 = p.y + (x1 - p.x) * slope;
    let width = select(0, i32((x1 - x0) * f32(ONE)), min(y0, y1) < size.y);
    let topRow = floor(clamp(min(y0, y1), 0.0, size.y - 1.0));
    let bottomRow = floor(clamp(max(y0, y1), 0.0, size.y - 1.0));
    let downwards = q.y >= p.y;
    pixel.y = select(pixel.y + select(-1.0, 1.0, downwards), select(bottomRow, topRow, downwards), columnDone);
    let before = select(covered, select(width, 0, downwards), columnDone);
    columnDone = width <= 0 || select(pixel.y <= topRow, pixel.y >= bottomRow, downwards);
    segmentDone = columnDone && select(x0 <= left, x1 >= right, rightwards);

    if (width > 0) {
      let area = rectAreaBelow(x0 - pixel.x, y0 - pixel.y, x1 - pixel.x, y1 - pixel.y, 0.0, 1.0, 0.0, 1.0);
      covered = width - i32(area * f32(ONE) + 0.5);
      let ownStep = select(select(0, covered, columnDone), covered - before, downwards);
      let nextStep = select(before - covered, select(0, width - covered, columnDone), downwards);
      let signed = select(vec2i(-ownStep, -nextStep), vec2i(ownStep, nextStep), rightwards);

      let at = vec2i(pixel);
      let sameColumn = at.x == held.x && (at.y >> TILE_SHIFT) == (held.y >> TILE_SHIFT);
      let moved = select(2, at.y - held.y, sameColumn);
      let row = u32(held.y) & (TILE - 1u);
      add(column + row * TILE, select(here, 0, moved == 0 || moved == -1));
      add(column + (row + 1u) * TILE, select(below, 0, moved == 0 || moved == 1 || row == TILE - 1u));
      let keptHere = select(select(0, below, moved == 1), here, moved == 0);
      below = select(select(0, here, moved == -1), below, moved == 0) + signed.y;
      here = keptHere + signed.x;
      if (!sameColumn) {
        add(column + TILE * TILE, total);
        total = 0;
        let tile = vec2u(at) >> vec2u(TILE_SHIFT);
        column = tiles.states[job.firstTile + tile.y * job.tiles.x + tile.x] * SLOT_CELLS + (u32(at.x) & (TILE - 1u));
      }
      total += signed.x + signed.y;
      held = at;
      if (COUNTING) { pairCount++; }
    }
    continuing {
      break if segmentDone && next > job.lastPoint;
    }
  }

  let row = u32(held.y) & (TILE - 1u);
  add(column + row * TILE, here);
  add(column + (row + 1u) * TILE, select(below, 0, row == TILE - 1u));
  add(column + TILE * TILE, total);
  if (COUNTING) {
    atomicAdd(&tiles.counters.pairs, pairCount);
    atomicAdd(&tiles.counters.atomics, atomicCount);
  }
}
