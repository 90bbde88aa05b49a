// Measures a batch: how much of each buffer and each dispatch its draws can need.
import { maxStretch, norm } from '../base/matrix.js';
import { inflate, longerSide, overlaps, type Rect } from '../base/rect.js';
import { MARGIN, piecesCut, TILE, TILE_SHIFT, tilesMarked, toTiles } from '../base/tiles.js';
import { clipSegment } from '../geometry/clip-segment.js';
import { CHUNK_FLOATS, type FlatPath } from '../geometry/flat-path.js';
import { BEGIN, DISJOINT, END_MASK, EVEN_ODD, ROUNDED, TANGLED } from '../plan/commands.js';
import type { DisplayList } from '../plan/display-list.js';
import { type Draw, isSeamless } from '../plan/draw.js';
import type { RecordRange } from '../plan/range.js';
import { FILTERED, IMAGE, isBoxShading, type Shading, SOFT_BOX } from '../plan/shading.js';
import type { EncodedPath } from '../prepare/encoding.js';
import type { Stop } from '../scene/gradient.js';
import {
  BATCH,
  BIN,
  COUNTERS,
  DRAW,
  ENTRY,
  FIRST_SLOT,
  PIECE,
  PIECES,
  QUEUED_TILE,
  RANGE,
  SHADING,
  SIZES,
  SLICE_PIXELS,
  SLOT_CELLS,
  STOP_WORDS,
  WORKGROUP,
  WORKLIST,
} from './layout.js';
import { type Bound, BufferLayout } from './memory/buffer-layout.js';
import { pageRangesOf } from './memory/pages.js';

const PLANE_BYTES = 16 * TILE * TILE;
const MAX_SLICE_SHIFT = 7;
/** In a smaller window, a second queue would cost more memory and dispatches than it saves. */
const MIN_SORTED_TILES = 64;

/** A draw's rectangle of tiles within its batch, and how much of each buffer and dispatch it takes. */
export type Footprint = Record<
  'left' | 'top' | 'width' | 'height' | 'sliceShift' | 'draws' | 'slices' | 'columns' | 'tiles' | 'sides',
  number
>;

const footprint: Footprint = {
  left: 0,
  top: 0,
  width: 0,
  height: 0,
  sliceShift: 0,
  draws: 0,
  slices: 0,
  columns: 0,
  tiles: 0,
  sides: 0,
};

/** The result is valid until the next call, since this runs twice for every draw. */
export function footprintOf({ command, box, shift, geometry, range, matrix }: Draw, window: Rect): Readonly<Footprint> {
  const own = footprint;
  own.left = (box.xMin + shift.x - window.xMin) >> TILE_SHIFT;
  own.top = (box.yMin + shift.y - window.yMin) >> TILE_SHIFT;
  own.width = ((box.xMax + shift.x - window.xMin - 1) >> TILE_SHIFT) - own.left + 1;
  own.height = ((box.yMax + shift.y - window.yMin - 1) >> TILE_SHIFT) - own.top + 1;
  own.draws = range ? range.shown : 1;
  own.tiles = range ? range.tiles : own.width * own.height;
  own.columns = range ? range.columns : geometry && !(command & ROUNDED) ? own.width : 0;
  own.sides = range ? range.sides : geometry?.kind === 'encoded' ? geometry.sides : 0;
  own.slices = range ? range.slices : 0;
  own.sliceShift = 0;
  if (geometry?.kind === 'flat' && !(command & ROUNDED)) {
    const extraSlices = Math.floor((geometry.longestChunk * maxStretch(matrix)) / SLICE_PIXELS);
    own.sliceShift = Math.min(32 - Math.clz32(extraSlices), MAX_SLICE_SHIFT);
    own.slices = geometry.chunkCount << own.sliceShift;
  }
  return own;
}

/** Where the parts of a batch lie in its three buffers. */
export type BatchBindings = Bound<
  keyof (Batch['upload']['sizes'] & Batch['outlines']['sizes'] & Batch['work']['sizes'])
>;

const ends = [0, 0, 0, 0];

/** A bound on the pieces of a flat path within its draw's tiles. It shrinks with the draw, so that splitting a frame helps. */
function piecesOf(flat: FlatPath, { matrix, box }: Draw): number {
  const tiles = inflate(toTiles(box), MARGIN);
  const stretch = maxStretch(matrix);
  let pieces = 0;
  let slices = 0;
  flat.eachSegment(
    matrix,
    (x0, y0, x1, y1) => {
      if (clipSegment(x0, y0, x1, y1, tiles, ends))
        pieces += piecesCut(slices, norm(ends[2] - ends[0], ends[3] - ends[1]));
    },
    (chunk, length, segments) => {
      if (!overlaps(chunk, tiles)) return false;
      slices = 1 + Math.floor((2 * length * stretch) / SLICE_PIXELS);
      // Most of a chunk that is longer than the way round the tiles may lie outside them.
      const isLong = length * stretch > 4 * longerSide(tiles);
      if (!isLong) pieces += piecesCut(segments * slices, length * stretch);
      return isLong;
    },
  );
  return pieces;
}

