// Solves the pixels that seams and untangle have left, cell by cell. Twin of src/cpu/seam-pixel.ts.

@group(0) @binding(5) var<storage, read_write> entries: array<Entry>;

// A draw that matters in the pixel. One with no lines holds all of it, and has the winding 1.
struct Item {
  command: u32,
  alpha: f32,
  cell: u32,
  base: i32,
}

var<private> items: array<Item, MAX_ITEMS>;
var<private> itemCount: u32;
var<private> owners: array<u32, MAX_LINES>;
var<private> windings: array<i32, MAX_ITEMS>;
// For each item, the area in sight and the part of that which it holds.
var<private> tallies: array<vec2f, MAX_ITEMS>;
// What passes by each open layer.
var<private> passing: array<f32, MAX_SEAM_DEPTH>;
// The same for samples, with the innermost layer first.
var<private> inSight: array<f32, SAMPLES>;
var<private> passingSamples: array<vec4f, SAMPLES>;

const NO_CELL = 0u;
// Less in sight than this leaves a draw's coverage as it is.
const UNSEEN = 1e-6;

// Its `base` is 0 or 1, and is right only if it has no cell.
fn itemAt(entry: Entry, pixel: u32) -> Item {
  var item = Item(entry.command, unpack2x16unorm(entry.blueAlpha).y, NO_CELL, i32(entry.state == SOLID));
  if ((entry.state & EDGE) != 0u && (entry.command & OP_BITS) != BEGIN) {
    let cell = cellOf(entry.state, pixel);
    if (heads[cell] != 0u) { item.cell = cell; } else { item.base = i32(isInside(toWhole(sumAt(cell)), entry.command)); }
  }
  if ((GRADIENTS || IMAGES || FILTERS) && (entry.command & SHADED) != 0u) {
    item.alpha *= shadeAt(shadings[entry.redGreen], vec2f(vec2u((pixel & 0xffffu) + batch.x, (pixel >> 16u) + batch.y)) + 0.5).a;
  }
  return item;
}

// Returns false if the pixel is too crowded.
fn loadItems(highest: u32, seam: u32, pixel: u32) -> bool {
  lineCount = 0u;
  itemCount = 0u;
  var depth = 0u;
  for (var at = highest; at != NO_ENTRY; at = entries[at].below) {
    if ((entries[at].command >> SEAM_SHIFT) != seam) { continue; }
    var item = itemAt(entries[at], pixel);
    let op = item.command & OP_BITS;
    if (op == FILL && item.cell == NO_CELL) {
      if (item.base == 1 && item.alpha >= 1.0 && depth == 0u) { break; }
      if (item.base == 0 || depth == 0u) { continue; }
    }
    depth += u32(op == END) - u32(op == BEGIN);
    let firstLine = lineCount;
    if (item.cell != NO_CELL) { item.base = loadLines(item.cell); }
    if (lineCount > MAX_LINES || itemCount == MAX_ITEMS || depth > MAX_SEAM_DEPTH) { return false; }
    for (var line = firstLine; line < lineCount; line++) { owners[line] = itemCount; }
    items[itemCount] = item;
    tallies[itemCount] = vec2f(0.0);
    itemCount++;
  }
  return true;
}

fn tallyCell(area: f32) {
  var seen = area;
  var depth = 0u;
  for (var i = 0u; i < itemCount && (seen > 0.0 || depth > 0u); i++) {
    let command = items[i].command;
    if ((command & OP_BITS) == BEGIN) {
      depth--;
      seen += passing[depth];
      continue;
    }
    let held = select(0.0, seen, isInside(windings[i], command));
    tallies[i] += vec2f(seen, held);
    let taken = held * items[i].alpha;
    seen -= taken;
    if ((command & OP_BITS) == END) {
      passing[depth] = seen;
      depth++;
      seen = taken;
    }
  }
}

