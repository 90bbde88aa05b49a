// Works back from the pixels that are wanted of a filter to the passes that make them.
import { invert, keepsAngles, type Matrix, minStretch, multiply, norm, scaling, translation } from '../base/matrix.js';
import {
  areaOf,
  emptyRect,
  encloses,
  includeRect,
  inflate,
  intersect,
  isEmpty,
  moved,
  type Rect,
  roundOut,
  scaleRect,
  transformRect,
} from '../base/rect.js';
import { NO_SHIFT, type Space } from '../base/space.js';
import { toTiles } from '../base/tiles.js';
import { BLEND_MODES } from '../scene/blend-modes.js';
import type { Extent } from '../scene/extent.js';
import type { Group } from '../scene/group.js';
import { type BlurAxis, blurAxis, blurInputTexel, reachOf } from './blur.js';
import { type Filter, floods, type HostPrimitive, type Primitive, regionInPixels, SOURCE } from './graph.js';
import {
  type FilterImage,
  type FilterPass,
  type FilterPlan,
  type FilterSource,
  type FilterView,
  PASSES,
  rectOf,
} from './passes.js';

/** The most samples along an axis that one pass averages. */
const MAX_SAMPLES = 4;
/** Parts of one result that lie far apart are computed apart, up to this many. */
const MAX_PARTS = 3;

/** In pixels. It is a multiple of the step of any likely grid, and keeps the filter's coordinates small. */
const GRID_PERIOD = 1024;

/** In pixels. It stands for no limit. */
const MIRROR_REACH = 2 ** 22;
/** In pixels. A backdrop is drawn this far past its box, so that reading between coarse texels meets no edge. */
const BACKDROP_MARGIN = 256;

/** A part of a primitive's result that a later one reads. */
interface Need {
  rect: Rect;
  readonly texel: number;
  inputs: (Need | undefined)[];
  view?: FilterView;
}

interface Blur {
  x: BlurAxis;
  y: BlurAxis;
  inputTexel: number;
}

function imageOver(rect: Rect, texelX: number, texelY: number, wave: number): FilterImage {
  const [x, y] = [Math.floor(rect.xMin / texelX), Math.floor(rect.yMin / texelY)];
  return {
    x,
    y,
    width: Math.ceil(rect.xMax / texelX) - x,
    height: Math.ceil(rect.yMax / texelY) - y,
    texelX,
    texelY,
    wave,
  };
}

/** The part of a box that a rectangle shows, when the box is mirrored at its sides. */
function mirrored(rect: Rect, box: Rect): Rect {
  const reflections = {
    xMin: Math.min(rect.xMin, 2 * box.xMax - rect.xMax),
    yMin: Math.min(rect.yMin, 2 * box.yMax - rect.yMax),
    xMax: Math.max(rect.xMax, 2 * box.xMin - rect.xMin),
    yMax: Math.max(rect.yMax, 2 * box.yMin - rect.yMin),
  };
  return intersect(reflections, box);
}

function plainView(image: FilterImage, isLinear: boolean): FilterView {
  return { image, shiftX: 0, shiftY: 0, clip: undefined, tint: undefined, isLinear };
}

/** Works back from the pixels that are wanted to the parts of each primitive that they need, then forwards to the passes. */
class FilterPlanner {
  readonly sources: FilterSource[] = [];
  readonly passes: FilterPass[] = [];
  /** By primitive, after the source: the pixels outside which it is transparent, and the parts of it that are read. */
  private readonly bounds: Rect[];
  private readonly needs: Need[][];

  /** `matrix` goes from the group's coordinates to the filter's pixels. */
  constructor(
    private readonly primitives: readonly Primitive[],
    private readonly matrix: Matrix,
    private readonly space: Space,
    content: Rect,
  ) {
    this.bounds = [content];
    for (const primitive of primitives) this.bounds.push(this.boundsOf(primitive));
    this.needs = this.bounds.map(() => []);
  }

  plan(wanted: Rect): FilterView | undefined {
    const { primitives, needs } = this;
    const result = this.need(primitives.length - 1, wanted, 1);
    for (let i = primitives.length - 1; i >= 0; i--)
      for (const need of needs[i + 1]) need.inputs = this.inputsOf(primitives[i], need);
    for (const need of needs[0]) need.view = this.source(need);
    primitives.forEach((primitive, i) => {
      for (const need of needs[i + 1]) need.view = this.build(primitive, need);
    });
    const view = result?.view;
    return view && (view.clip || view.tint || view.isLinear)
      ? this.add(PASSES.RESAMPLE, result.rect, 1, 1, [view], false, [1, 1])
      : view;
  }

