import { BEGIN, depthChange, OP_BITS, SHADED } from '../frame/ops.js';
import type { FrameSettings } from '../frame/options.js';
import {
  CONIC,
  type GradientShading,
  IMAGE,
  type ImageShading,
  RADIAL,
  radialCurvature,
  type Shading,
} from '../frame/shading.js';
import type { Stop } from '../scene/gradient.js';
import type { Batch } from './batch.js';
import { BATCH, BIN_SHIFT, DRAW, SHADING, STOP, TILE } from './layout.js';

/** Keeps a paint's numbers, and their squares, finite in f32. */
const MAX_PAINT_VALUE = 1e12;

/** Lays out what the host uploads for a batch. */
export class Packer {
  private words = new Int32Array(0);
  private floats = new Float32Array(0);
  private readonly stopStarts = new Map<readonly Stop[], number>();
  private stopCount = 0;

  /** The result is valid until the next call. Meshes and bitmaps must be in their stores. */
  pack(batch: Batch, settings: FrameSettings): Int32Array<ArrayBuffer> {
    const length = batch.upload.bytes / 4;
    if (this.words.length < length) {
      this.words = new Int32Array(Math.ceil(length * 1.5));
      this.floats = new Float32Array(this.words.buffer);
    }
    this.packHeader(batch, settings);
    this.packDraws(batch);
    this.packBins(batch);
    if (batch.pane.shadings.length > 0) this.packShadings(batch);
    return this.words.subarray(0, length);
  }

  private packHeader(batch: Batch, { background, width, height }: FrameSettings): void {
    const { words } = this;
    const { at } = BATCH;
    this.floats.set(background ?? [0, 0, 0, 0], at.red);
    words[at.x] = batch.pane.area.x + batch.area.x;
    words[at.y] = batch.pane.area.y + batch.area.y;
    words[at.width] = batch.area.width;
    words[at.height] = batch.area.height;
    words[at.targetWidth] = width;
    words[at.targetHeight] = height;
    words[at.tileColumns] = batch.tileColumns;
    words[at.tileRows] = batch.tileRows;
    words[at.drawCount] = batch.draws.length;
    words[at.jobCount] = batch.jobCount;
    words[at.columnCount] = batch.columnCount;
    words[at.searchStep] = 1 << (31 - Math.clz32(batch.draws.length | 1));
    words[at.resumes] = Number(batch.resumes);
    words[at.suspends] = Number(batch.suspends);
    words[at.stride] = batch.stride;
    words[at.binColumns] = batch.binColumns;
    // Never a dispatch of size zero.
    words.set([1, 1, 1, 0], batch.upload.offsets.coverSize / 4);
  }

  private packDraws(batch: Batch): void {
    const { words, floats } = this;
    const { draws, area } = batch;
    const { items, matrices, meshes, list } = batch.pane.plan;
    const { commands, colors } = list;
    const {
      a,
      b,
      c,
      d,
      e,
      f,
      origin,
      size,
      firstTile,
      mesh: meshAt,
      firstJob,
      firstColumn,
      command: commandAt,
      redGreen,
      blueAlpha,
    } = DRAW.at;
    const box = new Int32Array(4);
    /** The tile states of each open layer's clip, which its END reads too. */
    const openClips: number[] = [];
    let tiles = 0;
    let jobs = 0;
    let columns = 0;
    for (let i = 0, at = batch.upload.offsets.draws / 4; i < draws.length; i++, at += DRAW.words) {
      const draw = draws[i];
      const item = items[draw];
      const command = commands[item];
      batch.tilesOf(draw, box);
      const width = box[2] - box[0] + 1;
      const height = box[3] - box[1] + 1;
      words[at + origin] = box[0] | (box[1] << 16);
      words[at + size] = width | (height << 16);
      if ((command & OP_BITS) === BEGIN) openClips.push(tiles);
      words[at + firstTile] = depthChange(command) < 0 ? (openClips.pop() as number) : tiles;
      words[at + firstJob] = jobs;
      words[at + firstColumn] = columns;
      words[at + commandAt] = command;
      words[at + redGreen] = colors[2 * item];
      words[at + blueAlpha] = colors[2 * item + 1];
      const mesh = meshes[draw];
      if (!mesh) continue;
      floats[at + a] = matrices[6 * draw];
      floats[at + b] = matrices[6 * draw + 1];
      floats[at + c] = matrices[6 * draw + 2];
      floats[at + d] = matrices[6 * draw + 3];
      floats[at + e] = matrices[6 * draw + 4] - (area.x + box[0] * TILE);
      floats[at + f] = matrices[6 * draw + 5] - (area.y + box[1] * TILE);
      words[at + meshAt] = mesh.storeOffset;
      tiles += width * height;
      jobs += mesh.chunkCount;
      columns += width;
    }
  }

