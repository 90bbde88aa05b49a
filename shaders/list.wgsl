// Lists the draws that show in each screen tile. A thread takes a tile.
//
// Reads: the bins, the masks, the draws and their tile states.
// Writes: the entries, cover's queue and the size of its dispatch, and the pixels of tiles that have one colour.
//
// It goes from the top down, so it can stop at an opaque solid tile, and leave out layers that are empty or change nothing
// here. Each tile of each draw has an entry of its own, so the lists need no allocation and cannot overflow.

@group(0) @binding(2) var<storage, read_write> tiles: Tiles;
@group(0) @binding(3) var<storage, read_write> bins: array<u32>;
@group(0) @binding(4) var<storage, read_write> masks: array<u32>;
@group(0) @binding(5) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(6) var<storage, read_write> queue: array<QueuedTile>;
@group(0) @binding(7) var<storage, read_write> sizes: Sizes;
@group(0) @binding(8) var<storage, read_write> framebuffer: array<vec4u>;

override LAYERS = false;
// Batches that hand their layers on must agree on which are open, so they leave out only clips that do nothing.
override SPLIT = false;
override SEAMS = false;
override COUNTING = false;

const NOT_SKIPPING = 0xffffffffu;

// Clears the lowest bit, and gives its place from the top. `firstLeadingBit` is avoided, since older naga gets it wrong on
// Metal where all bits are set.
fn takeLast(bits: ptr<function, u32>) -> u32 {
  let last = 32u - countOneBits(*bits ^ (*bits - 1u));
  *bits &= *bits - 1u;
  return last;
}

// Whether a place in a queue needs one more workgroup of cover. Each dispatch starts with one.
fn startsGroup(index: u32) -> bool {
  return index > 0u && (index & (WORKGROUP / TILE - 1u)) == 0u;
}

