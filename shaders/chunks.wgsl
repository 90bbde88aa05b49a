// A thread of mark or stencil takes one chunk of one draw, or one slice of a long chunk.

@group(0) @binding(2) var<storage> chunks: array<Chunk>;
@group(0) @binding(3) var<storage> points: array<vec2f>;

// The chunks are those that expand has made, and name their draws.
override SKETCHED = false;
override COUNTING = false;

// In pixels. Wider than any rounding by which the two stages could differ.
const MARGIN = 1.0 / 64.0;

// A chunk in the pixels of its own space, which are the same in every window.
struct Job {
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
  slice: vec2f,
  command: u32,
  matters: bool,
}

fn loadJob(index: u32) -> Job {
  var owner = 0u;
  if (SKETCHED) { owner = u32(chunks[index].draw); } else { owner = ownerOf(index, BY_JOB); }
  let draw = &draws[owner];
  let mesh = select((*draw).mesh, 0u, SKETCHED);
  let sliceShift = (*draw).sliceShift;
  let local = min(index - (*draw).firstJob, max((*draw).jobCount, 1u) - 1u);
  let chunk = chunks[select(mesh + (local >> sliceShift), index, SKETCHED)];

  var job: Job;
  // Expand has transformed a centre line already.
  let isPlaced = SKETCHED && ((*draw).command & STORED) != 0u;
  job.across = select(vec2f((*draw).a, (*draw).b), vec2f(1.0, 0.0), isPlaced);
  job.down = select(vec2f((*draw).c, (*draw).d), vec2f(0.0, 1.0), isPlaced);
  job.shift = vec2f((*draw).e, (*draw).f);
  job.corner = vec2f((*draw).cornerX, (*draw).cornerY);
  job.tiles = unpackPair((*draw).size);
  job.firstTile = (*draw).firstTile;
  job.command = (*draw).command;
  let centre = placed(job, vec2f(chunk.x, chunk.y));
  let reach = abs(job.across) * chunk.halfWidth + abs(job.down) * chunk.halfHeight + MARGIN;
  job.low = centre - reach;
  job.high = centre + reach;
  job.firstPoint = mesh * POINTS_PER_CHUNK_HEADER + u32(chunk.firstPoint);
  job.lastPoint = job.firstPoint + u32(chunk.segments);
  // Above the rectangle only widths count, and those of a polyline add up to its chord's.
  job.stride = select(1u, u32(chunk.segments), job.high.y < job.corner.y);

  // The draw has slices for its longest chunk. A shorter one leaves some of them idle.
  let wanted = u32(chunk.length * max(length(job.across), length(job.down)) / SLICE_PIXELS);
  let slices = 1u << min(32u - countLeadingZeros(wanted), sliceShift);
  let slice = local & ((1u << sliceShift) - 1u);
  job.slice = vec2f(f32(slice), f32(slice + 1u)) / f32(slices);
  // The host's bound on a span leaves spare threads.
  let isReal = select((index - (*draw).firstJob < (*draw).jobCount), (chunk.segments > 0.0), SKETCHED) && slice < slices;
  job.matters = isReal && job.high.x > job.corner.x && all(job.low < job.corner + vec2f(job.tiles * TILE));
  return job;
}

// With `fma`, every call rounds alike, so chunks agree on the point they share.
fn placed(job: Job, point: vec2f) -> vec2f {
  return fma(job.across, point.xx, fma(job.down, point.yy, job.shift));
}

// The job's part of a segment. Both ends go through one expression, so slices agree on the point they share.
fn sliceOf(job: Job, p: vec2f, q: vec2f) -> vec4f {
  return p.xyxy * (1.0 - job.slice).xxyy + q.xyxy * job.slice.xxyy;
}
