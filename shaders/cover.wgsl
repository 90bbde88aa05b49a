// Blends each draw's paint through its coverage. A thread takes one column of one screen tile.
//
// Reads: the queue, the entries, the cells, and the paints.
// Writes: the framebuffer, and the planes under open layers.
//
// Coverage is the running sum of a column's cells, so with a thread to a column that sum and all eight colours stay in
// registers, and each pixel is written once. Each override is off unless the batch needs it, so that plain fills do not pay
// for the rest.

@group(0) @binding(1) var<storage, read_write> queue: array<QueuedTile>;
@group(0) @binding(2) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(3) var<storage, read_write> cells: array<array<array<i32, TILE>, TILE + 1u>>;
// A plane is a tile of pixels: those carried from batch to batch, or those under an open layer.
@group(0) @binding(4) var<storage, read_write> planes: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> framebuffer: array<u32>;

override LAYERS = false;
override BLENDS = false;
override LUMINANCE = false;
override FOLDING = false;
override MOSAICS = false;
override SPLIT = false;
override OVERLAY = false;
override SOFT_BLURS = false;
override STENCILS = false;

// Coverage from a sum of signed areas. An outline with its overlaps removed only ever sums to between 0 and ±1.
fn coverageOf(sum: vec4i, command: u32) -> vec4f {
  var area = min(max(sum, -sum), vec4i(ONE));
  if (FOLDING && (command & EVEN_ODD) != 0u) { area = ONE - abs((sum & vec4i(2 * ONE - 1)) - ONE); }
  return vec4f(area) * (1.0 / f32(ONE));
}

fn loadCoverage(state: u32, column: u32, command: u32) -> Shares {
  var upper = vec4i(ONE, 0, 0, 0);
  var lower = vec4i(0);
  if (STENCILS && state != SOLID) {
    let rows = &cells[state & SLOT_BITS];
    upper = vec4i((*rows)[TILE][column] + (*rows)[0][column], (*rows)[1][column], (*rows)[2][column], (*rows)[3][column]);
    lower = vec4i((*rows)[4][column], (*rows)[5][column], (*rows)[6][column], (*rows)[7][column]);
  }
  upper.y += upper.x;
  upper.z += upper.y;
  upper.w += upper.z;
  lower.x += upper.w;
  lower.y += lower.x;
  lower.z += lower.y;
  lower.w += lower.z;
  return Shares(coverageOf(upper, command), coverageOf(lower, command));
}

fn loadPlane(at: u32) -> Column {
  return Column(
    mat4x4f(planes[at], planes[at + 1u], planes[at + 2u], planes[at + 3u]),
    mat4x4f(planes[at + 4u], planes[at + 5u], planes[at + 6u], planes[at + 7u]),
  );
}

fn storeHalf(at: u32, half: mat4x4f) {
  planes[at] = half[0];
  planes[at + 1u] = half[1];
  planes[at + 2u] = half[2];
  planes[at + 3u] = half[3];
}

fn storePlane(at: u32, pixels: Column) {
  storeHalf(at, pixels.upper);
  storeHalf(at + 4u, pixels.lower);
}

fn output(at: u32, color: vec4f) {
  let words = encode(color);
  if (isWide()) {
    framebuffer[2u * at] = words.x;
    framebuffer[2u * at + 1u] = words.y;
  } else {
    framebuffer[at] = words.x;
  }
}

fn outputHalf(at: u32, stride: u32, half: mat4x4f) {
  output(at, half[0]);
  output(at + stride, half[1]);
  output(at + 2u * stride, half[2]);
  output(at + 3u * stride, half[3]);
}

// `top` goes over the column, or if it is disjoint, takes the place of some of the ground.
fn inlaid(top: Column, pixels: Column, ground: Column, isDisjoint: f32) -> Column {
  if (!MOSAICS) { return over(top, pixels); }
  let alpha = alphas(top);
  let hidden = alpha * (1.0 - isDisjoint);
  return sum(sum(top, scaled(pixels, Shares(1.0 - hidden[0], 1.0 - hidden[1]))), scaled(ground, hidden - alpha));
}

// Ends a layer with a blend mode or a luminance mask, pixel by pixel.
fn mixLayers(command: u32, layer: Column, under: Column) -> Column {
  let mode = (command >> MODE_SHIFT) & MODE_BITS;
  var top = layer;
  var bottom = under;
  for (var row = 0u; row < TILE; row++) {
    var color = vec4f(0.0);
    if (BLENDS && (command & OP_BITS) == END) {
      color = composited(mode, top.upper[0], bottom.upper[0]);
    } else if (LUMINANCE) {
      color = vec4f(maskValue(mode, top.upper[0]));
    }
    top = shifted(top, color);
    bottom = shifted(bottom, color);
  }
  return top;
}

