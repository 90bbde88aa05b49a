// Where a frame's commands and uploads go.
import type { Scratch } from './memory/buffers.js';

/** Where the steps of a frame are recorded. */
export interface Recorder {
  readonly encoder: GPUCommandEncoder;
  /** A buffer for what the next step uploads. Read `encoder` after this. */
  upload(bytes: number): GPUBuffer;
  /** Fills a part of that buffer. Call it before recording the step, and read `encoder` after it. */
  write(buffer: GPUBuffer, offset: number, words: ArrayBufferView<ArrayBuffer>): void;
  /** Keeps alive what the recorded commands use, until they have been submitted. */
  hold(resource: GPUBuffer | GPUTexture): void;
  /** Records commands that read a caller's texture, which may be dead. `onError` hears why, where that can be known. */
  risk(record: () => void, onError: (message: string) => void): void;
}

/**
 * Records a frame in as few submits as it can. All steps read one upload buffer, so that they share their bind groups.
 * The first writes to it directly. The data of later ones waits in a staging buffer, and is copied when their turn comes.
 */
export class Submitter implements Recorder {
  private open: GPUCommandEncoder | undefined;
  /** The bytes that are staged for the open encoder, and all that this frame has had to stage or to submit for. */
  private staged = 0;
  private wanted = 0;

  constructor(
    private readonly device: GPUDevice,
    private readonly uploads: Scratch,
    private readonly staging: Scratch,
  ) {}

  get encoder(): GPUCommandEncoder {
    this.open ??= this.device.createCommandEncoder({ label: 'pochoir' });
    return this.open;
  }

  upload(bytes: number): GPUBuffer {
    // A buffer may be replaced only while no recorded command uses it.
    if (bytes > this.uploads.bytes) this.flush();
    return this.uploads.reserve(bytes);
  }

  write(buffer: GPUBuffer, offset: number, words: ArrayBufferView<ArrayBuffer>): void {
    const { queue } = this.device;
    if (this.open) this.wanted += words.byteLength;
    if (this.staged + words.byteLength > this.staging.bytes) this.flush();
    if (!this.open) {
      queue.writeBuffer(buffer, offset, words);
      return;
    }
    const staging = this.staging.reserve(0);
    queue.writeBuffer(staging, this.staged, words);
    this.open.copyBufferToBuffer(staging, this.staged, buffer, offset, words.byteLength);
    this.staged += words.byteLength;
  }

  hold(): void {}

  /** They are submitted by themselves, so that the rest of the frame does not fail with them. */
  risk(record: () => void, onError: (message: string) => void): void {
    this.flush();
    this.device.pushErrorScope('validation');
    try {
      record();
      this.flush();
    } catch (error) {
      this.open = undefined;
      onError((error as Error).message);
    }
    // Popping fails only on a lost device, which is reported by itself.
    this.device.popErrorScope().then(
      (error) => error && onError(error.message),
      () => {},
    );
  }

  /** Ends a frame. */
  submit(): void {
    this.flush();
    this.wanted = 0;
  }

  private flush(): void {
    const { open } = this;
    this.staged = 0;
    this.open = undefined;
    if (open) this.device.queue.submit([open.finish()]);
    if (this.wanted > 0) this.staging.reserve(Math.min(this.wanted, this.staging.limit));
  }
}
