// What a `filter` element needs beyond CSS's functions: a region, and the CPU path for primitives that have no shader.
import { drawFiltered } from '../../cpu/draw-filtered.js';
import { type DrawOnCpu, Filter, type Primitive } from '../../filter/graph.js';
import { PIXEL_REACH } from '../../filter/reach.js';
import type { Extent } from '../../scene/extent.js';
import { antialiased } from './hard-edges.js';

/** The filter of a `filter` element. Its last primitive has a region. */
export class ElementFilter extends Filter {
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
