// See src/gpu/layout.ts for the structs and constants.

@group(0) @binding(0) var<uniform> batch: Batch;