  private toTexels(texel: number): Matrix {
    return multiply(scaling(1 / texel), this.matrix);
  }

  private vector({ x, y }: { x: number; y: number }): [number, number] {
    const m = this.matrix;
    return [m[0] * x + m[2] * y, m[1] * x + m[3] * y];
  }

  private blurOf(blur: Primitive & { x: number; y: number }, texel: number): Blur {
    const m = this.matrix;
    const [x, y] = [blur.x * norm(m[0], m[1]), blur.y * norm(m[2], m[3])];
    let [input] = blur.inputs;
    while (input !== SOURCE && ['tint', 'offset'].includes(this.primitives[input].kind))
      [input] = this.primitives[input].inputs;
    const inputTexel = blurInputTexel(Math.max(x, y), texel, input === SOURCE);
    return { x: blurAxis(x, inputTexel), y: blurAxis(y, inputTexel), inputTexel };
  }

  private boundsOf(primitive: Primitive): Rect {
    if (!primitive.region) return this.reachOf(primitive);
    const region = regionInPixels(primitive.region, this.matrix);
    return floods(primitive) ? region : intersect(this.reachOf(primitive), region);
  }

  /** The pixels that a primitive can take its inputs' ink to. */
  private reachOf(primitive: Primitive): Rect {
    const inputs = emptyRect();
    for (const input of primitive.inputs)
      if (!isEmpty(this.bounds[input + 1])) includeRect(inputs, this.bounds[input + 1]);
    const { kind } = primitive;
    if (kind === 'mirror') return inflate(inputs, MIRROR_REACH);
    if (kind === 'offset') return roundOut(moved(inputs, ...this.vector(primitive)));
    if (kind === 'blur') {
      const { x, y } = this.blurOf(primitive, 1);
      return roundOut(inflate(inputs, reachOf(x) + x.texel, reachOf(y) + y.texel));
    }
    return inputs;
  }

  private need(index: number, wanted: Rect, texel: number): Need | undefined {
    const rect = intersect(wanted, this.bounds[index + 1]);
    if (areaOf(rect) === 0) return undefined;
    const alike = this.needs[index + 1].filter((known) => known.texel === texel);
    for (const known of alike) {
      const both = { ...rect };
      includeRect(both, known.rect);
      if (alike.length >= MAX_PARTS || areaOf(both) <= 2 * (areaOf(rect) + areaOf(known.rect)))
        return Object.assign(known, { rect: both });
    }
    const need = { rect, texel, inputs: [] };
    this.needs[index + 1].push(need);
    return need;
  }

  private inputsOf(primitive: Primitive, { rect, texel }: Need): (Need | undefined)[] {
    let wanted = inflate(rect, texel > 1 ? texel : 0);
    let inputTexel = texel;
    if (primitive.kind === 'average') [wanted, inputTexel] = [rect, texel / primitive.samples];
    else if (primitive.kind === 'mirror')
      wanted = inflate(mirrored(wanted, regionInPixels(primitive.box, this.matrix)), texel);
    else if (primitive.kind === 'host') wanted = this.hostNeeds(primitive, wanted, texel);
    else if (primitive.kind === 'offset') {
      const [x, y] = this.vector(primitive);
      wanted = roundOut(inflate(moved(rect, -x, -y), x || y ? texel : 0));
    } else if (primitive.kind === 'blur') {
      const blur = this.blurOf(primitive, texel);
      wanted = roundOut(inflate(rect, reachOf(blur.x) + 2 * blur.x.texel, reachOf(blur.y) + 2 * blur.y.texel));
      inputTexel = blur.inputTexel;
    }
    return primitive.inputs.map((input) => this.need(input, wanted, inputTexel));
  }

  private source({ rect, texel }: Need): FilterView {
    const pane = toTiles(scaleRect(rect, 1 / texel));
    const image = imageOver(scaleRect(pane, texel), texel, texel, 0);
    // The tolerance scales too. Every source then has the same zoom step, as it must: a record holds one flat path in a frame.
    const { pixelRatio, tolerance } = this.space;
    const space = { pane, shift: NO_SHIFT, pixelRatio: pixelRatio / texel, tolerance: tolerance / texel };
    this.sources.push({ image, matrix: this.toTexels(texel), space });
    return plainView(image, false);
  }

