// Gradients, images and the results of filters at a pixel's centre. Twin of src/cpu/paint.ts.

@group(0) @binding(6) var<storage> shadings: array<Shading>;
// The stops of gradients, and where each page of an image lies in the image atlas.
@group(0) @binding(7) var<storage> tables: array<u32>;
@group(0) @binding(9) var imageAtlas: texture_2d<f32>;
@group(0) @binding(10) var bilinear: sampler;

override GRADIENTS = false;
override IMAGES = false;
override FILTERS = false;
override BLURS = false;

fn stopOffset(shading: Shading, stop: u32) -> f32 {
  return bitcast<f32>(tables[shading.table + stop * STOP_WORDS]);
}

fn stopColor(shading: Shading, stop: u32) -> vec4f {
  let at = shading.table + stop * STOP_WORDS;
  return bitcast<vec4f>(vec4u(tables[at + 1u], tables[at + 2u], tables[at + 3u], tables[at + 4u]));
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
    offset.x = fract(angleOf(point) / (2.0 * PI)) * shading.growth;
  }
  var t = offset.x;
  if (shading.spread == REPEAT) {
    t = fract(t);
  } else if (shading.spread == REFLECT) {
    t = 1.0 - abs(2.0 * fract(0.5 * t) - 1.0);
  }

  // The last stop at or before t, or else the first.
  var low = 0u;
  for (var step = 1u << (31u - countLeadingZeros(shading.lastStop | 1u)); step > 0u; step >>= 1u) {
    let probe = min(low + step, shading.lastStop);
    low = select(low, probe, stopOffset(shading, probe) <= t);
  }
  let high = min(low + 1u, shading.lastStop);
  let start = stopOffset(shading, low);
  let span = max(stopOffset(shading, high) - start, 1e-9);
  let color = mix(stopColor(shading, low), stopColor(shading, high), saturate((clamp(t, -1.0, 2.0) - start) / span));
  return vec4f(color.rgb, 1.0) * (color.a * offset.y);
}

// Along one axis: the page, among those of the draw, and two places in it whose mix is the mean over the footprint.
struct Taps {
  page: u32,
  low: f32,
  high: f32,
  highShare: f32,
  fade: f32,
}

fn tapsOf(axis: ImageAxis, unit: f32, bias: f32) -> Taps {
  let size = f32(axis.texels);
  let nudged = select(unit, unit + bias, axis.footprint == 0.0);
  let at = select(saturate(nudged), fract(nudged), axis.repeats != 0u) * size;
  let texel = min(floor(at), size - 1.0);
  // The shares of the texels before and after this one.
  let reach = 0.5 * axis.footprint;
  let shares = max(vec2f(reach - (at - texel), at - texel + reach - 1.0), vec2f(0.0)) / max(axis.footprint, 1.0);
  let highShare = 0.5 + 0.5 * (shares.y - shares.x);
  let page = u32(texel) / PAGE_TEXELS;
  let centre = texel - f32(page * PAGE_TEXELS) + 1.5;
  let pages = (axis.texels + PAGE_TEXELS - 1u) / PAGE_TEXELS;
  let fade = select(1.0, saturate(unit * axis.pixels + 0.5), axis.fadesLow != 0u) - select(0.0, saturate((unit - 1.0) * axis.pixels + 0.5), axis.fadesHigh != 0u);
  let inWindow = min((page + pages - axis.firstPage) % pages, axis.pageCount - 1u);
  return Taps(inWindow, centre - shares.x / (1.0 - highShare), centre + shares.y / highShare, highShare, fade);
}

fn imageAt(shading: Shading, point: vec2f) -> vec4f {
  let x = tapsOf(shading.x, point.x, (shading.a + 0.5 * shading.c) * TIE_BIAS);
  let y = tapsOf(shading.y, point.y, (shading.b + 0.5 * shading.d) * TIE_BIAS);
  let page = tables[shading.table + y.page * shading.x.pageCount + x.page];
  let corner = vec2f(vec2u(page & 0xffffu, page >> 16u));
  let scale = 1.0 / vec2f(textureDimensions(imageAtlas));
  let low = (corner + vec2f(x.low, y.low)) * scale;
  let high = (corner + vec2f(x.high, y.high)) * scale;
  let share = vec2f(x.highShare, y.highShare);
  // Up to one texel a pixel, the mean is the bilinear filter's own.
  let isFine = max(shading.x.footprint, shading.y.footprint) <= 1.0;
  var color = textureSampleLevel(imageAtlas, bilinear, select(low, mix(low, high, share), isFine), 0.0);
  if (!isFine) {
    let top = mix(color, textureSampleLevel(imageAtlas, bilinear, vec2f(high.x, low.y), 0.0), share.x);
    let bottom = mix(textureSampleLevel(imageAtlas, bilinear, vec2f(low.x, high.y), 0.0), textureSampleLevel(imageAtlas, bilinear, high, 0.0), share.x);
    color = mix(top, bottom, share.y);
  }
  return color * (x.fade * y.fade);
}

// The point is in the display list's pixels.
fn shadeAt(shading: Shading, pixel: vec2f) -> vec4f {
  let own = pixel - vec2f(shading.shiftX, shading.shiftY);
  let point = vec2f(shading.a, shading.b) * own.x + vec2f(shading.c, shading.d) * own.y + vec2f(shading.e, shading.f);
  if (IMAGES && shading.kind == IMAGE) { return imageAt(shading, point); }
  if (FILTERS && shading.kind == FILTERED) { return interpolated(shading.image, point); }
  if (BLURS && shading.kind == BLURRED_BOX) { return blurredBoxAt(shading.blur, own, point); }
  if (GRADIENTS) { return gradientAt(shading, point); }
  return vec4f(0.0);
}
