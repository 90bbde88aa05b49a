import type { Matrix } from '../geometry/matrix.js';
import { CHUNK, CHUNK_FLOATS, type Mesh } from '../geometry/mesh.js';
import { Draw } from './draw.js';

/** A multiple of every tile size, so that no two strips of a draw share a tile. */
const STRIP_WIDTH = 128;
/** A draw no wider than this is never split. */
const MAX_WHOLE_WIDTH = 4 * STRIP_WIDTH;
const MAX_SEGMENTS = 32;

/** The top and bottom of the draw's outline within each strip, from `firstStrip` on. */
function stripExtents(
  { data, chunkCount }: Mesh,
  [a, b, c, d, e, f]: Matrix,
  firstStrip: number,
  strips: number,
): number[] {
  const extents: number[] = [];
  for (let strip = 0; strip < strips; strip++) extents.push(Infinity, -Infinity);
  for (let header = 0; header < chunkCount * CHUNK_FLOATS; header += CHUNK_FLOATS) {
    const first = 2 * data[header + CHUNK.firstPoint];
    for (let p = first; p < first + 2 * data[header + CHUNK.segments]; p += 2) {
      const x0 = (a * data[p] + c * data[p + 1] + e) / STRIP_WIDTH - firstStrip;
      const x1 = (a * data[p + 2] + c * data[p + 3] + e) / STRIP_WIDTH - firstStrip;
      const y0 = b * data[p] + d * data[p + 1] + f;
      const y1 = b * data[p + 2] + d * data[p + 3] + f;
      if (x0 === x1) continue;
      const [left, right] = x0 < x1 ? [x0, x1] : [x1, x0];
      for (let strip = Math.max(0, Math.floor(left)); strip < Math.min(strips, right); strip++) {
        const enter = y0 + ((y1 - y0) * (Math.max(left, strip) - x0)) / (x1 - x0);
        const leave = y0 + ((y1 - y0) * (Math.min(right, strip + 1) - x0)) / (x1 - x0);
        extents[2 * strip] = Math.min(extents[2 * strip], enter, leave);
        extents[2 * strip + 1] = Math.max(extents[2 * strip + 1], enter, leave);
      }
    }
  }
  return extents;
}

/**
 * A draw as upright strips with tighter boxes, if they are much smaller.
 * A long thin diagonal then costs its length, not the area of its box.
 */
export function splitIntoStrips(draw: Draw): Draw[] | undefined {
  const { mesh, box } = draw;
  const { xMin, yMin, xMax, yMax } = box;
  if (xMax - xMin <= MAX_WHOLE_WIDTH || yMax - yMin < STRIP_WIDTH / 2 || !mesh || mesh.segmentCount > MAX_SEGMENTS)
    return undefined;
  const firstStrip = Math.floor(xMin / STRIP_WIDTH);
  const count = Math.ceil(xMax / STRIP_WIDTH) - firstStrip;
  const extents = stripExtents(mesh, draw.matrix, firstStrip, count);
  const strips: Draw[] = [];
  let rows = 0;
  for (let strip = 0; strip < count; strip++) {
    const top = Math.max(Math.floor(extents[2 * strip]), yMin);
    const bottom = Math.min(Math.ceil(extents[2 * strip + 1]), yMax);
    if (top >= bottom) continue;
    const x = (firstStrip + strip) * STRIP_WIDTH;
    const part = { xMin: Math.max(x, xMin), yMin: top, xMax: Math.min(x + STRIP_WIDTH, xMax), yMax: bottom };
    strips.push(Object.assign(new Draw(draw.command, part, draw.shift), draw, { box: part }));
    rows += bottom - top;
  }
  return 2 * rows > count * (yMax - yMin) ? undefined : strips;
}
