// Culls records against a window, and gathers those that the GPU places into ranges. This is the hot loop of a frame.
import { isEven, isUpright, keepsAngles, type Matrix, maxStretch, reachAlong, withShift } from '../base/matrix.js';
import { areaOf, type Rect } from '../base/rect.js';
import { stepAt } from '../base/space.js';
import {
  type ListLengths,
  MARGIN,
  MAX_BOX_TILES,
  piecesCut,
  TILE,
  TILE_SHIFT,
  tilesMarked,
  toTiles,
} from '../base/tiles.js';
import type { FlatPath } from '../geometry/flat-path.js';
import type { RoundedSize } from '../geometry/rounded-box.js';
import type { Encoding } from '../prepare/encoding.js';
import { GLYPH_RUN, type GlyphRuns } from '../prepare/glyph-runs.js';
import { type Blocks, InstanceRecords } from '../prepare/instance-records.js';
import { LeafRecords } from '../prepare/leaf-records.js';
import {
  ANCHORED,
  BOX,
  BOX_FLOATS,
  CURVED,
  HIDDEN,
  MAX_RANGED_SIZE,
  NESTED,
  PAIRED,
  type RecordBuffer,
  UPRIGHT_BOX,
} from '../prepare/records.js';
import type { RetainedPath } from '../prepare/retained.js';
import { routeOf, TRAITS, takesClosedForm } from '../prepare/route.js';
import type { Zoom } from '../prepare/scheduler.js';
import { MAX_INLINED } from '../scene/node.js';
import { FILL } from './commands.js';
import { Draw, isSeamless } from './draw.js';
import { type DrawState, type PlanOptions, seamBitsOf } from './draw-state.js';
import { type RecordRange, suitsRanges } from './range.js';

/** A block of instances is taken whole if about this share of its box is in the window. The GPU culls the rest. */
const MIN_SHOWN_SHARE = 0.4;
/** This many instances of a block stand for the rest in the search for long lists. */
const SAMPLES = 8;

/** Serves the record buffers of one group or one set of instances, in one draw state. */
export class Culler {
  /** After `gather`: the traits of the record that it stopped at, if that is for the host. Undefined if it is not. */
  hostTraits: number | undefined = undefined;
  private readonly window: Rect;
  /** From the group's coordinates to tiles from the window's corner. */
  private readonly toTiles: Matrix;
  private readonly columns: number;
  private readonly rows: number;
  /** The window's corner among the tiles of the display list. */
  private readonly firstColumn: number;
  private readonly firstRow: number;
  private readonly stretch: number;
  /** In tiles. It outweighs flattening and the GPU's rounding. */
  private readonly margin: number;
  /** The traits that the state gives to every record, and to curved ones that scale with it. */
  private readonly traits: number;
  private readonly curvedTraits: number;
  private readonly isSeamless: boolean;
  private blocks: Blocks | undefined = undefined;
  private glyphRuns: GlyphRuns | undefined = undefined;

  constructor(
    readonly state: DrawState,
    readonly zoom: Zoom,
    private readonly options: PlanOptions,
    private readonly encoding: Encoding,
    private readonly listLengths: ListLengths,
  ) {
    const { matrix: m, space, scissor, seam } = state;
    const window = toTiles(scissor);
    this.window = window;
    this.toTiles = withShift(m, (m[4] - window.xMin) / TILE, (m[5] - window.yMin) / TILE, 1 / TILE);
    this.columns = (window.xMax - window.xMin) >> TILE_SHIFT;
    this.rows = (window.yMax - window.yMin) >> TILE_SHIFT;
    this.firstColumn = (window.xMin + space.shift.x) >> TILE_SHIFT;
    this.firstRow = (window.yMin + space.shift.y) >> TILE_SHIFT;
    this.stretch = maxStretch(m);
    this.margin = (MARGIN + space.tolerance) / TILE + 1e-15 * (Math.abs(this.toTiles[4]) + Math.abs(this.toTiles[5]));
    this.isSeamless = isSeamless(seamBitsOf(state));
    // The host bounds the pieces of one seamless tile more tightly than a range does.
    // A record holds one flat path in a frame, and a pattern's content may need several.
    const isOffGpu =
      options.rangeLength === 0 ||
      state.isRepeated ||
      (this.isSeamless && areaOf(window) <= TILE * TILE) ||
      !suitsRanges(m);
    this.traits =
      (isOffGpu ? TRAITS.OFF_GPU : 0) |
      (zoom.leads && seam === 0 ? TRAITS.ZOOMING : 0) |
      (isUpright(m) ? 0 : TRAITS.TURNED) |
      (keepsAngles(m) ? 0 : TRAITS.STRETCHED) |
      (seam === 0 ? 0 : TRAITS.SEAMLESS);
    this.curvedTraits = isEven(m, this.stretch) ? 0 : TRAITS.UNEVEN;
  }

