// Runs down each column of a draw's tiles, and replaces their column totals by the sums above them. A thread takes a column.
//
// Reads: the draws, the tile states, and the totals that stencil left in each slot's last row.
// Writes: those totals, and the states of tiles that no edge crosses.
//
// After this a tile's coverage depends on its own slot alone. A tile that no edge crosses has one winding number all over,
// which is the sum above it, so it comes out EMPTY or SOLID.

@group(0) @binding(2) var<storage, read_write> tiles: Tiles;
@group(0) @binding(3) var<storage, read_write> cells: array<vec4i>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  if (index >= batch.columnCount) { return; }
  let owner = ownerOf(index, BY_COLUMN);
  let size = unpackPair(draws[owner].size);
  let command = draws[owner].command;
  let column = index - draws[owner].firstColumn;
  // The host's bound on a range leaves spare threads.
  if (column >= size.x || (command & ROUNDED) != 0u) { return; }
  let first = draws[owner].firstTile + column;

  var left = vec4i(0);
  var right = vec4i(0);
  for (var tile = first; tile < first + size.x * size.y; tile += size.x) {
    let state = tiles.states[tile];
    if (state != EMPTY) {
      let totals = (state & SLOT_BITS) * (SLOT_CELLS / 4u) + TILE * TILE / 4u;
      let leftTotals = cells[totals];
      let rightTotals = cells[totals + 1u];
      cells[totals] = left;
      cells[totals + 1u] = right;
      left += leftTotals;
      right += rightTotals;
    }
    if ((state & CROSSED) == 0u) {
      let plain = select(EMPTY, SOLID, ((left.x + ONE / 2) & select(-ONE, ONE, (command & EVEN_ODD) != 0u)) != 0);
      if (plain != state) { tiles.states[tile] = plain; }
    }
  }
}
