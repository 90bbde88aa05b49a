// Shared by the stages that read draws. The structs and constants come from src/gpu/layout.ts.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage> draws: array<Draw>;

// Long dispatches wrap into a second dimension.
fn threadIndex(id: vec3u, groups: vec3u) -> u32 {
  return id.y * groups.x * WORKGROUP + id.x;
}

fn unpackPair(pair: u32) -> vec2u {
  return vec2u(pair & 0xffffu, pair >> 16u);
}