  /** Brings some records up to date, for `gather` to go through them. */
  open(records: RecordBuffer): void {
    const { space, seam } = this.state;
    records.refresh(stepAt(this.stretch, space), stepAt(space.pixelRatio, space));
    // A seamless shape needs a bound on its own pieces, and a short range has no room for a glyph run.
    const takesRuns = !(this.traits & TRAITS.OFF_GPU) && seam === 0 && this.options.rangeLength >= MAX_INLINED;
    this.glyphRuns = takesRuns && records instanceof LeafRecords ? records.glyphRunsAt(space.pixelRatio) : undefined;
    this.blocks =
      takesRuns && records instanceof InstanceRecords && this.areClosedBoxes(records) ? records.blocks : undefined;
  }

  /** Fills a range with the records from `first` up to `end`, and returns the one that it stopped at. */
  gather(range: RecordRange, first: number, end: number): number {
    this.hostTraits = undefined;
    if (!this.blocks) return this.gatherEach(range, first, end);
    const { size } = this.blocks;
    const blockEnd = Math.min(first - (first % size) + size, end);
    return this.gatherBlock(range, first, blockEnd) ? blockEnd : this.gatherEach(range, first, blockEnd);
  }

  private gatherEach(range: RecordRange, first: number, end: number): number {
    const { records, pixelRatio } = range;
    const { flags, origins, boxes, stored } = records;
    const { glyphRuns, columns, rows, toTiles: m } = this;
    const { mosaic, hidden, seam } = this.state;
    const stopsAt = seam === 0 ? NESTED | PAIRED : NESTED;
    const unit = pixelRatio / TILE;
    for (let index = first; index < end; index++) {
      if (hidden.size > 0 && hidden.has(records.unitAt(index))) {
        // The GPU would place every record of a range.
        if (range.shown > 0) return index;
        continue;
      }
      if (glyphRuns && glyphRuns.starts[index] >= 0) {
        const after = this.gatherGlyphRun(range, glyphRuns, index);
        if (after === index) return index;
        index = after - 1;
        continue;
      }
      const kind = flags[index];
      if (kind & HIDDEN) continue;
      if (kind & stopsAt) return this.handToHost(index, 0);
      if (mosaic && mosaic.overlapping.has(records.nodeAt(index)) !== mosaic.drawsOverlapping) {
        if (range.shown > 0) return index;
        continue;
      }

      const at = BOX_FLOATS * index;
      const isAnchored = (kind & ANCHORED) !== 0;
      const scale = isAnchored ? pixelRatio : this.stretch;
      const traits =
        records.traits[index] |
        this.traits |
        ((kind & (CURVED | ANCHORED)) === CURVED ? this.curvedTraits : 0) |
        (boxes[at + BOX.size] * scale > MAX_RANGED_SIZE ? TRAITS.LARGE : 0);
      const route = routeOf(traits);
      const retained = route === 'encoded, by the GPU' ? this.retainedPathAt(records, index) : undefined;
      // Only the host knows how far such a shape's ink reaches beyond its box.
      if (traits & (TRAITS.PIXEL_WIDE | TRAITS.ALIASED) && !retained)
        return this.handToHost(index, traits & ~TRAITS.RETAINABLE);

      const spare = retained ? this.margin + retained.reach / TILE : this.margin;
      const halfWidth = boxes[at + BOX.halfWidth];
      const halfHeight = boxes[at + BOX.halfHeight];
      const x = m[0] * origins[2 * index] + m[2] * origins[2 * index + 1] + m[4] + unit * boxes[at + BOX.offsetX];
      const reachX = spare + (isAnchored ? unit * halfWidth : Math.abs(m[0]) * halfWidth + Math.abs(m[2]) * halfHeight);
      const y = m[1] * origins[2 * index] + m[3] * origins[2 * index + 1] + m[5] + unit * boxes[at + BOX.offsetY];
      const reachY =
        spare + (isAnchored ? unit * halfHeight : Math.abs(m[1]) * halfWidth + Math.abs(m[3]) * halfHeight);
      // The boxes are in f32, which is too coarse for a large shape and may overflow for an immoderate one.
      const isBoxSound = !(traits & TRAITS.LARGE) && !(records.traits[index] & TRAITS.OFF_GPU);
      if (isBoxSound && (x + reachX <= 0 || x - reachX >= columns || y + reachY <= 0 || y - reachY >= rows)) continue;
      if (route !== 'flat, by the GPU' && !retained) return this.handToHost(index, traits);

      const path = stored[index];
      if (!path) {
        if (!this.findFlatPath(records, index)) return this.handToHost(index, traits | TRAITS.WAITING);
        // With a flat path it has a tighter box, so it is looked at again.
        index--;
        continue;
      }
      if (path.segmentCount === 0) continue;
      if (range.shown > 0 && index - range.from >= this.options.rangeLength) return index;
      const left = Math.max((x - reachX) | 0, 0);
      const top = Math.max((y - reachY) | 0, 0);
      const right = Math.min(((x + reachX) | 0) + 1, columns);
      const bottom = Math.min(((y + reachY) | 0) + 1, rows);
      const pixelsPerUnit = path.unit * boxes[at + BOX.stretch] * scale;
      if (flags[index] & UPRIGHT_BOX) {
        const radius = ((path as FlatPath).rounded as RoundedSize).radius * pixelsPerUnit;
        const isClosed = takesClosedForm(isAnchored ? traits & ~TRAITS.TURNED : traits, radius);
        // The GPU treats all the boxes of a range alike.
        if (range.closesBoxes === !isClosed) return index;
        range.closesBoxes = isClosed;
        if (isClosed) {
          this.include(range, index, index + 1, right - left, left, top, right, bottom);
          range.columns -= right - left;
          range.segments += path.segmentCount;
          continue;
        }
      }
      if (path.kind === 'encoded') {
        const growth = path.growthAt(pixelsPerUnit);
        const dashPoints = path.dashPointsAt(pixelsPerUnit);
        if (!this.encoding.takes(path, growth, dashPoints)) return this.handToHost(index, traits & ~TRAITS.RETAINABLE);
        const tiles = this.include(range, index, index + 1, right - left, left, top, right, bottom);
        countRetained(range, path, path.length + growth, dashPoints, tiles);
      } else {
        const tiles = this.include(range, index, index + 1, right - left, left, top, right, bottom);
        range.segments += path.segmentCount;
        range.slices += path.chunkCount;
        range.slots +=
          tiles <= MAX_BOX_TILES
            ? tiles
            : Math.min(tiles, tilesMarked(path.chunkCount, path.length * pixelsPerUnit)) | 0;
        if (this.isSeamless) range.pieces += piecesOf(path, pixelsPerUnit, right - left + bottom - top);
      }
    }
    return end;
  }

