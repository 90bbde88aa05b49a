import { aligned } from './flags.js';

/** Counts who holds each buffer, and destroys it when nobody does. A prepared frame may outlast a buffer's first owner. */
export class Buffers {
  /** The size of all live buffers. */
  bytes = 0;
  private readonly holders = new Map<GPUBuffer, number>();

  constructor(private readonly device: GPUDevice) {}

  create(label: string, bytes: number, usage: number): GPUBuffer {
    const buffer = this.device.createBuffer({ label: `pochoir ${label}`, size: aligned(bytes), usage });
    this.holders.set(buffer, 1);
    this.bytes += buffer.size;
    return buffer;
  }

  retain(buffer: GPUBuffer): void {
    this.holders.set(buffer, (this.holders.get(buffer) ?? 0) + 1);
  }

  release(buffer: GPUBuffer | undefined): void {
    const holders = buffer && this.holders.get(buffer);
    if (!buffer || !holders) return;
    if (holders > 1) this.holders.set(buffer, holders - 1);
    else {
      this.holders.delete(buffer);
      this.bytes -= buffer.size;
      buffer.destroy();
    }
  }

  destroy(): void {
    for (const buffer of this.holders.keys()) buffer.destroy();
    this.holders.clear();
    this.bytes = 0;
  }
}

/** A buffer whose contents last one batch. It grows with room to spare, up to `limit`. */
export class Scratch {
  private buffer: GPUBuffer | undefined;

  constructor(
    private readonly buffers: Buffers,
    private readonly label: string,
    private readonly usage: number,
    readonly limit: number,
  ) {}

  get bytes(): number {
    return this.buffer?.size ?? 0;
  }

  reserve(bytes: number): GPUBuffer {
    if (!this.buffer || this.buffer.size < bytes) {
      this.buffers.release(this.buffer);
      this.buffer = this.buffers.create(this.label, Math.max(bytes, Math.min(bytes * 1.5, this.limit)), this.usage);
    }
    return this.buffer;
  }
}
