import { CRISP, depthChange, END, END_SHARE, EVEN_ODD, MODE_SHIFT, OP_BITS, SHARE } from '../frame/ops.js';
import type { Area } from '../frame/panes.js';
import type { Plan } from '../frame/plan.js';
import { IMAGE, type Shading } from '../frame/shading.js';
import { maxStretch } from '../geometry/matrix.js';
import { aligned } from './flags.js';
import {
  BATCH,
  BIN,
  BIN_SHIFT,
  COUNTERS, COVER_SIZE, ENTRY, QUEUED_TILE, WORKGROUP,
  DRAW,
  FIRST_SLOT,
  MAX_BOX_TILES,
  SHADING,
  SLOT_CELLS,
  STOP,
  TILE,
  TILE_SHIFT,
} from './layout.js';

/** A plan with what the GPU needs beside it. */
export interface Pane {
  readonly area: Area;
  readonly plan: Plan;
  /** By draw. */
  readonly shadings: readonly (Shading | undefined)[];
}

/** Byte ranges, one after another in a buffer. */
export class Ranges<Name extends string> {
  readonly offsets = {} as Record<Name, number>;
  readonly bytes: number = 0;

  constructor(readonly sizes: Record<Name, number>) {
    for (const name of Object.keys(sizes) as Name[]) {
      this.offsets[name] = this.bytes;
      this.bytes += aligned(sizes[name]);
    }
  }

  bind(buffer: GPUBuffer, name: Name): GPUBufferBinding {
    return { buffer, offset: this.offsets[name], size: aligned(this.sizes[name]) };
  }
}

/** What a target needs of each batch. */
export interface Needs {
  readonly bytesPerPixel: number;
  /** Room for a copy of the target's pixels. */
  readonly copiesTarget: boolean;
}

/**
 * A curve marks at most three more tiles each time it advances a tile's side, less the margin of
 * `shaders/chunks.wgsl` on both sides.
 */
const TILES_PER_PIXEL = 3.02 / TILE;

/**
 * Some of a pane's draws within a rectangle of it: one trip through the stages.
 *
 * Every buffer is bounded here from boxes and perimeters, so no stage can overflow and nothing is read back.
 */
export class Batch {
  readonly tileColumns: number;
  readonly tileRows: number;
  readonly binColumns: number;
  readonly binCount: number;
  /** Pixels in a row of the picture: enough that it can be copied to a texture. */
  readonly stride: number;
  readonly upload: Ranges<'batch' | 'coverSize' | 'draws' | 'bins' | 'shadings' | 'stops'>;
  readonly work: Ranges<'planes' | 'tiles' | 'queue' | 'cells' | 'entries' | 'picture' | 'under'>;
  readonly features = {
    LAYERS: false,
    BLENDS: false,
    LUMINANCE: false,
    SEAMLESS: false,
    ROUNDING: false, FOLDING: false,
    GRADIENTS: false,
    IMAGES: false,
  };
  jobCount = 0;
  columnCount = 0;
  tileCount = 0;
  slotCount = FIRST_SLOT;
  private binEntries = 0;
  private shadingCount = 0;
  private stopCount = 0;
  private depth = 0;
  private maxDepth = 0;