  /** The draw that stands for a range in which something shows. */
  drawOf(range: RecordRange): Draw {
    const { xMin: x, yMin: y } = this.window;
    const box = {
      xMin: x + range.left * TILE,
      yMin: y + range.top * TILE,
      xMax: x + range.right * TILE,
      yMax: y + range.bottom * TILE,
    };
    const draw = new Draw(FILL | seamBitsOf(this.state), box, this.state.space.shift);
    draw.range = range;
    draw.matrix = this.state.matrix;
    draw.endsBatch = range.endsBatch;
    return draw;
  }

  private handToHost(index: number, traits: number): number {
    this.hostTraits = traits;
    return index;
  }

  /** Gives a record its flat path. Returns false if the scheduler puts that off. */
  private findFlatPath(records: RecordBuffer, index: number): boolean {
    const outline = records.outlineAt(index);
    const detail = records.detailAt(index);
    const known = outline.findFlatPath(detail);
    if (!known && this.options.live?.scheduler.defers(records, index, detail)) return false;
    records.store(index, known ?? outline.addFlatPath(detail));
    return true;
  }

  /** Undefined for a new outline, since that may be gone by the next frame. */
  private retainedPathAt(records: RecordBuffer, index: number): RetainedPath | undefined {
    const { space } = this.state;
    const known = records.stored[index];
    if (known?.kind === 'encoded' && known.suits(space)) return known;
    const { cache } = this.options;
    const outline = records.outlineAt(index);
    if (!records.wasWanted(index) && !cache.hasRetained(outline)) return undefined;
    const path = cache.retainedPathOf(outline, space);
    records.store(index, path);
    return path;
  }

