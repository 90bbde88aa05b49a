/** Memory for laying out what is uploaded, seen as integers and as floats. */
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
