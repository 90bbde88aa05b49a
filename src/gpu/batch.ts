import type { Cluster } from '../frame/cluster.js';
import { CRISP, depthChange, END, END_SHARE, EVEN_ODD, MODE_SHIFT, OP_BITS, SHARE } from '../frame/ops.js';
import type { Area } from '../frame/panes.js';
import type { Plan } from '../frame/plan.js';
import { IMAGE, type Shading } from '../frame/shading.js';
import { maxStretch } from '../geometry/matrix.js';
import { aligned } from './flags.js';
import {
  BATCH,
  BIN,
  COUNTERS,
  COVER_SIZE,
  DRAW,
  ENTRY,
  FIRST_SLOT,
  MAX_BOX_TILES,
  QUEUED_TILE,
  SHADING,
  SLOT_CELLS,
  SPAN,
  STOP,
  TILE,
  TILE_SHIFT,
  WORKGROUP,
} from './layout.js';
import { Ranges } from './ranges.js';

/** A plan with what the GPU needs beside it. */
export interface Pane {
  readonly area: Area;
  readonly plan: Plan;
  /** By draw. */
  readonly shadings: readonly (Shading | undefined)[];
}

/** What a target needs of each batch. */
export interface Needs {
  readonly bytesPerPixel: number;
  /** Room for a copy of the target's pixels. */
  readonly copiesTarget: boolean;
}

/** What a batch shares with those before and after it, when the draws of one area are split. */
export interface Handover {
  /** It starts from the pixels that the batch before left, and perhaps in the middle of a seamless run. */
  readonly resumes: boolean;
  readonly resumesRun: boolean;
  /** How many of its first spans are the BEGINs of layers that are open already. */
  readonly reopened: number;
  /** It leaves its pixels for the next batch. */
  readonly suspends: boolean;
}

const NO_HANDOVER: Handover = { resumes: false, resumesRun: false, reopened: 0, suspends: false };

/** A span's rectangle of tiles within its batch, and how much of each buffer and dispatch it takes. */
export class Footprint {
  left = 0;
  top = 0;
  width = 0;
  height = 0;
  draws = 0;
  jobs = 0;
  columns = 0;
  tiles = 0;
}

/**
 * A curve marks at most three more tiles each time it advances a tile's side, less the margin of
 * `shaders/chunks.wgsl` on both sides.
 */
const TILES_PER_PIXEL = 3.02 / TILE;
/** A box spans at most this many tiles more than its length, with room for the rounding of f32. */
const OVERHANG = 2.01;