// The blur of an upright box with a small radius. Its factors across serve the whole column. Without this, a frame of
// small cards with shadows takes twice as long on SwiftShader.
fn softColumn(index: u32, top: vec2f, opacity: f32) -> Column {
  let box = shadings[index].blur;
  let own = top - vec2f(shadings[index].shiftX, shadings[index].shiftY);
  let across = profileAt(vec4f(shadings[index].a * own.x + shadings[index].e), box.halfWidth, box.radius);
  let upper = own.y + vec4f(0.0, 1.0, 2.0, 3.0);
  let lower = upper + 4.0;
  let scale = shadings[index].d;
  let shift = shadings[index].f;
  let shares = Shares(
    softBox(across, profileAt(scale * upper + shift, box.halfHeight, box.radius)) * inClip(box, own.x, upper),
    softBox(across, profileAt(scale * lower + shift, box.halfHeight, box.radius)) * inClip(box, own.x, lower),
  );
  return scaled(filled(vec4f(box.red, box.green, box.blue, 1.0) * opacity), shares);
}

// `top` is the centre of the column's first pixel.
fn shadeColumn(index: u32, top: vec2f, opacity: f32) -> Column {
  let shading = shadings[index];
  var pixels: Column;
  for (var row = 0.0; row < f32(TILE); row += 1.0) {
    pixels = shifted(pixels, shadeAt(shading, top + vec2f(0.0, row)) * opacity);
  }
  return pixels;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  // The queue starts out zeroed, and the last workgroup may reach past its end.
  let tile = queue[id.x >> TILE_SHIFT];
  if (tile.isQueued == 0u) { return; }
  let column = id.x & (TILE - 1u);
  let corner = vec2u(tile.position & 0xffffu, tile.position >> 16u) * TILE + vec2u(batch.x + column, batch.y);
  let stride = batch.stride;
  let pixel = corner.y * stride + corner.x;
  const PLANE = TILE * TILE;
  let carried = tile.plane * PLANE + column * TILE;
  let isSplit = SPLIT && (batch.resumes | batch.suspends) != 0u;
  var plane = carried + select(0u, PLANE, isSplit);

  var pixels = filled(unpackWide(vec2u(tile.redGreen, tile.blueAlpha)));
  var edges = 0.0;
  // The seamless group that is open, and the pixels from before it. Those are what a DISJOINT fill hides.
  var seam = 0u;
  var ground: Column;
  if (SPLIT && batch.resumes != 0u) { pixels = loadPlane(carried); }

  var next = tile.lowest;
  if (next != NO_ENTRY) {
    // Tested at the bottom, which takes an eighth off this stage on SwiftShader.
    loop {
      let state = entries[next].state;
      let command = entries[next].command;
      let op = command & OP_BITS;
      var coverage: Shares;
      if (BOXES && state == EDGE && (command & ROUNDED) != 0u) {
        coverage = boxCoverage(entries[next].box, f32(column));
      } else {
        coverage = loadCoverage(state, column, command);
      }
      let redGreen = entries[next].redGreen;
      let color = unpackWide(vec2u(redGreen, entries[next].blueAlpha));
      var paint = filled(color);
      if (SOFT_BLURS && (command & SHADED) != 0u && shadings[redGreen].kind == SOFT_BOX) {
        paint = softColumn(redGreen, vec2f(corner) + 0.5, color.a);
      } else if ((GRADIENTS || IMAGES || FILTERS || BLURS) && (command & SHADED) != 0u) {
        paint = shadeColumn(redGreen, vec2f(corner) + 0.5, color.a);
      }
      if (OVERLAY) { edges += f32(state != SOLID); }
      if (MOSAICS && (command >> SEAM_SHIFT) != seam) {
        seam = command >> SEAM_SHIFT;
        ground = pixels;
      }

      if (LAYERS && op == BEGIN) {
        if (!SPLIT || (command & REOPENED) == 0u) {
          storePlane(plane, pixels);
          if (!BLENDS || ((command >> MODE_SHIFT) & MODE_BITS) == 0u) { pixels = Column(); }
        }
        plane += PLANE;
      } else {
        var isMixed = false;
        if (LAYERS && op >= END) {
          plane -= PLANE;
          paint = Column(pixels.upper * color.a, pixels.lower * color.a);
          pixels = loadPlane(plane);
          isMixed = (BLENDS || LUMINANCE) && ((command >> MODE_SHIFT) & MODE_BITS) != 0u;
          if (isMixed) { paint = mixLayers(command, paint, pixels); }
        }
        if (LAYERS && op == END_MASK) {
          pixels = scaled(pixels, alphas(paint));
        } else if (BLENDS && isMixed) {
          pixels = sum(scaled(paint, coverage), scaled(pixels, Shares(1.0 - coverage[0], 1.0 - coverage[1])));
        } else {
          pixels = inlaid(scaled(paint, coverage), pixels, ground, f32((command & DISJOINT) != 0u));
        }
      }
      next = entries[next].above;
      continuing { break if next == NO_ENTRY; }
    }
  }

  if (SPLIT && batch.suspends != 0u) {
    storePlane(carried, pixels);
    return;
  }
  if (OVERLAY && batch.showsTiles != 0u && edges > 0.0) {
    let heat = edges / (edges + 3.0);
    let tint = vec4f(heat, 0.35, 1.0 - heat, 1.0);
    pixels = over(filled(tint * select(0.35, 0.7, column == 0u)), pixels);
    pixels.upper[0] = mix(pixels.upper[0], tint, 0.5);
  }
  outputHalf(pixel, stride, pixels.upper);
  outputHalf(pixel + 4u * stride, stride, pixels.lower);
}
