// The pixels that are to be solved. The lists lie one after another.

@group(0) @binding(4) var<storage, read_write> worklist: Worklist;

fn startOf(list: u32) -> u32 {
  var start = 0u;
  for (var earlier = 0u; earlier < list; earlier++) { start += atomicLoad(&worklist.counts[earlier]); }
  return start;
}
