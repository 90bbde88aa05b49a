// Draws a display list on the CPU: its fills, its layers and its filters.
import { BEGIN, END, EVEN_ODD, FILL, ROUNDED } from '../plan/commands.js';
import type { DisplayList, ListedFilter } from '../plan/display-list.js';
import type { Draw } from '../plan/draw.js';
import type { PlanOptions } from '../plan/draw-state.js';
import { Planner } from '../plan/planner.js';
import { FILTERED } from '../plan/shading.js';
import { SceneCache } from '../prepare/cache.js';
import { LAYER_MODES, MASK_TYPES } from '../scene/blend-modes.js';
import { compositeRow, maskValue } from './blend.js';
import { runPass } from './filter.js';
import { type Shader, shaderOf } from './paint.js';
import { giveBack } from './pool.js';
import { addDraw, type Rasterizer, type SpanSink } from './rasterizer.js';
import type { Rasters, Row } from './rasters.js';
import { coverRoundedBox } from './rounded-box.js';
import { SeamSolver } from './seams.js';
import { Surface } from './surface.js';

/** The CPU path has no renderer to keep its records, so all its calls share one cache. */
export const PLAN_ON_HOST: PlanOptions = { rangeLength: 0, cache: /* @__PURE__ */ new SceneCache() };

/** The most texels that the images of one filter may have at a time. */
const MAX_FILTER_TEXELS = 2 ** 25;

interface Layer {
  readonly surface: Surface;
  /** The draw that began it, which has its box and its clip. */
  readonly begin: Draw;
}

/** Returns the pixels of a filter's result. The images that lead to it are dropped as soon as they have been read. */
export function runFilter(filter: ListedFilter, rasterizer: Rasterizer): Rasters {
  const { sources, passes, result, reads, fills } = filter;
  const rasters: Rasters = new Map();
  if (reads) {
    const data = (reads.kept.data as Float32Array).subarray(4 * reads.firstRow * result.image.width);
    return rasters.set(result.image, { ...result.image, data });
  }
  const checkRoom = ({ width, height }: { width: number; height: number }): void => {
    if (
      [...rasters.keys()].reduce((sum, image) => sum + image.width * image.height, width * height) > MAX_FILTER_TEXELS
    )
      throw new RangeError(
        `A filter needs more than ${MAX_FILTER_TEXELS} pixels at once: use fewer, or narrower blurs`,
      );
  };
  for (const { image, matrix, space } of sources) {
    checkRoom(image);
    const planner = new Planner(space.pane, PLAN_ON_HOST);
    planner.effects.addSource(filter, { matrix, space, scissor: space.pane });
    const surface = Surface.over(space.pane);
    drawList(planner.list, rasterizer, surface);
    rasters.set(image, { ...image, data: surface.toFloats() });
  }
  const lastReads = new Map(passes.flatMap((pass) => pass.inputs.map((view) => [view?.image, pass] as const)));
  for (const pass of passes) {
    checkRoom(pass.output);
    runPass(pass, rasters);
    for (const view of pass.inputs) {
      const raster =
        view && view.image !== result.image && lastReads.get(view.image) === pass && rasters.get(view.image);
      if (raster && rasters.delete(view.image)) giveBack(raster.data);
    }
  }
  if (fills) Object.assign(fills, { data: rasters.get(result.image)?.data.slice(), isFilled: true });
  return rasters;
}

/** Carries out a display list's draws on a surface: the CPU's cover stage. */
class Compositor {
  private readonly layers: Layer[] = [];
  private readonly seams: SeamSolver | undefined;
  private readonly filters: Map<unknown, ListedFilter>;
  private readonly color = new Float64Array(4);
  private readonly row: Row;
  private readonly under: Row;

