// Runs the filter passes of one kind, from all groups, whose inputs are ready. Twin of src/cpu/filter.ts.
//
// Reads: the passes and their values, and their inputs in the filter atlas.
// Writes: their outputs in the filter atlas.
//
// A thread takes one column of one tile of one pass's output, and finds its pass by a binary search. So the number of
// dispatches follows the depth of the filter graphs, and not how many there are.

@group(0) @binding(0) var<storage> passes: array<FilterPass>;
@group(0) @binding(1) var<storage> values: array<f32>;

override KIND = 0u;
// Whether any of the passes changes colour space, and whether any composites in another way than the normal one.
override CONVERTS = false;
override BLENDS = false;

// The point is in the filter's pixels.
fn read(input: FilterInput, point: vec2f, isLinear: u32) -> vec4f {
  if (any(point < vec2f(input.left, input.top)) || any(point >= vec2f(input.right, input.bottom))) { return vec4f(0.0); }
  var color = interpolated(input.image, (point - vec2f(input.shiftX, input.shiftY)) / vec2f(input.texelX, input.texelY));
  if (input.isTinted != 0u) { color = vec4f(input.r, input.g, input.b, input.a) * color.a; }
  if (!CONVERTS || input.isLinear == isLinear) { return color; }
  let straight = straightColor(color);
  return vec4f(select(toSrgb(straight), toLinear(straight), isLinear != 0u), 1.0) * color.a;
}

fn valuesAt(at: u32) -> vec4f {
  return vec4f(values[at], values[at + 1u], values[at + 2u], values[at + 3u]);
}

fn blurred(image: FilterImage, texel: vec2i, first: u32, count: u32) -> vec4f {
  let step = vec2i(vec2f(values[first], values[first + 1u]));
  let local = texel - vec2i(image.x, image.y);
  let size = vec2i(vec2u(image.width, image.height));
  // Only the taps that fall on the image are visited, so none needs a test of its own.
  let reach = i32(count) - 3;
  let along = dot(local, step);
  let across = dot(local, step.yx);
  let last = select(-reach - 1, min(reach, dot(size, step) - 1 - along), across >= 0 && across < dot(size, step.yx));
  let pitch = vec2i(1, i32(image.stride));
  let middle = i32(image.first) + dot(local, pitch);
  let stride = dot(step, pitch);
  var sum = vec4f(0.0);
  for (var i = max(-reach, -along); i <= last; i++) {
    sum += values[first + 2u + u32(abs(i))] * unpackWide(filterAtlas[middle + i * stride]);
  }
  return sum;
}

fn recolored(kind: u32, color: vec4f, first: u32) -> vec4f {
  let straight = vec4f(straightColor(color), color.a);
  var result: vec4f;
  for (var channel = 0u; channel < 4u; channel++) {
    if (kind == MATRIX) {
      result[channel] = dot(valuesAt(first + 5u * channel), straight) + values[first + 5u * channel + 4u];
    } else {
      result[channel] = values[first + channel * TABLE_SIZE + u32(straight[channel] * f32(TABLE_SIZE - 1u) + 0.5)];
    }
  }
  return vec4f(saturate(result.rgb), 1.0) * saturate(result.a);
}

// The point of a box that another shows, when the box is mirrored at its sides. The box is a corner and a size.
fn mirrored(point: vec2f, box: vec4f) -> vec2f {
  let size = max(box.zw, vec2f(1.0));
  let period = 2.0 * size;
  let along = point - box.xy;
  return box.xy + abs(along - period * floor(along / period + 0.5));
}

fn computed(own: FilterPass, texel: vec2i) -> vec4f {
  let first = own.firstValue;
  if (KIND == BLUR) { return blurred(own.source.image, texel, first, own.valueCount); }
  let size = vec2f(own.texelX, own.texelY);
  if (KIND == RESAMPLE) {
    let samples = vec2f(values[first], values[first + 1u]);
    var corner = vec2f(texel) * size;
    if (own.valueCount > 2u) { corner = mirrored(corner + 0.5 * size, valuesAt(first + 2u)) - 0.5 * size; }
    var sum = vec4f(0.0);
    for (var y = 0.5; y < samples.y; y += 1.0) {
      for (var x = 0.5; x < samples.x; x += 1.0) { sum += read(own.source, corner + vec2f(x, y) / samples * size, own.isLinear); }
    }
    return sum / (samples.x * samples.y);
  }
  let centre = (vec2f(texel) + 0.5) * size;
  let color = read(own.source, centre, own.isLinear);
  if (KIND == MATRIX || KIND == TABLES) { return recolored(KIND, color, first); }
  let backdrop = read(own.backdrop, centre, own.isLinear);
  if (KIND == COMPOSITE && !BLENDS) { return color + backdrop * (1.0 - color.a); }
  if (KIND == COMPOSITE) { return composited(u32(values[first]), color, backdrop); }
  let k = valuesAt(first);
  let sum = saturate(k.x * color * backdrop + k.y * color + k.z * backdrop + k.w);
  return min(sum, vec4f(sum.a));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = (id.y * groups.x * WORKGROUP + id.x) / TILE;
  let count = arrayLength(&passes);
  var owner = 0u;
  for (var step = 1u << (31u - countLeadingZeros(count)); step > 0u; step >>= 1u) {
    let probe = min(owner + step, count - 1u);
    owner = select(owner, probe, passes[probe].firstTile <= index);
  }
  let own = passes[owner];
  let output = own.output;
  let columns = (output.width + TILE - 1u) / TILE;
  let tile = index - own.firstTile;
  let corner = vec2u(tile % columns, tile / columns) * TILE;
  let x = corner.x + id.x % TILE;
  if (x >= output.width) { return; }
  for (var y = corner.y; y < min(corner.y + TILE, output.height); y++) {
    filterAtlas[output.first + y * output.stride + x] = packWide(computed(own, vec2i(vec2u(x, y)) + vec2i(output.x, output.y)));
  }
}
