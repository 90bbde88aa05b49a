// The exact area of a rounded box in each pixel. Twin of shaders/rounded-box.wgsl, which explains the method.
import type { FlatPath } from '../geometry/flat-path.js';
import type { RoundedSize } from '../geometry/rounded-box.js';
import type { Draw } from '../plan/draw.js';
import { saturate } from './blend.js';
import { coverageOf, type SpanSink } from './rasterizer.js';

/** The area under the unit arc from 0 to t. */
const areaUnder = (t: number): number => (t * Math.sqrt(1 - t * t) + Math.asin(t)) / 2;

/** What is known of each pixel border along one axis of a box. */
class Stations {
  /** How far it is past the centres of the arcs, in radii. It is negative on the low side. */
  offsets = new Float64Array(0);
  /** The area under the arc up to it. */
  areas = new Float64Array(0);

  measure(first: number, count: number, low: number, high: number, radius: number): void {
    if (this.offsets.length <= count)
      [this.offsets, this.areas] = [new Float64Array(2 * count + 1), new Float64Array(2 * count + 1)];
    for (let i = 0; i <= count; i++) {
      const offset = saturate((first + i - high + radius) / radius) - saturate((low + radius - first - i) / radius);
      this.offsets[i] = offset;
      this.areas[i] = offset && areaUnder(Math.abs(offset));
    }
  }
}

const across = /* @__PURE__ */ new Stations();
const down = /* @__PURE__ */ new Stations();

/** What the corners lack from the middle of the box to the crossing of two borders, in square radii. */
function lacking(column: number, row: number): number {
  const area = across.offsets[column] * down.offsets[row];
  if (across.offsets[column] ** 2 + down.offsets[row] ** 2 <= 1) return 0;
  // The area under the arc up to u and that beside it up to v overlap in just what is wanted of the disc.
  return area - Math.sign(area) * (across.areas[column] + down.areas[row] - Math.PI / 4);
}

/** Gives the coverage of a ROUNDED draw to `sink`. */
export function coverRoundedBox({ geometry, matrix, box }: Draw, sink: SpanSink): void {
  const size = (geometry as FlatPath).rounded as RoundedSize;
  const scale = Math.abs(matrix[0]);
  const radius = scale * size.radius;
  const [left, right] = [matrix[4] - scale * size.halfWidth, matrix[4] + scale * size.halfWidth];
  const [top, bottom] = [matrix[5] - scale * size.halfHeight, matrix[5] + scale * size.halfHeight];
  across.measure(box.xMin, box.xMax - box.xMin, left, right, radius);
  down.measure(box.yMin, box.yMax - box.yMin, top, bottom, radius);
  for (let y = box.yMin, row = 0; y < box.yMax; y++, row++) {
    const height = saturate(bottom - y) - saturate(top - y);
    // Between the corners, all the pixels of a row are alike.
    const inset = down.offsets[row] === 0 && down.offsets[row + 1] === 0 ? 0 : radius;
    const plainEnd = Math.min(Math.floor(right - inset), box.xMax);
    for (let x = box.xMin, end = x; x < box.xMax; x = end) {
      end = x >= left + inset && x < plainEnd ? plainEnd : x + 1;
      const column = x - box.xMin;
      const corners =
        lacking(column + 1, row + 1) - lacking(column, row + 1) - lacking(column + 1, row) + lacking(column, row);
      const coverage = coverageOf(
        (saturate(right - x) - saturate(left - x)) * height - radius * radius * corners,
        false,
      );
      if (coverage > 0) sink.span(y, x, end, coverage);
    }
  }
}
