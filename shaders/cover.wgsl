// Blends each draw's paint through its coverage. A thread takes one column of one screen tile, so
// the running sum of its cells and all eight colours stay in registers.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage, read_write> queue: array<QueuedTile>;
@group(0) @binding(2) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(3) var<storage, read_write> cells: array<i32>;
// The pixels under the open layers, one plane for each depth, after those carried from batch to batch.
@group(0) @binding(4) var<storage, read_write> planes: array<vec2u>;
@group(0) @binding(5) var<storage, read_write> picture: array<u32>;

// Each is off unless the batch needs it, so plain fills do not pay for the rest.
override LAYERS = false;
override BLENDS = false;
override LUMINANCE = false;
override SEAMLESS = false;
override FOLDING = false;
override ROUNDING = false;
override SPLIT = false;
override OVERLAY = false;

// Coverage from a sum of signed areas. An untangled outline only ever sums to between 0 and ±1.
fn coverageOf(sum: vec4i, command: u32) -> vec4f {
  var area = min(max(sum, -sum), vec4i(ONE));
  if (FOLDING && (command & EVEN_ODD) != 0u) { area = ONE - abs((sum & vec4i(2 * ONE - 1)) - ONE); }
  return vec4f(area) * (1.0 / f32(ONE));
}

fn loadCoverage(state: u32, column: u32, command: u32) -> Shares {
  var upper = vec4i(ONE, 0, 0, 0);
  var lower = vec4i(0);
  if (state != SOLID) {
    let at = (state & ~EDGE) * SLOT_CELLS + column;
    upper = vec4i(cells[at + 8u * TILE] + cells[at], cells[at + TILE], cells[at + 2u * TILE], cells[at + 3u * TILE]);
    lower = vec4i(cells[at + 4u * TILE], cells[at + 5u * TILE], cells[at + 6u * TILE], cells[at + 7u * TILE]);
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

fn loadHalf(at: u32, stride: u32) -> mat4x4f {
  return mat4x4f(unpackWide(planes[at]), unpackWide(planes[at + stride]), unpackWide(planes[at + 2u * stride]), unpackWide(planes[at + 3u * stride]));
}

fn loadPlane(at: u32, stride: u32) -> Strip {
  return Strip(loadHalf(at, stride), loadHalf(at + 4u * stride, stride));
}

fn storeHalf(at: u32, stride: u32, half: mat4x4f) {
  planes[at] = packWide(half[0]);
  planes[at + stride] = packWide(half[1]);
  planes[at + 2u * stride] = packWide(half[2]);
  planes[at + 3u * stride] = packWide(half[3]);
}

fn storePlane(at: u32, stride: u32, strip: Strip) {
  storeHalf(at, stride, strip.upper);
  storeHalf(at + 4u * stride, stride, strip.lower);
}

fn output(at: u32, color: vec4f) {
  let words = encode(color);
  if (ENCODING == WIDE) {
    picture[2u * at] = words.x;
    picture[2u * at + 1u] = words.y;
  } else {
    picture[at] = words.x;
  }
}

fn outputHalf(at: u32, stride: u32, half: mat4x4f) {
  output(at, half[0]);
  output(at + stride, half[1]);
  output(at + 2u * stride, half[2]);
  output(at + 3u * stride, half[3]);
}

// How much of a shape shows in a seamless run: all that fits in the free part of the pixel, and the
// rest as far as the shapes above it let through.
fn visibleShare(coverage: vec4f, taken: vec4f, alpha: vec4f) -> vec4f {
  let free = min(coverage, 1.0 - taken);
  return free + (coverage - free) * saturate(1.0 - alpha / max(taken, vec4f(1e-9)));
}

// Ends a layer with a blend mode or a luminance mask, pixel by pixel.
fn mixLayers(command: u32, layer: Strip, under: Strip) -> Strip {
  var top = layer;
  var bottom = under;
  var row = 0u;
  loop {
    var color = vec4f(0.0);
    if (BLENDS && (command & OP_BITS) == END) {
      color = blended(command >> MODE_SHIFT, top.upper[0], bottom.upper[0]);
    } else if (LUMINANCE) {
      color = vec4f(maskValue(command >> MODE_SHIFT, top.upper[0]));
    }
    top = shifted(top, color);
    bottom = shifted(bottom, color);
    continuing {
      row++;
      break if row == TILE;
    }
  }
  return top;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  // The queue starts out zeroed, and the last workgroup may reach past its end.
  let tile = queue[id.x >> TILE_SHIFT];
  if (tile.isQueued == 0u) { return; }
  let column = id.x & (TILE - 1u);
  let corner = vec2u(tile.position & 0xffffu, tile.position >> 16u) * TILE + vec2u(column, 0u);
  let stride = batch.stride;
  let pixel = corner.y * stride + corner.x;
  let planeStride = batch.tileColumns * TILE;
  let planeSize = batch.tileRows * TILE * planeStride;
  let carried = corner.y * planeStride + corner.x;
  var plane = carried + batch.carriedPlanes * planeSize;

  var strip = filled(unpackWide(vec2u(tile.redGreen, tile.blueAlpha)));
  var run: Strip;
  var taken: Shares;
  var edges = 0.0;
  if (SPLIT && batch.resumes != 0u) { strip = loadPlane(carried, planeStride); }
  if (SPLIT && SEAMLESS && batch.resumesRun != 0u) {
    run = loadPlane(carried + planeSize, planeStride);
    taken = alphas(loadPlane(carried + 2u * planeSize, planeStride));
  }

  var next = tile.lowest;
  if (next != NO_ENTRY) {
    loop {
      let state = entries[next].state;
      let command = entries[next].command;
      let op = command & OP_BITS;
      var coverage = loadCoverage(state, column, command);
      if (ROUNDING && (command & CRISP) != 0u) {
        coverage = Shares(step(vec4f(CRISP_THRESHOLD), coverage[0]), step(vec4f(CRISP_THRESHOLD), coverage[1]));
      }
      let redGreen = entries[next].redGreen;
      let color = unpackWide(vec2u(redGreen, entries[next].blueAlpha));
      var paint = filled(color);
      if ((GRADIENTS || IMAGES) && (command & SHADED) != 0u) {
        paint = shadeStrip(redGreen, vec2f(corner) + 0.5, color.a);
      }
      if (OVERLAY) { edges += f32(state != SOLID); }

      if (SEAMLESS && op == SHARE) {
        let alpha = alphas(run);
        run = sum(run, scaled(paint, Shares(visibleShare(coverage[0], taken[0], alpha[0]), visibleShare(coverage[1], taken[1], alpha[1]))));
        taken = Shares(saturate(taken[0] + coverage[0]), saturate(taken[1] + coverage[1]));
      } else if (LAYERS && op == BEGIN) {
        if (!SPLIT || (command & REOPENED) == 0u) {
          storePlane(plane, planeStride, strip);
          strip = Strip();
        }
        plane += planeSize;
      } else {
        if (SEAMLESS && op == END_SHARE) {
          paint = run;
          run = Strip();
          taken = Shares();
        }
        if (LAYERS && op >= END) {
          plane -= planeSize;
          paint = strip;
          strip = loadPlane(plane, planeStride);
          coverage *= color.a;
          if ((BLENDS || LUMINANCE) && (command >> MODE_SHIFT) != 0u) { paint = mixLayers(command, paint, strip); }
        }
        if (LAYERS && op == END_MASK) {
          strip = scaled(strip, alphas(paint));
        } else {
          strip = over(scaled(paint, coverage), strip);
        }
      }
      continuing {
        next = entries[next].above;
        break if next == NO_ENTRY;
      }
    }
  }

  if (SPLIT && batch.suspends != 0u) {
    storePlane(carried, planeStride, strip);
    if (SEAMLESS) {
      storePlane(carried + planeSize, planeStride, run);
      storePlane(carried + 2u * planeSize, planeStride, scaled(filled(vec4f(1.0)), taken));
    }
    return;
  }
  if (OVERLAY && edges > 0.0) {
    let heat = edges / (edges + 3.0);
    let tint = vec4f(heat, 0.35, 1.0 - heat, 1.0);
    strip = over(filled(tint * select(0.35, 0.7, column == 0u)), strip);
    strip.upper[0] = mix(strip.upper[0], tint, 0.5);
  }
  outputHalf(pixel, stride, strip.upper);
  outputHalf(pixel + 4u * stride, stride, strip.lower);
}
