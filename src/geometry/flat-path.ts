// A flat path: polygons cut into short chunks, in the form in which the GPU stores them.
import { type Matrix, norm, reachAlong, translation } from '../base/matrix.js';
import { emptyRect, include, type Rect } from '../base/rect.js';
import { distanceFromOrigin } from './clip-segment.js';
import type { Contours } from './contours.js';
import type { RoundedBox, RoundedSize } from './rounded-box.js';

/** The fields of a chunk, in order. Each is one f32. Only chunks that the GPU makes name their `draw`. */
export const CHUNK = {
  x: 0,
  y: 1,
  halfWidth: 2,
  halfHeight: 3,
  firstPoint: 4,
  segments: 5,
  length: 6,
  draw: 7,
} as const;
export const CHUNK_FLOATS = 8;
const MAX_CHUNK_SEGMENTS = 32;
/** A chunk also ends at about this length in pixels, so that no thread has far more to do than the rest. */
const MAX_CHUNK_PIXELS = 128;
/** Or, in a flat path for every scale, past this many times the longer side of its box. */
const MAX_CHUNK_SIDES = 3;

/** Reused between flat paths: for each chunk, its contour's start and end, its own first and last vertex, and its length. */
const cuts: number[] = [];

/** The least rectangle about a box's centre that holds both the box and its polygon, which is measured from (x, y). */
function boundsAbout(box: RoundedBox, polygon: Rect, x: number, y: number): Rect {
  const [centreX, centreY] = [box.x - x, box.y - y];
  const reachX = Math.max(box.halfWidth, polygon.xMax - centreX, centreX - polygon.xMin);
  const reachY = Math.max(box.halfHeight, polygon.yMax - centreY, centreY - polygon.yMin);
  return { xMin: centreX - reachX, yMin: centreY - reachY, xMax: centreX + reachX, yMax: centreY + reachY };
}

/**
 * Closed polygons in the form that the rasterizers read, on the host and on the GPU alike.
 *
 * `data` holds the chunks, then the points. A chunk is a polyline for one thread, with its bounds; its `firstPoint`
 * counts points from the start of `data`. A stored point p stands for `(x, y) + unit * p`, so f32
 * spends its bits on the shape and not on where it is.
 */
export class FlatPath {
  readonly kind = 'flat';
  readonly data: Float32Array<ArrayBuffer>;
  readonly chunkCount: number;
  readonly segmentCount: number;
  readonly x: number;
  readonly y: number;
  readonly unit: number;
  /** In stored units. */
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly length: number;
  /** The rounded box about its origin that it was flattened from, in stored units. */
  readonly rounded: RoundedSize | undefined;
  /** The length of the longest chunk. */
  longestChunk = 0;

  /** `pixelsPerUnit` only guides how the work is shared out. The contours are measured from (x, y). */
  constructor(contours: Contours, pixelsPerUnit: number | undefined, x = 0, y = 0, rounded?: RoundedBox) {
    const { coords, ends, length: coordCount } = contours;
    const { xMin, yMin, xMax, yMax } = rounded ? boundsAbout(rounded, contours.bounds(), x, y) : contours.bounds();
    const extent = Math.max(xMax - xMin, yMax - yMin) / 2;
    const longest = pixelsPerUnit ? MAX_CHUNK_PIXELS / pixelsPerUnit : 2 * MAX_CHUNK_SIDES * extent;
    let length = 0;
    let start = 0;
    cuts.length = 0;
    for (const end of ends) {
      const segments = (end - start) / 2;
      const span = 2 * Math.ceil(segments / Math.ceil(segments / MAX_CHUNK_SEGMENTS));
      let cutLength = length;
      for (let p = start, cut = start; p < end; p += 2) {
        const q = p + 2 < end ? p + 2 : start;
        length += norm(coords[q] - coords[p], coords[q + 1] - coords[p + 1]);
        if (q === start || q - cut === span || length - cutLength > longest) {
          cuts.push(start, end, cut, p + 2, length - cutLength);
          cut = p + 2;
          cutLength = length;
        }
      }
      start = end;
    }
    const isEmpty = !(extent > 0 && extent < Infinity);
    // A power of two, so that scaling rounds nothing.
    this.unit = isEmpty ? 1 : 2 ** Math.ceil(Math.log2(extent));
    this.x = x + (xMin + xMax) / 2;
    this.y = y + (yMin + yMax) / 2;
    this.halfWidth = (xMax - xMin) / 2 / this.unit;
    this.halfHeight = (yMax - yMin) / 2 / this.unit;
    this.length = length / this.unit;
    this.rounded = rounded && {
      halfWidth: rounded.halfWidth / this.unit,
      halfHeight: rounded.halfHeight / this.unit,
      radius: rounded.radius / this.unit,
    };
    this.chunkCount = isEmpty ? 0 : cuts.length / 5;
    this.segmentCount = isEmpty ? 0 : coordCount / 2;
    this.data = new Float32Array(isEmpty ? 0 : this.chunkCount * CHUNK_FLOATS + coordCount + 2 * ends.length);
    this.fill(coords, this.x - x, this.y - y);
  }

