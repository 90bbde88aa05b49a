// Writes a batch's draws and paints as the structs of layout.ts.
import { invert, type Matrix } from '../base/matrix.js';
import { TILE } from '../base/tiles.js';
import type { FlatPath } from '../geometry/flat-path.js';
import { REOPENED, ROUNDED } from '../plan/commands.js';
import { type Draw, packPair } from '../plan/draw.js';
import {
  CONIC,
  FILTERED,
  type GradientShading,
  IMAGE,
  type ImageShading,
  isBoxShading,
  RADIAL,
  radialCurvature,
  type Shading,
} from '../plan/shading.js';
import type { Color } from '../scene/color.js';
import type { Stop } from '../scene/gradient.js';
import { type Batch, type BatchBindings, footprintOf } from './batch.js';
import { BATCH, BOX_BLUR, DRAW, GEOMETRY_KINDS, IMAGE_AXIS, RANGE, SHADING, SIZES, STOP_WORDS } from './layout.js';
import type { FilterAtlas } from './memory/filter-atlas.js';
import type { ImageAtlas } from './memory/image-atlas.js';
import { pageRangesOf, pagesOf } from './memory/pages.js';
import type { Residents } from './memory/residents.js';
import { type Words, writeRounded } from './memory/words.js';

/** Keeps a paint's numbers, and their squares, finite in f32. */
const MAX_PAINT_VALUE = 1e12;

/** In their order. Each is one word. */
const BATCH_FIELDS = /* @__PURE__ */ Object.keys(BATCH.at) as (keyof typeof BATCH.at)[];

/** Where a batch's pixels go. */
export interface Destination {
  readonly framebuffer: GPUBuffer;
  readonly stride: number;
  readonly encoding: number;
  /** Premultiplied. */
  readonly background: Color | undefined;
  readonly showTiles?: boolean;
}

/** Lays out what the host uploads for a batch, up to its encoded paths. Flat paths, records and pages must be on the GPU. */
export class Packer {
  private readonly stopStarts = new Map<readonly Stop[], number>();
  private parts!: BatchBindings;
  private filterAtlas: FilterAtlas | undefined;
  private shadingCount = 0;
  private tableWords = 0;

  constructor(
    private readonly words: Words,
    private readonly residents: Residents,
    private readonly atlas: ImageAtlas,
  ) {}

  /** The result is valid until the next call. */
  pack(
    batch: Batch,
    parts: BatchBindings,
    destination: Destination,
    filterAtlas: FilterAtlas | undefined,
  ): Int32Array<ArrayBuffer> {
    const length = (parts.ranges.offset + batch.upload.sizes.ranges) / 4;
    const { ints } = this.words.reserve(length);
    this.parts = parts;
    this.filterAtlas = filterAtlas;
    this.shadingCount = this.tableWords = 0;
    this.packHeader(batch, destination);
    // Never a dispatch of size zero.
    const sizes = parts.firstSizes.offset / 4;
    ints.fill(1, sizes, sizes + SIZES.words);
    ints[sizes + SIZES.at.tiles] = ints[sizes + SIZES.at.boxTiles] = 0;
    this.packRanges(batch);
    this.stopStarts.clear();
    this.filterAtlas = undefined;
    return ints.subarray(0, length);
  }

  private packHeader(batch: Batch, destination: Destination): void {
    const { background: [r, g, b, a] = [0, 0, 0, 0], stride, encoding, showTiles = false } = destination;
    const header: Record<keyof typeof BATCH.at, number | boolean> = {
      ...batch,
      redGreen: packPair(r, g),
      blueAlpha: packPair(b, a),
      x: batch.list.window.xMin,
      y: batch.list.window.yMin,
      stride,
      encoding,
      showsTiles: showTiles,
      tileRowLine: batch.tileColumns,
      binColumnLine: batch.tileColumns + batch.tileRows,
      binRowLine: batch.tileColumns + batch.tileRows + batch.binColumns,
      rangeCount: batch.draws.length,
      searchStep: 1 << (31 - Math.clz32(batch.drawCount | 1)),
    };
    this.words.ints.set(BATCH_FIELDS.map((name) => Number(header[name])));
  }

