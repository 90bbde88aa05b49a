// Places the images of a display list's filters in one buffer.
import { areaOf, intersect, moved, type Rect } from '../../base/rect.js';
import type { Shift } from '../../base/space.js';
import { TILE } from '../../base/tiles.js';
import type { FilterImage, FilterPass, FilterSource } from '../../filter/passes.js';
import type { DisplayList, ListedFilter } from '../../plan/display-list.js';
import type { PlanOptions } from '../../plan/draw-state.js';
import { Planner } from '../../plan/planner.js';

/** The bytes of a texel. */
export const TEXEL_BYTES = 8;

/**
 * Where the images of a display list's filters lie in one buffer. Their sources lie side by side in a picture at its start, so
 * that all are drawn in one trip through the stages. The outputs of the passes follow, and then the results that were kept.
 */
export class FilterAtlas {
  /** Of the picture of sources. */
  readonly window: Rect = { xMin: 0, yMin: 0, xMax: 0, yMax: 0 };
  readonly bytes: number;
  /** The passes that can run together, in turn. */
  readonly waves: FilterPass[][] = [];
  private readonly sources: { readonly filter: ListedFilter; readonly source: FilterSource; readonly shift: Shift }[] =
    [];
  private readonly places = new Map<FilterImage, { readonly first: number; readonly stride: number }>();

  constructor(filters: readonly ListedFilter[]) {
    const { window } = this;
    const all = filters
      .flatMap((filter) => filter.sources.map((source) => ({ filter, source })))
      .sort((a, b) => b.source.image.height - a.source.image.height);
    const area = all.reduce((sum, { source }) => sum + areaOf(source.space.pane), 0);
    const widest = all.reduce((most, { source }) => Math.max(most, source.image.width), 0);
    window.xMax = widest > 0.7 * Math.sqrt(area) ? widest : TILE * Math.ceil(Math.sqrt(area) / TILE);
    let [x, y] = [0, 0];
    for (const { filter, source } of all) {
      const { image } = source;
      if (x + image.width > window.xMax) [x, y] = [0, window.yMax];
      window.yMax = Math.max(window.yMax, y + image.height);
      this.sources.push({ filter, source, shift: { x: x - image.x, y: y - image.y } });
      this.places.set(image, { first: y * window.xMax + x, stride: window.xMax });
      x += image.width;
    }
    let texels = areaOf(window);
    for (const pass of filters.flatMap((filter) => filter.passes)) {
      const { width, height, wave } = pass.output;
      this.places.set(pass.output, { first: texels, stride: width });
      texels += width * height;
      if (!this.waves[wave - 1]?.push(pass)) this.waves[wave - 1] = [pass];
    }
    for (const { image } of filters.filter(({ reads }) => reads).map(({ result }) => result)) {
      this.places.set(image, { first: texels, stride: image.width });
      texels += image.width * image.height;
    }
    this.bytes = TEXEL_BYTES * texels;
  }

  firstTexelOf(image: FilterImage): number {
    return this.places.get(image)?.first as number;
  }

  /** Writes the fields of a `FILTER_IMAGE`. */
  write(image: FilterImage, ints: Int32Array, at: number): void {
    const { first, stride } = this.places.get(image) as { first: number; stride: number };
    ints.set([image.x, image.y, image.width, image.height, first, stride], at);
  }

  /** Plans a window of the picture of sources. */
  list(window: Rect, options: PlanOptions): DisplayList {
    const planner = new Planner(window, options);
    for (const { filter, source, shift } of this.sources) {
      const scissor = intersect(moved(window, -shift.x, -shift.y), source.space.pane);
      if (areaOf(scissor) > 0)
        planner.effects.addSource(filter, {
          matrix: source.matrix,
          space: { ...source.space, shift },
          scissor,
        });
    }
    return planner.list;
  }
}
