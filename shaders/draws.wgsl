// What the stages that read draws share: the draws themselves, and how a thread finds the one that it works for.

@group(0) @binding(1) var<storage, read_write> draws: array<Draw>;

// Long dispatches wrap into a second dimension.
fn threadIndex(id: vec3u, groups: vec3u) -> u32 {
  return id.y * groups.x * WORKGROUP + id.x;
}

fn packPair(pair: vec2u) -> u32 {
  return pair.x | (pair.y << 16u);
}

fn unpackPair(pair: u32) -> vec2u {
  return vec2u(pair & 0xffffu, pair >> 16u);
}

const BY_SLICE = 0u;
const BY_COLUMN = 1u;
const BY_SIDE = 2u;

// The draw that a thread works for. Each draw names its first thread in each stage, so a binary search finds it.
fn ownerOf(index: u32, by: u32) -> u32 {
  var owner = 0u;
  for (var step = batch.searchStep; step > 0u; step >>= 1u) {
    let probe = min(owner + step, batch.drawCount - 1u);
    owner = select(owner, probe, vec3u(draws[probe].firstSlice, draws[probe].firstColumn, draws[probe].firstSide)[by] <= index);
  }
  return owner;
}
