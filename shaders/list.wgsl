// Lists the draws that show in each screen tile. It goes from the top down, so it can stop at an
// opaque solid tile, and leaves out layers that are empty or change nothing here.
// A tile of one colour is filled at once. The others are queued for cover.

@group(0) @binding(2) var<storage, read_write> tiles: Tiles;
@group(0) @binding(3) var<storage, read_write> bins: array<u32>;
@group(0) @binding(4) var<storage, read_write> masks: array<u32>;
@group(0) @binding(5) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(6) var<storage, read_write> queue: array<QueuedTile>;
@group(0) @binding(7) var<storage, read_write> coverSize: CoverSize;
@group(0) @binding(8) var<storage, read_write> picture: array<vec4u>;

override LAYERS = false;
// Batches that hand their layers on must agree on which are open, so they leave none out.
override SPLIT = false;
override COUNTING = false;

const NOT_SKIPPING = 0xffffffffu;

fn fillTile(tile: vec2u, color: vec4f) {
  let words = encode(color).xyxy;
  let perTileRow = select(2u, 4u, ENCODING == WIDE);
  let stride = batch.stride / TILE * perTileRow;
  var at = tile.y * TILE * stride + tile.x * perTileRow;
  let end = at + TILE * stride;
  loop {
    picture[at] = words;
    picture[at + 1u] = words;
    if (ENCODING == WIDE) {
      picture[at + 2u] = words;
      picture[at + 3u] = words;
    }
    continuing {
      at += stride;
      break if at == end;
    }
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.tileColumns) { return; }
  let tile = id.xy;
  let record = ((tile.y >> BIN_SHIFT) * batch.binColumns + (tile.x >> BIN_SHIFT)) * (batch.maskWords + 1u);
  let columnMask = (maskLines().tileColumns + tile.x) * batch.maskWords;
  let rowMask = (maskLines().tileRows + tile.y) * batch.maskWords;
  var wordsLeft = bins[record];
  var word = 0u;
  var bits = 0u;

  var lowest = NO_ENTRY;
  // The entries under `overBase` are solid colours that add up to `base`.
  var overBase = NO_ENTRY;
  var base = vec4f(0.0);
  var depth = 0u;
  // Everything up to the BEGIN of this depth is hidden.
  var skipDepth = NOT_SKIPPING;
  // How many of the latest entries are ENDs with nothing listed inside them yet.
  var bareEnds = 0u;
  if (wordsLeft > 0u) {
    loop {
      if (bits == 0u) {
        word = bins[record + wordsLeft];
        bits = masks[columnMask + word] & masks[rowMask + word];
        wordsLeft--;
      }
      if (bits != 0u) {
        let bit = firstLeadingBit(bits);
        bits ^= 1u << bit;
        let draw = &draws[word * 32u + bit];
        let local = tile - unpackPair((*draw).origin);
        let place = local.y * ((*draw).size & 0xffffu) + local.x;
        let entry = (*draw).firstTile + place;
        let command = (*draw).command;
        let op = command & OP_BITS;
        var state = SOLID;
        if ((command & OUTLINED) != 0u) {
          if (LAYERS) { state = tiles.states[(*draw).firstState + place]; } else { state = tiles.states[entry]; }
        }
        var listed = state != EMPTY;
        if (SPLIT) {
          listed = listed || op >= BEGIN;
        } else if (LAYERS) {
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
              lowest = entries[lowest].above;
              overBase = lowest;
            }
          }
          if (listed) { bareEnds = select(0u, bareEnds + 1u, op == END); }
        }
        if (listed) {
          let color = vec2u((*draw).redGreen, (*draw).blueAlpha);
          entries[entry] = Entry(state, lowest, command, color.x, color.y);
          lowest = entry;
          let isFlat = (state == SOLID) & ((command & (OP_BITS | SHADED)) == FILL) & (!SPLIT | (batch.resumes == 0u));
          base = select(vec4f(0.0), base + unpackWide(color) * (1.0 - base.a), isFlat);
          overBase = select(entry, overBase, isFlat);
          skipDepth = select(skipDepth, depth, (state == SOLID) & ((command & OPAQUE) != 0u) & !SPLIT);
        }
      }
      continuing {
        break if ((bits | wordsLeft) == 0u) | (skipDepth == 0u);
      }
    }
  }

  base += vec4f(batch.red, batch.green, batch.blue, batch.alpha) * (1.0 - base.a);
  if (overBase == NO_ENTRY && !SPLIT) {
    fillTile(tile, base);
  } else {
    let index = atomicAdd(&coverSize.tiles, 1u);
    let color = packWide(base);
    queue[index] = QueuedTile(1u, tile.x | (tile.y << 16u), overBase, color.x, color.y);
    // The dispatch starts with one workgroup.
    if (index > 0u && (index & (WORKGROUP / TILE - 1u)) == 0u) { atomicAdd(&coverSize.x, 1u); }
  }
  if (COUNTING) {
    for (var entry = overBase; entry != NO_ENTRY; entry = entries[entry].above) { atomicAdd(&tiles.counters.listed, 1u); }
  }
}
