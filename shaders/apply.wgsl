// Writes the coverages that untangle and seams have found into the atlas. A thread takes one column of a slot.

@group(0) @binding(0) var<storage, read_write> tiles: Tiles;
@group(0) @binding(1) var<storage, read_write> cells: array<i32>;
@group(0) @binding(2) var<storage, read_write> heads: array<u32>;
@group(0) @binding(3) var<storage, read_write> pieces: Pieces;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let end = (FIRST_SLOT + atomicLoad(&tiles.counters.edgeTiles)) * TILE;
  for (var index = id.x; index < end; index += groups.x * WORKGROUP) {
    let column = (index >> TILE_SHIFT) * SLOT_CELLS + (index & (TILE - 1u));
    let solved = heads[column + TILE * TILE] / IS_SOLVED;
    if (solved == 0u) { continue; }
    var sum = cells[column + TILE * TILE];
    var above = sum;
    for (var row = 0u; row < TILE; row++) {
      let cell = column + row * TILE;
      sum += cells[cell];
      var area = sum;
      if (((solved >> row) & 1u) != 0u) { area = i32(pieces.items[heads[cell]].area); }
      cells[cell] = area - above;
      above = area;
    }
  }
}
