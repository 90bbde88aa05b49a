// What crowded and sample both know of a pixel: the draws that matter in it, and their pieces as lines.

@group(0) @binding(5) var<storage, read_write> entries: array<Entry>;

// A draw that matters in the pixel.
struct Item {
  command: u32,
  alpha: f32,
  // The pixel's cell in the draw's slot, or NO_CELL if the draw has no piece there.
  cell: u32,
  // The winding number above its lines. With no cell, it is 1 if the draw holds all of the pixel, and else 0.
  base: i32,
}

// A piece that runs rightwards. Crossing it downwards adds its weight to the winding number.
struct Line {
  ends: vec2u,
  weight: i32,
  // The index of its item.
  owner: u32,
}

const NO_CELL = 0u;
// Less in sight than this leaves a draw's coverage as it is.
const UNSEEN = 1e-6;

fn toWhole(sum: i32) -> i32 {
  return (sum + ONE / 2) >> 16u;
}

// The `base` of an item with a cell is left for the caller, who goes through its pieces anyway.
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

// x and y of the left end, and then of the right one.
fn pointsOf(line: Line) -> vec4f {
  let ys = max(line.ends >> vec2u(16u), vec2u(1u)) - 1u;
  return vec4f(vec4u(line.ends.x & 0xffffu, ys.x, line.ends.y & 0xffffu, ys.y)) * (1.0 / PIECE_ONE);
}

// A piece as a line. The weight is 0 for an upright one.
fn lineOf(piece: Piece) -> Line {
  let ends = vec2u(piece.start, piece.end);
  let xs = ends & vec2u(0xffffu);
  return Line(select(ends.yx, ends, xs.x < xs.y), i32(xs.x < xs.y) - i32(xs.x > xs.y), 0u);
}

// A piece that crosses the pixel's top side changes the winding number along that side from there on, as a level line
// would. The weight is 0 for any other piece.
fn stepOf(piece: Piece) -> Line {
  let ends = vec2u(piece.start, piece.end);
  let isAbove = ends <= vec2u(0xffffu);
  let x = select(ends.y, ends.x, isAbove.x) & 0xffffu;
  return Line(vec2u(x, u32(PIECE_ONE)), select(0, i32(isAbove.y) - i32(isAbove.x), x < u32(PIECE_ONE)), 0u);
}

// What a line adds to the stencil's sum.
fn areaUnder(line: Line) -> i32 {
  let points = pointsOf(line);
  return line.weight * i32((points.z - points.x) * (1.0 - 0.5 * (points.y + points.w)) * f32(ONE) + 0.5);
}
