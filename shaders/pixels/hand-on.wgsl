// Gives a thread to each pixel of the list `LIST`. Those that are too much for the stage's `solvePixel` go on to `REST`.

override REST = 0u;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let end = startOf(LIST + 1u);
  var index = startOf(LIST) + id.x;
  if (index >= end) { return; }
  // Tested at the bottom, for the reason given in untangle.
  loop {
    let item = worklist.items[index];
    corrections = 0u;
    if (!solvePixel(item.x, item.y)) { worklist.items[startOf(REST) + atomicAdd(&worklist.counts[REST], 1u)] = item; }
    worklist.items[index].x = corrections;
    index += groups.x * WORKGROUP;
    if (index >= end) { break; }
  }
}