  /** Whether instances that are all alike take the closed form. They then need no slots, so a loose bound costs little. */
  private areClosedBoxes({ count, flags, traits, boxes, stored }: InstanceRecords): boolean {
    if (count === 0 || (flags[0] & (UPRIGHT_BOX | HIDDEN)) !== UPRIGHT_BOX) return false;
    const isAnchored = (flags[0] & ANCHORED) !== 0;
    const scale = isAnchored ? this.state.space.pixelRatio : this.stretch;
    const all = traits[0] | (isAnchored ? this.traits & ~TRAITS.TURNED : this.traits);
    const { rounded, unit } = stored[0] as FlatPath;
    const radius = (rounded as RoundedSize).radius * unit * boxes[BOX.stretch] * scale;
    return (
      boxes[BOX.size] * scale <= MAX_RANGED_SIZE && routeOf(all) === 'flat, by the GPU' && takesClosedForm(all, radius)
    );
  }

  /** Takes in a whole block of instances as if all of them showed. Returns false if too much of it lies outside for that. */
  private gatherBlock(range: RecordRange, first: number, end: number): boolean {
    const { toTiles: m, columns, rows } = this;
    const { records, pixelRatio } = range;
    const { boxes, origins, flags, stored } = records;
    const { size, boxes: blocks } = this.blocks as Blocks;
    if (first % size !== 0) return false;
    const at = (4 * first) / size;
    const scale = (flags[0] & ANCHORED ? pixelRatio : this.stretch) / TILE;
    const inkX = this.margin + scale * boxes[BOX.halfWidth];
    const inkY = this.margin + scale * boxes[BOX.halfHeight];
    const shiftX = m[4] + (pixelRatio / TILE) * boxes[BOX.offsetX];
    const shiftY = m[5] + (pixelRatio / TILE) * boxes[BOX.offsetY];
    const centreX = (blocks[at] + blocks[at + 2]) / 2;
    const centreY = (blocks[at + 1] + blocks[at + 3]) / 2;
    const x = m[0] * centreX + m[2] * centreY + shiftX;
    const y = m[1] * centreX + m[3] * centreY + shiftY;
    const reachX = inkX + reachAlong(0, m, centreX - blocks[at], centreY - blocks[at + 1]);
    const reachY = inkY + reachAlong(1, m, centreX - blocks[at], centreY - blocks[at + 1]);
    const left = Math.max(Math.floor(x - reachX), 0);
    const top = Math.max(Math.floor(y - reachY), 0);
    const right = Math.min(Math.ceil(x + reachX), columns);
    const bottom = Math.min(Math.ceil(y + reachY), rows);
    if (!(left < right && top < bottom)) return true;
    if ((right - left) * (bottom - top) < MIN_SHOWN_SHARE * 4 * reachX * reachY) return false;

    const count = end - first;
    const tilesEach = (Math.ceil(2 * inkX) + 1) * (Math.ceil(2 * inkY) + 1);
    range.from = first;
    range.to = end;
    range.left = left;
    range.top = top;
    range.right = right;
    range.bottom = bottom;
    range.shown = count;
    range.tiles = count * tilesEach;
    range.closesBoxes = true;
    range.segments = count * (stored[0] as FlatPath).segmentCount;
    const step = size / SAMPLES;
    for (let index = first; index < end; index += step) {
      const column = (m[0] * origins[2 * index] + m[2] * origins[2 * index + 1] + shiftX) | 0;
      const row = (m[1] * origins[2 * index] + m[3] * origins[2 * index + 1] + shiftY) | 0;
      if (this.listLengths.add(this.firstColumn + column, this.firstRow + row, step * tilesEach, step))
        range.endsBatch = true;
    }
    return true;
  }

