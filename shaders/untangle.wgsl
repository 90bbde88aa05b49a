// Finds the true area of each pixel in which an outline may overlap itself.

// Negative if the pixel is too crowded.
fn exactArea(cell: u32, command: u32) -> f32 {
  lineCount = 0u;
  let base = loadLines(cell);
  if (lineCount > MAX_LINES) { return -1.0; }
  var area = 0.0;
  var steps = 0u;
  for (var x = 0.0; x < 1.0;) {
    steps += lineCount;
    if (steps > MAX_SLAB_STEPS) { return -1.0; }
    let end = openSlab(x);
    var winding = base;
    var top = 0.0;
    for (var i = 0u; i <= activeCount; i++) {
      let bottom = heightIn(i, end - x);
      area += select(0.0, (bottom - top) * (end - x), isInside(winding, command));
      top = bottom;
      winding += weights[order[min(i, MAX_LINES - 1u)]];
    }
    x = end;
  }
  return max(area, 0.0);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let count = atomicLoad(&worklist.tangles);
  for (var index = id.x; index < count; index += groups.x * WORKGROUP) {
    let cell = worklist.items[index].x;
    let command = worklist.items[index].y;
    var area = exactArea(cell, command);
    if (area < 0.0 && loadSamples(cell)) {
      area = 0.0;
      for (var i = 0u; i < SAMPLES; i++) { area += f32(isInside(samples[i], command)) / f32(SAMPLES); }
    }
    if (area >= 0.0) { solve(cell, area); }
  }
}
