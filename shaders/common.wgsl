// Shared by the compute stages. The structs and constants come from src/gpu/layout.ts.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage> draws: array<Draw>;

// Long dispatches wrap into a second dimension.
fn threadIndex(id: vec3u, groups: vec3u) -> u32 {
  return id.y * groups.x * WORKGROUP + id.x;
}

fn unpackPair(pair: u32) -> vec2u {
  return vec2u(pair & 0xffffu, pair >> 16u);
}

// Coverage from a sum of signed areas. An untangled outline only ever sums to between 0 and ±1.
fn coverageOf(sum: vec4i, command: u32) -> vec4f {
  let folded = ONE - abs((sum & vec4i(2 * ONE - 1)) - ONE);
  return vec4f(select(min(abs(sum), vec4i(ONE)), folded, (command & EVEN_ODD) != 0u)) * (1.0 / f32(ONE));
}