  private packRanges({ draws, list, reopened, encodingsStart }: Batch): void {
    const { ints, floats } = this.words;
    const { window } = list;
    const field = DRAW.at;
    const before = { draws: 0, slices: 0, columns: 0, tiles: 0, sides: 0 };
    /** The tile states of each open layer's clip, which its END reads too. */
    const openClips: number[] = [];
    for (let i = 0; i < draws.length; i++) {
      const draw = draws[i];
      const { matrix, shift, geometry, range, shading, depthChange } = draw;
      const record = this.parts.ranges.offset / 4 + i * RANGE.words;
      const at = record + RANGE.at.draw;
      const own = footprintOf(draw, window);
      ints[record + RANGE.at.firstDraw] = before.draws;
      ints[record + RANGE.at.drawCount] = own.draws;
      ints[record + RANGE.at.recordCount] = range ? range.to - range.from : 0;
      if (range) {
        ints[record + RANGE.at.firstRecord] = this.residents.firstRecordOf(range.records) + range.from;
        const toGroup = invert(matrix) as Matrix;
        this.words.setPrecisePoint(record + RANGE.at.zero, toGroup[4], toGroup[5]);
        floats[record + RANGE.at.pixelRatio] = range.pixelRatio;
        ints[record + RANGE.at.closesBoxes] = range.closesBoxes ? 1 : 0;
      }
      for (let k = 0; k < 6; k++) floats[at + field.a + k] = matrix[k];
      floats[at + field.cornerX] = window.xMin + own.left * TILE - shift.x;
      floats[at + field.cornerY] = window.yMin + own.top * TILE - shift.y;
      ints[at + field.origin] = own.left | (own.top << 16);
      ints[at + field.size] = own.width | (own.height << 16);
      ints[at + field.firstTile] = before.tiles;
      if (depthChange > 0) openClips.push(before.tiles);
      ints[at + field.firstState] = depthChange < 0 ? (openClips.pop() as number) : before.tiles;
      if (geometry?.kind === 'encoded') {
        ints[at + field.geometryKind] = geometry.isStroked
          ? GEOMETRY_KINDS.ENCODED_STROKE
          : GEOMETRY_KINDS.ENCODED_FILL;
        ints[at + field.geometryStart] = geometry.firstGroup - encodingsStart;
      } else {
        ints[at + field.geometryKind] = GEOMETRY_KINDS.FLAT;
        ints[at + field.geometryStart] = geometry ? this.residents.startOf(geometry) : 0;
      }
      if (draw.command & ROUNDED) writeRounded((geometry as FlatPath).rounded, floats, at + field.rounded);
      ints[at + field.firstSlice] = before.slices;
      ints[at + field.sliceCount] = own.slices;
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
      before.slices += own.slices;
      before.columns += own.columns;
    }
  }

  /** Returns its index. */
  private packShading(shading: Shading, { shift }: Draw): number {
    const { ints, floats } = this.words;
    const record = this.parts.shadings.offset / 4 + SHADING.words * this.shadingCount;
    for (let i = 0; i < 6; i++)
      floats[record + SHADING.at.a + i] = Math.min(Math.max(shading.matrix[i], -MAX_PAINT_VALUE), MAX_PAINT_VALUE);
    floats[record + SHADING.at.shiftX] = shift.x;
    floats[record + SHADING.at.shiftY] = shift.y;
    ints[record + SHADING.at.kind] = shading.kind;
    if (shading.kind === FILTERED)
      (this.filterAtlas as FilterAtlas).write(shading.image, ints, record + SHADING.at.image);
    else if (shading.kind === IMAGE) this.packImage(shading, record);
    else if (isBoxShading(shading)) {
      const { halfWidth, halfHeight, radius, clip, color } = shading;
      const at = record + SHADING.at.blur;
      floats.set([halfWidth, halfHeight, radius], at + BOX_BLUR.at.halfWidth);
      floats.set([clip.xMin, clip.yMin, clip.xMax, clip.yMax], at + BOX_BLUR.at.left);
      floats.set(color.slice(0, 3), at + BOX_BLUR.at.red);
    } else this.packGradient(shading, record);
    return this.shadingCount++;
  }

  private packGradient({ kind, spread, shape, stops }: GradientShading, record: number): void {
    const { ints, floats } = this.words;
    const { at } = SHADING;
    if (!this.stopStarts.has(stops)) {
      this.stopStarts.set(stops, this.tableWords);
      for (const { color, offset } of stops) {
        floats.set([offset, ...color], this.parts.tables.offset / 4 + this.tableWords);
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
      ints[this.parts.tables.offset / 4 + this.tableWords++] = this.atlas.placeOf(page);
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
