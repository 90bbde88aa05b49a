// Solves the pixels that are too much for crowded, from a lattice of samples. Twin of src/cpu/seam-pixel.ts.
//
// Reads: the worklist, the entries, the pieces and the cells.
// Writes: corrections in place of the pieces.
//
// The method is that of crowded, with samples for trapezoids. A workgroup takes a pixel, and goes down its draws in rounds:
//   1. each thread loads one draw of the round;
//   2. each thread takes one column of samples through all those draws, and adds to their tallies;
//   3. each thread gives its draw the coverage that the tallies say.
// So a thread's turns grow with the pixel's pieces and draws, and not with their product or with the samples.

// One number for each sample of a column, from the top down.
struct Column {
  upper: vec4f,
  lower: vec4f,
}

// A draw of the present round.
struct Member {
  item: Item,
  pieces: u32,
  // The area in sight and the part of that which it holds, in parts of TALLY_ONE.
  seen: atomic<u32>,
  held: atomic<u32>,
}

// Sums are taken in whole numbers, so that the order of the threads does not matter.
const TALLY_ONE = 0x1p30f;

var<workgroup> members: array<Member, SAMPLE_COLUMNS>;
// These two are read with `workgroupUniformLoad`, since the loops that they end hold barriers.
var<workgroup> listEnd: u32;
var<workgroup> goesOn: u32;
// The entry at which the next round starts.
var<workgroup> nextEntry: u32;
// The list for apply. Threads put their own corrections in front of it.
var<workgroup> sharedCorrections: atomic<u32>;

var<private> inSight: Column;
// What passes by each open layer.
var<private> passing: array<Column, MAX_SAMPLED_DEPTH>;
var<private> depth: u32;
var<private> piecesSoFar: u32;

// Finds an item's base from its pieces. One with too many keeps its plain sum, and counts as absent.
fn loadMember(index: u32, given: Item) {
  var item = given;
  var count = 0u;
  if (item.cell != NO_CELL) {
    var sum = sumAt(item.cell);
    var at = heads[item.cell];
    for (; at != 0u && count < MAX_PIECES; count++) {
      let piece = pieces.items[at];
      sum -= areaUnder(lineOf(piece)) + areaUnder(stepOf(piece));
      at = piece.next;
    }
    item.base = select(0, toWhole(sum), at == 0u);
    item.cell = select(NO_CELL, item.cell, at == 0u);
  }
  members[index].item = item;
  members[index].pieces = count;
  atomicStore(&members[index].seen, 0u);
  atomicStore(&members[index].held, 0u);
}

// The first row of a column that lies under a line. It is past the last row if the line does not cross the column.
fn firstRowUnder(line: Line, column: u32) -> f32 {
  let points = pointsOf(line);
  let x = (f32(column) + 0.5) / f32(SAMPLE_COLUMNS);
  let y = mix(points.y, points.w, (x - points.x) / max(points.z - points.x, PROBE));
  // Each column has its samples at other heights.
  let offset = (f32((column * SAMPLE_SHEAR) % SAMPLE_COLUMNS) + 0.5) / f32(SAMPLE_COLUMNS);
  return select(f32(SAMPLE_ROWS), y * f32(SAMPLE_ROWS) - offset, points.x <= x && x < points.z);
}

// 1 for each sample of a column that an item holds, and 0 for the others.
fn samplesInside(item: Item, column: u32) -> Column {
  const UPPER_ROWS = vec4f(0.0, 1.0, 2.0, 3.0);
  const LOWER_ROWS = UPPER_ROWS + 4.0;
  var upper = vec4i(item.base);
  var lower = upper;
  // The head of NO_CELL is 0.
  for (var at = heads[item.cell]; at != 0u;) {
    let piece = pieces.items[at];
    let line = lineOf(piece);
    let step = stepOf(piece);
    let row = vec4f(firstRowUnder(line, column));
    let stepped = select(0, step.weight, firstRowUnder(step, column) <= 0.0);
    upper += stepped + select(vec4i(), vec4i(line.weight), UPPER_ROWS >= row);
    lower += stepped + select(vec4i(), vec4i(line.weight), LOWER_ROWS >= row);
    at = piece.next;
  }
  let rule = vec4i(select(-1, 1, (item.command & EVEN_ODD) != 0u));
  return Column(vec4f((upper & rule) != vec4i()), vec4f((lower & rule) != vec4i()));
}

