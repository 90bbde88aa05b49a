// Finds the pixels of one tile in which the edges of several seamless draws meet.

@group(0) @binding(1) var<storage, read_write> queue: array<QueuedTile>;
@group(0) @binding(2) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(3) var<storage, read_write> heads: array<vec4u>;

// The pixels of four columns that have pieces: a byte for each column, and a bit of that for each row.
fn crossedIn(bits: vec4u) -> u32 {
  return dot(((bits / ENTERS) | (bits / GOES_ON)) & vec4u(0xffu), vec4u(1u, 1u << 8u, 1u << 16u, 1u << 24u));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = queue[id.x];
  if (tile.seamEdges < 2u) { return; }
  var once = vec2u();
  var twice = vec2u();
  var highest = NO_ENTRY;
  for (var entry = tile.lowest; entry != NO_ENTRY; entry = entries[entry].above) {
    let state = entries[entry].state;
    let command = entries[entry].command;
    entries[entry].below = highest;
    highest = entry;
    if ((state & EDGE) == 0u || (command >> SEAM_SHIFT) == 0u || (command & OP_BITS) == BEGIN) { continue; }
    let bits = ((state & SLOT_BITS) * SLOT_CELLS + TILE * TILE) / 4u;
    let crossed = vec2u(crossedIn(heads[bits]), crossedIn(heads[bits + 1u]));
    twice |= once & crossed;
    once |= crossed;
  }
  if (all(twice == vec2u())) { return; }
  var at = startOf(CONFLICTS) + atomicAdd(&worklist.counts[CONFLICTS], dot(countOneBits(twice), vec2u(1u)));
  for (; any(twice != vec2u()); at++) {
    let half = u32(twice.x == 0u);
    let bit = 32u * half + countTrailingZeros(twice[half]);
    twice[half] &= twice[half] - 1u;
    worklist.items[at] = vec2u(highest, tile.position * TILE + bit / TILE + ((bit % TILE) << 16u));
  }
}