  /** `area` is in the pane's pixels and starts on a tile. Every one of `draws` touches it. */
  constructor(
    readonly pane: Pane,
    readonly area: Area,
    readonly draws: Int32Array,
    needs: Needs,
    readonly resumes = false,
    readonly suspends = false,
  ) {
    this.tileColumns = Math.ceil(area.width / TILE);
    this.tileRows = Math.ceil(area.height / TILE);
    this.binColumns = Math.ceil(this.tileColumns / BIN);
    this.binCount = this.binColumns * Math.ceil(this.tileRows / BIN);
    this.stride = aligned(4 * area.width) / 4;
    this.measure();
    const planeCount = Math.max(this.maxDepth, resumes || suspends ? 1 : 0);
    this.features.LAYERS = planeCount > 0;
    const screenTiles = this.tileColumns * this.tileRows;
    const pixels = this.stride * this.tileRows * TILE;
    const tilesPerBin = Math.min(BIN, this.tileColumns) * Math.min(BIN, this.tileRows);
    this.upload = new Ranges({
      batch: 4 * BATCH.words,
      coverSize: 4 * COVER_SIZE.words,
      draws: 4 * DRAW.words * draws.length,
      bins: 4 * (this.binCount + 1 + this.binEntries),
      shadings: 4 * SHADING.words * this.shadingCount,
      stops: 4 * STOP.words * this.stopCount,
    });
    this.work = new Ranges({
      // First, so that it stays in place from a batch that suspends to the one that resumes.
      planes: 8 * pixels * planeCount,
      // These two are cleared together.
      tiles: 4 * (COUNTERS.words + this.tileCount),
      queue: 4 * QUEUED_TILE.words * (screenTiles + WORKGROUP / TILE),
      cells: 4 * SLOT_CELLS * this.slotCount,
      entries: 4 * ENTRY.words * tilesPerBin * this.binEntries,
      picture: needs.bytesPerPixel * pixels,
      under: needs.copiesTarget ? 4 * pixels : 0,
    });
  }

  /** Writes the first column and row of a draw's tiles, then the last, counted from the batch's corner. */
  tilesOf(draw: number, out: Int32Array): void {
    const { boxes } = this.pane.plan;
    const { x, y, width, height } = this.area;
    out[0] = Math.max(boxes[4 * draw] - x, 0) >> TILE_SHIFT;
    out[1] = Math.max(boxes[4 * draw + 1] - y, 0) >> TILE_SHIFT;
    out[2] = (Math.min(boxes[4 * draw + 2] - x, width) - 1) >> TILE_SHIFT;
    out[3] = (Math.min(boxes[4 * draw + 3] - y, height) - 1) >> TILE_SHIFT;
  }

  private measure(): void {
    const { plan, shadings } = this.pane;
    const { draws } = this;
    const { meshes, matrices: m, items } = plan;
    const { commands } = plan.list;
    const box = new Int32Array(4);
    for (let i = 0; i < draws.length; i++) {
      const draw = draws[i];
      this.tilesOf(draw, box);
      this.binEntries +=
        ((box[2] >> BIN_SHIFT) - (box[0] >> BIN_SHIFT) + 1) * ((box[3] >> BIN_SHIFT) - (box[1] >> BIN_SHIFT) + 1);
      const mesh = meshes[draw];
      if (mesh) {
        const tiles = (box[2] - box[0] + 1) * (box[3] - box[1] + 1);
        this.jobCount += mesh.chunkCount;
        this.columnCount += box[2] - box[0] + 1;
        this.tileCount += tiles;
        let slots = MAX_BOX_TILES * mesh.chunkCount;
        if (slots < tiles) {
          slots += Math.ceil(
            TILES_PER_PIXEL * mesh.length * maxStretch(m[6 * draw], m[6 * draw + 1], m[6 * draw + 2], m[6 * draw + 3]),
          );
        }
        this.slotCount += Math.min(tiles, slots);
      }
      const command = commands[items[draw]];
      if ((command & (OP_BITS | CRISP | EVEN_ODD)) !== 0) this.noteCommand(command);
      if (shadings.length > 0) this.noteShading(shadings[draw]);
    }
  }

  private noteCommand(command: number): void {
    const op = command & OP_BITS;
    if (op === SHARE || op === END_SHARE) this.features.SEAMLESS = true;
    if (command & EVEN_ODD) this.features.FOLDING = true;
    if (command & CRISP) this.features.ROUNDING = true;
    this.depth += depthChange(command);
    this.maxDepth = Math.max(this.maxDepth, this.depth);
    if (command >> MODE_SHIFT !== 0) this.features[op === END ? 'BLENDS' : 'LUMINANCE'] = true;
  }

  private noteShading(shading: Shading | undefined): void {
    if (!shading) return;
    this.shadingCount++;
    this.features[shading.kind === IMAGE ? 'IMAGES' : 'GRADIENTS'] = true;
    if (shading.kind !== IMAGE) this.stopCount += shading.stops.length;
  }
}
