/** A stage of the GPU pipeline. */
export type TimedStage =
  | 'place'
  | 'bin'
  | 'expand'
  | 'mark'
  | 'clear'
  | 'stencil'
  | 'resolve'
  | 'list'
  | 'conflicts'
  | 'seams'
  | 'untangle'
  | 'crowded'
  | 'apply'
  | 'cover'
  | 'present';

/** What the last frame took. Where only its damage was drawn, the counts are of that part. */
export interface RendererStats {
  /** Outlines that the host did not cull. */
  readonly shapes: number;
  /** Their segments. */
  readonly segments: number;
  /** A bound on the tiles in their boxes. */
  readonly tiles: number;
  /** The shapes among them that the GPU outlined, because their geometry is changing. */
  readonly sketchedShapes: number;
  /** Segments sent to the GPU for this frame. */
  readonly uploadedSegments: number;
  /** Shapes whose place or colour was sent to the GPU for this frame. */
  readonly uploadedShapes: number;
  /** The tiles of the picture that were drawn, of 8 x 8 pixels each. The others were kept from an earlier frame. */
  readonly redrawnTiles: number;
  /** All the tiles of the picture. */
  readonly pictureTiles: number;
  /** More than one if the frame was split, to keep within the memory budget or to draw several damaged parts. */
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
  sketchedShapes: 0,
  uploadedSegments: 0,
  uploadedShapes: 0,
  redrawnTiles: 0,
  pictureTiles: 0,
  batches: 0,
  dispatches: 0,
  bytes: 0,
  workingBytes: 0,
};