fn fillTile(tile: vec2u, color: vec4f) {
  let words = encode(color).xyxy;
  let perTileRow = select(2u, 4u, isWide());
  let stride = batch.stride / TILE * perTileRow;
  let first = (batch.y + tile.y * TILE) * stride + (batch.x / TILE + tile.x) * perTileRow;
  for (var at = first; at < first + TILE * stride; at += stride) {
    framebuffer[at] = words;
    framebuffer[at + 1u] = words;
    if (isWide()) {
      framebuffer[at + 2u] = words;
      framebuffer[at + 3u] = words;
    }
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.tileColumns) { return; }
  let tile = id.xy;
  let isSplit = SPLIT && (batch.resumes | batch.suspends) != 0u;
  let bin = ((tile.y >> BIN_SHIFT) * batch.binColumns + (tile.x >> BIN_SHIFT)) * batch.binWords;
  let columnMask = tile.x * batch.maskWords;
  let rowMask = (batch.tileRowLine + tile.y) * batch.maskWords;
  // Three levels lead to a draw: a word of the bin, a word of the masks, and a bit of that.
  var binWord = batch.binWords;
  var words = 0u;
  var word = 0u;
  var bits = 0u;

  var lowest = NO_ENTRY;
  var base = vec2u(batch.redGreen, batch.blueAlpha);
  var depth = 0u;
  var deepest = 0u;
  // Everything up to the BEGIN of this depth is hidden.
  var skipDepth = NOT_SKIPPING;
  // How many of the latest entries are ENDs with nothing listed inside them yet.
  var bareEnds = 0u;
  var listedCount = 0u;
  var seamEdges = 0u;
  var hasBoxEdge = false;
  // Both loops are tested at the bottom, which takes a sixth off this stage on SwiftShader.
  loop {
    loop {
      if ((bits | words) == 0u) {
        binWord--;
        words = bins[bin + binWord];
      }
      if ((bits == 0u) & (words != 0u)) {
        word = binWord * 32u + takeLast(&words);
        bits = masks[columnMask + word] & masks[rowMask + word];
      }
      continuing { break if (bits != 0u) | ((words | binWord) == 0u); }
    }
    if (bits != 0u) {
      let index = word * 32u + takeLast(&bits);
      let draw = &draws[index];
      let local = tile - unpackPair((*draw).origin);
      let place = local.y * ((*draw).size & 0xffffu) + local.x;
      let entry = (*draw).firstTile + place;
      let command = (*draw).command;
      let op = command & OP_BITS;
      var state = SOLID;
      if (BOXES && (command & ROUNDED) != 0u) {
        let scale = abs((*draw).a);
        let centre = vec2f((*draw).e, (*draw).f) - (vec2f((*draw).cornerX, (*draw).cornerY) + vec2f(local * TILE));
        let size = (*draw).rounded;
        let box = TileBox(centre.x, centre.y, RoundedSize(scale * size.halfWidth, scale * size.halfHeight, scale * size.radius));
        state = stateUnder(box);
        if (state == EDGE) { entries[entry].box = box; }
        hasBoxEdge |= state == EDGE;
      } else if ((command & OUTLINED) != 0u) {
        state = tiles.states[select(entry, (*draw).firstState + place, LAYERS)];
      }
      var listed = state != EMPTY;
      let isIdleClip = state == SOLID && (command & CLIP_ONLY) != 0u;
      if (isSplit) {
        listed = (listed || op >= BEGIN) && !isIdleClip;
      } else if (LAYERS) {
        depth += u32(op >= END);
        let hidden = depth > skipDepth || (depth == skipDepth && op != BEGIN);
        listed = listed && !hidden && !isIdleClip;
        if (op == END && state == EMPTY && !hidden) { skipDepth = depth; }
        if (op == BEGIN) {
          if (depth == skipDepth) { skipDepth = NOT_SKIPPING; }
          depth--;
          if (listed && bareEnds > 0u) {
            listed = false;
            bareEnds--;
            lowest = entries[lowest].above;
          }
        }
        if (listed) {
          bareEnds = select(0u, bareEnds + 1u, op == END && (command & UNBOUNDED) == 0u);
          deepest = max(deepest, depth);
        }
      }
      if (listed) {
        let color = vec2u((*draw).redGreen, (*draw).blueAlpha);
        let hides = (state == SOLID) & ((command & OPAQUE) != 0u) & !(isSplit & LAYERS);
        if (hides & (depth == 0u) & !isSplit) {
          base = color;
        } else {
          entries[entry].state = state;
          entries[entry].above = lowest;
          entries[entry].command = command;
          entries[entry].redGreen = color.x;
          entries[entry].blueAlpha = color.y;
          lowest = entry;
          listedCount++;
          if (SEAMS) { seamEdges += u32(state >= EDGE) & u32(isSeamless(command)); }
        }
        skipDepth = select(skipDepth, depth, hides);
      }
    }
    continuing { break if ((bits | words | binWord) == 0u) | (skipDepth == 0u); }
  }

  if (lowest == NO_ENTRY && !isSplit) {
    fillTile(tile, unpackWide(base));
  } else if (lowest != NO_ENTRY || (batch.resumes & batch.suspends) == 0u) {
    // Planes that are handed on stay in place. Others are given out only where layers are open.
    var plane = (tile.y * batch.tileColumns + tile.x) * batch.planesPerTile;
    if (LAYERS && !isSplit) { plane = atomicAdd(&tiles.counters.planes, deepest); }
    let queued = QueuedTile(1u, packPair(tile), lowest, plane, seamEdges, base.x, base.y);
    if (BOXES && hasBoxEdge && batch.sortsBoxes != 0u) {
      let index = atomicAdd(&sizes.boxTiles, 1u);
      queue[arrayLength(&queue) / (2u * WORKGROUP) * WORKGROUP + index] = queued;
      if (startsGroup(index)) { atomicAdd(&sizes.boxCover.x, 1u); }
    } else {
      let index = atomicAdd(&sizes.tiles, 1u);
      queue[index] = queued;
      if (startsGroup(index)) { atomicAdd(&sizes.cover.x, 1u); }
    }
  }
  if (COUNTING) {
    atomicAdd(&tiles.counters.listed, listedCount);
    atomicMax(&tiles.counters.longestList, listedCount);
  }
}
