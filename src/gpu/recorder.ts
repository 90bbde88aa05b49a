// Where a frame's commands and uploads go.
import type { Scratch } from './memory/buffers.js';

/** Where the steps of a frame are recorded. */
export interface Recorder {
  readonly encoder: GPUCommandEncoder;
  /** A buffer for what the next step uploads. Read `encoder` after this. */
  upload(bytes: number): GPUBuffer;
  /** Keeps alive what the recorded commands use, until they have been submitted. */
  hold(resource: GPUBuffer | GPUTexture): void;
  /** Records commands that read a caller's texture, which may be dead. `onError` hears why, where that can be known. */
  risk(record: () => void, onError: (message: string) => void): void;
}

/** Submits each step before the next is uploaded, so that all can share one buffer. */
export class Submitter implements Recorder {
  private open: GPUCommandEncoder | undefined;

  constructor(
    private readonly device: GPUDevice,
    private readonly uploads: Scratch,
  ) {}

  get encoder(): GPUCommandEncoder {
    this.open ??= this.device.createCommandEncoder({ label: 'pochoir' });
    return this.open;
  }

  upload(bytes: number): GPUBuffer {
    this.submit();
    return this.uploads.reserve(bytes);
  }

  hold(): void {}

  /** They are submitted by themselves, so that the rest of the frame does not fail with them. */
  risk(record: () => void, onError: (message: string) => void): void {
    this.submit();
    this.device.pushErrorScope('validation');
    try {
      record();
      this.submit();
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

  submit(): void {
    const { open } = this;
    this.open = undefined;
    if (open) this.device.queue.submit([open.finish()]);
  }
}
