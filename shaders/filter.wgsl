// Runs one wave of filter passes: those of all groups whose inputs are ready. A workgroup takes a tile of one pass's
// output. Twin of src/cpu/filter.ts.

@group(0) @binding(0) var<storage> passes: array<FilterPass>;
@group(0) @binding(1) var<storage> values: array<f32>;

// The point is in the filter's pixels.
fn read(input: FilterInput, point: vec2f, isLinear: u32) -> vec4f {
  if (any(point < vec2f(input.left, input.top)) || any(point >= vec2f(input.right, input.bottom))) { return vec4f(0.0); }
  var color = interpolated(input.image, (point - vec2f(input.shiftX, input.shiftY)) / vec2f(input.texelX, input.texelY));
  if (input.isTinted != 0u) { color = vec4f(input.r, input.g, input.b, input.a) * color.a; }
  if (input.isLinear == isLinear) { return color; }
  let straight = straightColor(color);
  return vec4f(select(toSrgb(straight), toLinear(straight), isLinear != 0u), 1.0) * color.a;
}

fn valuesAt(at: u32) -> vec4f {
  return vec4f(values[at], values[at + 1u], values[at + 2u], values[at + 3u]);
}

fn blurred(image: FilterImage, texel: vec2i, first: u32, count: u32) -> vec4f {
  let step = vec2i(vec2f(values[first], values[first + 1u]));
  var sum = values[first + 2u] * texelOf(image, texel);
  for (var i = 1; i < i32(count) - 2; i++) {
    sum += values[first + 2u + u32(i)] * (texelOf(image, texel - i * step) + texelOf(image, texel + i * step));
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

@compute @workgroup_size(8, 8)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) groups: vec3u, @builtin(local_invocation_id) id: vec3u) {
  let index = group.y * groups.x + group.x;
  let count = arrayLength(&passes);
  var owner = 0u;
  for (var step = 1u << (31u - countLeadingZeros(count)); step > 0u; step >>= 1u) {
    let probe = min(owner + step, count - 1u);
    owner = select(owner, probe, passes[probe].firstTile <= index);
  }
  let output = passes[owner].output;
  let columns = (output.width + TILE - 1u) / TILE;
  let tile = index - passes[owner].firstTile;
  let local = vec2u(tile % columns, tile / columns) * TILE + id.xy;
  if (local.x >= output.width || local.y >= output.height) { return; }

  let texel = vec2i(local) + vec2i(output.x, output.y);
  let kind = passes[owner].kind;
  let first = passes[owner].firstValue;
  let isLinear = passes[owner].isLinear;
  let size = vec2f(passes[owner].texelX, passes[owner].texelY);
  var color = vec4f(0.0);
  if (kind == BLUR) {
    color = blurred(passes[owner].source.image, texel, first, passes[owner].valueCount);
  } else {
    let source = passes[owner].source;
    let samples = select(vec2f(1.0), vec2f(values[first], values[first + 1u]), kind == RESAMPLE);
    for (var y = 0.5; y < samples.y; y += 1.0) {
      for (var x = 0.5; x < samples.x; x += 1.0) { color += read(source, (vec2f(texel) + vec2f(x, y) / samples) * size, isLinear); }
    }
    color /= samples.x * samples.y;
  }
  if (kind == MATRIX || kind == TABLES) {
    color = recolored(kind, color, first);
  } else if (kind >= COMPOSITE) {
    let backdrop = read(passes[owner].backdrop, (vec2f(texel) + 0.5) * size, isLinear);
    if (kind == COMPOSITE) {
      color = composited(u32(values[first]), color, backdrop);
    } else {
      let k = valuesAt(first);
      let sum = saturate(k.x * color * backdrop + k.y * color + k.z * backdrop + k.w);
      color = min(sum, vec4f(sum.a));
    }
  }
  filtered[output.first + local.y * output.stride + local.x] = packWide(color);
}
