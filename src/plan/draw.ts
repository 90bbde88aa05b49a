// One step of a display list.
import { IDENTITY, type Matrix } from '../base/matrix.js';
import { emptyRect, type Rect } from '../base/rect.js';
import { NO_SHIFT, type Shift } from '../base/space.js';
import type { FlatPath } from '../geometry/flat-path.js';
import { EncodedPath } from '../prepare/encoding.js';
import type { RecordBuffer } from '../prepare/records.js';
import type { Shape } from '../scene/shape.js';
import {
  BEGIN,
  DISJOINT,
  END,
  EVEN_ODD,
  FILL,
  MODE_BITS,
  MODE_SHIFT,
  OP_BITS,
  OPAQUE,
  OUTLINED,
  OVERLAPS,
  SEAM_SHIFT,
} from './commands.js';
import type { RecordRange } from './range.js';
import type { Shading } from './shading.js';

/** A path is either flattened on the host or encoded for the GPU. */
export type Geometry = FlatPath | EncodedPath;

/** Two channels of a premultiplied colour, 16 bits each, as WGSL's `pack2x16unorm` gives them. */
export function packPair(low: number, high: number): number {
  return (low * 0xffff + 0.5) | ((high * 0xffff + 0.5) << 16);
}

/** The command that fills a shape's outline, with no paint yet. */
export function fillCommand({ form, antialias }: Shape): number {
  const overlaps = form.rule === 'evenodd' ? OVERLAPS | EVEN_ODD : OVERLAPS;
  return FILL | OUTLINED | (form.overlap === 'fast' || !antialias ? overlaps : 0);
}

/** Writes three words: the command that fills a record with its plain colour, and that colour. */
export function writePaint(records: RecordBuffer, index: number, words: Int32Array, at: number): void {
  const shape = records.nodeAt(index) as Shape;
  const color = records.colorAt(index);
  const alpha = color[3] * shape.alpha;
  words[at] = fillCommand(shape) | (alpha === 1 ? OPAQUE : 0);
  words[at + 1] = packPair(color[0] * alpha, color[1] * alpha);
  words[at + 2] = packPair(color[2] * alpha, alpha);
}

/** Whether a command's edges are solved together with the others of a seamless group. Twin of `isSeamless` in WGSL. */
export function isSeamless(command: number): boolean {
  return command >>> SEAM_SHIFT !== 0 && (command & DISJOINT) === 0;
}

/** It has a geometry, or a range, or neither. With neither, it covers its box. */
export class Draw {
  /** The premultiplied colour, which is white at first. */
  redGreen = -1;
  blueAlpha = -1;
  /** To pixels: from the geometry's stored points, or from the coordinates of the range's records. */
  matrix: Matrix = IDENTITY;
  geometry: Geometry | undefined = undefined;
  range: RecordRange | undefined = undefined;
  shading: Shading | undefined = undefined;
  /** A bound on the slots of its flat path, where one is known that is tighter than its length gives. */
  mostSlots: number | undefined = undefined;
  /** The draws before it make some tile's list long, so a batch should end here. */
  endsBatch = false;
  /** A seamless group is open before it, so no batch may end here. */
  isWithinSeam = false;

  constructor(
    public command: number,
    /** The whole pixels that it may touch. */
    public box: Rect,
    public shift: Shift,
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

/** Draws of encoded paths, each with a box, a matrix and a geometry of its own, that one frame leaves to the next. */
export class DrawPool {
  private readonly draws: Draw[] = [];
  private used = 0;

  /** The earlier frame's draws must not be read after this. */
  startFrame(): void {
    this.draws.length = this.used;
    this.used = 0;
  }

  take(): Draw {
    if (this.used === this.draws.length) {
      const draw = new Draw(FILL, emptyRect(), NO_SHIFT);
      draw.matrix = [...IDENTITY];
      draw.geometry = new EncodedPath();
      this.draws.push(draw);
    }
    const draw = this.draws[this.used++];
    draw.shading = undefined;
    return draw;
  }
}
