// The batch that a stage works on. The structs and constants that no shader declares come from src/gpu/layout.ts.

@group(0) @binding(0) var<uniform> batch: Batch;
