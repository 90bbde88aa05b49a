// Gradients and images at a pixel's centre. Twin of src/cpu/paint.ts.

@group(0) @binding(6) var<storage> shadings: array<Shading>;
@group(0) @binding(7) var<storage> stops: array<Stop>;
@group(0) @binding(8) var<storage> texels: array<u32>;

override GRADIENTS = false;
override IMAGES = false;

fn stopColor(index: u32) -> vec4f {
  return vec4f(stops[index].r, stops[index].g, stops[index].b, stops[index].a);
}

// The largest offset whose circle passes through the point with a radius that is not negative, and 1 if there is one.
fn radialOffset(shading: Shading, point: vec2f) -> vec2f {
  let b = dot(point, vec2f(shading.centerX, shading.centerY)) + shading.radius * shading.growth;
  let c = dot(point, point) - shading.radius * shading.radius;
  let discriminant = b * b - shading.curvature * c;
  let q = b + select(-1.0, 1.0, b >= 0.0) * sqrt(max(discriminant, 0.0));
  let divisors = vec2f(shading.curvature, q);
  let exists = abs(divisors) > vec2f(1e-20);
  let roots = vec2f(q, c) / select(vec2f(1.0), divisors, exists);
  let valid = exists & (shading.radius + roots * shading.growth >= vec2f(0.0));
  let candidates = select(vec2f(-1e30), roots, valid);
  return vec2f(max(candidates.x, candidates.y), f32(any(valid) && discriminant >= 0.0));
}

fn gradientAt(shading: Shading, point: vec2f) -> vec4f {
  var offset = vec2f(point.x, 1.0);
  if (shading.kind == RADIAL) {
    offset = radialOffset(shading, point);
  } else if (shading.kind == CONIC) {
    offset.x = fract(angleOf(point) / 6.283185307) * shading.growth;
  }
  var t = offset.x;
  if (shading.spreadX == REPEAT) {
    t = fract(t);
  } else if (shading.spreadX == REFLECT) {
    t = 1.0 - abs(2.0 * fract(0.5 * t) - 1.0);
  }

  // The last stop at or before t, or else the first.
  var low = shading.firstStop;
  var step = 1u << firstLeadingBit((shading.lastStop - low) | 1u);
  loop {
    let probe = min(low + step, shading.lastStop);
    low = select(low, probe, stops[probe].offset <= t);
    continuing {
      step >>= 1u;
      break if step == 0u;
    }
  }
  let high = min(low + 1u, shading.lastStop);
  let span = max(stops[high].offset - stops[low].offset, 1e-9);
  let color = mix(stopColor(low), stopColor(high), saturate((clamp(t, -1.0, 2.0) - stops[low].offset) / span));
  return vec4f(color.rgb, 1.0) * (color.a * offset.y);
}

// WGSL leaves atan2 undefined on the axes' crossing, and promises little accuracy where x is zero.
fn angleOf(point: vec2f) -> f32 {
  let size = abs(point);
  let acute = atan(min(size.x, size.y) / max(max(size.x, size.y), 1e-20));
  let inQuadrant = select(acute, 1.570796327 - acute, size.y > size.x);
  return select(inQuadrant, 3.141592654 - inQuadrant, point.x < 0.0) * select(1.0, -1.0, point.y < 0.0);
}

fn sampleLevel(shading: Shading, first: u32, size: vec2u, point: vec2f) -> vec4f {
  let repeats = vec2u(shading.spreadX, shading.spreadY) == vec2u(REPEAT);
  let at = select(saturate(point), fract(point), repeats) * vec2f(size) - 0.5;
  let weight = select(fract(at), step(vec2f(0.5), fract(at)), shading.nearest != 0u);
  let last = vec2i(size) - 1;
  let cell = vec2i(floor(at));
  let low = vec2u(select(cell, select(vec2i(0), last, repeats), cell < vec2i(0)));
  let high = vec2u(select(cell + 1, select(last, vec2i(0), repeats), cell >= last));
  let top = first + low.y * size.x;
  let bottom = first + high.y * size.x;
  return mix(
    mix(unpack4x8unorm(texels[top + low.x]), unpack4x8unorm(texels[top + high.x]), weight.x),
    mix(unpack4x8unorm(texels[bottom + low.x]), unpack4x8unorm(texels[bottom + high.x]), weight.x),
    weight.y,
  );
}

fn imageAt(shading: Shading, point: vec2f) -> vec4f {
  var color = sampleLevel(shading, shading.fineTexel, vec2u(shading.fineWidth, shading.fineHeight), point);
  if (shading.coarseWeight > 0.0) {
    let coarse = sampleLevel(shading, shading.coarseTexel, vec2u(shading.coarseWidth, shading.coarseHeight), point);
    color = mix(color, coarse, shading.coarseWeight);
  }
  let pixels = vec2f(shading.pixelsX, shading.pixelsY);
  let inside = saturate(point * pixels + 0.5) - saturate((point - 1.0) * pixels + 0.5);
  let fade = select(vec2f(1.0), inside, vec2u(shading.spreadX, shading.spreadY) == vec2u(CLEAR));
  return color * (fade.x * fade.y);
}

// `top` is the centre of the strip's first pixel.
fn shadeStrip(index: u32, top: vec2f, opacity: f32) -> Strip {
  let shading = shadings[index];
  var strip: Strip;
  var row = 0.0;
  loop {
    let point = mat2x2f(shading.a, shading.b, shading.c, shading.d) * (top + vec2f(0.0, row)) + vec2f(shading.e, shading.f);
    var color = vec4f(0.0);
    if (IMAGES && shading.kind == IMAGE) {
      color = imageAt(shading, point);
    } else if (GRADIENTS) {
      color = gradientAt(shading, point);
    }
    strip = shifted(strip, color * opacity);
    continuing {
      row += 1.0;
      break if row == f32(TILE);
    }
  }
  return strip;
}
