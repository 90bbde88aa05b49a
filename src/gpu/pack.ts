import { type Draw, packPair } from '../frame/draw.js';
import { REOPENED } from '../frame/ops.js';
import {
  CONIC,
  FILTERED,
  type GradientShading,
  IMAGE,
  type ImageShading,
  RADIAL,
  radialCurvature,
  type Shading,
} from '../frame/shading.js';
import { TILE } from '../frame/tiles.js';
import { invert, type Matrix } from '../geometry/matrix.js';
import type { Color } from '../scene/color.js';
import type { Stop } from '../scene/gradient.js';
import type { Atlas } from './atlas.js';
import { type Batch, type BatchRanges, footprintOf } from './batch.js';
import { BATCH, DRAW, IMAGE_AXIS, SHADING, SIZES, SPAN, STOP_WORDS } from './layout.js';
import { pageRangesOf, pagesOf } from './pages.js';
import type { Residents } from './residents.js';
import type { Sheet } from './sheet.js';
import type { Words } from './words.js';

/** Keeps a paint's numbers, and their squares, finite in f32. */
const MAX_PAINT_VALUE = 1e12;

/** In their order. Each is one word. */
const BATCH_FIELDS = /* @__PURE__ */ Object.keys(BATCH.at) as (keyof typeof BATCH.at)[];

/** Where a batch's pixels go. */
export interface Destination {
  readonly picture: GPUBuffer;
  readonly stride: number;
  readonly encoding: number;
  /** Premultiplied. */
  readonly background: Color | undefined;
  readonly showTiles?: boolean;
}

/** Lays out what the host uploads for a batch, up to its sketches. Meshes, marks and pages must be on the GPU. */
export class Packer {
  private readonly stopStarts = new Map<readonly Stop[], number>();
  private ranges!: BatchRanges;
  private sheet: Sheet | undefined;
  private shadingCount = 0;
  private tableWords = 0;

  constructor(
    private readonly words: Words,
    private readonly residents: Residents,
    private readonly atlas: Atlas,
  ) {}

  /** The result is valid until the next call. */
  pack(batch: Batch, ranges: BatchRanges, destination: Destination, sheet: Sheet | undefined): Int32Array<ArrayBuffer> {
    const length = (ranges.spans.offset + batch.upload.sizes.spans) / 4;
    const { ints } = this.words.reserve(length);
    this.ranges = ranges;
    this.sheet = sheet;
    this.shadingCount = this.tableWords = 0;
    this.packHeader(batch, destination);
    // Never a dispatch of size zero.
    const sizes = ranges.firstSizes.offset / 4;
    ints.fill(1, sizes, sizes + SIZES.words);
    ints[sizes + SIZES.at.tiles] = 0;
    this.packSpans(batch);
    this.stopStarts.clear();
    this.sheet = undefined;
    return ints.subarray(0, length);
  }

  private packHeader(batch: Batch, destination: Destination): void {
    const { background: [r, g, b, a] = [0, 0, 0, 0], stride, encoding, showTiles = false } = destination;
    const header: Record<keyof typeof BATCH.at, number | boolean> = {
      ...batch,
      redGreen: packPair(r, g),
      blueAlpha: packPair(b, a),
      x: batch.plan.window.xMin,
      y: batch.plan.window.yMin,
      stride,
      encoding,
      showsTiles: showTiles,
      tileRowLine: batch.tileColumns,
      binColumnLine: batch.tileColumns + batch.tileRows,
      binRowLine: batch.tileColumns + batch.tileRows + batch.binColumns,
      spanCount: batch.draws.length,
      searchStep: 1 << (31 - Math.clz32(batch.drawCount | 1)),
    };
    this.words.ints.set(BATCH_FIELDS.map((name) => Number(header[name])));
  }

