import type { TimedStage } from './profiler.js';

/** What the last frame took. */
export interface RendererStats {
  /** Outlines that the host did not cull. */
  readonly shapes: number;
  /** Their segments. */
  readonly segments: number;
  /** A bound on the tiles in their boxes. */
  readonly tiles: number;
  /** Segments sent to the GPU for this frame. */
  readonly uploadedSegments: number;
  /** More than one if the frame was split to keep within the memory budget. */
  readonly batches: number;
  readonly dispatches: number;
  /** All the GPU memory that the renderer holds. */
  readonly bytes: number;
  /** The part of it that `memoryBudget` bounds. */
  readonly workingBytes: number;
  /** Milliseconds on the GPU in a recent `render`. Needs the `timing` option and a device with `timestamp-query`. */
  readonly times?: Readonly<Record<TimedStage, number>>;
}

/** @internal */
export const NO_STATS: RendererStats = {
  shapes: 0,
  segments: 0,
  tiles: 0,
  uploadedSegments: 0,
  batches: 0,
  dispatches: 0,
  bytes: 0,
  workingBytes: 0,
};
