// Cuts one pixel into trapezoids along the pieces of edges that lie in it, for crowded. Twin of src/cpu/slabs.ts.
//
// Upright lines through the ends and the crossings of the pieces cut the pixel into slabs. Within a slab no pieces cross, so
// they are in order from top to bottom, and between two of them lies a trapezoid in which every winding number is constant.
//
//     +----+---+----+
//     |\   |   |   /|
//     |  \ |   | /  |      two pieces, and the slabs that their ends make
//     |    \   /    |
//     +----+---+----+

// A line within the present slab.
struct Course {
  // At the slab's start, or BESIDE.
  height: f32,
  slope: f32,
  line: u32,
}

// Each item's lines are sorted, and equal ones are merged, so the order in which the stencil listed them does not matter.
var<private> lines: array<Line, MAX_LINES>;
var<private> lineCount: u32;
// From the top of the present slab down. The first `activeCount` cross it.
var<private> courses: array<Course, MAX_LINES>;
var<private> activeCount: u32;
// The loop turns that cutting the pixel has taken so far.
var<private> turns: u32;

// The narrowest slab that a crossing makes.
const NARROWEST = 1.0 / 2048.0;
// A height below the pixel, which sorts a line after all that cross the slab.
const BESIDE = 2.0;

fn precedes(a: vec2u, b: vec2u) -> bool {
  return a.x < b.x || (a.x == b.x && a.y < b.y);
}

// Adds a line to those from `first` on. Returns false if there is no room.
fn addLine(line: Line, first: u32) -> bool {
  var at = first;
  while (at < lineCount && precedes(lines[at].ends, line.ends)) { at++; }
  if (at < lineCount && all(lines[at].ends == line.ends)) {
    lines[at].weight += line.weight;
    return true;
  }
  if (lineCount == MAX_LINES) { return false; }
  for (var to = lineCount; to > at; to--) { lines[to] = lines[to - 1u]; }
  lines[at] = line;
  courses[lineCount].line = lineCount;
  lineCount++;
  return true;
}

// Adds the lines of an item with a cell, and finds its base. Returns false if they are too many.
fn loadLines(item: ptr<function, Item>, owner: u32) -> bool {
  let first = lineCount;
  var sum = sumAt((*item).cell);
  var index = heads[(*item).cell];
  var parts = 0u;
  for (; index != 0u; parts++) {
    let piece = pieces.items[index];
    var line = lineOf(piece);
    if ((parts & 1u) != 0u) {
      line = stepOf(piece);
      index = piece.next;
    }
    line.owner = owner;
    sum -= areaUnder(line);
    // Lines that merge take no room, so they need a limit of their own.
    if (parts == 4u * MAX_LINES || (line.weight != 0 && !addLine(line, first))) { return false; }
  }
  (*item).base = toWhole(sum);
  // An estimate, since the true count depends on the order of the pieces, and the picture must not.
  turns += parts * (1u + (lineCount - first) / 2u);
  return true;
}

// Puts the lines in order for the slab that starts at x, and returns where it ends: at the next end or crossing of lines.
fn openSlab(x: f32) -> f32 {
  let probe = x + PROBE;
  var end = 1.0;
  activeCount = 0u;
  // An insertion sort, since the order hardly changes from slab to slab.
  for (var i = 0u; i < lineCount; i++) {
    let line = courses[i].line;
    let points = pointsOf(lines[line]);
    let isActive = points.x <= probe && probe < points.z;
    end = min(end, select(select(1.0, points.x, points.x > probe), points.z, isActive));
    activeCount += u32(isActive);
    let slope = (points.w - points.y) / (points.z - points.x);
    let course = Course(select(BESIDE, points.y + (probe - points.x) * slope, isActive), slope, line);
    var at = i;
    for (; at > 0u && courses[at - 1u].height > course.height; at--) { courses[at] = courses[at - 1u]; }
    courses[at] = course;
    turns += 1u + i - at;
  }
  for (var i = 1u; i < activeCount; i++) {
    let closing = courses[i - 1u].slope - courses[i].slope;
    if (closing > 1e-4) { end = min(end, probe + max((courses[i].height - courses[i - 1u].height) / closing, NARROWEST)); }
  }
  turns += activeCount;
  return end;
}

// The mean height, over a slab of this width, of its `i`th line from the top or of the pixel's bottom.
fn heightIn(i: u32, width: f32) -> f32 {
  let course = courses[min(i, MAX_LINES - 1u)];
  return select(1.0, saturate(course.height + course.slope * (0.5 * width - PROBE)), i < activeCount);
}
