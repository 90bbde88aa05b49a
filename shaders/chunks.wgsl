// What mark and stencil share. A chunk is a short polyline with its box. A thread takes one chunk of one draw, or one slice
// of a long chunk, so that no thread has far to walk.

@group(0) @binding(2) var<storage> chunks: array<Chunk>;
@group(0) @binding(3) var<storage> points: array<vec2f>;

// The chunks are those that expand has made, and name their draws.
override ENCODED = false;
override COUNTING = false;

// In pixels. Wider than any rounding by which the two stages could differ.
const MARGIN = 1.0 / 64.0;

// A chunk in the pixels of its own space, which are the same in every window.
struct Slice {
  // The matrix's columns. naga's HLSL loses a store to a 2 x 2 matrix in a struct.
  across: vec2f,
  down: vec2f,
  shift: vec2f,
  // The chunk's box, and the corner and the size of the draw's rectangle of tiles.
  low: vec2f,
  high: vec2f,
  corner: vec2f,
  tiles: vec2u,
  firstTile: u32,
  firstPoint: u32,
  lastPoint: u32,
  stride: u32,
  // The part of each segment that this thread takes.
  part: vec2f,
  command: u32,
  matters: bool,
}

fn loadSlice(index: u32) -> Slice {
  var owner = 0u;
  if (ENCODED) { owner = u32(chunks[index].draw); } else { owner = ownerOf(index, BY_SLICE); }
  let draw = &draws[owner];
  // A flat path is its chunks and then its points, and both are counted from its start.
  let start = select((*draw).geometryStart, 0u, ENCODED);
  let sliceShift = select((*draw).sliceShift, 0u, ENCODED);
  let local = min(index - (*draw).firstSlice, max((*draw).sliceCount, 1u) - 1u);
  let chunk = chunks[select(start / VECTORS_PER_CHUNK + (local >> sliceShift), index, ENCODED)];

  var slice: Slice;
  // Expand has transformed a retained stroke already.
  let isPlaced = ENCODED && (*draw).geometryKind == RETAINED_STROKE;
  slice.across = select(vec2f((*draw).a, (*draw).b), vec2f(1.0, 0.0), isPlaced);
  slice.down = select(vec2f((*draw).c, (*draw).d), vec2f(0.0, 1.0), isPlaced);
  slice.shift = vec2f((*draw).e, (*draw).f);
  slice.corner = vec2f((*draw).cornerX, (*draw).cornerY);
  slice.tiles = unpackPair((*draw).size);
  slice.firstTile = (*draw).firstTile;
  slice.command = (*draw).command;
  let centre = placed(slice, vec2f(chunk.x, chunk.y));
  let reach = abs(slice.across) * chunk.halfWidth + abs(slice.down) * chunk.halfHeight + MARGIN;
  slice.low = centre - reach;
  slice.high = centre + reach;
  slice.firstPoint = 2u * start + u32(chunk.firstPoint);
  slice.lastPoint = slice.firstPoint + u32(chunk.segments);
  // Above the rectangle only widths count, and those of a polyline add up to its chord's.
  slice.stride = select(1u, u32(chunk.segments), slice.high.y < slice.corner.y);

  // The draw has slices for its longest chunk. A shorter one leaves some of them idle.
  let wanted = u32(chunk.length * max(length(slice.across), length(slice.down)) / SLICE_PIXELS);
  let slices = 1u << min(32u - countLeadingZeros(wanted), sliceShift);
  let part = local & ((1u << sliceShift) - 1u);
  slice.part = vec2f(f32(part), f32(part + 1u)) / f32(slices);
  // The host's bound on a range leaves spare threads.
  let isReal = select((index - (*draw).firstSlice < (*draw).sliceCount), (chunk.segments > 0.0), ENCODED) && part < slices;
  slice.matters = isReal && slice.high.x > slice.corner.x && all(slice.low < slice.corner + vec2f(slice.tiles * TILE));
  return slice;
}

// With `fma`, every call rounds alike, so chunks agree on the point they share.
fn placed(slice: Slice, point: vec2f) -> vec2f {
  return fma(slice.across, point.xx, fma(slice.down, point.yy, slice.shift));
}

// The slice's part of a segment. Both ends go through one expression, so slices agree on the point they share.
fn sliceOf(slice: Slice, p: vec2f, q: vec2f) -> vec4f {
  return p.xyxy * (1.0 - slice.part).xxyy + q.xyxy * slice.part.xxyy;
}
