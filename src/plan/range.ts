// A range is some neighbouring records that show. One draw stands for it, and one GPU thread places its shapes.
import { invert, type Matrix } from '../base/matrix.js';
import { isModerate, type RecordBuffer } from '../prepare/records.js';

/** The sums bound what its shapes take of the GPU's buffers and dispatches. */
export class RecordRange {
  from = 0;
  to = 0;
  /** Its box, in tiles. */
  left = 2 ** 29;
  top = 2 ** 29;
  right = 0;
  bottom = 0;
  /** The records in it that are not culled. */
  shown = 0;
  segments = 0;
  slices = 0;
  columns = 0;
  tiles = 0;
  slots = 0;
  pieces = 0;
  /** The records whose paths are encoded, with their sides and the room for their points. */
  encoded = 0;
  sides = 0;
  points = 0;
  hasDashes = false;
  /** Whether its rounded boxes take the closed form. Undefined while it has none. */
  closesBoxes: boolean | undefined = undefined;
  endsBatch = false;

  constructor(
    readonly records: RecordBuffer,
    readonly pixelRatio: number,
  ) {}
}

/** Whether the GPU can place records under a matrix to within the host's margin, from two f32 for each coordinate. */
export function suitsRanges(m: Matrix): boolean {
  const inverse = invert(m);
  const across = Math.abs(m[0]) + Math.abs(m[1]);
  const down = Math.abs(m[2]) + Math.abs(m[3]);
  if (!inverse || !isModerate(across) || !isModerate(down)) return false;
  const reach = (column: number): number => across * Math.abs(inverse[column]) + down * Math.abs(inverse[column + 1]);
  const cancellation = reach(0) + reach(2);
  return cancellation < 8 && reach(4) < 2 ** 33;
}