  /** Takes in the glyph run that starts at a record, if it shows. Returns the record after it, or the same if there is no room. */
  private gatherGlyphRun(range: RecordRange, { starts, numbers }: GlyphRuns, index: number): number {
    const { toTiles: m, columns, rows } = this;
    const at = starts[index];
    const end = index + (numbers[at + GLYPH_RUN.count] | 0);
    const x = m[0] * numbers[at + GLYPH_RUN.x] + m[2] * numbers[at + GLYPH_RUN.y] + m[4];
    const y = m[1] * numbers[at + GLYPH_RUN.x] + m[3] * numbers[at + GLYPH_RUN.y] + m[5];
    const left = Math.max(Math.floor(x + numbers[at + GLYPH_RUN.xMin]), 0);
    const top = Math.max(Math.floor(y + numbers[at + GLYPH_RUN.yMin]), 0);
    const right = Math.min(Math.ceil(x + numbers[at + GLYPH_RUN.xMax]), columns);
    const bottom = Math.min(Math.ceil(y + numbers[at + GLYPH_RUN.yMax]), rows);
    if (!(left < right && top < bottom)) return end;
    if (range.shown > 0 && end - range.from > this.options.rangeLength) return index;
    const width = Math.min(numbers[at + GLYPH_RUN.columns], (end - index) * (right - left)) | 0;
    range.slots += this.include(range, index, end, width, left | 0, top | 0, right | 0, bottom | 0);
    range.segments += numbers[at + GLYPH_RUN.segments] | 0;
    range.slices += numbers[at + GLYPH_RUN.slices] | 0;
    return end;
  }

  /** Takes in some records that lie in a box, and whose widths add up to `columns`. Returns a bound on their tiles. */
  private include(
    range: RecordRange,
    from: number,
    to: number,
    columns: number,
    left: number,
    top: number,
    right: number,
    bottom: number,
  ): number {
    const tiles = columns * (bottom - top);
    if (range.shown === 0) range.from = from;
    range.to = to;
    range.left = Math.min(range.left, left);
    range.top = Math.min(range.top, top);
    range.right = Math.max(range.right, right);
    range.bottom = Math.max(range.bottom, bottom);
    range.shown += to - from;
    range.columns += columns;
    range.tiles += tiles;
    if (this.listLengths.add(this.firstColumn + ((left + right) >> 1), this.firstRow + ((top + bottom) >> 1), tiles))
      range.endsBatch = true;
    return tiles;
  }
}

/** Counts a retained path whose edges have this length in pixels, and whose box has this many tiles. */
function countRetained(
  range: RecordRange,
  path: RetainedPath,
  length: number,
  dashPoints: number,
  tiles: number,
): void {
  range.encoded++;
  range.segments += path.segmentCount;
  range.sides += path.sides;
  range.points += path.points + dashPoints;
  range.hasDashes ||= dashPoints > 0;
  range.slots += Math.min(tiles, tilesMarked(path.sides, length)) | 0;
  if (!path.isSimple) range.pieces += piecesCut(path.edges + dashPoints, length);
}

/** A bound on the pieces of a flat path, where the width and height of its box add up to `tiles`. */
function piecesOf({ segmentCount, length }: FlatPath, pixelsPerUnit: number, tiles: number): number {
  return Math.min(piecesCut(segmentCount, length * pixelsPerUnit), segmentCount * TILE * tiles);
}
