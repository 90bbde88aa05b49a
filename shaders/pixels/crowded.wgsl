// Solves the pixels that seams and untangle have left, trapezoid by trapezoid. Twin of src/cpu/seam-pixel.ts.
//
// Reads: the worklist, the entries, the pieces and the cells.
// Writes: corrections in place of the pieces, and the list for sample.
//
// Going down the draws, each trapezoid keeps the share of it that is still in sight. A draw's coverage is the part of what
// is in sight that it holds. Blended in the usual way, such coverages give exactly the average of the trapezoids.

var<private> items: array<Item, MAX_ITEMS>;
var<private> itemCount: u32;
// Each item's winding number in the present trapezoid.
var<private> windings: array<i32, MAX_ITEMS>;
// For each item, the area in sight and the part of that which it holds.
var<private> tallies: array<vec2f, MAX_ITEMS>;
// What passes by each open layer.
var<private> passing: array<f32, MAX_SEAM_DEPTH>;

// Returns false if there is no room.
fn addItem(given: Item) -> bool {
  var item = given;
  if (itemCount == MAX_ITEMS || (item.cell != NO_CELL && !loadLines(&item, itemCount))) { return false; }
  items[itemCount] = item;
  tallies[itemCount] = vec2f(0.0);
  itemCount++;
  return true;
}

// Adds the draws of a seamless group from the top down. Returns false if they are too many.
fn loadItems(highest: u32, pixel: u32) -> bool {
  var depth = 0u;
  for (var at = highest; at != NO_ENTRY; at = entries[at].below) {
    let item = itemAt(entries[at], pixel);
    let op = item.command & OP_BITS;
    // Outside any layer, a fill over the whole pixel dims all its trapezoids alike, or hides the rest.
    if (op == FILL && item.cell == NO_CELL) {
      if (item.base == 1 && item.alpha >= 1.0 && depth == 0u) { break; }
      if (item.base == 0 || depth == 0u) { continue; }
    }
    depth += u32(op == END) - u32(op == BEGIN);
    if (depth > MAX_SEAM_DEPTH || !addItem(item)) { return false; }
  }
  return true;
}

fn tallyTrapezoid(area: f32) {
  var seen = area;
  var depth = 0u;
  for (var i = 0u; i < itemCount && (seen > 0.0 || depth > 0u); i++) {
    turns++;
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

// Returns false, having solved nothing, if it would take too long.
fn solveItems() -> bool {
  for (var x = 0.0; x < 1.0;) {
    if (turns > MAX_TURNS) { return false; }
    let end = openSlab(x);
    for (var i = 0u; i < itemCount; i++) { windings[i] = items[i].base; }
    var top = 0.0;
    for (var i = 0u; i <= activeCount; i++) {
      let bottom = max(heightIn(i, end - x), top);
      if (bottom > top) { tallyTrapezoid((bottom - top) * (end - x)); }
      top = bottom;
      if (i < activeCount) {
        let line = lines[courses[i].line];
        windings[line.owner] += line.weight;
      }
    }
    turns += itemCount + activeCount;
    x = end;
  }
  for (var i = 0u; i < itemCount; i++) {
    if (items[i].cell != NO_CELL && tallies[i].x > UNSEEN) { solve(items[i].cell, sumAt(items[i].cell), tallies[i].y / tallies[i].x); }
  }
  return true;
}

// Takes the two words of a tangle or of a conflict.
fn solvePixel(first: u32, second: u32) -> bool {
  lineCount = 0u;
  itemCount = 0u;
  turns = 0u;
  var fits: bool;
  // A tangle is a seamless group of one opaque fill.
  if (LIST == CROWDED_TANGLES) { fits = addItem(Item(second, 1.0, first, 0)); } else { fits = loadItems(first, second); }
  return fits && solveItems();
}
