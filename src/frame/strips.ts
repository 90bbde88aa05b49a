import { CHUNK, CHUNK_FLOATS, type Mesh } from './mesh.js';
import type { Plan } from './plan.js';

/** A multiple of every tile size, so that no two strips of a draw share a tile. */
const STRIP_WIDTH = 128;
/** A draw no wider than this is never split. */
export const MAX_WHOLE_WIDTH = 4 * STRIP_WIDTH;
const MAX_SEGMENTS = 32;

/** The top and bottom of the draw's outline within each strip, from `firstStrip` on. */
function stripExtents(plan: Plan, draw: number, firstStrip: number, strips: number): number[] {
  const { data, chunkCount } = plan.meshes[draw] as Mesh;
  const [a, b, c, d, e, f] = plan.matrices.subarray(6 * draw, 6 * draw + 6);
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
 * Replaces the plan's last draw by upright strips with tighter boxes, if they are much smaller.
 * A long thin diagonal then costs its length, not the area of its box.
 */
export function splitIntoStrips(plan: Plan): void {
  const draw = plan.count - 1;
  if (plan.boxes[4 * draw + 2] - plan.boxes[4 * draw] <= MAX_WHOLE_WIDTH) return;
  const mesh = plan.meshes[draw] as Mesh;
  if (mesh.segmentCount > MAX_SEGMENTS) return;
  const [left, top, right, bottom] = plan.boxes.subarray(4 * draw, 4 * draw + 4);
  if (bottom - top < STRIP_WIDTH / 2) return;
  const firstStrip = Math.floor(left / STRIP_WIDTH);
  const strips = Math.ceil(right / STRIP_WIDTH) - firstStrip;
  const rows = stripExtents(plan, draw, firstStrip, strips).map((y, i) =>
    i % 2 === 0 ? Math.max(Math.floor(y), top) : Math.min(Math.ceil(y), bottom),
  );
  let rowCount = 0;
  for (let strip = 0; strip < strips; strip++) rowCount += Math.max(0, rows[2 * strip + 1] - rows[2 * strip]);
  if (2 * rowCount > strips * (bottom - top)) return;
  const item = plan.items[draw];
  const matrix = plan.matrices.slice(6 * draw, 6 * draw + 6);
  plan.count = draw;
  for (let strip = 0; strip < strips; strip++) {
    if (rows[2 * strip] >= rows[2 * strip + 1]) continue;
    const x = (firstStrip + strip) * STRIP_WIDTH;
    const added = plan.add(
      item,
      Math.max(x, left),
      rows[2 * strip],
      Math.min(x + STRIP_WIDTH, right),
      rows[2 * strip + 1],
    );
    plan.meshes[added] = mesh;
    plan.matrices.set(matrix, 6 * added);
  }
}