  /**
   * Visits the segments, with their stored points transformed by `m`. `wants` is asked about each chunk first, with its
   * box, its length in stored units and its number of segments.
   */
  eachSegment(
    m: Matrix,
    visit: (x0: number, y0: number, x1: number, y1: number) => void,
    wants?: (box: Rect, length: number, segments: number) => boolean,
  ): void {
    const { data } = this;
    const xAt = (at: number): number => m[0] * data[at] + m[2] * data[at + 1] + m[4];
    const yAt = (at: number): number => m[1] * data[at] + m[3] * data[at + 1] + m[5];
    for (let at = 0; at < this.chunkCount * CHUNK_FLOATS; at += CHUNK_FLOATS) {
      const [x, y] = [xAt(at + CHUNK.x), yAt(at + CHUNK.x)];
      const reachX = reachAlong(0, m, data[at + CHUNK.halfWidth], data[at + CHUNK.halfHeight]);
      const reachY = reachAlong(1, m, data[at + CHUNK.halfWidth], data[at + CHUNK.halfHeight]);
      const segments = data[at + CHUNK.segments];
      const box = { xMin: x - reachX, yMin: y - reachY, xMax: x + reachX, yMax: y + reachY };
      if (wants?.(box, data[at + CHUNK.length], segments) === false) continue;
      for (let i = 0, p = 2 * data[at + CHUNK.firstPoint]; i < segments; i++, p += 2)
        visit(xAt(p), yAt(p), xAt(p + 2), yAt(p + 2));
    }
  }

  /** The winding number at a point, or 0 if an edge may pass within `margin` of it. */
  clearWinding(x: number, y: number, margin: number): number {
    const { unit } = this;
    // The last term outweighs the rounding of the stored points.
    const near = margin / unit + 1e-5;
    let winding = 0;
    this.eachSegment(
      translation((this.x - x) / unit, (this.y - y) / unit),
      (x0, y0, x1, y1) => {
        if (distanceFromOrigin(x0, y0, x1, y1) <= near) winding = Number.NaN;
        const side = x0 * y1 - x1 * y0;
        if (x0 <= 0 !== x1 <= 0 && side > 0 === x0 <= 0) winding += Math.sign(side);
      },
      ({ xMin, xMax }) => xMin <= near && xMax >= -near,
    );
    return winding || 0;
  }

  private fill(coords: Float64Array, originX: number, originY: number): void {
    const { data } = this;
    const scale = 1 / this.unit;
    let write = this.chunkCount * CHUNK_FLOATS;
    for (let chunk = 0; chunk < this.chunkCount; chunk++) {
      const start = cuts[5 * chunk];
      const end = cuts[5 * chunk + 1];
      const first = cuts[5 * chunk + 2];
      const last = cuts[5 * chunk + 3];
      // A chunk shares its first point with the one before it in the contour.
      if (first !== start) write -= 2;
      const header = chunk * CHUNK_FLOATS;
      data[header + CHUNK.firstPoint] = write / 2;
      data[header + CHUNK.segments] = (last - first) / 2;
      data[header + CHUNK.length] = cuts[5 * chunk + 4] * scale;
      this.longestChunk = Math.max(this.longestChunk, data[header + CHUNK.length]);
      const box = emptyRect();
      for (let p = first; p <= last; p += 2) {
        const at = p < end ? p : start;
        const x = (coords[at] - originX) * scale;
        const y = (coords[at + 1] - originY) * scale;
        include(box, x, y);
        data[write++] = x;
        data[write++] = y;
      }
      const { xMin, yMin, xMax, yMax } = box;
      data[header + CHUNK.x] = (xMin + xMax) / 2;
      data[header + CHUNK.y] = (yMin + yMax) / 2;
      data[header + CHUNK.halfWidth] = (xMax - xMin) / 2;
      data[header + CHUNK.halfHeight] = (yMax - yMin) / 2;
    }
  }
}
