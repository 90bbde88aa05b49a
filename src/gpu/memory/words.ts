/** Memory for laying out what is uploaded, seen as integers and as floats. */
import type { RoundedSize } from '../../geometry/rounded-box.js';
import { ROUNDED_SIZE } from '../layout.js';
export class Words {
  ints = new Int32Array(0);
  floats = new Float32Array(0);

  /** Makes room for this many words. What it held may be lost. */
  reserve(length: number): this {
    if (this.ints.length < length) {
      this.ints = new Int32Array(Math.ceil(length * 1.5));
      this.floats = new Float32Array(this.ints.buffer);
    }
    return this;
  }

  /** Writes the fields of a `POINT`. */
  setPrecisePoint(at: number, x: number, y: number): void {
    const { floats } = this;
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = x - floats[at];
    floats[at + 3] = y - floats[at + 1];
  }
}

/** Writes the fields of a `ROUNDED_SIZE`. */
export function writeRounded(size: RoundedSize | undefined, floats: Float32Array, at: number): void {
  floats[at + ROUNDED_SIZE.at.halfWidth] = size ? size.halfWidth : 0;
  floats[at + ROUNDED_SIZE.at.halfHeight] = size ? size.halfHeight : 0;
  floats[at + ROUNDED_SIZE.at.radius] = size ? size.radius : 0;
}