/**
 * Some neighbouring draws of a display list: one trip through the stages. A batch that is not the list's first goes on from
 * the pixels of the one before, and begins again the layers that are open.
 *
 * Every buffer is bounded here from boxes and perimeters, so no stage can overflow and nothing is read back.
 */
export class Batch {
  readonly draws: readonly Draw[];
  readonly resumes: boolean;
  readonly suspends: boolean;
  readonly tileColumns: number;
  readonly tileRows: number;
  readonly binColumns: number;
  readonly binCount: number;
  /** Words in one line of the masks, and in one bin. */
  readonly maskWords: number;
  readonly binWords: number;
  /** Where batches hand on their pixels: one plane for those, and one for each depth of layer. */
  readonly planesPerTile: number;
  /**
   * Tiles with no edge of a rounded box are covered apart, by a shader without that code. With one shader for all, a page of
   * emoji takes a third longer on SwiftShader. Conflicts reads only the first queue, so a batch with seams has just that.
   */
  readonly sortsBoxes: boolean;
  readonly upload: BufferLayout<'batch' | 'firstSizes' | 'shadings' | 'tables' | 'ranges' | 'encodings'>;
  readonly outlines: BufferLayout<'chunks' | 'points'>;
  readonly work: BufferLayout<
    'planes' | 'tiles' | 'queue' | 'masks' | 'draws' | 'bins' | 'cells' | 'heads' | 'pieces' | 'worklist' | 'entries'
  >;
  /** The overrides that cover needs. */
  readonly features = {
    LAYERS: false,
    SPLIT: false,
    BLENDS: false,
    LUMINANCE: false,
    FOLDING: false,
    MOSAICS: false,
    GRADIENTS: false,
    IMAGES: false,
    FILTERS: false,
    BLURS: false,
    SOFT_BLURS: false,
    BOXES: false,
    STENCILS: false,
  };
  hasTangles = false;
  hasSeams = false;
  hasDashes = false;
  /** Some flat path keeps its pieces. */
  cutsFlatPaths = false;
  drawCount = 0;
  sliceCount = 0;
  columnCount = 0;
  tileCount = 0;
  slotCount = FIRST_SLOT;
  pieceCount = 0;
  /** The vectors of its encoded paths, which lie together in the display list's encoding. */
  encodingsStart = 0;
  private encodingsEnd = 0;
  /** Of its encoded paths, retained or not. */
  sideCount = 0;
  private pointCount = 0;
  private layerTiles = 0;
  private shadingCount = 0;
  private tableWords = 0;
  private readonly stops = new Set<readonly Stop[]>();

  constructor(
    readonly list: DisplayList,
    readonly from: number,
    readonly to: number,
    /** The BEGINs of the layers that are open before `from`. */
    readonly reopened: readonly Draw[] = [],
  ) {
    const { window } = list;
    this.resumes = from > 0;
    this.suspends = to < list.draws.length;
    this.features.SPLIT = this.resumes || this.suspends;
    this.draws = this.features.SPLIT ? reopened.concat(list.draws.slice(from, to)) : list.draws;
    this.tileColumns = Math.ceil((window.xMax - window.xMin) / TILE);
    this.tileRows = Math.ceil((window.yMax - window.yMin) / TILE);
    this.binColumns = Math.ceil(this.tileColumns / BIN);
    const binRows = Math.ceil(this.tileRows / BIN);
    this.binCount = this.binColumns * binRows;
    this.measure();
    // A batch with no outline at all takes the usual shader, rather than one more variant.
    this.features.STENCILS = this.sliceCount + this.sideCount > 0 || !this.features.BOXES;
    this.sortsBoxes =
      this.tileColumns * this.tileRows >= MIN_SORTED_TILES &&
      this.features.BOXES &&
      this.features.STENCILS &&
      !this.hasSeams;
    this.maskWords = Math.ceil(this.drawCount / 32);
    this.binWords = Math.max(Math.ceil(this.maskWords / 32), 1);
    this.planesPerTile = this.features.SPLIT ? 1 + list.maxDepth : 0;
    const screenTiles = this.tileColumns * this.tileRows;
    const slotBytes = 4 * SLOT_CELLS * this.slotCount;
    this.upload = new BufferLayout({
      batch: 4 * BATCH.words,
      firstSizes: 4 * SIZES.words,
      shadings: 4 * SHADING.words * this.shadingCount,
      tables: 4 * this.tableWords,
      ranges: 4 * RANGE.words * this.draws.length,
      encodings: 16 * (this.encodingsEnd - this.encodingsStart),
    });
    this.outlines = new BufferLayout({ chunks: 4 * CHUNK_FLOATS * this.sideCount, points: 8 * this.pointCount });
    this.work = new BufferLayout({
      // First, so that it stays in place from a batch that suspends to the one that resumes.
      planes:
        PLANE_BYTES *
        (this.features.SPLIT
          ? screenTiles * this.planesPerTile
          : Math.min(this.layerTiles, screenTiles * list.maxDepth)),
      // These three are cleared together.
      tiles: 4 * (COUNTERS.words + this.tileCount),
      queue:
        4 *
        QUEUED_TILE.words *
        (this.sortsBoxes ? 2 * WORKGROUP * Math.ceil(screenTiles / WORKGROUP + 1) : screenTiles + WORKGROUP),
      masks: 4 * this.maskWords * (this.tileColumns + this.tileRows + this.binColumns + binRows),
      draws: 4 * DRAW.words * this.drawCount,
      bins: 4 * this.binWords * this.binCount,
      cells: slotBytes,
      heads: this.keepsPieces ? slotBytes : 0,
      pieces: 4 * (PIECES.words + PIECE.words * (this.pieceCount + 1)),
      worklist: 4 * WORKLIST.words + 8 * this.mostListed,
      entries: 4 * ENTRY.words * this.tileCount,
    });
  }

