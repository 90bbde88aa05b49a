import { doubled } from '../geometry/scratch.js';
import { piecesCut } from './tiles.js';

/** The fields of a segment, in order. Points are in pixels from the sketch's centre. */
export const SEGMENT = {
  x0: 0,
  y0: 1,
  x1: 2,
  y1: 3,
  // From the start to the stroke's left edge, and the same for the segment that follows.
  armX: 4,
  armY: 5,
  nextArmX: 6,
  nextArmY: 7,
  // The rest are integers. Each of the segment's two sides has `room` for that many points.
  kind: 8,
  room: 9,
  firstPoint: 10,
  draw: 11,
  bend: 12,
} as const;
export const SEGMENT_WORDS = 13;
/** What a curved segment has besides: its control points and weights, and the arm at its end. */
export const BEND = { x1: 0, y1: 1, x2: 2, y2: 3, w0: 4, w1: 5, w2: 6, w3: 7, armX: 8, armY: 9 } as const;
export const BEND_WORDS = 10;

/** How a stroked segment starts or ends. */
export const ENDINGS = {
  JOINED: 0,
  BUTT: 1,
  ROUND_CAP: 2,
  SQUARE: 3,
  BEVEL: 4,
  ROUND_JOIN: 5,
  MITER: 6,
  MITER_CLIP: 7,
} as const;
/** A segment's `kind` holds its steps, and then these. With CUTS_CORNER, the inside of its join need not go by the centre line. */
export const KIND = {
  STEP_BITS: 255,
  START_SHIFT: 8,
  END_SHIFT: 12,
  ENDING_BITS: 7,
  STROKED: 1 << 16,
  CUTS_CORNER: 1 << 17,
} as const;

/** The segments of one shape, which the GPU flattens, strokes and untangles. */
export interface Sketch {
  readonly firstSegment: number;
  readonly segments: number;
  readonly firstPoint: number;
  /** Bounds on what the GPU makes of them. The length is in pixels. */
  readonly points: number;
  readonly length: number;
  /** It is known not to overlap itself, so the sum of its signed areas is its true area. */
  readonly isSimple: boolean;
  /** The angle that each step of a round join or cap may take. */
  readonly arcStep: number;
  readonly miterLimit: number;
}

/** Arrays that an earlier frame has finished with. */
const spares: { segments: Float32Array<ArrayBuffer>; bends: Float32Array<ArrayBuffer> }[] = [];
const NONE = /* @__PURE__ */ new Float32Array(0);
const NO_WORDS = /* @__PURE__ */ new Int32Array(0);

/** The segments of all a plan's sketches, as they are uploaded. */
export class Sketchbook {
  segments = NONE;
  segmentWords = NO_WORDS;
  bends = NONE;
  segmentCount = 0;
  bendCount = 0;
  pointCount = 0;
  /** Of all the edges, in pixels. */
  length = 0;

  /** What it all weighs on one batch: as pieces in the work buffer, or as words in each of the other two. */
  get load(): number {
    const { segmentCount, bendCount, pointCount } = this;
    return Math.max(piecesCut(pointCount, this.length), 20 * segmentCount + 10 * bendCount + 2 * pointCount);
  }

  /** Returns where the new segment starts. */
  addSegment(): number {
    if (SEGMENT_WORDS * (this.segmentCount + 1) > this.segments.length) {
      if (this.segments === NONE) Object.assign(this, spares.pop());
      if (SEGMENT_WORDS * (this.segmentCount + 1) > this.segments.length) this.segments = doubled(this.segments);
      this.segmentWords = new Int32Array(this.segments.buffer);
    }
    return SEGMENT_WORDS * this.segmentCount++;
  }

  /** Returns where the new bend starts. */
  addBend(): number {
    if (BEND_WORDS * (this.bendCount + 1) > this.bends.length) this.bends = doubled(this.bends);
    return BEND_WORDS * this.bendCount++;
  }

  /** Hands the arrays on, once they have been uploaded. */
  close(): void {
    if (this.segments !== NONE && spares.length === 0) spares.push({ segments: this.segments, bends: this.bends });
    this.segments = this.bends = NONE;
  }
}
