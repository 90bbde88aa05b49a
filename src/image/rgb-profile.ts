// Writes the ICC profile of an RGB space, so that colours stated in any other way take the same route to sRGB.
import { bigEndian, bytesOf } from '../base/bytes.js';

/** x and y of the white point, and then of red, green and blue. */
export type Chromaticities = readonly number[];
/** The numbers of an ICC parametric curve: an exponent alone, or five for a curve with a straight start. */
export type Curve = readonly number[];
export const SRGB_CURVE: Curve = [2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045];

type Vector = readonly number[];

/** The white of the space that profiles convert to. */
const D50: Vector = [0.9642, 1, 0.8249];
/** The columns of Bradford's matrix, from XYZ to the responses of the eye's cones. */
const BRADFORD: Vector[] = [
  [0.8951, -0.7502, 0.0389],
  [0.2664, 1.7135, -0.0685],
  [-0.1614, 0.0367, 1.0296],
];

const times = (columns: Vector[], weights: Vector): Vector =>
  [0, 1, 2].map((row) => columns.reduce((sum, column, i) => sum + column[row] * weights[i], 0));

const determinant = ([a, b, c]: Vector[]): number =>
  a.reduce((sum, entry, i) => sum + entry * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]), 0);

/** The weights by which the columns add up to `sum`, by Cramer's rule. */
const solve = (columns: Vector[], sum: Vector): Vector =>
  columns.map((_, i) => determinant(columns.map((column, k) => (k === i ? sum : column))) / determinant(columns));

/** The XYZ of red, green and blue at full strength, as they would look under D50. */
function colorantsOf(xy: Chromaticities): Vector[] {
  const [white, ...primaries] = [0, 2, 4, 6].map((i) => [xy[i], xy[i + 1], 1 - xy[i] - xy[i + 1]]);
  const [from, to] = [times(BRADFORD, white), times(BRADFORD, D50)];
  return solve(primaries, white).map((strength, i) =>
    solve(
      BRADFORD,
      times(BRADFORD, primaries[i]).map((response, cone) => (strength * response * to[cone]) / from[cone]),
    ),
  );
}

const fixedPoint = (values: Vector): number[] => values.flatMap((value) => bigEndian(Math.round(value * 2 ** 16)));

/** Undefined if the primaries span no space. */
export function rgbProfile(primaries: Chromaticities, curve: Curve): Uint8Array | undefined {
  const colorants = colorantsOf(primaries);
  if (!colorants.flat().every(Number.isFinite)) return undefined;
  const tags = [...'rgb'].flatMap((channel, i): [string, number[]][] => [
    [`${channel}XYZ`, [...bytesOf('XYZ \0\0\0\0'), ...fixedPoint(colorants[i])]],
    [`${channel}TRC`, [...bytesOf('para\0\0\0\0'), 0, curve.length === 1 ? 0 : 3, 0, 0, ...fixedPoint(curve)]],
  ]);
  const HEADER_BYTES = 128;
  let size = HEADER_BYTES + 4 + 12 * tags.length;
  const table = tags.flatMap(([name, { length }]) => {
    size += length;
    return [...bytesOf(name), ...bigEndian(size - length), ...bigEndian(length)];
  });
  const profile = new Uint8Array(size);
  profile.set(bigEndian(size));
  // The version, the kind of device, its space, and the space that it converts to.
  profile.set([4, 0, 0, 0, ...bytesOf('mntrRGB XYZ ')], 8);
  profile.set(bytesOf('acsp'), 36);
  profile.set(fixedPoint(D50), 68);
  profile.set([...bigEndian(tags.length), ...table, ...tags.flatMap(([, data]) => data)], HEADER_BYTES);
  return profile;
}
