// Runs the kernel on each pixel that a segment passes through, and adds the result to the coverage buffer.
//
// Reads: the draws, their chunks and points, and the tile states that mark made.
// Writes: the cells. For draws whose pixels may need solving, also the pieces, their heads, and the list of tangles.
//
// A cell holds a pixel's coverage less that of the pixel above it, so the pixels further down the column need no visit.
// A slot's last row holds the totals of its columns, which resolve hands down to the tiles below.
//
//     a segment      area past it     cells
//     |\  |            0.3             0.3
//     | \ |            0.8             0.5
//     |   |            1.0             0.2
//     |   |            1.0             0
//
// The sums are integers, so the order of the threads does not matter. x is snapped to the same fixed point, so the widths
// of a closed contour cancel exactly and nothing leaks down the column.

@group(0) @binding(4) var<storage, read_write> tiles: Tiles;
@group(0) @binding(5) var<storage, read_write> cells: array<atomic<i32>>;
@group(0) @binding(6) var<storage, read_write> heads: array<atomic<u32>>;
@group(0) @binding(7) var<storage, read_write> pieces: Pieces;
@group(0) @binding(8) var<storage, read_write> worklist: Worklist;

// Some draws keep the pieces that pixels cut their segments into.
override PIECES = false;

// What a thread has gathered for one pixel: the steps into it and into the pixel below.
struct Held {
  pixel: vec2u,
  steps: vec2i,
}

// The first cell of a pixel's column. The pixel is counted from the draw's corner.
fn columnOf(slice: Slice, pixel: vec2u) -> u32 {
  let state = tiles.states[slice.firstTile + (pixel.y >> TILE_SHIFT) * slice.tiles.x + (pixel.x >> TILE_SHIFT)];
  return (state & SLOT_BITS) * SLOT_CELLS + (pixel.x & (TILE - 1u));
}

fn flush(slice: Slice, held: Held) {
  let column = columnOf(slice, held.pixel);
  let row = held.pixel.y & (TILE - 1u);
  atomicAdd(&cells[column + row * TILE], held.steps.x);
  atomicAdd(&cells[column + TILE * TILE], held.steps.x + held.steps.y);
  if ((held.steps.y != 0) & (row != TILE - 1u)) { atomicAdd(&cells[column + row * TILE + TILE], held.steps.y); }
}

