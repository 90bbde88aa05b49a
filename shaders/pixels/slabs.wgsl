// The cells of one pixel, from the pieces of edges that lie in it. Twin of src/cpu/slabs.ts.

// Lines are pieces that run rightwards, sorted and with equal ones merged, so the order of the lists does not matter.
var<private> keys: array<vec2u, MAX_LINES>;
var<private> weights: array<i32, MAX_LINES>;
var<private> lineCount: u32;
// The lines from the top of the present slab down, and their heights and slopes. Those beside it come last.
var<private> order: array<u32, MAX_LINES>;
var<private> courses: array<vec2f, MAX_LINES>;
var<private> activeCount: u32;
// Winding numbers at sample points, for a pixel that is too crowded for slabs.
var<private> samples: array<i32, SAMPLES>;

const NARROWEST = 1.0 / 2048.0;

fn toWhole(sum: i32) -> i32 {
  return (sum + ONE / 2) >> 16u;
}

fn lineOf(key: vec2u) -> vec4f {
  let ys = max(key >> vec2u(16u), vec2u(1u)) - 1u;
  return vec4f(vec4u(key.x & 0xffffu, ys.x, key.y & 0xffffu, ys.y)) * (1.0 / PIECE_ONE);
}

struct Line {
  key: vec2u,
  weight: i32,
}

// A piece as a line, or with `isStep` what it does to the top side. The weight is 0 if that is nothing.
fn partOf(piece: Piece, isStep: bool) -> Line {
  let ends = vec2u(piece.start, piece.end);
  let xs = ends & vec2u(0xffffu);
  let isAbove = ends <= vec2u(0xffffu);
  let step = Line(vec2u(select(xs.y, xs.x, isAbove.x), u32(PIECE_ONE)), i32(isAbove.y) - i32(isAbove.x));
  if (isStep) { return Line(step.key, select(0, step.weight, step.key.x < step.key.y)); }
  return Line(select(ends.yx, ends, xs.x < xs.y), i32(xs.x < xs.y) - i32(xs.x > xs.y));
}

fn areaUnder(line: Line) -> i32 {
  let ends = lineOf(line.key);
  return line.weight * i32((ends.z - ends.x) * (1.0 - 0.5 * (ends.y + ends.w)) * f32(ONE) + 0.5);
}

// Appends a pixel's lines, and returns its winding number above them. If they do not fit, `lineCount` ends up too large.
fn loadLines(cell: u32) -> i32 {
  let first = lineCount;
  var sum = sumAt(cell);
  var index = heads[cell];
  for (var turn = 0u; index != 0u && lineCount <= MAX_LINES; turn++) {
    let piece = pieces.items[index];
    let line = partOf(piece, (turn & 1u) != 0u);
    index = select(index, piece.next, (turn & 1u) != 0u);
    if (turn == 2u * MAX_PIECES) { lineCount = MAX_LINES + 1u; }
    if (line.weight == 0 || lineCount > MAX_LINES) { continue; }
    sum -= areaUnder(line);
    var at = first;
    while (at < lineCount && (keys[at].x < line.key.x || (keys[at].x == line.key.x && keys[at].y < line.key.y))) { at++; }
    if (at < lineCount && all(keys[at] == line.key)) {
      weights[at] += line.weight;
      continue;
    }
    lineCount++;
    if (lineCount > MAX_LINES) { break; }
    for (var to = lineCount - 1u; to > at; to--) {
      keys[to] = keys[to - 1u];
      weights[to] = weights[to - 1u];
    }
    keys[at] = line.key;
    weights[at] = line.weight;
    order[lineCount - 1u] = lineCount - 1u;
  }
  return toWhole(sum);
}

// Puts the lines in order for the slab that starts at x, and returns where it ends.
fn openSlab(x: f32) -> f32 {
  let probe = x + PROBE;
  var end = 1.0;
  activeCount = 0u;
  for (var i = 0u; i < lineCount; i++) {
    let line = order[i];
    let ends = lineOf(keys[line]);
    let isActive = ends.x <= probe && probe < ends.z;
    end = min(end, select(select(1.0, ends.x, ends.x > probe), ends.z, isActive));
    activeCount += u32(isActive);
    let slope = (ends.w - ends.y) / (ends.z - ends.x);
    let course = vec2f(select(2.0, ends.y + (probe - ends.x) * slope, isActive), slope);
    var at = i;
    for (; at > 0u && courses[at - 1u].x > course.x; at--) {
      courses[at] = courses[at - 1u];
      order[at] = order[at - 1u];
    }
    courses[at] = course;
    order[at] = line;
  }
  for (var i = 1u; i < activeCount; i++) {
    let closing = courses[i - 1u].y - courses[i].y;
    if (closing > 1e-4) { end = min(end, probe + max((courses[i].x - courses[i - 1u].x) / closing, NARROWEST)); }
  }
  return end;
}

// The mean height, over a slab of this width, of its `i`th line from the top or of the pixel's bottom.
fn heightIn(i: u32, width: f32) -> f32 {
  let course = courses[min(i, MAX_LINES - 1u)];
  return select(1.0, saturate(course.x + course.y * (0.5 * width - PROBE)), i < activeCount);
}

// Fills `samples`, column by column. Returns false for a pixel of more than MAX_PIECES, which keeps its plain sum.
fn loadSamples(cell: u32) -> bool {
  const ROWS = SAMPLES / SAMPLE_COLUMNS;
  for (var i = 0u; i < SAMPLES; i++) { samples[i] = 0; }
  var sum = sumAt(cell);
  var index = heads[cell];
  for (var turn = 0u; index != 0u; turn++) {
    if (turn == 2u * MAX_PIECES) { return false; }
    let piece = pieces.items[index];
    let line = partOf(piece, (turn & 1u) != 0u);
    index = select(index, piece.next, (turn & 1u) != 0u);
    if (line.weight == 0) { continue; }
    sum -= areaUnder(line);
    let ends = lineOf(line.key);
    let columns = vec2u(ceil(ends.xz * f32(SAMPLE_COLUMNS) - 0.5));
    for (var column = columns.x; column < columns.y; column++) {
      let y = mix(ends.y, ends.w, ((f32(column) + 0.5) / f32(SAMPLE_COLUMNS) - ends.x) / (ends.z - ends.x));
      // Each column has its samples at other heights.
      let row = u32(max(ceil(y * f32(ROWS) - (f32((column * SAMPLE_SHEAR) % SAMPLE_COLUMNS) + 0.5) / f32(SAMPLE_COLUMNS)), 0.0));
      if (row < ROWS) { samples[column * ROWS + row] += line.weight; }
    }
  }
  var winding = 0;
  for (var i = 0u; i < SAMPLES; i++) {
    winding = select(winding, toWhole(sum), i % ROWS == 0u) + samples[i];
    samples[i] = winding;
  }
  return true;
}
