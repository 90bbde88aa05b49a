// Lists the draws that show in each screen tile. It goes from the top down, so it can stop at an
// opaque solid tile, and leaves out layers that are empty or change nothing here.
// A tile of one colour is filled at once. The others are queued for cover.

struct Tiles {
  counters: Counters,
  states: array<u32>,
}

@group(0) @binding(2) var<storage, read_write> tiles: Tiles;
// Where each bin's draws start, one more entry for the end, then the draws.
@group(0) @binding(3) var<storage> bins: array<u32>;
@group(0) @binding(4) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(5) var<storage, read_write> queue: array<QueuedTile>;
@group(0) @binding(6) var<storage, read_write> coverSize: CoverSize;
@group(0) @binding(7) var<storage, read_write> picture: array<vec4u>;

override LAYERS = false;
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
  let bin = (tile.y >> BIN_SHIFT) * batch.binColumns + (tile.x >> BIN_SHIFT);
  let first = bins[bin];
  var next = bins[bin + 1u];
  let binSize = min(vec2u(BIN), vec2u(batch.tileColumns, batch.tileRows));
  let place = (tile.y & (BIN - 1u)) * binSize.x + (tile.x & (BIN - 1u));
  let end = (first - bins[0]) * binSize.x * binSize.y + (place + 1u) * (next - first);

  var start = end;
  // The lowest entries so far, from `start` up to `baseEnd`, are solid colours that add up to `base`.
  var baseEnd = end;
  var base = vec4f(0.0);
  var depth = 0u;
  // Everything up to the BEGIN of this depth is hidden.
  var skipDepth = NOT_SKIPPING;
  // How many of the latest entries are ENDs with nothing listed inside them yet.
  var bareEnds = 0u;
  if (next > first) {
    loop {
      next--;
      let draw = &draws[bins[next]];
      let size = unpackPair((*draw).size);
      let local = tile - unpackPair((*draw).origin);
      if (all(local < size)) {
        let command = (*draw).command;
        let op = command & OP_BITS;
        var state = SOLID;
        if ((command & OUTLINED) != 0u) { state = tiles.states[(*draw).firstTile + local.y * size.x + local.x]; }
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
              baseEnd = start;
            }
          }
          if (listed) { bareEnds = select(0u, bareEnds + 1u, op == END); }
        }
        if (listed) {
          let color = vec2u((*draw).redGreen, (*draw).blueAlpha);
          start--;
          entries[start] = Entry(state, command, color.x, color.y);
          let isFlat = (state == SOLID) & ((command & (OP_BITS | SHADED)) == FILL) & (!LAYERS | (batch.resumes == 0u));
          base = select(vec4f(0.0), base + unpackWide(color) * (1.0 - base.a), isFlat);
          baseEnd = select(start, baseEnd, isFlat);
          skipDepth = select(skipDepth, depth, (state == SOLID) & ((command & OPAQUE) != 0u));
        }
      }
      continuing {
        break if (next == first) | (skipDepth == 0u);
      }
    }
  }

  base += vec4f(batch.red, batch.green, batch.blue, batch.alpha) * (1.0 - base.a);
  if (baseEnd == end && (batch.resumes | batch.suspends) == 0u) {
    fillTile(tile, base);
  } else {
    let index = atomicAdd(&coverSize.tiles, 1u);
    let color = packWide(base);
    queue[index] = QueuedTile(1u, tile.x | (tile.y << 16u), baseEnd, end, color.x, color.y);
    atomicMax(&coverSize.x, index / (WORKGROUP / TILE) + 1u);
  }
  if (COUNTING) { atomicAdd(&tiles.counters.listed, end - baseEnd); }
}