  private build(primitive: Primitive, need: Need): FilterView | undefined {
    const view = this.buildUnclipped(primitive, need);
    return view && primitive.region ? this.clipped(view, regionInPixels(primitive.region, this.matrix)) : view;
  }

  private buildUnclipped(primitive: Primitive, need: Need): FilterView | undefined {
    const { rect, texel, inputs } = need;
    const views = inputs.map((input) => input?.view);
    const [view] = views;
    const isLinear = Boolean(primitive.isLinear);
    switch (primitive.kind) {
      case 'offset': {
        const [x, y] = this.vector(primitive);
        return (
          view && {
            ...view,
            shiftX: view.shiftX + x,
            shiftY: view.shiftY + y,
            clip: view.clip && moved(view.clip, x, y),
          }
        );
      }
      case 'tint': {
        const [r, g, b, opacity] = primitive.color;
        const alpha = opacity * (view?.tint?.[3] ?? 1);
        return view && { ...view, tint: [r * alpha, g * alpha, b * alpha, alpha], isLinear: false };
      }
      case 'blur':
        return view && this.blur(view, (inputs[0] as Need).rect, rect, this.blurOf(primitive, texel), isLinear);
      case 'composite':
        return this.add(PASSES.COMPOSITE, rect, texel, texel, views, isLinear, [BLEND_MODES.indexOf(primitive.mode)]);
      case 'matrix':
        return this.add(PASSES.MATRIX, rect, texel, texel, views, isLinear, primitive.values);
      case 'tables':
        return this.add(PASSES.TABLES, rect, texel, texel, views, isLinear, primitive.values);
      case 'arithmetic':
        return this.add(PASSES.ARITHMETIC, rect, texel, texel, views, isLinear, primitive.values);
      case 'average':
        return this.add(PASSES.RESAMPLE, rect, texel, texel, views, false, [primitive.samples, primitive.samples]);
      case 'mirror': {
        const { xMin, yMin, xMax, yMax } = regionInPixels(primitive.box, this.matrix);
        return this.add(PASSES.RESAMPLE, rect, texel, texel, views, false, [
          1,
          1,
          xMin,
          yMin,
          xMax - xMin,
          yMax - yMin,
        ]);
      }
      case 'host':
        return this.buildOnHost(primitive, need);
    }
  }

  private buildOnHost(primitive: Primitive & HostPrimitive, { rect, texel, inputs }: Need): FilterView {
    const isLinear = Boolean(primitive.isLinear);
    const wanted = this.hostNeeds(primitive, rect, texel);
    // Its inputs are handed over as plain pixels.
    const plain = inputs.map((input) => {
      const part = input?.view && intersect(wanted, input.rect);
      return part && areaOf(part) > 0
        ? this.add(PASSES.RESAMPLE, part, texel, texel, [input.view], isLinear, [1, 1])
        : undefined;
    });
    return this.add(PASSES.HOST, rect, texel, texel, plain, isLinear, [], { primitive, matrix: this.toTexels(texel) });
  }

  private hostNeeds(primitive: HostPrimitive, rect: Rect, texel: number): Rect {
    return scaleRect(roundOut(primitive.needs(roundOut(scaleRect(rect, 1 / texel)), this.toTexels(texel))), texel);
  }

  private clipped(view: FilterView, region: Rect): FilterView {
    const clip = view.clip ? intersect(view.clip, region) : region;
    const { image, shiftX, shiftY } = view;
    const reach = image.texelX > 1 || image.texelY > 1 || shiftX || shiftY ? Math.max(image.texelX, image.texelY) : 0;
    return { ...view, clip: encloses(clip, inflate(moved(rectOf(image), shiftX, shiftY), reach)) ? undefined : clip };
  }

  private blur(input: FilterView, from: Rect, to: Rect, { x, y, inputTexel }: Blur, isLinear: boolean): FilterView {
    if (x.weights.length === 1 && y.weights.length === 1) return input;
    // One colour blurs alike in either space.
    const { tint } = input;
    let view: FilterView = tint ? { ...input, tint: undefined, isLinear } : input;
    let [texelX, texelY] = [inputTexel, inputTexel];
    const isPlain = (): boolean =>
      view.image.texelX === x.texel &&
      view.image.texelY === y.texel &&
      view.isLinear === isLinear &&
      !view.shiftX &&
      !view.shiftY &&
      !view.clip;
    while (!isPlain()) {
      const samples = [Math.min(x.texel / texelX, MAX_SAMPLES), Math.min(y.texel / texelY, MAX_SAMPLES)];
      texelX *= samples[0];
      texelY *= samples[1];
      view = this.add(PASSES.RESAMPLE, from, texelX, texelY, [view], isLinear, samples);
    }
    const wanted = inflate(to, x.texel, y.texel);
    const { yMin, yMax } = rectOf(view.image);
    view = this.add(PASSES.BLUR, { ...wanted, yMin, yMax }, x.texel, y.texel, [view], isLinear, [1, 0, ...x.weights]);
    view = this.add(PASSES.BLUR, wanted, x.texel, y.texel, [view], isLinear, [0, 1, ...y.weights]);
    return tint ? { ...view, tint, isLinear: false } : view;
  }

