import type { Pixels } from 'pochoir';

function premultiplied({ data }: Pixels): Int16Array {
  const result = new Int16Array(data.length);
  for (let i = 0; i < data.length; i++) result[i] = i % 4 === 3 ? data[i] : Math.round((data[i] * data[i | 3]) / 255);
  return result;
}

function differences(a: Pixels, b: Pixels): Int16Array {
  if (a.width !== b.width || a.height !== b.height)
    throw new Error(`Sizes differ: ${a.width} x ${a.height} and ${b.width} x ${b.height}`);
  const first = premultiplied(a);
  const second = premultiplied(b);
  for (let i = 0; i < first.length; i++) first[i] -= second[i];
  return first;
}

/** The largest difference in any premultiplied channel, from 0 to 255. */
export function maxDifference(a: Pixels, b: Pixels): number {
  let most = 0;
  for (const difference of differences(a, b)) most = Math.max(most, Math.abs(difference));
  return most;
}

export interface Score {
  /** Pixels whose error is above 32. */
  outliers: number;
  meanError: number;
  passes: boolean;
}

/**
 * Compares pictures from different renderers. The premultiplied difference is averaged over 3 x 3
 * pixels, and a pixel's error is its largest channel. At most 10 outliers and a mean of 2 pass.
 */
export function score(a: Pixels, b: Pixels): Score {
  const { width, height } = a;
  const difference = differences(a, b);
  const errors = new Float32Array(width * height);
  const rowSums = new Int16Array(difference.length);
  const row = 4 * width;
  for (let i = 0; i < difference.length; i++) {
    rowSums[i] = difference[i] + (i % row >= 4 ? difference[i - 4] : 0) + (i % row < row - 4 ? difference[i + 4] : 0);
  }
  for (let i = 0; i < difference.length; i++) {
    const hasAbove = i >= row;
    const hasBelow = i + row < difference.length;
    const count = (1 + Number(hasAbove) + Number(hasBelow)) * (1 + Number(i % row >= 4) + Number(i % row < row - 4));
    const sum = rowSums[i] + (hasAbove ? rowSums[i - row] : 0) + (hasBelow ? rowSums[i + row] : 0);
    if (sum !== 0) errors[i >> 2] = Math.max(errors[i >> 2], Math.abs(sum) / count);
  }
  let outliers = 0;
  let total = 0;
  for (const error of errors) {
    total += error;
    if (error > 32) outliers++;
  }
  const meanError = total / errors.length;
  return { outliers, meanError, passes: outliers <= 10 && meanError <= 2 };
}

/** The benchmark's rule for a right picture. It is looser than `passes`: it lets coarse antialiasing through, but not a wrong fill. */
export function isNear(actual: Pixels, expected: Pixels): boolean {
  const { outliers, meanError } = score(actual, expected);
  return outliers <= 0.01 * actual.width * actual.height && meanError <= 8;
}
