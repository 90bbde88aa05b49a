// Finds the pixels of one tile in which the edges of several draws of one seamless group meet. A thread takes a tile.
//
// Reads: the queue, the entries, and the bits that stencil set for the pixels with pieces.
// Writes: the list of conflicts, and the entries' `below`.
//
// It also links each group's entries from the top down, through `below`, so that solving a pixel visits no other entry.
// Groups are numbered as they begin, so a lower number means that the groups with higher ones have ended. The lowest
// entry of a group leads on to the latest entry of an earlier one, which makes the links a stack of groups too.

@group(0) @binding(1) var<storage, read_write> queue: array<QueuedTile>;
@group(0) @binding(2) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(3) var<storage, read_write> heads: array<vec4u>;

// The pixels of four columns that have pieces: a byte for each column, and a bit of that for each row.
fn crossedIn(bits: vec4u) -> u32 {
  return dot(((bits / ENTERS) | (bits / GOES_ON)) & vec4u(0xffu), vec4u(1u, 1u << 8u, 1u << 16u, 1u << 24u));
}

// Lists the conflicts of the group with this highest entry. Takes it off the stack, and returns the stack's new top.
fn closeGroup(highest: u32, position: u32) -> u32 {
  let seam = entries[highest].command >> SEAM_SHIFT;
  var once = vec2u();
  var twice = vec2u();
  var lowest = highest;
  var entry = highest;
  for (; entry != NO_ENTRY && (entries[entry].command >> SEAM_SHIFT) == seam; entry = entries[entry].below) {
    lowest = entry;
    let state = entries[entry].state;
    if ((state & EDGE) == 0u || (entries[entry].command & OP_BITS) == BEGIN) { continue; }
    let bits = ((state & SLOT_BITS) * SLOT_CELLS + TILE * TILE) / 4u;
    let crossed = vec2u(crossedIn(heads[bits]), crossedIn(heads[bits + 1u]));
    twice |= once & crossed;
    once |= crossed;
  }
  entries[lowest].below = NO_ENTRY;
  if (all(twice == vec2u())) { return entry; }
  var at = startOf(CONFLICTS) + atomicAdd(&worklist.counts[CONFLICTS], dot(countOneBits(twice), vec2u(1u)));
  for (; any(twice != vec2u()); at++) {
    let half = u32(twice.x == 0u);
    let bit = 32u * half + countTrailingZeros(twice[half]);
    twice[half] &= twice[half] - 1u;
    worklist.items[at] = vec2u(highest, position * TILE + bit / TILE + ((bit % TILE) << 16u));
  }
  return entry;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = queue[id.x];
  if (tile.seamEdges < 2u) { return; }
  var top = NO_ENTRY;
  var entry = tile.lowest;
  while (entry != NO_ENTRY || top != NO_ENTRY) {
    // The end of the list closes every group.
    var seam = 0u;
    if (entry != NO_ENTRY) {
      seam = entries[entry].command >> SEAM_SHIFT;
      if (!isSeamless(entries[entry].command)) {
        entry = entries[entry].above;
        continue;
      }
    }
    if (top != NO_ENTRY && (entries[top].command >> SEAM_SHIFT) > seam) {
      top = closeGroup(top, tile.position);
    } else {
      entries[entry].below = top;
      top = entry;
      entry = entries[entry].above;
    }
  }
}
