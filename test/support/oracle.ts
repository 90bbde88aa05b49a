/**
 * The true area of each pixel under a fill rule, by a method that the renderer does not use.
 *
 * The picture is cut into level slabs at every vertex, every crossing of two edges, and every
 * crossing of the pixel grid. Within a slab each pixel's covered width is linear in y, so one
 * scanline through its middle measures it exactly.
 */
export function exactAreas(contours, width, height, rule = 'nonzero') {
  const edges = contours
    .flatMap((contour) => contour.map((p, i) => [...p, ...contour[(i + 1) % contour.length]]))
    .filter(([, y0, , y1]) => y0 !== y1 && Math.max(y0, y1) > 0 && Math.min(y0, y1) < height);
  const cuts = new Set(Array.from({ length: height + 1 }, (_, y) => y));
  const cut = (y) => y > 0 && y < height && cuts.add(y);
  edges.forEach(([x0, y0, x1, y1], i) => {
    cut(y0);
    cut(y1);
    for (let x = Math.max(Math.ceil(Math.min(x0, x1)), 0); x <= Math.min(Math.max(x0, x1), width); x++) {
      cut(y0 + ((y1 - y0) * (x - x0)) / (x1 - x0));
    }
    for (let j = 0; j < i; j++) {
      const [u0, v0, u1, v1] = edges[j];
      const t = ((u0 - x0) * (v1 - v0) - (v0 - y0) * (u1 - u0)) / ((x1 - x0) * (v1 - v0) - (y1 - y0) * (u1 - u0));
      const y = y0 + t * (y1 - y0);
      if (t > 0 && t < 1 && y > Math.min(v0, v1) && y < Math.max(v0, v1)) cut(y);
    }
  });

  const areas = new Float64Array(width * height);
  const levels = [...cuts].sort((a, b) => a - b);
  for (let slab = 1; slab < levels.length; slab++) {
    const y = (levels[slab - 1] + levels[slab]) / 2;
    const thickness = levels[slab] - levels[slab - 1];
    const hits = edges
      .filter((edge) => edge[1] <= y !== edge[3] <= y)
      .map(([x0, y0, x1, y1]) => [x0 + ((x1 - x0) * (y - y0)) / (y1 - y0), Math.sign(y1 - y0)])
      .sort((a, b) => a[0] - b[0]);
    let winding = 0;
    for (let i = 0; i + 1 < hits.length; i++) {
      winding += hits[i][1];
      if ((rule === 'evenodd' ? winding % 2 : winding) === 0) continue;
      const [left, right] = [Math.max(hits[i][0], 0), Math.min(hits[i + 1][0], width)];
      for (let x = Math.floor(left); x < right; x++) {
        areas[Math.floor(levels[slab - 1]) * width + x] += (Math.min(right, x + 1) - Math.max(left, x)) * thickness;
      }
    }
  }
  return areas;
}

/** Areas by counting sample points, for regions given as a test of a point. `isUniform` may vouch for a whole pixel. */
export function sampledAreas(contains, width, height, isUniform = () => false) {
  const samples = 16;
  return Float64Array.from({ length: width * height }, (_, pixel) => {
    const centre = [(pixel % width) + 0.5, Math.floor(pixel / width) + 0.5];
    if (isUniform(...centre)) return Number(contains(...centre));
    let inside = 0;
    for (let i = 0; i < samples * samples; i++) {
      // A sheared grid, so that level and upright edges meet many different positions.
      const [column, row] = [i % samples, Math.floor(i / samples)];
      const x = (pixel % width) + (column + (row + 0.5) / samples) / samples;
      const y = Math.floor(pixel / width) + (row + (column + 0.5) / samples) / samples;
      if (contains(x, y)) inside++;
    }
    return inside / (samples * samples);
  });
}

/** The point at `t` of a cubic Bézier curve given as eight numbers. */
export function cubicAt(c, t) {
  const weights = [(1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t * t, t ** 3];
  return [0, 1].map((axis) => weights.reduce((sum, weight, i) => sum + weight * c[2 * i + axis], 0));
}

/** The length of a polyline through a cubic's points at even steps. */
export function cubicLength(c, steps) {
  const points = Array.from({ length: steps + 1 }, (_, i) => cubicAt(c, i / steps));
  return points.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - points[i][0], y - points[i][1]), 0);
}

export function distanceToPolyline(points, x, y) {
  let least = Infinity;
  for (let i = 1; i < points.length; i++) {
    const [x0, y0] = points[i - 1];
    const dx = points[i][0] - x0;
    const dy = points[i][1] - y0;
    const t = Math.min(Math.max(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    least = Math.min(least, (x0 + t * dx - x) ** 2 + (y0 + t * dy - y) ** 2);
  }
  return Math.sqrt(least);
}

/** A polyline's stroke as Canvas2D defines it: a rectangle for each segment, and a bevel or a miter for each join. */
export function strokePieces(points, width, miterLimit = 0) {
  const arms = points.slice(1).map(([x, y], i) => {
    const [dx, dy] = [x - points[i][0], y - points[i][1]];
    return [dy, -dx].map((value) => (value * width) / 2 / Math.hypot(dx, dy));
  });
  const at = (i, [x, y], side) => [points[i][0] + side * x, points[i][1] + side * y];
  return arms.flatMap((arm, i) => {
    const body = [at(i, arm, 1), at(i + 1, arm, 1), at(i + 1, arm, -1), at(i, arm, -1)];
    if (i === 0) return [body];
    const before = arms[i - 1];
    const side = Math.sign(before[0] * arm[1] - before[1] * arm[0]);
    const middle = [before[0] + arm[0], before[1] + arm[1]];
    const miter = width / Math.hypot(...middle);
    const tip = miter <= miterLimit ? [at(i, middle, (side * miter ** 2) / 2)] : [];
    const join = [points[i], at(i, before, side), ...tip, at(i, arm, side)];
    return [body, side > 0 ? join : join.reverse()];
  });
}
