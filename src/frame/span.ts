import { invert, type Matrix } from '../geometry/matrix.js';
import { isModerate, type Run } from './run.js';

/** The largest mark that the GPU places, in pixels. The host splits the work of larger ones. */
export const MAX_MARK_SIZE = 512;

/** Some marks of a run, which one thread places. The sums bound what those that show take of the GPU's buffers. */
export class Span {
  to: number;
  shown = 0;
  segments = 0;
  jobs = 0;
  columns = 0;
  tiles = 0;
  slots = 0;
  pieces = 0;

  constructor(
    readonly run: Run,
    readonly from: number,
    readonly pixelRatio: number,
  ) {
    this.to = from;
  }
}

/** Whether the GPU can place marks under a matrix to within the host's margin, from two f32 for each coordinate. */
export function suitsSpans(m: Matrix): boolean {
  const inverse = invert(m);
  if (!inverse || !isModerate(Math.abs(m[0]) + Math.abs(m[1])) || !isModerate(Math.abs(m[2]) + Math.abs(m[3])))
    return false;
  const cancellation =
    (Math.abs(m[0]) + Math.abs(m[1])) * (Math.abs(inverse[0]) + Math.abs(inverse[2])) +
    (Math.abs(m[2]) + Math.abs(m[3])) * (Math.abs(inverse[1]) + Math.abs(inverse[3]));
  const distance =
    (Math.abs(m[0]) + Math.abs(m[1])) * Math.abs(inverse[4]) + (Math.abs(m[2]) + Math.abs(m[3])) * Math.abs(inverse[5]);
  return cancellation < 8 && distance < 2 ** 33;
}
