import type { Draw } from '../frame/draw.js';
import { APART, BEGIN, END, EVEN_ODD, SEAM_SHIFT, TANGLED } from '../frame/ops.js';
import type { Plan } from '../frame/plan.js';
import { FILTERED, IMAGE, type Shading } from '../frame/shading.js';
import { MARGIN, piecesCut, TILE, TILE_SHIFT, tilesMarked, toTiles } from '../frame/tiles.js';
import { clipSegment } from '../geometry/clip-segment.js';
import { maxStretch, norm } from '../geometry/matrix.js';
import { CHUNK_FLOATS, type Mesh } from '../geometry/mesh.js';
import { inflate, longerSide, overlaps, type Rect } from '../geometry/rect.js';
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
  SHADING,
  SIZES,
  SLICE_PIXELS,
  SLOT_CELLS,
  SPAN,
  STOP_WORDS,
  WORKGROUP,
  WORKLIST,
} from './layout.js';
import { pageRangesOf } from './pages.js';
import { type Bound, Ranges } from './ranges.js';

const PLANE_BYTES = 16 * TILE * TILE;
const MAX_SLICE_SHIFT = 7;

/** A draw's rectangle of tiles within its batch, and how much of each buffer and dispatch it takes. */
export type Footprint = Record<
  'left' | 'top' | 'width' | 'height' | 'sliceShift' | 'draws' | 'jobs' | 'columns' | 'tiles' | 'sides',
  number
>;

export function footprintOf({ box, shift, mesh, sketch, span, matrix }: Draw, window: Rect): Footprint {
  const left = (box.xMin + shift.x - window.xMin) >> TILE_SHIFT;
  const top = (box.yMin + shift.y - window.yMin) >> TILE_SHIFT;
  const width = ((box.xMax + shift.x - window.xMin - 1) >> TILE_SHIFT) - left + 1;
  const height = ((box.yMax + shift.y - window.yMin - 1) >> TILE_SHIFT) - top + 1;
  const slices = mesh ? Math.floor((mesh.longestChunk * maxStretch(matrix)) / SLICE_PIXELS) : 0;
  const sliceShift = sketch?.isStroked ? 1 : Math.min(32 - Math.clz32(slices), MAX_SLICE_SHIFT);
  return {
    left,
    top,
    width,
    height,
    sliceShift,
    draws: span ? span.shown : 1,
    jobs: span ? span.jobs : mesh ? mesh.chunkCount << sliceShift : 0,
    columns: span ? span.columns : mesh || sketch ? width : 0,
    tiles: span ? span.tiles : width * height,
    sides: (span ?? sketch)?.sides ?? 0,
  };
}

/** Where the parts of a batch lie in its three buffers. */
export type BatchRanges = Bound<keyof (Batch['upload']['sizes'] & Batch['outlines']['sizes'] & Batch['work']['sizes'])>;

const ends = [0, 0, 0, 0];