// Adds to a pixel's list the part of a line that lies in it. The ends are measured from the pixel's corner.
fn keepPiece(slice: Slice, pixel: vec2u, ends: vec4f) {
  let rise = ends.w - ends.y;
  let inside = saturate(ends.yw);
  let xs = ends.xz + (inside - ends.yw) * ((ends.z - ends.x) / select(rise, 1.0, abs(rise) < 1e-12));
  let rounded = vec4u(whole(vec4f(saturate(xs), inside) * PIECE_ONE));
  // A y of 0 says that the line goes on above the pixel.
  let packed = rounded.xy + 0x10000u * select(rounded.zw + 1u, vec2u(0u), ends.yw <= vec2f(0.0));
  let column = columnOf(slice, pixel);
  let row = pixel.y & (TILE - 1u);
  let index = atomicAdd(&pieces.count, 1u) + 1u;
  let before = atomicExchange(&heads[column + row * TILE], index);
  pieces.items[index] = Piece(packed.x, packed.y, before);
  // The sum is right as it is while the pixel has one piece that enters it and at most one that goes on from that.
  let bit = select(ENTERS, GOES_ON, all(ends.xy > vec2f(0.0)) && all(ends.xy < vec2f(1.0))) << row;
  let bits = column + TILE * TILE;
  if ((atomicOr(&heads[bits], bit) & bit) == 0u || (slice.command & TANGLED) == 0u) { return; }
  if ((atomicOr(&heads[bits], IS_TANGLED << row) & (IS_TANGLED << row)) == 0u) {
    worklist.items[atomicAdd(&worklist.counts[TANGLES], 1u)] = vec2u(column + row * TILE, slice.command);
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= select(batch.sliceCount, batch.sideCount, ENCODED)) { return; }
  let slice = loadSlice(index);
  let needsPieces = (slice.command & TANGLED) != 0u || isSeamless(slice.command);
  // Flat paths that need none have a dispatch of their own.
  if (!slice.matters || (!ENCODED && needsPieces != PIECES)) { return; }
  let end = slice.corner + vec2f(slice.tiles * TILE);
  let keepsPieces = PIECES && needsPieces;

  // The segment runs from `start` to the next point. The pixel reached on it starts at x0.
  var start = placed(slice, points[slice.firstPoint]);
  var next = slice.firstPoint + slice.stride;
  var x0 = 0.0;
  var y = 0.0;
  var segmentDone = true;
  var columnDone = true;
  var above = 0;
  var held = Held();
  var turns = 0u;
  var pairCount = 0u;

  // One flat loop with a pixel to each turn keeps the threads of a group in step.
  while (next <= slice.lastPoint) {
    let point = placed(slice, points[next]);
    let part = sliceOf(slice, start, point);
    let xs = floor(part.xz * f32(ONE) + 0.5) * (1.0 / f32(ONE));
    let p = vec2f(xs.x, part.y);
    let q = vec2f(xs.y, part.w);
    x0 = select(x0, greater(lesser(p.x, q.x), slice.corner.x), segmentDone);

    // The part of the segment in this column of pixels. An upright one adds no area, but it cuts the pixel in two.
    let right = lesser(greater(p.x, q.x), end.x);
    let column = floor(x0);
    let x1 = lesser(right, column + 1.0);
    let isUpright = keepsPieces & (p.x == q.x) & (p.y != q.y) & (x0 == right) & (x0 > column);
    let slope = (q.y - p.y) / select(q.x - p.x, 1.0, q.x == p.x);
    let y0 = select(p.y + (x0 - p.x) * slope, q.y, keepsPieces & (x0 == q.x));
    let y1 = select(p.y + (x1 - p.x) * slope, q.y, keepsPieces & (x1 == q.x) & !isUpright);
    let top = lesser(y0, y1);
    let bottom = greater(y0, y1);
    let counts = ((x0 < right) | isUpright) & (top < end.y);
    y = select(y + 1.0, floor(greater(top, slice.corner.y)), columnDone);
    columnDone = !counts | (bottom <= y + 1.0) | (y + 1.0 >= end.y);

    // The area of the pixel that lies past the segment. The pixels below it have the full width.
    let ends = vec4f(x0 - column, y0 - y, x1 - column, y1 - y);
    let below = rectAreaBelow(ends.x, ends.y, ends.z, ends.w, 0.0, 1.0, 0.0, 1.0);
    let rounded = whole(vec4f(vec2f(x1 - x0, below) * f32(ONE), vec2f(column, y) - slice.corner));
    let past = rounded.x - rounded.y;
    let pixel = vec2u(rounded.zw);
    let direction = select(0, select(-1, 1, q.x > p.x), counts);
    let moves = counts & any(pixel != held.pixel);
    if (moves & any(held.steps != vec2i(0))) { flush(slice, held); }
    let steps = direction * vec2i(past - above, select(0, rounded.y, columnDone));
    held = Held(select(held.pixel, pixel, moves), select(held.steps, vec2i(0), moves) + steps);
    if (keepsPieces && counts && bottom > y) { keepPiece(slice, pixel, select(ends.zwxy, ends, q.x > p.x)); }
    pairCount += u32(counts);
    turns++;

    above = select(past, 0, columnDone);
    x0 = select(x0, x1, columnDone);
    segmentDone = columnDone & (x1 >= right);
    start = select(start, point, segmentDone);
    next += select(0u, slice.stride, segmentDone);
  }

  if (any(held.steps != vec2i(0))) { flush(slice, held); }
  if (COUNTING) {
    atomicAdd(&tiles.counters.pairs, pairCount);
    atomicMax(&tiles.counters.longestWalk, turns);
  }
}