  /** A counting sort of the packed draws into bins, which keeps their order. */
  private packBins({ upload, draws, binCount, binColumns }: Batch): void {
    const bins = this.words.subarray(upload.offsets.bins / 4);
    const records = this.words.subarray(upload.offsets.draws / 4);
    const { origin: originAt, size: sizeAt } = DRAW.at;
    bins.fill(0, 0, binCount + 1);
    for (let pass = 0; pass < 2; pass++) {
      for (let i = draws.length - 1; i >= 0; i--) {
        const origin = records[i * DRAW.words + originAt];
        const last = origin + records[i * DRAW.words + sizeAt] - 0x10001;
        const left = (origin & 0xffff) >> BIN_SHIFT;
        const right = (last & 0xffff) >> BIN_SHIFT;
        for (let row = origin >> (16 + BIN_SHIFT); row <= last >> (16 + BIN_SHIFT); row++) {
          for (let bin = row * binColumns + left; bin <= row * binColumns + right; bin++) {
            if (pass === 0) bins[bin]++;
            else bins[--bins[bin]] = i;
          }
        }
      }
      if (pass > 0) break;
      // Counts become ends, which the second pass walks back to starts.
      for (let bin = 0, end = binCount + 1; bin <= binCount; bin++) bins[bin] = end += bins[bin];
    }
  }

  private packShadings(batch: Batch): void {
    const { words } = this;
    const { offsets } = batch.upload;
    this.stopCount = 0;
    let count = 0;
    batch.draws.forEach((draw, i) => {
      const record = offsets.draws / 4 + i * DRAW.words;
      const shading = batch.pane.shadings[draw];
      if (shading) {
        words[record + DRAW.at.redGreen] = count;
        this.packShading(shading, offsets.shadings / 4 + SHADING.words * count++, batch);
      } else if (words[record + DRAW.at.command] & SHADED) {
        words[record + DRAW.at.command] &= ~SHADED;
        words[record + DRAW.at.redGreen] = words[record + DRAW.at.blueAlpha] = 0;
      }
    });
    this.stopStarts.clear();
  }

  private packShading(shading: Shading, record: number, { area, upload }: Batch): void {
    const [a, b, c, d, e, f] = shading.matrix;
    [a, b, c, d, e + a * area.x + c * area.y, f + b * area.x + d * area.y].forEach((value, i) => {
      this.floats[record + SHADING.at.a + i] = Math.min(Math.max(value, -MAX_PAINT_VALUE), MAX_PAINT_VALUE);
    });
    this.words[record + SHADING.at.kind] = shading.kind;
    if (shading.kind === IMAGE) this.packImage(shading, record);
    else this.packGradient(shading, record, upload.offsets.stops / 4);
  }

  private packGradient({ kind, spread, shape, stops }: GradientShading, record: number, firstStopWord: number): void {
    const { words, floats } = this;
    const { at } = SHADING;
    let firstStop = this.stopStarts.get(stops);
    if (firstStop === undefined) {
      firstStop = this.stopCount;
      this.stopStarts.set(stops, firstStop);
      for (const { color, offset } of stops) {
        const stop = firstStopWord + STOP.words * this.stopCount++;
        floats.set(color, stop + STOP.at.r);
        floats[stop + STOP.at.offset] = offset;
      }
    }
    words[record + at.spreadX] = spread;
    words[record + at.firstStop] = firstStop;
    words[record + at.lastStop] = firstStop + stops.length - 1;
    if (kind === CONIC) floats[record + at.growth] = shape[0];
    if (kind === RADIAL) {
      floats.set(shape, record + at.centerX);
      floats[record + at.curvature] = radialCurvature(shape);
    }
  }

  private packImage(image: ImageShading, record: number): void {
    const { words, floats } = this;
    const { at } = SHADING;
    const { bitmap, fine, coarse } = image;
    words[record + at.spreadX] = image.spreadX;
    words[record + at.spreadY] = image.spreadY;
    words.set([bitmap.storeOffset + fine.offset, fine.width, fine.height], record + at.fineTexel);
    words.set([bitmap.storeOffset + coarse.offset, coarse.width, coarse.height], record + at.coarseTexel);
    words[record + at.nearest] = Number(image.nearest);
    floats[record + at.coarseWeight] = image.coarseWeight;
    floats[record + at.pixelsX] = Math.min(image.pixelsX, MAX_PAINT_VALUE);
    floats[record + at.pixelsY] = Math.min(image.pixelsY, MAX_PAINT_VALUE);
  }
}
