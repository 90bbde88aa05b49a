// The encoding of paths for the GPU, which flattens and strokes them in `shaders/expand.wgsl`.
//
// An encoded path is vectors of four f32: first its corners, and then its segment groups.
//
//   corner          a point, and the step from there along the next segment
//   after a curve's corner, three more: its control points, its weights and its last normal
//   segment group   three vectors with the fields below. It is one curve, or some straight segments in a row
import { doubled } from '../base/arrays.js';
import { piecesCut } from '../base/tiles.js';

/**
 * The fields of a segment group, in order. Only a curve has `steps`. `firstCorner` counts vectors from the path's first
 * group, and `room` is the most points that one of its sides can have. The endings are those at its two ends, and at the
 * corners between. Only a dashed retained stroke has the last two: how far along its subpath the group starts, and its length.
 */
export const SEGMENT_GROUP = {
  firstCorner: 0,
  segments: 1,
  steps: 2,
  room: 3,
  start: 4,
  end: 5,
  join: 6,
  radius: 7,
  arcStep: 8,
  miterLimit: 9,
  distance: 10,
  dashedLength: 11,
} as const;
export const GROUP_VECTORS = 3;
/** A dashed retained stroke has its pattern in this many vectors, just before its groups. */
export const DASH_VECTORS = 2;
/** A group may meet this many dashes more than its length holds whole. */
export const SPARE_DASHES = 4;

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
/** The widest stroke that is encoded, in pixels from its centre line. WGSL's sines are too coarse for more. */
export const MAX_RADIUS = 64;

/** Where one path lies in an encoding, with bounds on what the GPU will make of it. */
export class EncodedPath {
  readonly kind = 'encoded';
  /** In vectors. */
  start = 0;
  firstGroup = 0;
  end = 0;
  isStroked = false;
  /** One for each segment group of a fill, and two for each of a stroke. */
  sides = 0;
  segmentCount = 0;
  /** The room of all its sides, and bounds on the edges that they come to. The length is in pixels. */
  points = 0;
  edges = 0;
  length = 0;
  /** The part of that length which runs beside straight segments, and so grows with a zoom. */
  straightLength = 0;
  /** It is known not to overlap itself, so the sum of its signed areas is its true area. */
  isSimple = false;
}

/** An array that an earlier frame has finished with. */
let spare: Float32Array<ArrayBuffer> | undefined;

const NONE = /* @__PURE__ */ new Float32Array(0);

/** All the paths that one display list encodes, as they are uploaded. */
export class Encoding {
  floats = NONE;
  /** In vectors. */
  size = 0;
  /** What the paths weigh on a batch: as pieces in the work buffer, or as words in each of the other two. */
  private load = 0;

  constructor(private readonly maxLoad: number) {}

  /** Adds some vectors, and returns the index of their first float. Read `floats` after this. */
  extend(vectors: number): number {
    const at = 4 * this.size;
    this.size += vectors;
    if (4 * this.size > this.floats.length) {
      this.floats = (at === 0 && spare) || doubled(this.floats);
      spare = undefined;
    }
    return at;
  }

  /** Whether there is room for a path whose edges are this much longer, and this many more, than it says. If so, it is counted. */
  takes({ start, end, sides, points, edges, length }: EncodedPath, moreLength = 0, morePoints = 0): boolean {
    const load =
      this.load +
      Math.max(
        piecesCut(edges + morePoints, length + moreLength),
        4 * (end - start) + 8 * sides + 2 * (points + morePoints),
      );
    if (load <= this.maxLoad) this.load = load;
    return load <= this.maxLoad;
  }

  /** Hands the array on, once it has been uploaded. */
  close(): void {
    if (this.floats.length > (spare?.length ?? 0)) spare = this.floats;
    this.floats = NONE;
  }
}
