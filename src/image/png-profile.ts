// Finds the colour profile of a PNG file. Four kinds of chunk can state its colours, and each becomes an ICC profile.
import { joined, viewOf } from '../base/bytes.js';
import { type Chunk, isIntact } from './chunks.js';
import { inflated } from './inflate.js';
import { type Chromaticities, type Curve, rgbProfile, SRGB_CURVE } from './rgb-profile.js';

const MAX_PROFILE_BYTES = 2 ** 23;
const D65 = [0.3127, 0.329];
const SRGB_PRIMARIES: Chromaticities = [...D65, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];

/** By their numbers in ITU-T H.273, which the cICP chunk uses. */
const PRIMARIES: Record<number, Chromaticities> = {
  1: SRGB_PRIMARIES,
  9: [...D65, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046],
  12: [...D65, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06],
};
const CURVES: Record<number, Curve> = {
  1: [2.4],
  4: [2.2],
  5: [2.8],
  6: [2.4],
  8: [1],
  13: SRGB_CURVE,
  14: [2.4],
  15: [2.4],
};

/** Undefined if it is broken. The picture is then shown as sRGB, as in browsers. */
function unpackedProfile(data: Uint8Array): Uint8Array | undefined {
  const parts: Uint8Array[] = [];
  let size = 0;
  try {
    for (const part of inflated([data.subarray(data.indexOf(0) + 2)])) {
      parts.push(part);
      size += part.length;
      if (size > MAX_PROFILE_BYTES) return undefined;
    }
  } catch {
    return undefined;
  }
  return joined(parts);
}

/** The kinds are tried in the order that the PNG specification gives. Undefined for sRGB. */
export function profileOf(chunks: readonly Chunk[]): Uint8Array | undefined {
  const early = chunks.slice(
    0,
    chunks.findIndex(({ kind }) => kind === 'IDAT'),
  );
  const [codes, packed, srgb, gamma, primaries] = ['cICP', 'iCCP', 'sRGB', 'gAMA', 'cHRM'].map(
    (name) => early.find((chunk) => chunk.kind === name && isIntact(chunk))?.data,
  );
  if (codes && PRIMARIES[codes[0]] && CURVES[codes[1]]) return rgbProfile(PRIMARIES[codes[0]], CURVES[codes[1]]);
  const embedded = packed && unpackedProfile(packed);
  if (embedded) return embedded;
  if (srgb || gamma?.length !== 4) return undefined;
  const numberAt = (data: Uint8Array, index: number): number => viewOf(data).getUint32(4 * index) / 1e5;
  const exponent = 1 / numberAt(gamma, 0);
  if (exponent === Infinity) return undefined;
  if (primaries?.length === 32)
    return rgbProfile(
      Array.from({ length: 8 }, (_, i) => numberAt(primaries, i)),
      [exponent],
    );
  // On its own, a gamma near 2.2 is how many programs say sRGB.
  return Math.abs(2.2 / exponent - 1) < 0.05 ? undefined : rgbProfile(SRGB_PRIMARIES, [exponent]);
}
