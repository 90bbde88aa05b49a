/** A blur runs on a grid on which its deviation is from this many texels to twice as many. */
const LEAST_DEVIATION = 2.25;
/** A blur of a group's own content that is narrower than this, in pixels, reads it at twice the resolution. */
const NARROW = 1.5;
/** A wider blur reads its input at a lower resolution, so that the margin it needs stays bounded. */
const WIDE = 256;
/** A blur this narrow changes no pixel. */
const NEGLIGIBLE = 0.05;

/** A Gaussian blur along one axis. */
export interface BlurAxis {
  /** Pixels to a texel of its grid. */
  readonly texel: number;
  /** From the middle outwards. */
  readonly weights: readonly number[];
}

/** The pixels to a texel at which a blur wants its input, if its result is wanted at `texel`. */
export function blurInputTexel(deviation: number, texel: number, readsSource: boolean): number {
  if (readsSource && texel === 1 && deviation < NARROW && deviation > 0.4) return 0.5;
  return Math.max(texel, 2 ** Math.ceil(Math.log2(deviation / WIDE)));
}

export function blurAxis(deviation: number, inputTexel: number): BlurAxis {
  const texel = Math.max(inputTexel, 2 ** Math.floor(Math.log2(deviation / LEAST_DEVIATION)));
  // Averaging down to the grid, and interpolating back from it, blur too.
  const resampled = texel === 1 ? 0 : texel < 1 ? (texel * texel) / 12 : (texel * texel * 5) / 24 - 1 / 24;
  const variance = (deviation * deviation - resampled) / (texel * texel);
  if (deviation < NEGLIGIBLE || variance <= 0) return { texel, weights: [1] };
  const weights = [1];
  let total = 1;
  for (let i = 1; i <= Math.ceil(3.2 * Math.sqrt(variance)); i++) {
    weights.push(Math.exp((-i * i) / (2 * variance)));
    total += 2 * weights[i];
  }
  return { texel, weights: weights.map((weight) => weight / total) };
}

/** How far a blur reaches, in pixels. */
export function reachOf({ texel, weights }: BlurAxis): number {
  return (weights.length - 1) * texel;
}
