// What the stages that solve the pixels of the list `LIST` share: reading a pixel's sum, and noting its correction.

@group(0) @binding(1) var<storage, read_write> cells: array<i32>;
@group(0) @binding(2) var<storage, read_write> heads: array<u32>;
@group(0) @binding(3) var<storage, read_write> pieces: Pieces;

override LIST = 0u;

// Heights are taken this far into a slab. It is half the step of a piece's coordinates.
const PROBE = 0.5 / PIECE_ONE;

// A list for apply.
var<private> corrections: u32;

fn isInside(winding: i32, command: u32) -> bool {
  return (winding & select(-1, 1, (command & EVEN_ODD) != 0u)) != 0;
}

// The cell of a pixel, given as a pair, in a tile of some state. A tile with no slot gives one with no pieces.
fn cellOf(state: u32, pixel: u32) -> u32 {
  return select(0u, state & SLOT_BITS, (state & EDGE) != 0u) * SLOT_CELLS + ((pixel >> 16u) & (TILE - 1u)) * TILE + (pixel & (TILE - 1u));
}

// The stencil's sum for a pixel: the integral of its winding number.
fn sumAt(cell: u32) -> i32 {
  let column = cell - ((cell % SLOT_CELLS) & ~(TILE - 1u));
  var sum = cells[column + TILE * TILE];
  for (var at = column; at <= cell; at += TILE) { sum += cells[at]; }
  return sum;
}

// Gives a cell its coverage, unless it has one. Its first piece becomes the correction.
fn solve(cell: u32, sum: i32, coverage: f32) {
  let head = heads[cell];
  if (head == 0u) { return; }
  heads[cell] = 0u;
  pieces.items[head] = Piece(cell, u32(i32(saturate(coverage) * f32(ONE) + 0.5) - sum), corrections);
  corrections = head;
}
