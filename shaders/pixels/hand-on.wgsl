// Hands the pixels that are too much for the stage's `solvePixel` on to the list `REST`.

@group(0) @binding(6) var<storage, read_write> sizes: Sizes;

override REST = 0u;

fn solveItem(item: vec2u) {
  if (solvePixel(item.x, item.y)) { return; }
  let index = atomicAdd(&worklist.counts[REST], 1u);
  worklist.items[startOf(REST) + index] = item;
  if (REST != BUSY_TANGLES && index % WORKGROUP == 0u) { atomicMax(&sizes.crowded.x, min(index / WORKGROUP + 1u, MAX_LOOPING_GROUPS)); }
}