  get keepsPieces(): boolean {
    return this.hasTangles || this.hasSeams;
  }

  /** A pixel is in one list of tangles for every two of its pieces at most, and likewise in three lists of conflicts. */
  private get mostListed(): number {
    const lists = Number(this.hasTangles) + 3 * Number(this.hasSeams);
    return 1 + lists * Math.min(Math.ceil(this.pieceCount / 2), 4 * TILE * TILE * this.slotCount);
  }

  /** What its planes would take if it handed its pixels on. */
  get carriedBytes(): number {
    return PLANE_BYTES * this.tileColumns * this.tileRows * (1 + this.list.maxDepth);
  }

  private measure(): void {
    const { features } = this;
    for (const draw of this.draws) {
      const { command, geometry, range, shading } = draw;
      const own = footprintOf(draw, this.list.window);
      this.drawCount += own.draws;
      this.sliceCount += own.slices;
      this.columnCount += own.columns;
      this.tileCount += own.tiles;
      this.sideCount += own.sides;
      if (range) this.countRange(range, isSeamless(command));
      else if (command & ROUNDED) features.BOXES = true;
      else if (geometry?.kind === 'flat') this.countFlatPath(geometry, draw, own.tiles);
      else if (geometry) this.countEncodedPath(geometry, command, own.tiles);
      this.hasSeams ||= isSeamless(command);
      features.MOSAICS ||= (command & DISJOINT) !== 0;
      features.FOLDING ||= (command & EVEN_ODD) !== 0 || Boolean(range?.records.folds);
      if (draw.op === BEGIN) {
        features.LAYERS = true;
        this.layerTiles += own.tiles;
      }
      if (draw.mode !== 0) features[draw.op === END_MASK ? 'LUMINANCE' : 'BLENDS'] = true;
      if (shading) this.noteShading(shading);
    }
  }

  private countRange(range: RecordRange, isInSeam: boolean): void {
    this.features.BOXES ||= range.closesBoxes === true;
    this.slotCount += range.slots;
    this.pieceCount += range.pieces;
    this.pointCount += range.points;
    this.hasDashes ||= range.hasDashes;
    // Outside a seamless group, only retained paths that may overlap themselves keep pieces.
    this.hasTangles ||= range.pieces > 0 && !isInSeam;
    this.cutsFlatPaths ||= isInSeam;
  }

  private countFlatPath(flat: FlatPath, draw: Draw, tiles: number): void {
    this.slotCount += Math.min(
      tiles,
      draw.mostSlots ?? tilesMarked(flat.chunkCount, flat.length * maxStretch(draw.matrix)),
    );
    if (!isSeamless(draw.command)) return;
    this.pieceCount += piecesOf(flat, draw);
    this.cutsFlatPaths = true;
  }

  private countEncodedPath(path: EncodedPath, command: number, tiles: number): void {
    if (this.encodingsEnd === 0) this.encodingsStart = path.start;
    this.encodingsEnd = path.end;
    this.pointCount += path.points;
    this.slotCount += Math.min(tiles, tilesMarked(path.sides, path.length));
    if (isSeamless(command) || command & TANGLED) this.pieceCount += piecesCut(path.edges, path.length);
    this.hasTangles ||= (command & TANGLED) !== 0;
  }

  private noteShading(shading: Shading): void {
    this.shadingCount++;
    if (shading.kind === FILTERED) this.features.FILTERS = true;
    else if (isBoxShading(shading)) this.features[shading.kind === SOFT_BOX ? 'SOFT_BLURS' : 'BLURS'] = true;
    else if (shading.kind === IMAGE) {
      this.features.IMAGES = true;
      const [across, down] = pageRangesOf(shading);
      this.tableWords += across.count * down.count;
    } else if (!this.stops.has(shading.stops)) {
      this.features.GRADIENTS = true;
      this.stops.add(shading.stops);
      this.tableWords += STOP_WORDS * shading.stops.length;
    }
  }
}