  private packSpans({ draws, plan, reopened, sketchesStart }: Batch): void {
    const { ints, floats } = this.words;
    const { window } = plan;
    const field = DRAW.at;
    const before = { draws: 0, jobs: 0, columns: 0, tiles: 0, sides: 0 };
    /** The tile states of each open layer's clip, which its END reads too. */
    const openClips: number[] = [];
    for (let i = 0; i < draws.length; i++) {
      const draw = draws[i];
      const { matrix, shift, mesh, span, sketch, shading, depthChange } = draw;
      const record = this.ranges.spans.offset / 4 + i * SPAN.words;
      const at = record + SPAN.at.draw;
      const own = footprintOf(draw, window);
      ints[record + SPAN.at.firstDraw] = before.draws;
      ints[record + SPAN.at.drawCount] = own.draws;
      ints[record + SPAN.at.markCount] = span ? span.to - span.from : 0;
      if (span) {
        const toGroup = invert(matrix) as Matrix;
        this.words.setPrecisePoint(record + SPAN.at.zero, toGroup[4], toGroup[5]);
        floats[record + SPAN.at.pixelRatio] = span.pixelRatio;
      }
      for (let k = 0; k < 6; k++) floats[at + field.a + k] = matrix[k];
      floats[at + field.cornerX] = window.xMin + own.left * TILE - shift.x;
      floats[at + field.cornerY] = window.yMin + own.top * TILE - shift.y;
      ints[at + field.origin] = own.left | (own.top << 16);
      ints[at + field.size] = own.width | (own.height << 16);
      ints[at + field.firstTile] = before.tiles;
      if (depthChange > 0) openClips.push(before.tiles);
      ints[at + field.firstState] = depthChange < 0 ? (openClips.pop() as number) : before.tiles;
      ints[at + field.mesh] = span
        ? this.residents.firstMarkOf(span.run) + span.from
        : mesh
          ? this.residents.offsetOf(mesh)
          : (sketch?.firstStretch ?? 0) - sketchesStart;
      ints[at + field.firstJob] = before.jobs;
      ints[at + field.jobCount] = own.jobs;
      ints[at + field.sliceShift] = own.sliceShift;
      ints[at + field.firstColumn] = before.columns;
      ints[at + field.firstSide] = before.sides;
      ints[at + field.sideCount] = own.sides;
      ints[at + field.command] = i < reopened.length ? draw.command | REOPENED : draw.command;
      ints[at + field.redGreen] = shading ? this.packShading(shading, draw) : draw.redGreen;
      ints[at + field.blueAlpha] = draw.blueAlpha;
      before.draws += own.draws;
      before.tiles += own.tiles;
      before.sides += own.sides;
      before.jobs += own.jobs;
      before.columns += own.columns;
    }
  }

  /** Returns its index. */
  private packShading(shading: Shading, { shift }: Draw): number {
    const { ints, floats } = this.words;
    const record = this.ranges.shadings.offset / 4 + SHADING.words * this.shadingCount;
    for (let i = 0; i < 6; i++)
      floats[record + SHADING.at.a + i] = Math.min(Math.max(shading.matrix[i], -MAX_PAINT_VALUE), MAX_PAINT_VALUE);
    floats[record + SHADING.at.shiftX] = shift.x;
    floats[record + SHADING.at.shiftY] = shift.y;
    ints[record + SHADING.at.kind] = shading.kind;
    if (shading.kind === FILTERED) (this.sheet as Sheet).write(shading.image, ints, record + SHADING.at.image);
    else if (shading.kind === IMAGE) this.packImage(shading, record);
    else this.packGradient(shading, record);
    return this.shadingCount++;
  }

  private packGradient({ kind, spread, shape, stops }: GradientShading, record: number): void {
    const { ints, floats } = this.words;
    const { at } = SHADING;
    if (!this.stopStarts.has(stops)) {
      this.stopStarts.set(stops, this.tableWords);
      for (const { color, offset } of stops) {
        floats.set([offset, ...color], this.ranges.tables.offset / 4 + this.tableWords);
        this.tableWords += STOP_WORDS;
      }
    }
    ints[record + at.spread] = spread;
    ints[record + at.table] = this.stopStarts.get(stops) as number;
    ints[record + at.lastStop] = stops.length - 1;
    if (kind === CONIC) floats[record + at.growth] = shape[0];
    if (kind === RADIAL) {
      floats.set(shape, record + at.centerX);
      floats[record + at.curvature] = radialCurvature(shape);
    }
  }

  private packImage(image: ImageShading, record: number): void {
    const { ints, floats } = this.words;
    ints[record + SHADING.at.table] = this.tableWords;
    for (const page of pagesOf(image))
      ints[this.ranges.tables.offset / 4 + this.tableWords++] = this.atlas.placeOf(page);
    pageRangesOf(image).forEach(({ first, count }, isDown) => {
      const { repeats, fadesLow, fadesHigh, footprint, pixels } = isDown ? image.y : image.x;
      const at = record + (isDown ? SHADING.at.y : SHADING.at.x);
      const texels = isDown ? image.level.height : image.level.width;
      ints.set([texels, Number(repeats), Number(fadesLow), Number(fadesHigh), first, count], at + IMAGE_AXIS.at.texels);
      floats[at + IMAGE_AXIS.at.footprint] = footprint;
      floats[at + IMAGE_AXIS.at.pixels] = Math.min(pixels, MAX_PAINT_VALUE);
    });
  }
}
