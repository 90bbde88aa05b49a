import { doubled } from '../geometry/scratch.js';
import { piecesCut } from './tiles.js';

/**
 * The fields of a stretch, in order. A stretch is one curve, which has `steps`, or some straight segments in a row. `firstCorner` counts
 * vectors from the sketch's first stretch, and `room` is the most points that one of its sides can have.
 */
export const STRETCH = [
  ...['firstCorner', 'segments', 'steps', 'room'],
  // Endings: at its two ends, and at the corners between.
  ...['start', 'end', 'join'],
  ...['radius', 'arcStep', 'miterLimit'],
];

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
/** A corner is smooth if it moves the stroke's edges by less than this, in pixels. */
export const SMOOTH = 5e-4;
/** The widest stroke that is sketched, in pixels from its centre line. WGSL's sines are too coarse for more. */
export const MAX_RADIUS = 64;

/**
 * The control points of one shape, which the GPU flattens, strokes and untangles. They are vectors of four f32: first
 * the corners, then the stretches. A corner is a point, and the step from there along the next segment. A curve's
 * is followed by its control points, its weights and its last normal.
 */
export class Sketch {
  firstStretch = 0;
  end = 0;
  /** One for each stretch of a fill, and two for each of a stroke. */
  sides = 0;
  segments = 0;
  /** The room of all its sides, and bounds on the edges that they come to. The length is in pixels. */
  points = 0;
  edges = 0;
  length = 0;
  /** The part of that length which runs beside straight segments, and so grows with a zoom. */
  straightLength = 0;
  /** It is known not to overlap itself, so the sum of its signed areas is its true area. */
  isSimple = false;

  constructor(
    readonly start: number,
    readonly isStroked: boolean,
  ) {}
}

/** An array that an earlier frame has finished with. */
let spare: Float32Array<ArrayBuffer> | undefined;

const NONE = /* @__PURE__ */ new Float32Array(0);

/** All a plan's sketches, as they are uploaded. */
export class Sketchbook {
  floats = NONE;
  /** In vectors. */
  size = 0;
  /** What the sketches weigh on a batch: as pieces in the work buffer, or as words in each of the other two. */
  private load = 0;

  constructor(private readonly maxLoad: number) {}

  add(x: number, y: number, z: number, w: number): void {
    const at = 4 * this.size++;
    if (at === this.floats.length) {
      this.floats = (at === 0 && spare) || doubled(this.floats);
      spare = undefined;
    }
    const { floats } = this;
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = z;
    floats[at + 3] = w;
  }

  /** Whether there is room for a sketch with edges of this length. If so, it is counted. */
  takes({ start, end, sides, points, edges }: Sketch, length: number): boolean {
    const load = this.load + Math.max(piecesCut(edges, length), 4 * (end - start) + 8 * sides + 2 * points);
    if (load <= this.maxLoad) this.load = load;
    return load <= this.maxLoad;
  }

  /** Hands the array on, once it has been uploaded. */
  close(): void {
    if (this.floats.length > (spare?.length ?? 0)) spare = this.floats;
    this.floats = NONE;
  }
}