/** A bound on the pieces of a mesh within its draw's tiles. It shrinks with the draw, so that splitting a frame helps. */
function piecesOf(mesh: Mesh, { matrix, box }: Draw): number {
  const tiles = inflate(toTiles(box), MARGIN);
  const stretch = maxStretch(matrix);
  let pieces = 0;
  let slices = 0;
  mesh.eachSegment(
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
 * Some neighbouring draws of a plan: one trip through the stages. A batch that is not the plan's first goes on from the
 * pixels of the one before, and begins again the layers that are open.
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
  readonly upload: Ranges<'batch' | 'firstSizes' | 'shadings' | 'tables' | 'spans' | 'sketches'>;
  readonly outlines: Ranges<'chunks' | 'points'>;
  readonly work: Ranges<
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
  };
  hasTangles = false;
  hasSeams = false;
  /** Some mesh keeps its pieces. */
  cutsMeshes = false;
  drawCount = 0;
  jobCount = 0;
  columnCount = 0;
  tileCount = 0;
  slotCount = FIRST_SLOT;
  pieceCount = 0;
  /** The vectors of its sketches, which lie together in the plan's sketchbook. */
  sketchesStart = 0;
  private sketchesEnd = 0;
  /** Of its sketches and centre lines. */
  sideCount = 0;
  private pointCount = 0;
  private layerTiles = 0;
  private shadingCount = 0;
  private tableWords = 0;
  private readonly stops = new Set<readonly Stop[]>();

  constructor(
    readonly plan: Plan,
    readonly from: number,
    readonly to: number,
    /** The BEGINs of the layers that are open before `from`. */
    readonly reopened: readonly Draw[] = [],
  ) {
    const { window } = plan;
    this.resumes = from > 0;
    this.suspends = to < plan.draws.length;
    this.features.SPLIT = this.resumes || this.suspends;
    this.draws = this.features.SPLIT ? reopened.concat(plan.draws.slice(from, to)) : plan.draws;
    this.tileColumns = Math.ceil((window.xMax - window.xMin) / TILE);
    this.tileRows = Math.ceil((window.yMax - window.yMin) / TILE);
    this.binColumns = Math.ceil(this.tileColumns / BIN);
    const binRows = Math.ceil(this.tileRows / BIN);
    this.binCount = this.binColumns * binRows;
    this.#measure();
    this.maskWords = Math.ceil(this.drawCount / 32);
    this.binWords = Math.max(Math.ceil(this.maskWords / 32), 1);
    this.planesPerTile = this.features.SPLIT ? 1 + plan.maxDepth : 0;
    const screenTiles = this.tileColumns * this.tileRows;
    const slotBytes = 4 * SLOT_CELLS * this.slotCount;
    this.upload = new Ranges({
      batch: 4 * BATCH.words,
      firstSizes: 4 * SIZES.words,
      shadings: 4 * SHADING.words * this.shadingCount,
      tables: 4 * this.tableWords,
      spans: 4 * SPAN.words * this.draws.length,
      sketches: 16 * (this.sketchesEnd - this.sketchesStart),
    });
    this.outlines = new Ranges({ chunks: 4 * CHUNK_FLOATS * this.sideCount, points: 8 * this.pointCount });
    this.work = new Ranges({
      // First, so that it stays in place from a batch that suspends to the one that resumes.
      planes:
        PLANE_BYTES *
        (this.features.SPLIT
          ? screenTiles * this.planesPerTile
          : Math.min(this.layerTiles, screenTiles * plan.maxDepth)),
      // These three are cleared together.
      tiles: 4 * (COUNTERS.words + this.tileCount),
      queue: 4 * QUEUED_TILE.words * (screenTiles + WORKGROUP),
      masks: 4 * this.maskWords * (this.tileColumns + this.tileRows + this.binColumns + binRows),
      draws: 4 * DRAW.words * this.drawCount,
      bins: 4 * this.binWords * this.binCount,
      cells: slotBytes,
      heads: this.keepsPieces ? slotBytes : 0,
      pieces: 4 * (PIECES.words + PIECE.words * (this.pieceCount + 1)),
      worklist: 4 * WORKLIST.words + 8 * this.#mostListed,
      entries: 4 * ENTRY.words * this.tileCount,
    });
  }

  get keepsPieces(): boolean {
    return this.hasTangles || this.hasSeams;
  }

  /** A pixel is in one list of tangles for every two of its pieces at most, and likewise in three lists of conflicts. */
  get #mostListed(): number {
    const lists = Number(this.hasTangles) + 3 * Number(this.hasSeams);
    return 1 + lists * Math.min(Math.ceil(this.pieceCount / 2), 4 * TILE * TILE * this.slotCount);
  }

  /** What its planes would take if it handed its pixels on. */
  get carriedBytes(): number {
    return PLANE_BYTES * this.tileColumns * this.tileRows * (1 + this.plan.maxDepth);
  }

  #measure(): void {
    const { features } = this;
    for (const draw of this.draws) {
      const { command, mesh, sketch, span, shading } = draw;
      const isSeamless = command >> SEAM_SHIFT > 0;
      const footprint = footprintOf(draw, this.plan.window);
      this.drawCount += footprint.draws;
      this.jobCount += footprint.jobs;
      this.columnCount += footprint.columns;
      this.tileCount += footprint.tiles;
      this.sideCount += footprint.sides;
      this.pointCount += (span ?? sketch)?.points ?? 0;
      if (span) {
        this.slotCount += span.slots;
        this.pieceCount += span.pieces;
        this.hasTangles ||= span.pieces > 0 && !isSeamless;
      } else if (mesh) {
        this.slotCount += Math.min(
          footprint.tiles,
          tilesMarked(mesh.chunkCount, mesh.length * maxStretch(draw.matrix)),
        );
        if (isSeamless) this.pieceCount += piecesOf(mesh, draw);
      } else if (sketch) {
        if (this.sketchesEnd === 0) this.sketchesStart = sketch.start;
        this.sketchesEnd = sketch.end;
        this.slotCount += Math.min(footprint.tiles, tilesMarked(sketch.sides, sketch.length));
        if (isSeamless || command & TANGLED) this.pieceCount += piecesCut(sketch.edges, sketch.length);
      }
      this.hasTangles ||= (command & TANGLED) !== 0;
      this.hasSeams ||= isSeamless;
      this.cutsMeshes ||= isSeamless && !sketch;
      features.MOSAICS ||= (command & APART) !== 0;
      features.FOLDING ||= (command & EVEN_ODD) !== 0 || Boolean(span?.run.folds);
      if (draw.op === BEGIN) {
        features.LAYERS = true;
        this.layerTiles += footprint.tiles;
      } else if (draw.mode !== 0) features[draw.op === END ? 'BLENDS' : 'LUMINANCE'] = true;
      if (shading) this.#noteShading(shading);
    }
  }

  #noteShading(shading: Shading): void {
    this.shadingCount++;
    if (shading.kind === FILTERED) this.features.FILTERS = true;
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
