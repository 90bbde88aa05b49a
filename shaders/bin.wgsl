// Notes, for each bin of tiles, which words of the masks hold a draw that reaches it. A thread makes one word of one bin.
//
// Reads: the masks' lines for the columns and rows of bins.
// Writes: the bins, with one bit for each word of the masks.
//
// List follows these bits, so a tile looks at 32 draws only where one of them is near, however many the scene has.

@group(0) @binding(2) var<storage, read_write> masks: array<u32>;
@group(0) @binding(3) var<storage, read_write> bins: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(id, groups);
  let bin = index / batch.binWords;
  if (bin >= batch.binCount) { return; }
  let column = (batch.binColumnLine + bin % batch.binColumns) * batch.maskWords;
  let row = (batch.binRowLine + bin / batch.binColumns) * batch.maskWords;
  let first = (index % batch.binWords) * 32u;
  var bits = 0u;
  let count = min(32u, batch.maskWords - first);
  for (var word = first; word < first + count; word++) {
    bits = 2u * bits + u32((masks[column + word] & masks[row + word]) != 0u);
  }
  bins[index] = bits << (32u - count);
}
