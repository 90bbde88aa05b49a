// What mark and stencil share: each thread takes one chunk of one draw's mesh.

@group(0) @binding(2) var<storage> chunks: array<Chunk>;
@group(0) @binding(3) var<storage> points: array<vec2f>;

// In pixels. Wider than any rounding by which the two stages could differ.
const MARGIN = 1.0 / 64.0;

// A chunk placed in its draw's rectangle of tiles, in pixels from that rectangle's corner.
struct Job {
  linear: mat2x2f,
  shift: vec2f,
  low: vec2f,
  high: vec2f,
  tiles: vec2u,
  firstTile: u32,
  firstPoint: u32,
  lastPoint: u32,
  stride: u32,
  matters: bool,
}

fn loadJob(index: u32) -> Job {
  let draw = &draws[ownerOf(index, false)];
  let mesh = (*draw).mesh;
  let chunk = chunks[mesh + min(index - (*draw).firstJob, max((*draw).jobCount, 1u) - 1u)];

  var job: Job;
  job.linear = mat2x2f((*draw).a, (*draw).b, (*draw).c, (*draw).d);
  job.shift = vec2f((*draw).e, (*draw).f);
  job.tiles = unpackPair((*draw).size);
  job.firstTile = (*draw).firstTile;
  let centre = job.linear * vec2f(chunk.x, chunk.y) + job.shift;
  let reach = abs(job.linear[0]) * chunk.halfWidth + abs(job.linear[1]) * chunk.halfHeight + MARGIN;
  job.low = centre - reach;
  job.high = centre + reach;
  job.firstPoint = mesh * POINTS_PER_CHUNK_HEADER + u32(chunk.firstPoint);
  job.lastPoint = job.firstPoint + u32(chunk.segments);
  // Above the rectangle only widths count, and those of a polyline add up to its chord's.
  job.stride = select(1u, u32(chunk.segments), job.high.y < 0.0);
  // The host's bound on a cluster leaves spare threads where members do not show.
  job.matters = index - (*draw).firstJob < (*draw).jobCount && job.high.x > 0.0 && all(job.low < vec2f(job.tiles * TILE));
  return job;
}