fn solveExactly(mostSteps: u32) -> bool {
  var steps = 0u;
  for (var x = 0.0; x < 1.0;) {
    let end = openSlab(x);
    steps += lineCount + activeCount * itemCount;
    if (steps > mostSteps) { return false; }
    for (var i = 0u; i < itemCount; i++) { windings[i] = items[i].base; }
    var top = 0.0;
    for (var i = 0u; i <= activeCount; i++) {
      let bottom = max(heightIn(i, end - x), top);
      if (bottom > top) { tallyCell((bottom - top) * (end - x)); }
      top = bottom;
      let line = order[min(i, MAX_LINES - 1u)];
      if (i < activeCount) { windings[owners[line]] += weights[line]; }
    }
    x = end;
  }
  for (var i = 0u; i < itemCount; i++) {
    if (items[i].cell != NO_CELL && tallies[i].x > UNSEEN) { solve(items[i].cell, sumAt(items[i].cell), tallies[i].y / tallies[i].x); }
  }
  return true;
}

fn solveBySamples(highest: u32, seam: u32, pixel: u32) {
  for (var i = 0u; i < SAMPLES; i++) { inSight[i] = 1.0 / f32(SAMPLES); }
  var depth = 0u;
  for (var at = highest; at != NO_ENTRY; at = entries[at].below) {
    if ((entries[at].command >> SEAM_SHIFT) != seam) { continue; }
    let item = itemAt(entries[at], pixel);
    let op = item.command & OP_BITS;
    depth += u32(op == END);
    // Deeper layers than a vector holds count as absent.
    let isTooDeep = op != FILL && depth > 4u;
    depth -= u32(op == BEGIN);
    if (isTooDeep || (op == FILL && item.cell == NO_CELL && item.base == 0)) { continue; }
    let isSampled = item.cell != NO_CELL && loadSamples(item.cell);
    var tally = vec2f(0.0);
    for (var i = 0u; i < SAMPLES; i++) {
      let seen = inSight[i];
      let held = select(0.0, seen, select(item.base == 1, isInside(samples[i], item.command), isSampled));
      tally += vec2f(seen, held);
      let taken = held * item.alpha;
      let passed = passingSamples[i];
      inSight[i] = select(select(seen - taken, taken, op == END), seen + passed.x, op == BEGIN);
      if (op != FILL) { passingSamples[i] = select(passed.yzww, vec4f(seen - taken, passed.xyz), op == END); }
    }
    if (tally.x <= UNSEEN && depth == 0u && op == FILL) { break; }
    if (isSampled && tally.x > UNSEEN) { solve(item.cell, sumAt(item.cell), tally.y / tally.x); }
  }
}

// A tangle is a seamless group of one opaque fill.
fn solveTangle(cell: u32, command: u32) {
  lineCount = 0u;
  itemCount = 1u;
  items[0] = Item(command, 1.0, cell, loadLines(cell));
  tallies[0] = vec2f(0.0);
  if ((lineCount <= MAX_LINES && solveExactly(MAX_SLAB_STEPS)) || !loadSamples(cell)) { return; }
  var area = 0.0;
  for (var i = 0u; i < SAMPLES; i++) { area += f32(isInside(samples[i], command)) / f32(SAMPLES); }
  solve(cell, sumAt(cell), area);
}

// Each seamless group is solved by itself.
fn solveConflict(highest: u32, pixel: u32) {
  var seam = MAX_SEAM + 1u;
  loop {
    var next = 0u;
    for (var at = highest; at != NO_ENTRY; at = entries[at].below) {
      let other = entries[at].command >> SEAM_SHIFT;
      next = select(next, max(next, other), other < seam);
    }
    seam = next;
    if (seam == 0u) { break; }
    if (!(loadItems(highest, seam, pixel) && solveExactly(MAX_SEAM_STEPS))) { solveBySamples(highest, seam, pixel); }
  }
}

fn solveItem(item: vec2u) {
  if (LIST == CROWDED_TANGLES) { solveTangle(item.x, item.y); } else { solveConflict(item.x, item.y); }
}
