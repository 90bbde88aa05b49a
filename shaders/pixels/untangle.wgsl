// Finds the true area of a pixel in which an outline has a few pieces and may overlap itself.
//
// Reads: the worklist, the pieces and the cells.
// Writes: corrections in place of the pieces, and the list for the next slower stage.
//
// The stencil's sum is the integral of the winding number, which is the area only where that is 0 or 1. Here the pixel is
// cut into slabs as in slabs.wgsl, and the fill rule is applied in each. The pieces lie in vectors, so nothing is sorted or
// indexed, and they stay in registers.

// Without it, only four pieces are taken.
override EIGHT = false;

// Where line i of `a` crosses line i of `b`, or 0.
fn crossings(a: Four, b: Four) -> vec4f {
  let left = most(a.left, b.left);
  let closing = a.slope - b.slope;
  let x = left + (heightsAt(b, left) - heightsAt(a, left)) / select(closing, vec4f(1e-20), closing == vec4f());
  return select(vec4f(), x, (x > left) & (x < least(a.right, b.right)));
}

fn turned(a: Four) -> Four {
  return Four(a.left.yzwx, a.right.yzwx, a.y.yzwx, a.slope.yzwx, a.weight, a.step, a.stepX);
}

fn eventsOf(a: Four) -> mat4x4f {
  return mat4x4f(a.left, a.right, crossings(a, turned(a)), crossings(a, turned(turned(a))));
}

fn firstPast(x: f32, events: mat4x4f) -> vec4f {
  var first = select(vec4f(1.0), events[0], events[0] > vec4f(x));
  first = select(first, events[1], (events[1] > vec4f(x)) & (events[1] < first));
  first = select(first, events[2], (events[2] > vec4f(x)) & (events[2] < first));
  return select(first, events[3], (events[3] > vec4f(x)) & (events[3] < first));
}

// Four lines where they cross the middle of a slab. A rank is a height, with the line's number to settle ties.
struct Cut {
  height: vec4i,
  rank: vec4i,
  weight: vec4i,
}

fn cutAt(a: Four, x: f32, numbers: vec4i) -> Cut {
  let height = whole(heightsAt(a, vec4f(x)) * FINE);
  return Cut(height, height * 8 + numbers, select(vec4i(), whole(a.weight), (a.left <= vec4f(x)) & (a.right > vec4f(x))));
}

fn weightsAbove(rank: vec4i, b: Cut) -> vec4i {
  return select(vec4i(), b.weight.xxxx, b.rank.xxxx < rank) + select(vec4i(), b.weight.yyyy, b.rank.yyyy < rank)
    + select(vec4i(), b.weight.zzzz, b.rank.zzzz < rank) + select(vec4i(), b.weight.wwww, b.rank.wwww < rank);
}

// A line that leads into the shape adds all that is below it, and one that leads out takes that away.
fn areaBelow(a: Cut, b: Cut, top: i32, rule: i32, width: f32) -> i32 {
  var above = top + weightsAbove(a.rank, a);
  if (EIGHT) { above += weightsAbove(a.rank, b); }
  let change = vec4i(((above + a.weight) & vec4i(rule)) != vec4i()) - vec4i((above & vec4i(rule)) != vec4i());
  return dot(change, whole((FINE - vec4f(a.height)) * width));
}

fn solvePixel(cell: u32, command: u32) -> bool {
  var index = heads[cell];
  let a = loadFour(&index);
  var b = a;
  if (EIGHT) { b = loadFour(&index); }
  if (index != 0u) { return false; }
  let sum = sumAt(cell);
  var areas = areasPast(a, vec4f());
  if (EIGHT) { areas += areasPast(b, vec4f()); }
  let base = round(f32(sum) / f32(ONE) - dot(areas, vec4f(1.0)));
  let rule = select(-1, 1, (command & EVEN_ODD) != 0u);
  let eventsA = eventsOf(a);
  let eventsB = eventsOf(b);
  let between = mat4x4f(crossings(a, b), crossings(a, turned(b)), crossings(turned(a), b), crossings(a, turned(turned(b))));
  var area = 0;
  // Tested at the bottom, which takes a fifth off this stage on SwiftShader.
  for (var x = 0.0; ;) {
    var first = firstPast(x + PROBE, eventsA);
    if (EIGHT) { first = least(first, least(firstPast(x + PROBE, eventsB), firstPast(x + PROBE, between))); }
    first = least(first, first.zwxy);
    let end = least(first, first.yxwz).x;
    let middle = 0.5 * (x + end);
    var steps = select(vec4f(), a.step, a.stepX <= vec4f(middle));
    if (EIGHT) { steps += select(vec4f(), b.step, b.stepX <= vec4f(middle)); }
    let top = i32(base + dot(steps, vec4f(1.0)));
    let cutA = cutAt(a, middle, vec4i(0, 1, 2, 3));
    let cutB = cutAt(b, middle, vec4i(4, 5, 6, 7));
    area += select(0, i32(FINE * (end - x)), (top & rule) != 0) + areaBelow(cutA, cutB, top, rule, end - x);
    if (EIGHT) { area += areaBelow(cutB, cutA, top, rule, end - x); }
    x = end;
    if (x >= 1.0) { break; }
  }
  solve(cell, sum, f32(area) / FINE);
  return true;
}
