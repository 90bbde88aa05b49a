import type { Outline } from '../geometry/outline.js';

/** What the host traces in a frame, in the units of `costOf`. It takes about two milliseconds. */
export const FRAME_BUDGET = 2500;
/** A stroke of more segments may cross itself so often that tracing it stalls even a first frame. */
const MAX_TRACED_VERBS = 20_000;
/** After this many sketches of such a stroke, the host has spent about what tracing it may take, and traces it. */
const SKETCHES_PER_TRACE = 32;

/** Roughly microseconds. It counts work rather than reading a clock, so that the same frames take the same routes. */
export function costOf({ path, style, halfWidth, halfHeight }: Outline, detail: number): number {
  const segments = path.hasCurves
    ? path.verbCount + Math.sqrt(8 * path.verbCount * detail * (halfWidth + halfHeight))
    : path.verbCount;
  return 4 + segments * (style.stroke ? 2 : 0.5);
}

/**
 * Shares out a frame's tracing. A mesh is cheap to draw again and again, and dear to make. So the host makes a few in
 * each frame, and the GPU outlines the rest from sketches until their turn comes.
 */
export class TraceBudget {
  /** The cost of all the geometry that was seen for the first time. */
  arrived = 0;

  constructor(
    public left: number,
    /** Much was new in the last frame, so what is new in this one will probably be gone by the next. */
    private readonly isAnimating: boolean,
    /** The load of sketches that one batch has room for. */
    readonly maxLoad: number,
  ) {}

  /** Whether to leave an outline to the GPU for now. If not, its tracing is counted. */
  defers(outline: Outline, detail: number, isNew: boolean): boolean {
    const cost = costOf(outline, detail);
    if (isNew) this.arrived += cost;
    if (outline.style.stroke && outline.path.verbCount > MAX_TRACED_VERBS)
      return isNew || ++outline.timesSketched % SKETCHES_PER_TRACE !== 0;
    if (isNew ? this.isAnimating || cost > this.left : this.left <= 0) return true;
    this.left -= cost;
    return false;
  }
}
