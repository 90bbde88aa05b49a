// Finds the pixels in which the edges of several seamless draws meet.

@group(0) @binding(1) var<storage, read_write> queue: array<QueuedTile>;
@group(0) @binding(2) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(3) var<storage, read_write> heads: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = queue[id.x >> TILE_SHIFT];
  if (tile.seamEdges < 2u) { return; }
  let column = id.x & (TILE - 1u);
  var once = 0u;
  var twice = 0u;
  var highest = NO_ENTRY;
  for (var entry = tile.lowest; entry != NO_ENTRY; entry = entries[entry].above) {
    let state = entries[entry].state;
    let command = entries[entry].command;
    if (column == 0u) { entries[entry].below = highest; }
    highest = entry;
    if ((state & EDGE) == 0u || (command >> SEAM_SHIFT) == 0u || (command & OP_BITS) == BEGIN) { continue; }
    let bits = heads[(state & SLOT_BITS) * SLOT_CELLS + TILE * TILE + column];
    let rows = ((bits / ENTERS) | (bits / GOES_ON)) & 0xffu;
    twice |= once & rows;
    once |= rows;
  }
  if (twice == 0u) { return; }
  var at = startOf(CONFLICTS) + atomicAdd(&worklist.counts[CONFLICTS], countOneBits(twice));
  let corner = vec2u(tile.position & 0xffffu, tile.position >> 16u) * TILE;
  for (; twice != 0u; twice &= twice - 1u) {
    worklist.items[at] = vec2u(highest, (corner.x + column) | ((corner.y + countTrailingZeros(twice)) << 16u));
    at++;
  }
}