  private add(
    kind: number,
    rect: Rect,
    texelX: number,
    texelY: number,
    inputs: FilterPass['inputs'],
    isLinear: boolean,
    values: readonly number[],
    host?: FilterPass['host'],
  ): FilterView {
    const output = imageOver(rect, texelX, texelY, 1 + Math.max(0, ...inputs.map((input) => input?.image.wave ?? 0)));
    this.passes.push({ kind, output, inputs, isLinear, values, host });
    return plainView(output, isLinear);
  }
}

/** Whether a filter can run in the pixels of the picture, rather than along the group's own axes. */
function runsInPlace({ primitives }: Filter, matrix: Matrix): boolean {
  const [a, b, c, d] = matrix;
  if (Math.abs(b) + Math.abs(c) <= 1e-9 * (Math.abs(a) + Math.abs(d))) return true;
  return primitives.every(
    (primitive) =>
      !primitive.region && (primitive.kind !== 'blur' || (keepsAngles(matrix) && primitive.x === primitive.y)),
  );
}

/** Plans the filter of a refreshed group that is drawn under `matrix`. Undefined if nothing of it shows. */
export function planFilter(group: Group, matrix: Matrix, space: Space, scissor: Rect): FilterPlan | undefined {
  return plan(group, group.effect as Filter, group.members.extent, 1, matrix, space, scissor);
}

/** The same for its backdrop filter. Its sources are then of what lies beneath the group. */
export function planBackdrop(group: Group, matrix: Matrix, space: Space, scissor: Rect): FilterPlan | undefined {
  const { extent } = group.clipShape ?? group.members;
  if (extent.isEmpty || extent.isUnbounded) return undefined;
  const box = inflate(extent, (extent.margin * space.pixelRatio) / minStretch(matrix));
  if (areaOf(regionInPixels(box, matrix)) === 0) return undefined;
  return plan(group, (group.backdropEffect as Filter).within(box), extent, BACKDROP_MARGIN, matrix, space, scissor);
}

/** The source has ink within `margin` pixels of `extent`. */
function plan(
  group: Group,
  filter: Filter,
  extent: Extent,
  margin: number,
  matrix: Matrix,
  space: Space,
  scissor: Rect,
): FilterPlan | undefined {
  const toLocal = invert(matrix);
  if (!toLocal) return undefined;
  // The grids of blurs start from the group's origin, so that the result moves with the group and does not change.
  let toFilter = translation(-(Math.round(matrix[4]) % GRID_PERIOD), -(Math.round(matrix[5]) % GRID_PERIOD));
  let localToFilter = multiply(toFilter, matrix);
  const isInPlace = runsInPlace(filter, matrix);
  if (!isInPlace) {
    const [x, y] = [norm(matrix[0], matrix[1]), norm(matrix[2], matrix[3])];
    localToFilter = multiply(translation(-Math.round(x * toLocal[4]), -Math.round(y * toLocal[5])), scaling(x, y));
    toFilter = multiply(localToFilter, toLocal);
  }
  const content = extent.isEmpty ? emptyRect() : roundOut(extent.inPixels(localToFilter, space.pixelRatio, margin));
  const planner = new FilterPlanner(filter.primitives, localToFilter, space, content);
  // Resampling to the picture's pixels reaches one further.
  const spare = isInPlace ? 0 : 1;
  const result = planner.plan(roundOut(inflate(transformRect(toTiles(scissor), toFilter), spare)));
  const toPixels = invert(toFilter);
  if (!result || !toPixels) return undefined;
  const reached = moved(rectOf(result.image), result.shiftX, result.shiftY);
  const box = intersect(roundOut(inflate(transformRect(reached, toPixels), spare)), scissor);
  return areaOf(box) > 0
    ? { group, sources: planner.sources, passes: planner.passes, result, toFilter, box }
    : undefined;
}
