import { IDENTITY, type Matrix } from '../geometry/matrix.js';
import type { Mesh } from '../geometry/mesh.js';
import type { Rect } from '../geometry/rect.js';
import type { Shape } from '../scene/shape.js';
import { BEGIN, END, EVEN_ODD, FILL, MODE_BITS, MODE_SHIFT, OP_BITS, OPAQUE, OUTLINED, OVERLAPS } from './ops.js';
import type { Shading } from './shading.js';
import type { Sketch } from './sketch.js';
import type { Shift } from './space.js';
import type { Span } from './span.js';

/** Two channels of a premultiplied colour, 16 bits each, as WGSL's `pack2x16unorm` gives them. */
export function packPair(low: number, high: number): number {
  return (low * 0xffff + 0.5) | ((high * 0xffff + 0.5) << 16);
}

/** The command that fills a shape's mesh with a plain colour of this alpha. */
export function fillCommand({ form, antialias }: Shape, alpha: number): number {
  const overlaps = form.rule === 'evenodd' ? OVERLAPS | EVEN_ODD : OVERLAPS;
  return FILL | OUTLINED | (form.overlap === 'fast' || !antialias ? overlaps : 0) | (alpha === 1 ? OPAQUE : 0);
}

/** One step of a plan. It has at most one of a mesh, a sketch and a span. With none, it covers its box. */
export class Draw {
  redGreen = -1;
  blueAlpha = -1;
  /** From the stored points to pixels. */
  matrix: Matrix = IDENTITY;
  mesh: Mesh | undefined = undefined;
  sketch: Sketch | undefined = undefined;
  span: Span | undefined = undefined;
  shading: Shading | undefined = undefined;
  /** The draws before it crowd some tile, so a batch should end here. */
  endsCrowd = false;
  /** A seamless group is open before it, so no batch may end here. */
  isWithinSeam = false;

  constructor(
    public command: number,
    /** The whole pixels that it may touch. */
    public box: Rect,
    readonly shift: Shift,
  ) {}

  get op(): number {
    return this.command & OP_BITS;
  }

  /** The blend mode of END, or the mask type of END_MASK. */
  get mode(): number {
    return (this.command >> MODE_SHIFT) & MODE_BITS;
  }

  /** By how much it changes the number of open layers. */
  get depthChange(): number {
    return this.op === BEGIN ? 1 : this.op >= END ? -1 : 0;
  }

  /** Gives it an opacity and no colour of its own. */
  fade(alpha: number): this {
    this.redGreen = this.blueAlpha = packPair(alpha, alpha);
    return this;
  }
}
