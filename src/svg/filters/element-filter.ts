// What a `filter` element needs beyond CSS's functions: regions, floods, and the primitives that CSS lacks.
import { drawFiltered } from '../../cpu/draw-filtered.js';
import { type FilterView, PASSES, rectOf } from '../../frame/filter-pass.js';
import { FilterPlanner, type Need } from '../../frame/filter-planner.js';
import {
  areaOf,
  encloses,
  inflate,
  intersect,
  moved,
  type Rect,
  roundOut,
  scaleRect,
  transformRect,
} from '../../geometry/rect.js';
import type { Extent } from '../../scene/extent.js';
import {
  type DrawOnCpu,
  Filter,
  type HostPrimitive,
  PIXEL_REACH,
  type Primitive,
  TABLE_SIZE,
} from '../../scene/filter.js';
import { antialiased, SAMPLES, type Step } from './hard-edges.js';

/** Whether it can paint where its inputs are transparent. */
function floods(primitive: Primitive): boolean {
  return (
    primitive.kind === 'host' ||
    (primitive.kind === 'matrix' && primitive.values[19] > 0) ||
    (primitive.kind === 'arithmetic' && primitive.values[3] > 0) ||
    (primitive.kind === 'tables' && primitive.values[3 * TABLE_SIZE] > 0)
  );
}

class ElementPlanner extends FilterPlanner {
  protected override boundsOf(primitive: Primitive): Rect {
    if (!primitive.region) return super.boundsOf(primitive);
    const region = this.regionOf(primitive.region);
    return floods(primitive) ? region : intersect(super.boundsOf(primitive), region);
  }

  protected override inputsOf(primitive: Step, need: Need): (Need | undefined)[] {
    if (primitive.averages) return [this.need(primitive.inputs[0], need.rect, need.texel / SAMPLES)];
    if (primitive.kind !== 'host') return super.inputsOf(primitive, need);
    const { rect, texel } = need;
    const wanted = this.hostNeeds(primitive, inflate(rect, texel > 1 ? texel : 0), texel);
    return primitive.inputs.map((input) => this.need(input, wanted, texel));
  }

  protected override build(primitive: Primitive, need: Need): FilterView | undefined {
    const view = this.buildUnclipped(primitive, need);
    return view && primitive.region ? this.clipped(view, this.regionOf(primitive.region)) : view;
  }

  private buildUnclipped(primitive: Step, need: Need): FilterView | undefined {
    if (primitive.kind === 'host') return this.buildOnHost(primitive, need);
    const { rect, texel, inputs } = need;
    const views = inputs.map((input) => input?.view);
    if (primitive.averages) return this.add(PASSES.RESAMPLE, rect, texel, texel, views, false, [SAMPLES, SAMPLES]);
    if (primitive.kind !== 'tables' && primitive.kind !== 'arithmetic') return super.build(primitive, need);
    const kind = primitive.kind === 'tables' ? PASSES.TABLES : PASSES.ARITHMETIC;
    return this.add(kind, rect, texel, texel, views, Boolean(primitive.isLinear), primitive.values);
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

  private regionOf(region: Rect): Rect {
    // A border that rounding has moved a hair past a pixel's must not take another pixel.
    return roundOut(inflate(transformRect(region, this.matrix), -1e-3));
  }

  private clipped(view: FilterView, region: Rect): FilterView {
    const clip = view.clip ? intersect(view.clip, region) : region;
    const { image, shiftX, shiftY } = view;
    const reach = image.texelX > 1 || image.texelY > 1 || shiftX || shiftY ? Math.max(image.texelX, image.texelY) : 0;
    return { ...view, clip: encloses(clip, inflate(moved(rectOf(image), shiftX, shiftY), reach)) ? undefined : clip };
  }
}

/** The filter of a `filter` element. Its last primitive has a region. */
export class ElementFilter extends Filter {
  readonly Planner: typeof FilterPlanner = ElementPlanner;
  override readonly drawOnCpu: DrawOnCpu | undefined = this.primitives.some(({ kind }) => kind === 'host')
    ? drawFiltered
    : undefined;

  constructor(text: string, primitives: readonly Primitive[]) {
    super(text, antialiased(primitives));
  }

  override spread(extent: Extent): void {
    Object.assign(extent, this.primitives[this.primitives.length - 1].region, { margin: PIXEL_REACH });
  }
}
