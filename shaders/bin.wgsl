// Notes, for each bin of tiles, which words of the masks hold a draw that reaches it.
// A bin's record is their count, then their indices in rising order.

@group(0) @binding(2) var<storage, read_write> masks: array<u32>;
@group(0) @binding(3) var<storage, read_write> bins: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.binCount) { return; }
  let lines = maskLines();
  let words = batch.maskWords;
  let column = (lines.binColumns + id.x % batch.binColumns) * words;
  let row = (lines.binRows + id.x / batch.binColumns) * words;
  let record = id.x * (words + 1u);
  var count = 0u;
  for (var word = 0u; word < words; word++) {
    if ((masks[column + word] & masks[row + word]) != 0u) {
      count++;
      bins[record + count] = word;
    }
  }
  bins[record] = count;
}
