/** A stage of the GPU pipeline. */
export type TimedStage = 'place' | 'bin' | 'mark' | 'clear' | 'stencil' | 'resolve' | 'list' | 'cover' | 'present';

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
