// Zeroes the slots that mark gave out.
//
// Reads: the count of edge tiles.
// Writes: the cells of those slots, and the heads of their lists of pieces.
//
// `clearBuffer` would have to take the host's bound on the slots, which is several times their true number.

@group(0) @binding(0) var<storage, read_write> tiles: Tiles;
@group(0) @binding(1) var<storage, read_write> cells: array<vec4i>;
@group(0) @binding(2) var<storage, read_write> heads: array<vec4u>;

override PIECES = false;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  // Two vectors are one row of a slot.
  let end = (FIRST_SLOT + atomicLoad(&tiles.counters.edgeTiles)) * (SLOT_CELLS / 4u);
  for (var at = 2u * id.x; at < end; at += 2u * groups.x * WORKGROUP) {
    cells[at] = vec4i(0);
    cells[at + 1u] = vec4i(0);
    if (PIECES) {
      heads[at] = vec4u(0u);
      heads[at + 1u] = vec4u(0u);
    }
  }
}
