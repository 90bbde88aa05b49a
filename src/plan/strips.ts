// Splits the draw of a long thin shape, so that it does not pay for all the tiles of its box.
//
//     +----+
//     |``-.+----+            The host finds the top and the bottom of the shape in each column of tiles. A strip's box
//     +----|`-. +----+       goes round those of its columns, and their sum bounds the slots that it can need.
//          +----|`--.|
//               +----+
import { doubled } from '../base/arrays.js';
import { type Matrix, reachAlong } from '../base/matrix.js';
import { areaOf, type Rect } from '../base/rect.js';
import { MARGIN, MAX_BOX_TILES, TILE, tilesIn } from '../base/tiles.js';
import { CHUNK, CHUNK_FLOATS, type FlatPath } from '../geometry/flat-path.js';
import { ROUNDED } from './commands.js';
import { Draw } from './draw.js';

/** In tiles. Strips start at multiples of this, so that they lie the same way in every window. */
const STRIP_COLUMNS = 16;
/** In pixels. A smaller draw is never split. */
const MIN_WIDTH = 2 * STRIP_COLUMNS * TILE;
const MIN_HEIGHT = 4 * TILE;
/** A draw is looked at only if it has this many tiles for each segment, so that the look costs less than it can save. */
const TILES_PER_SEGMENT = 8;
/** `MARGIN`, in tiles. */
const SLACK = MARGIN / TILE;

/** How far a shape reaches up and down in each column of tiles. All its numbers are in tiles. */
class Columns {
  tops = new Float64Array(0);
  bottoms = new Float64Array(0);
  private count = 0;

  /** `m` goes from stored points to tiles, with the first column at 0. */
  measure({ data, chunkCount }: FlatPath, m: Matrix, count: number): void {
    if (this.tops.length < count) [this.tops, this.bottoms] = [doubled(this.tops, count), doubled(this.bottoms, count)];
    this.count = count;
    this.tops.fill(Infinity, 0, count);
    this.bottoms.fill(-Infinity, 0, count);
    for (let at = 0; at < chunkCount * CHUNK_FLOATS; at += CHUNK_FLOATS) {
      const x = m[0] * data[at + CHUNK.x] + m[2] * data[at + CHUNK.y] + m[4];
      const y = m[1] * data[at + CHUNK.x] + m[3] * data[at + CHUNK.y] + m[5];
      const reachX = reachAlong(0, m, data[at + CHUNK.halfWidth], data[at + CHUNK.halfHeight]) + SLACK;
      const reachY = reachAlong(1, m, data[at + CHUNK.halfWidth], data[at + CHUNK.halfHeight]) + SLACK;
      if (x + reachX < 0 || x - reachX > count) continue;
      // Mark takes the whole box of a chunk that spans few tiles.
      const fewestTiles =
        Math.ceil(Math.max(2 * (reachX - 2 * SLACK), SLACK)) * Math.ceil(Math.max(2 * (reachY - 2 * SLACK), SLACK));
      if (fewestTiles <= MAX_BOX_TILES) {
        this.addSegment(x - reachX, y - reachY, x + reachX, y - reachY);
        this.addSegment(x - reachX, y + reachY, x + reachX, y + reachY);
      } else this.addPolyline(data, 2 * data[at + CHUNK.firstPoint], data[at + CHUNK.segments], m);
    }
  }

  private addPolyline(data: Float32Array, first: number, segments: number, m: Matrix): void {
    for (let p = first | 0; p < first + 2 * segments; p += 2) {
      this.addSegment(
        m[0] * data[p] + m[2] * data[p + 1] + m[4],
        m[1] * data[p] + m[3] * data[p + 1] + m[5],
        m[0] * data[p + 2] + m[2] * data[p + 3] + m[4],
        m[1] * data[p + 2] + m[3] * data[p + 3] + m[5],
      );
    }
  }

