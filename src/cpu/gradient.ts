// Gradients at the centres of pixels. Twin of shaders/paint.wgsl.
import { type GradientShading, LINEAR, RADIAL, REFLECT, REPEAT, radialCurvature } from '../plan/shading.js';
import type { Stop } from '../scene/gradient.js';
import type { Row } from './rasters.js';

const fract = (value: number): number => value - Math.floor(value);

/** Sets the offsets of some pixels of a row, from `x` and `y` on in the gradient's own space. NaN is a pixel that it does not paint. */
function findOffsets(
  { kind, shape, matrix }: GradientShading,
  x: number,
  y: number,
  count: number,
  offsets: Float64Array,
): void {
  const [stepX, stepY] = matrix;
  if (kind === LINEAR) for (let i = 0; i < count; i++) offsets[i] = x + i * stepX;
  else if (kind !== RADIAL)
    for (let i = 0; i < count; i++)
      offsets[i] = fract(Math.atan2(y + i * stepY, x + i * stepX) / (2 * Math.PI)) * shape[0];
  else {
    const [centerX, centerY, radius, growth] = shape;
    const curvature = radialCurvature(shape);
    const isPlain = centerX === 0 && centerY === 0 && growth > 0;
    for (let i = 0; i < count; i++) {
      const u = x + i * stepX;
      const v = y + i * stepY;
      if (isPlain) {
        offsets[i] = (Math.sqrt(u * u + v * v) - radius) / growth;
        continue;
      }
      // The largest offset whose circle passes through the point with a radius that is not negative.
      const b = u * centerX + v * centerY + radius * growth;
      const c = u * u + v * v - radius * radius;
      const q = b + (b >= 0 ? 1 : -1) * Math.sqrt(b * b - curvature * c);
      const first = q / curvature;
      const second = c / q;
      const hasFirst = Math.abs(first) < Infinity && radius + first * growth >= 0;
      const hasSecond = Math.abs(second) < Infinity && radius + second * growth >= 0;
      offsets[i] = hasFirst && !(hasSecond && second > first) ? first : hasSecond ? second : Number.NaN;
    }
  }
}

/** The stretch between two stops, or beyond the first or the last. */
class Ramp {
  start = Infinity;
  end = -Infinity;
  /** The colour is `base` at the offset `origin`, and grows by `slopes` for each unit of offset. */
  origin = 0;
  readonly base = new Float64Array(4);
  readonly slopes = new Float64Array(4);

  constructor(private readonly stops: readonly Stop[]) {}

  find(offset: number): void {
    const { stops } = this;
    // The last stop at or before the offset.
    let index = -1;
    for (let step = 1 << (31 - Math.clz32(stops.length)); step > 0; step >>= 1)
      if (stops[index + step]?.offset <= offset) index += step;
    const [low, high] = [stops[Math.max(index, 0)], stops[Math.min(index + 1, stops.length - 1)]];
    this.start = index < 0 ? -Infinity : low.offset;
    this.end = index + 1 === stops.length ? Infinity : high.offset;
    this.origin = low.offset;
    this.base.set(low.color);
    for (let channel = 0; channel < 4; channel++)
      this.slopes[channel] = (high.color[channel] - low.color[channel]) / Math.max(high.offset - low.offset, 1e-9);
  }
}

let offsets = new Float64Array(0);

export function gradientShader(shading: GradientShading): (y: number, left: number, right: number, out: Row) => void {
  const { matrix: m, spread } = shading;
  const ramp = new Ramp(shading.stops);
  const { base, slopes } = ramp;
  return (y, left, right, out) => {
    const count = right - left;
    if (offsets.length < count) offsets = new Float64Array(2 * count);
    const own = offsets;
    findOffsets(
      shading,
      m[0] * (left + 0.5) + m[2] * (y + 0.5) + m[4],
      m[1] * (left + 0.5) + m[3] * (y + 0.5) + m[5],
      count,
      own,
    );
    if (spread === REPEAT) for (let i = 0; i < count; i++) own[i] = fract(own[i]);
    if (spread === REFLECT) for (let i = 0; i < count; i++) own[i] = 1 - Math.abs(2 * fract(own[i] / 2) - 1);
    for (let i = 0; i < count; ) {
      if (!Number.isFinite(own[i])) {
        out.fill(0, 4 * i, 4 * ++i);
        continue;
      }
      if (!(own[i] >= ramp.start && own[i] < ramp.end)) ramp.find(own[i]);
      const { start, end, origin } = ramp;
      const [r, g, b, a] = [base[0], base[1], base[2], base[3]];
      const [dr, dg, db, da] = [slopes[0], slopes[1], slopes[2], slopes[3]];
      for (; i < count && own[i] >= start && own[i] < end; i++) {
        const t = own[i] - origin;
        const alpha = a + da * t;
        out[4 * i] = (r + dr * t) * alpha;
        out[4 * i + 1] = (g + dg * t) * alpha;
        out[4 * i + 2] = (b + db * t) * alpha;
        out[4 * i + 3] = alpha;
      }
    }
  };
}
