// Sizes the dispatches of crowded and sample from the lengths of their lists, which only the GPU knows.
//
// Reads: the counts of the worklist.
// Writes: the sizes of the indirect dispatches.

@group(0) @binding(1) var<storage, read_write> sizes: Sizes;

// Never zero, since such dispatches have crashed Metal.
fn groupsFor(list: u32, pixelsPerGroup: u32) -> u32 {
  return clamp((atomicLoad(&worklist.counts[list]) + pixelsPerGroup - 1u) / pixelsPerGroup, 1u, MAX_GROUPS);
}

@compute @workgroup_size(1)
fn main() {
  atomicStore(&sizes.crowdedConflicts.x, groupsFor(CROWDED_CONFLICTS, WORKGROUP));
  atomicStore(&sizes.sampledConflicts.x, groupsFor(SAMPLED_CONFLICTS, 1u));
  atomicStore(&sizes.crowdedTangles.x, groupsFor(CROWDED_TANGLES, WORKGROUP));
  atomicStore(&sizes.sampledTangles.x, groupsFor(SAMPLED_TANGLES, 1u));
}
