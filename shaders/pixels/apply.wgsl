// Adds to the coverage buffer the corrections that solving has found. A thread takes one pixel of the worklist.
//
// Reads: the worklist, and the pieces that solving has turned into corrections.
// Writes: the cells.
//
// A cell is a difference from the pixel above, so a correction is added to one cell and taken from the next. That is done
// apart from solving, since all solvers must read the plain sums.

@group(0) @binding(1) var<storage, read_write> cells: array<atomic<i32>>;
@group(0) @binding(2) var<storage, read_write> pieces: Pieces;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let end = startOf(LIST_COUNT);
  for (var index = id.x; index < end; index += groups.x * WORKGROUP) {
    for (var at = worklist.items[index].x; at != 0u; at = pieces.items[at].next) {
      let cell = pieces.items[at].start;
      let change = i32(pieces.items[at].end);
      atomicAdd(&cells[cell], change);
      if (cell % SLOT_CELLS < TILE * (TILE - 1u)) { atomicSub(&cells[cell + TILE], change); }
    }
  }
}
