import { depthChange, REOPENED, SHADED } from '../frame/ops.js';
import type { FrameSettings } from '../frame/options.js';
import type { Area } from '../frame/panes.js';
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
import { type Batch, Footprint } from './batch.js';
import { BATCH, DRAW, SHADING, SPAN, STOP, TILE } from './layout.js';

/** Keeps a paint's numbers, and their squares, finite in f32. */
const MAX_PAINT_VALUE = 1e12;
const SPAN_WORDS = SPAN.words + DRAW.words;

/** Lays out what the host uploads for a batch. */
export class Packer {
  private words = new Int32Array(0);
  private floats = new Float32Array(0);
  private readonly stopStarts = new Map<readonly Stop[], number>();
  private stopCount = 0;

  /** The result is valid until the next call. Meshes, clusters and bitmaps must be in their stores. */
  pack(batch: Batch, { offsets }: Batch['upload'], settings: FrameSettings): Int32Array<ArrayBuffer> {
    const length = (offsets.spans + batch.upload.sizes.spans) / 4;
    if (this.words.length < length) {
      this.words = new Int32Array(Math.ceil(length * 1.5));
      this.floats = new Float32Array(this.words.buffer);
    }
    this.packHeader(batch, settings);
    // Never a dispatch of size zero.
    this.words.set([1, 1, 1, 0], offsets.firstCoverSize / 4);
    this.packSpans(batch, offsets.spans / 4);
    if (batch.pane.shadings.length > 0) this.packShadings(batch, offsets);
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
    words[at.drawCount] = batch.drawCount;
    words[at.jobCount] = batch.jobCount;
    words[at.columnCount] = batch.columnCount;
    words[at.searchStep] = 1 << (31 - Math.clz32(batch.drawCount | 1));
    words[at.resumes] = Number(batch.handover.resumes);
    words[at.resumesRun] = Number(batch.handover.resumesRun);
    words[at.carriedPlanes] = batch.carriedPlanes;
    words[at.suspends] = Number(batch.handover.suspends);
    words[at.stride] = batch.stride;
    words[at.binColumns] = batch.binColumns;
    words[at.binCount] = batch.binCount;
    words[at.maskWords] = batch.maskWords;
    words[at.spanCount] = batch.spans.length;
  }

  private packSpans(batch: Batch, firstWord: number): void {
    const { words, floats } = this;
    const { spans, area } = batch;
    const { items, matrices, meshes, clusters, list } = batch.pane.plan;
    const { commands, colors } = list;
    const { at: field } = DRAW;
    const own = new Footprint();
    const before = new Footprint();
    /** The tile states of each open layer's clip, which its END reads too. */
    const openClips: number[] = [];
    for (let i = 0; i < spans.length; i++) {
      const draw = spans[i];
      const item = items[draw];
      const command = commands[item];
      const at = firstWord + i * SPAN_WORDS + SPAN.words;
      batch.footprintOf(draw, own);
      words[at - SPAN.words + SPAN.at.firstDraw] = before.draws;
      words[at - SPAN.words + SPAN.at.memberCount] = clusters[draw] ? own.draws : 0;
      for (let k = 0; k < 4; k++) floats[at + field.a + k] = matrices[6 * draw + k];
      floats[at + field.e] = matrices[6 * draw + 4] - (area.x + own.left * TILE);
      floats[at + field.f] = matrices[6 * draw + 5] - (area.y + own.top * TILE);
      words[at + field.origin] = own.left | (own.top << 16);
      words[at + field.size] = own.width | (own.height << 16);
      words[at + field.firstTile] = before.tiles;
      if (depthChange(command) > 0) openClips.push(before.tiles);
      words[at + field.firstState] = depthChange(command) < 0 ? (openClips.pop() as number) : before.tiles;
      words[at + field.mesh] = (clusters[draw] ?? meshes[draw])?.storeOffset ?? 0;
      words[at + field.firstJob] = before.jobs;
      words[at + field.jobCount] = own.jobs;
      words[at + field.firstColumn] = before.columns;
      words[at + field.command] = i < batch.handover.reopened ? command | REOPENED : command;
      words[at + field.redGreen] = colors[2 * item];
      words[at + field.blueAlpha] = colors[2 * item + 1];
      before.draws += own.draws;
      before.tiles += own.tiles;
      before.jobs += own.jobs;
      before.columns += own.columns;
    }
  }

  private packShadings(batch: Batch, offsets: Batch['upload']['offsets']): void {
    const { words } = this;
    this.stopCount = 0;
    let count = 0;
    batch.spans.forEach((draw, i) => {
      const record = offsets.spans / 4 + i * SPAN_WORDS + SPAN.words;
      const shading = batch.pane.shadings[draw];
      if (shading) {
        words[record + DRAW.at.redGreen] = count;
        this.packShading(shading, offsets.shadings / 4 + SHADING.words * count++, batch.area, offsets.stops / 4);
      } else if (words[record + DRAW.at.command] & SHADED) {
        words[record + DRAW.at.command] &= ~SHADED;
        words[record + DRAW.at.redGreen] = words[record + DRAW.at.blueAlpha] = 0;
      }
    });
    this.stopStarts.clear();
  }

  private packShading(shading: Shading, record: number, area: Area, firstStopWord: number): void {
    const [a, b, c, d, e, f] = shading.matrix;
    [a, b, c, d, e + a * area.x + c * area.y, f + b * area.x + d * area.y].forEach((value, i) => {
      this.floats[record + SHADING.at.a + i] = Math.min(Math.max(value, -MAX_PAINT_VALUE), MAX_PAINT_VALUE);
    });
    this.words[record + SHADING.at.kind] = shading.kind;
    if (shading.kind === IMAGE) this.packImage(shading, record);
    else this.packGradient(shading, record, firstStopWord);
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