  private addSegment(x0: number, y0: number, x1: number, y1: number): void {
    const { tops, bottoms } = this;
    const left = Math.min(x0, x1);
    const right = Math.max(x0, x1);
    // Mark takes all the height of a segment that is nearly upright.
    const isUpright = right - left < SLACK;
    const slope = isUpright ? 0 : (y1 - y0) / (x1 - x0);
    const last = Math.min(right + SLACK, this.count - 1);
    for (let column = Math.max(Math.floor(left - SLACK), 0) | 0; column <= last; column++) {
      const from = y0 + (Math.min(Math.max(column - SLACK, left), right) - x0) * slope;
      const to = isUpright ? y1 : y0 + (Math.min(Math.max(column + 1 + SLACK, left), right) - x0) * slope;
      tops[column] = Math.min(tops[column], from, to);
      bottoms[column] = Math.max(bottoms[column], from, to);
    }
  }
}

const columns = /* @__PURE__ */ new Columns();

/** The part of a draw over some of the measured columns, of which the first is the pane's `origin`. Undefined if it shows nothing. */
function stripOf(draw: Draw, origin: number, from: number, to: number): Draw | undefined {
  const { tops, bottoms } = columns;
  const firstRow = Math.floor(draw.box.yMin / TILE);
  const lastRow = Math.ceil(draw.box.yMax / TILE) - 1;
  let top = Infinity;
  let bottom = -Infinity;
  let slots = 0;
  for (let column = from; column < to; column++) {
    top = Math.min(top, tops[column]);
    bottom = Math.max(bottom, bottoms[column]);
    // What lies above the box takes a slot in its first row.
    const rows =
      Math.min(Math.floor(bottoms[column] + SLACK), lastRow) - Math.max(Math.floor(tops[column] - SLACK), firstRow) + 1;
    slots += Math.max(rows, 1);
  }
  const box: Rect = {
    xMin: Math.max((origin + from) * TILE, draw.box.xMin),
    yMin: Math.max(Math.floor((top - SLACK) * TILE), draw.box.yMin),
    xMax: Math.min((origin + to) * TILE, draw.box.xMax),
    yMax: Math.min(Math.ceil((bottom + SLACK) * TILE), draw.box.yMax),
  };
  if (areaOf(box) === 0) return undefined;
  const strip = new Draw(draw.command, box, draw.shift);
  strip.redGreen = draw.redGreen;
  strip.blueAlpha = draw.blueAlpha;
  strip.matrix = draw.matrix;
  strip.geometry = draw.geometry;
  strip.shading = draw.shading;
  strip.mostSlots = slots;
  return strip;
}

/** A draw as upright strips with tighter boxes, if they are much smaller. A thin curve then costs about its length. */
export function splitIntoStrips(draw: Draw): Draw[] | undefined {
  const { geometry: flat, box, matrix: m } = draw;
  if (flat?.kind !== 'flat' || box.xMax - box.xMin <= MIN_WIDTH || box.yMax - box.yMin < MIN_HEIGHT) return undefined;
  if (draw.command & ROUNDED || flat.segmentCount * TILES_PER_SEGMENT > tilesIn(box)) return undefined;
  const origin = Math.floor(box.xMin / TILE);
  const count = Math.ceil(box.xMax / TILE) - origin;
  columns.measure(flat, [m[0] / TILE, m[1] / TILE, m[2] / TILE, m[3] / TILE, m[4] / TILE - origin, m[5] / TILE], count);
  const strips: Draw[] = [];
  let area = 0;
  for (let from = 0; from < count; ) {
    const to = Math.min((Math.floor((origin + from) / STRIP_COLUMNS) + 1) * STRIP_COLUMNS - origin, count);
    const strip = stripOf(draw, origin, from, to);
    if (strip) {
      strips.push(strip);
      area += areaOf(strip.box);
    }
    from = to;
  }
  return 2 * area > areaOf(box) ? undefined : strips;
}
