// Lists the draws that show in each screen tile. It goes from the top down, so it can stop at an
// opaque solid tile, and leaves out layers that are empty or change nothing here.

struct Tiles {
  counters: Counters,
  states: array<u32>,
}

@group(0) @binding(2) var<storage, read_write> tiles: Tiles;
// Where each bin's draws start, one more entry for the end, then the draws.
@group(0) @binding(3) var<storage> bins: array<u32>;
// For each screen tile, the start and end of its list. Then the lists: a tile state and a draw.
@group(0) @binding(4) var<storage, read_write> lists: array<vec2u>;

override LAYERS = false;
override COUNTING = false;

const NOT_SKIPPING = 0xffffffffu;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.tileColumns) { return; }
  let tile = id.xy;
  let bin = (tile.y / BIN) * ((batch.tileColumns + BIN - 1u) / BIN) + tile.x / BIN;
  let first = bins[bin];
  var next = bins[bin + 1u];
  let binSize = min(vec2u(BIN), vec2u(batch.tileColumns, batch.tileRows));
  let place = (tile.y % BIN) * binSize.x + tile.x % BIN;
  let end = batch.tileColumns * batch.tileRows + (first - bins[0]) * binSize.x * binSize.y + (place + 1u) * (next - first);

  var start = end;
  var depth = 0u;
  // Everything up to the BEGIN of this depth is hidden.
  var skipDepth = NOT_SKIPPING;
  // How many of the latest entries are ENDs with nothing listed inside them yet.
  var bareEnds = 0u;
  if (next > first) {
    loop {
      next--;
      let index = bins[next];
      let size = unpackPair(draws[index].size);
      let local = tile - unpackPair(draws[index].origin);
      if (all(local < size)) {
        let command = draws[index].command;
        let op = command & OP_BITS;
        var state = SOLID;
        if ((command & OUTLINED) != 0u) {
          state = tiles.states[draws[index].firstTile + local.y * size.x + local.x];
        }
        var listed = state != EMPTY;
        if (LAYERS) {
          depth += u32(op == END || op == END_MASK);
          let hidden = depth > skipDepth || (depth == skipDepth && op != BEGIN);
          listed = listed && !hidden && !(state == SOLID && (command & CLIP_ONLY) != 0u);
          if (op == END && state == EMPTY && !hidden) { skipDepth = depth; }
          if (op == BEGIN) {
            if (depth == skipDepth) { skipDepth = NOT_SKIPPING; }
            depth--;
            if (listed && bareEnds > 0u) {
              listed = false;
              bareEnds--;
              start++;
            }
          }
          if (listed) { bareEnds = select(0u, bareEnds + 1u, op == END); }
        }
        if (listed) {
          start--;
          lists[start] = vec2u(state, index);
          if (state == SOLID && (command & OPAQUE) != 0u) { skipDepth = depth; }
        }
      }
      continuing {
        break if next == first || skipDepth == 0u;
      }
    }
  }
  lists[tile.y * batch.tileColumns + tile.x] = vec2u(start, end);
  if (COUNTING) { atomicAdd(&tiles.counters.listed, end - start); }
}
