// The Gaussian blur of a rounded box, in closed form. Lengths are in deviations. Twin of src/cpu/box-blur.ts.
//
// A blurred rectangle is a product: the share of the Gaussian between its sides across, times that between its sides down.
// Each corner then takes away what lies outside its arc. Where the radius is small, that part blurs like a small Gaussian of
// the same area, centre and variance, and the four of them are a product too.
//
// Otherwise it is cut into level strips, each of which is a rectangle of the same area. Only the part of the arc that is near the point needs narrow strips, so their number is bounded at any radius.
//
//     ........__________
//     ...._____|        |
//     .__|              |      the strips outside one arc
//      |

// The share of a Gaussian that lies below each x, to within 0.0003 (Abramowitz and Stegun, 26.2.18).
fn below(x: vec4f) -> vec4f {
  let size = select(abs(x), vec4f(8.0), abs(x) > vec4f(8.0));
  let base = 1.0 + size * (0.196854 + size * (0.115194 + size * (0.000344 + size * 0.019527)));
  let square = base * base;
  let tail = 0.5 / (square * square);
  return select(1.0 - tail, tail, x < vec4f());
}

// Along one axis of a box with a small radius, at four places: the factors of its rectangle and of its corners.
struct Profile {
  sides: vec4f,
  corners: vec4f,
}

fn profileAt(x: vec4f, half: f32, radius: f32) -> Profile {
  let centre = half - CORNER_INSET * radius;
  let variance = 1.0 + CORNER_VARIANCE * radius * radius;
  let bells = exp((x - centre) * (x - centre) * (-0.5 / variance)) + exp((x + centre) * (x + centre) * (-0.5 / variance));
  return Profile(below(half - x) + below(half + x) - 1.0, bells * (radius * sqrt((1.0 - PI / 4.0) / (2.0 * PI * variance))));
}

fn softBox(across: Profile, down: Profile) -> vec4f {
  let share = across.sides * down.sides - across.corners * down.corners;
  return select(share, vec4f(), share < vec4f());
}

// 1 for each of four pixels of a column that the clip holds, and 0 for the others.
fn inClip(box: BoxBlur, x: f32, y: vec4f) -> vec4f {
  return vec4f((y >= vec4f(box.top)) & (y < vec4f(box.bottom))) * f32(x >= box.left && x < box.right);
}

// The point of an arc about the origin that is `along` from its middle, measured along its chord.
fn arcPoint(radius: f32, along: f32) -> vec2f {
  let out = sqrt(max(radius * radius - along * along, 0.0));
  return vec2f(out - along, out + along) * sqrt(0.5);
}

// The blur of what a corner lacks. The point is measured outwards from the centre of its arc. `sides` is the share of the
// Gaussian that lies within each of the corner's two sides.
fn cornerAt(point: vec2f, radius: f32, sides: vec2f) -> f32 {
  let halfChord = radius * sqrt(0.5);
  let nearest = (point.y - point.x) * sqrt(0.5);
  let first = clamp(nearest - CORNER_REACH, -halfChord, halfChord);
  let last = clamp(nearest + CORNER_REACH, -halfChord, halfChord);
  let strips = max(ceil((last - first) / CORNER_STEP), 2.0);
  var start = arcPoint(radius, first);
  // The first and the last strip reach on to the corner's ends.
  var under = below(-point.yyyy).x;
  var sum = 0.0;
  for (var strip = 1.0; strip <= strips; strip += 1.0) {
    let end = arcPoint(radius, mix(first, last, strip / strips));
    let chord = distance(start, end);
    // The second term is the area between the chord and the arc, spread over the strip's height.
    let x = 0.5 * (start.x + end.x) + chord * chord * chord / max(12.0 * radius * (end.y - start.y), 1e-3);
    let shares = below((vec2f(x, end.y) - point).xyxy);
    let over = select(shares.y, sides.y, strip == strips);
    sum += (over - under) * (sides.x - shares.x);
    under = over;
    start = end;
  }
  return sum;
}

fn sharpBox(box: BoxBlur, point: vec2f) -> f32 {
  let half = vec2f(box.halfWidth, box.halfHeight);
  let sides = below(vec4f(half - abs(point), half + abs(point)));
  let near = sides.xy;
  let far = sides.zw;
  var share = (near.x + far.x - 1.0) * (near.y + far.y - 1.0);
  // A corner on the far side counts only if the box is small.
  let inner = half - box.radius;
  let corners = select(vec2u(1u), vec2u(2u), inner + abs(point) < vec2f(CORNER_REACH));
  if (all(inner - abs(point) < vec2f(CORNER_REACH))) {
    for (var corner = 0u; corner < corners.x * corners.y; corner++) {
      let isFar = vec2u(corner & (corners.x - 1u), corner >> (corners.x - 1u)) != vec2u();
      share -= cornerAt(select(abs(point), -abs(point), isFar) - inner, box.radius, select(near, far, isFar));
    }
  }
  return saturate(share);
}

// `pixel` is the same place as `point`, in the pixels of the clip.
fn blurredBoxAt(box: BoxBlur, pixel: vec2f, point: vec2f) -> vec4f {
  var share: f32;
  if (box.radius <= MAX_SOFT_RADIUS) {
    share = softBox(profileAt(point.xxxx, box.halfWidth, box.radius), profileAt(point.yyyy, box.halfHeight, box.radius)).x;
  } else {
    share = sharpBox(box, point);
  }
  return vec4f(box.red, box.green, box.blue, 1.0) * (share * inClip(box, pixel.x, pixel.yyyy).x);
}