fn tallyOf(values: Column) -> u32 {
  return u32(dot(values.upper + values.lower, vec4f(TALLY_ONE / f32(SAMPLE_COLUMNS * SAMPLE_ROWS))));
}

// Takes a column of samples through one draw.
fn sampleMember(index: u32, column: u32) {
  let item = members[index].item;
  let op = item.command & OP_BITS;
  if (op == BEGIN) {
    depth--;
    if (depth < MAX_SAMPLED_DEPTH) { inSight = Column(inSight.upper + passing[depth].upper, inSight.lower + passing[depth].lower); }
    return;
  }
  depth += u32(op == END);
  if ((op == END && depth > MAX_SAMPLED_DEPTH) || (op == FILL && item.cell == NO_CELL && item.base == 0)) { return; }
  let inside = samplesInside(item, column);
  let held = Column(inSight.upper * inside.upper, inSight.lower * inside.lower);
  atomicAdd(&members[index].seen, tallyOf(inSight));
  atomicAdd(&members[index].held, tallyOf(held));
  let taken = Column(held.upper * item.alpha, held.lower * item.alpha);
  inSight = Column(inSight.upper - taken.upper, inSight.lower - taken.lower);
  if (op == END) {
    passing[depth - 1u] = inSight;
    inSight = taken;
  }
}

fn solveMember(index: u32) {
  let cell = members[index].item.cell;
  let seen = f32(atomicLoad(&members[index].seen));
  if (cell == NO_CELL || seen <= UNSEEN * TALLY_ONE) { return; }
  corrections = atomicExchange(&sharedCorrections, heads[cell]);
  solve(cell, sumAt(cell), f32(atomicLoad(&members[index].held)) / seen);
}

// Loads the draws of a round, and returns how many they are. `work` is the pixel's item in the worklist.
fn loadRound(work: vec2u, first: u32, thread: u32) -> u32 {
  // A tangle is a seamless group of one opaque fill.
  if (LIST == SAMPLED_TANGLES) {
    if (thread == 0u) {
      loadMember(0u, Item(work.y, 1.0, work.x, 0));
      nextEntry = NO_ENTRY;
    }
    return 1u;
  }
  var own = NO_ENTRY;
  var count = 0u;
  var at = first;
  for (; at != NO_ENTRY && count < SAMPLE_COLUMNS; count++) {
    own = select(own, at, count == thread);
    at = entries[at].below;
  }
  if (own != NO_ENTRY) { loadMember(thread, itemAt(entries[own], work.y)); }
  if (thread == 0u) { nextEntry = at; }
  return count;
}

@compute @workgroup_size(SAMPLE_COLUMNS)
fn main(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
) {
  if (thread == 0u) { listEnd = atomicLoad(&worklist.counts[LIST]); }
  let end = workgroupUniformLoad(&listEnd);
  for (var index = group.x; index < end; index += groups.x) {
    let place = startOf(LIST) + index;
    let work = worklist.items[place];
    var first = work.x;
    inSight = Column(vec4f(1.0), vec4f(1.0));
    depth = 0u;
    piecesSoFar = 0u;
    loop {
      let count = loadRound(work, first, thread);
      workgroupBarrier();
      first = nextEntry;
      for (var member = 0u; member < count && piecesSoFar < MAX_SAMPLED_PIECES; member++) {
        sampleMember(member, thread);
        piecesSoFar += members[member].pieces;
      }
      // Solving writes over pieces that other threads have been reading.
      storageBarrier();
      workgroupBarrier();
      if (thread < count) { solveMember(thread); }
      if (thread == 0u) { goesOn = u32(first != NO_ENTRY && piecesSoFar < MAX_SAMPLED_PIECES); }
      if (workgroupUniformLoad(&goesOn) == 0u) { break; }
    }
    if (thread == 0u) { worklist.items[place].x = atomicExchange(&sharedCorrections, 0u); }
  }
}
