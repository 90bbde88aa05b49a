// A GPU buffer for what stays between frames.
import type { Buffers, Purpose } from './buffers.js';
import { bindingLimit, COPY_DST, COPY_SRC, STORAGE } from './flags.js';
import { Words } from './words.js';

/** Neighbouring writes are gathered into ones of this many words. */
const STAGING_WORDS = 1 << 18;
const MIN_BYTES = 1 << 14;

/**
 * A buffer of records that stay on the GPU from frame to frame. Room is only ever taken from its end. When it is full,
 * its owner starts again with what the frame needs, and whatever is no longer drawn stays behind.
 */
export class Store {
  buffer: GPUBuffer;
  /** Where `write` has records put. */
  readonly staging = new Words();
  private used = 0;
  /** The words of the buffer that are waiting in `staging`. */
  private stagedFrom = 0;
  private stagedTo = 0;

  constructor(
    private readonly device: GPUDevice,
    private readonly buffers: Buffers,
    private readonly purpose: Purpose,
    private readonly recordWords: number,
  ) {
    this.buffer = this.allocate(0);
  }

  hasRoom(records: number): boolean {
    return 4 * this.recordWords * (this.used + records) <= this.buffer.size;
  }

  /** Returns the index of the first. */
  take(records: number): number {
    this.used += records;
    return this.used - records;
  }

  /** Starts an empty buffer for some records, with room for twice those and `more` if the device allows. */
  restart(records: number, more: number): void {
    const [needed, limit] = [4 * this.recordWords * records, bindingLimit(this.device)];
    if (needed > limit)
      throw new RangeError(`The frame's ${this.purpose} need ${needed} bytes, and the device binds at most ${limit}`);
    this.buffers.release(this.buffer);
    this.buffer = this.allocate(Math.min(8 * this.recordWords * (records + more), limit));
    this.used = 0;
  }

  /** Goes on in a copy if a prepared frame holds the buffer, since that frame may not have been submitted yet. */
  private unshare(): void {
    const shared = this.buffer;
    if (!this.buffers.isShared(shared)) return;
    this.buffer = this.allocate(shared.size);
    const encoder = this.device.createCommandEncoder();
    encoder.copyBufferToBuffer(shared, 0, this.buffer, 0, shared.size);
    this.device.queue.submit([encoder.finish()]);
    this.buffers.release(shared);
  }

  /**
   * Writes the records from `from` to `to`, counted from `base`. `fill` is to put some of them in `staging`, at the
   * word that it is given. `overwrites` says that earlier frames have used their places.
   */
  write(
    base: number,
    from: number,
    to: number,
    overwrites: boolean,
    fill: (from: number, to: number, at: number) => void,
  ): void {
    const { recordWords } = this;
    if (overwrites && from < to) this.unshare();
    for (let first = from; first < to; ) {
      const end = Math.min(to, first + Math.floor(STAGING_WORDS / recordWords));
      const start = (base + first) * recordWords;
      if (start !== this.stagedTo || (base + end) * recordWords - this.stagedFrom > STAGING_WORDS) {
        this.flush();
        this.stagedFrom = start;
      }
      this.staging.reserve(STAGING_WORDS);
      this.stagedTo = (base + end) * recordWords;
      fill(first, end, start - this.stagedFrom);
      first = end;
    }
  }

  flush(): void {
    const words = this.stagedTo - this.stagedFrom;
    if (words > 0) this.device.queue.writeBuffer(this.buffer, 4 * this.stagedFrom, this.staging.ints, 0, words);
    this.stagedFrom = this.stagedTo;
  }

  private allocate(bytes: number): GPUBuffer {
    return this.buffers.create(this.purpose, Math.max(bytes, MIN_BYTES), STORAGE | COPY_SRC | COPY_DST);
  }
}