/**
 * Some of a pane's draws within a rectangle of it: one trip through the stages. Each is a span on
 * the GPU, where a cluster becomes a draw for each member.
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
  /** Words in one line of the masks. */
  readonly maskWords: number;
  /** Planes that hold the pixels between batches, and then a seamless run and its claims. Those of layers follow. */
  readonly carriedPlanes: number;
  readonly upload: Ranges<'batch' | 'firstCoverSize' | 'shadings' | 'stops' | 'spans'>;
  readonly work: Ranges<
    'planes' | 'tiles' | 'queue' | 'masks' | 'draws' | 'bins' | 'cells' | 'entries' | 'picture' | 'under'
  >;
  readonly features = {
    LAYERS: false,
    SPLIT: false,
    BLENDS: false,
    LUMINANCE: false,
    SEAMLESS: false,
    ROUNDING: false,
    FOLDING: false,
    GRADIENTS: false,
    IMAGES: false,
  };
  drawCount = 0;
  jobCount = 0;
  columnCount = 0;
  tileCount = 0;
  slotCount = FIRST_SLOT;
  private shadingCount = 0;
  private stopCount = 0;
  private depth = 0;
  private maxDepth = 0;

  /** `area` is in the pane's pixels and starts on a tile. `spans` are draws of its plan, and each touches it. */
  constructor(
    readonly pane: Pane,
    readonly area: Area,
    readonly spans: Int32Array,
    needs: Needs,
    readonly handover: Handover = NO_HANDOVER,
  ) {
    this.tileColumns = Math.ceil(area.width / TILE);
    this.tileRows = Math.ceil(area.height / TILE);
    this.binColumns = Math.ceil(this.tileColumns / BIN);
    const binRows = Math.ceil(this.tileRows / BIN);
    this.binCount = this.binColumns * binRows;
    this.stride = aligned(4 * area.width) / 4;
    this.measure();
    this.maskWords = Math.ceil(this.drawCount / 32);
    this.carriedPlanes = !handover.resumes && !handover.suspends ? 0 : pane.plan.list.hasSeamlessRuns ? 3 : 1;
    const planeCount = this.carriedPlanes + this.maxDepth;
    this.features.LAYERS = this.maxDepth > 0;
    this.features.SPLIT = this.carriedPlanes > 0;
    const screenTiles = this.tileColumns * this.tileRows;
    const pixels = this.stride * this.tileRows * TILE;
    this.upload = new Ranges({
      batch: 4 * BATCH.words,
      firstCoverSize: 4 * COVER_SIZE.words,
      shadings: 4 * SHADING.words * this.shadingCount,
      stops: 4 * STOP.words * this.stopCount,
      spans: 4 * (DRAW.words + SPAN.words) * spans.length,
    });
    this.work = new Ranges({
      // First, so that it stays in place from a batch that suspends to the one that resumes.
      planes: 8 * screenTiles * TILE * TILE * planeCount,
      // These three are cleared together.
      tiles: 4 * (COUNTERS.words + this.tileCount),
      queue: 4 * QUEUED_TILE.words * (screenTiles + WORKGROUP / TILE),
      masks: 4 * this.maskWords * (this.tileColumns + this.tileRows + this.binColumns + binRows),
      draws: 4 * DRAW.words * this.drawCount,
      bins: 4 * (this.maskWords + 1) * this.binCount,
      cells: 4 * SLOT_CELLS * this.slotCount,
      entries: 4 * ENTRY.words * this.tileCount,
      picture: needs.bytesPerPixel * pixels,
      under: needs.copiesTarget ? 4 * pixels : 0,
    });
  }

  footprintOf(draw: number, out: Footprint): void {
    const { boxes, meshes, clusters } = this.pane.plan;
    const { x, y, width, height } = this.area;
    out.left = Math.max(boxes[4 * draw] - x, 0) >> TILE_SHIFT;
    out.top = Math.max(boxes[4 * draw + 1] - y, 0) >> TILE_SHIFT;
    out.width = ((Math.min(boxes[4 * draw + 2] - x, width) - 1) >> TILE_SHIFT) - out.left + 1;
    out.height = ((Math.min(boxes[4 * draw + 3] - y, height) - 1) >> TILE_SHIFT) - out.top + 1;
    out.draws = 1;
    out.jobs = meshes[draw]?.chunkCount ?? 0;
    out.columns = out.jobs > 0 ? out.width : 0;
    out.tiles = out.width * out.height;
    const cluster = clusters[draw];
    if (cluster) this.boundCluster(cluster, 6 * draw, out);
  }

  /** A member's box is `a * width + c * height` tiles wide and `b * width + d * height` tall. */
  private boundCluster({ sums, items, chunkCount }: Cluster, at: number, out: Footprint): void {
    const m = this.pane.plan.matrices;
    const a = Math.abs(m[at]) / TILE;
    const b = Math.abs(m[at + 1]) / TILE;
    const c = Math.abs(m[at + 2]) / TILE;
    const d = Math.abs(m[at + 3]) / TILE;
    const count = items.length;
    const across = a * sums.width + c * sums.height;
    const down = b * sums.width + d * sums.height;
    const inner = a * b * sums.widthSquared + (a * d + b * c) * sums.area + c * d * sums.heightSquared;
    out.draws = count;
    out.jobs = chunkCount;
    out.columns = Math.min(Math.ceil(across + OVERHANG * count), count * out.width) | 0;
    out.tiles = Math.min(Math.ceil(inner + OVERHANG * (across + down + OVERHANG * count)), count * out.tiles) | 0;
  }

  private measure(): void {
    const { plan, shadings } = this.pane;
    const { spans } = this;
    const { meshes, clusters, matrices: m, items } = plan;
    const { commands } = plan.list;
    const footprint = new Footprint();
    for (let i = 0; i < spans.length; i++) {
      const draw = spans[i];
      this.footprintOf(draw, footprint);
      this.drawCount += footprint.draws;
      this.jobCount += footprint.jobs;
      this.columnCount += footprint.columns;
      this.tileCount += footprint.tiles;
      const cluster = clusters[draw];
      const length = (cluster ?? meshes[draw])?.length ?? 0;
      const walked = TILES_PER_PIXEL * length * maxStretch(m, 6 * draw);
      if (footprint.jobs > 0)
        this.slotCount += Math.min(footprint.tiles, MAX_BOX_TILES * footprint.jobs + Math.ceil(walked));
      const command = cluster?.command ?? commands[items[draw]];
      if ((command & (OP_BITS | CRISP | EVEN_ODD)) !== 0) this.noteCommand(command);
      if (shadings.length > 0) this.noteShading(shadings[draw]);
    }
  }

  private noteCommand(command: number): void {
    const op = command & OP_BITS;
    if (op === SHARE || op === END_SHARE) this.features.SEAMLESS = true;
    if (command & EVEN_ODD) this.features.FOLDING = true;
    if (command & CRISP) this.features.ROUNDING = true;
    if (command >> MODE_SHIFT !== 0) {
      if (op === END) this.features.BLENDS = true;
      else this.features.LUMINANCE = true;
    }
    this.depth += depthChange(command);
    this.maxDepth = Math.max(this.maxDepth, this.depth);
  }

  private noteShading(shading: Shading | undefined): void {
    if (!shading) return;
    this.shadingCount++;
    if (shading.kind === IMAGE) this.features.IMAGES = true;
    else {
      this.features.GRADIENTS = true;
      this.stopCount += shading.stops.length;
    }
  }
}