  constructor(
    private readonly list: DisplayList,
    private readonly rasterizer: Rasterizer,
    private surface: Surface,
  ) {
    [this.row, this.under] = [new Float32Array(4 * surface.width), new Float32Array(4 * surface.width)];
    this.filters = new Map(list.filters.map((filter) => [filter.result.image, filter]));
    const pixel = new Float32Array(4);
    let last: { draw: Draw; shader: Shader } | undefined;
    const alphaAt = (draw: Draw, x: number, y: number): number => {
      const opacity = (draw.blueAlpha >>> 16) / 0xffff;
      if (!draw.shading) return opacity;
      if (last?.draw !== draw) last = { draw, shader: shaderOf(draw.shading, this.rastersOf(draw)) };
      last.shader(y, x, x + 1, pixel);
      return opacity * pixel[3];
    };
    this.seams = list.hasSeams ? new SeamSolver(list, alphaAt) : undefined;
  }

  drawAll(): void {
    const { color } = this;
    for (const draw of this.list.draws) {
      for (let channel = 0; channel < 4; channel++)
        color[channel] = (((channel < 2 ? draw.redGreen : draw.blueAlpha) >>> (16 * (channel & 1))) & 0xffff) / 0xffff;
      if (draw.op === FILL) this.fill(draw);
      else if (draw.op === BEGIN) {
        this.layers.push({ surface: this.surface, begin: draw });
        this.surface = draw.mode === 0 ? Surface.over(draw.box) : this.surface.copy(draw.box);
      } else this.endLayer(draw);
    }
  }

  /** Gives a draw's coverage to `sink`: its outline's, or else its whole box. */
  private cover(draw: Draw, sink: SpanSink): void {
    const { box } = draw;
    if (!draw.geometry) {
      for (let y = box.yMin; y < box.yMax; y++) sink.span(y, box.xMin, box.xMax, 1);
      return;
    }
    if (draw.command & ROUNDED) {
      coverRoundedBox(draw, sink);
      return;
    }
    const mended = this.seams?.mend(draw, sink);
    addDraw(this.rasterizer, draw);
    this.rasterizer.sweep((draw.command & EVEN_ODD) !== 0, box.xMin, box.yMin, mended ?? sink);
    mended?.finish();
  }

  /** Computes the filter that a draw paints with, if it has one. */
  private rastersOf({ shading }: Draw): Rasters {
    const filter = shading?.kind === FILTERED ? this.filters.get(shading.image) : undefined;
    return filter ? runFilter(filter, this.rasterizer) : new Map();
  }

  private fill(draw: Draw): void {
    const { surface, color, row } = this;
    const { shading } = draw;
    if (!shading) {
      surface.setBrush(color);
      this.cover(draw, surface);
      return;
    }
    const opacity = color[3];
    const rasters = this.rastersOf(draw);
    const shade = shaderOf(shading, rasters);
    this.cover(draw, {
      span(y, left, right, coverage) {
        shade(y, left, right, row);
        surface.paint(y, left, right, row, coverage * opacity);
      },
    });
    if (shading.kind === FILTERED && !this.filters.get(shading.image)?.reads)
      for (const { data } of rasters.values()) giveBack(data);
  }

  private endLayer(end: Draw): void {
    const { surface: layer, row, under } = this;
    const { surface, begin } = this.layers.pop() as Layer;
    const opacity = this.color[3];
    const mask: SpanSink['span'] = (y, left, right) =>
      surface.maskBy(layer, y, left, right, row, (pixel) => maskValue(MASK_TYPES[end.mode], pixel));
    const over: SpanSink['span'] = (y, left, right, coverage) =>
      surface.paintLayer(layer, y, left, right, coverage * opacity);
    const blend: SpanSink['span'] = (y, left, right, coverage) => {
      layer.read(y, left, right, row);
      surface.read(y, left, right, under);
      for (let i = 0; i < 4 * (right - left) && opacity < 1; i++) row[i] *= opacity;
      compositeRow(LAYER_MODES[end.mode], row, under, right - left);
      surface.paint(y, left, right, row, coverage, true);
    };
    this.cover(begin, { span: end.op !== END ? mask : end.mode === 0 ? over : blend });
    this.surface = surface;
    layer.release();
  }
}

/** Draws a display list that was made with `PLAN_ON_HOST`. */
export function drawList(list: DisplayList, rasterizer: Rasterizer, surface: Surface): void {
  new Compositor(list, rasterizer, surface).drawAll();
}
