// Makes and counts GPU buffers, and says which limit to lower when memory runs out.
import { watched } from '../error-scopes.js';
import { aligned } from './flags.js';

type Resource = GPUBuffer | GPUTexture;

/** A spare buffer that this many frames have not wanted is destroyed. */
const SPARE_FRAMES = 8;

/** What each allocation is for, and the limit that makes it smaller. The scene alone decides the size of the others. */
const LIMITED_BY = {
  work: 'memoryBudget',
  uploads: 'memoryBudget',
  outlines: 'memoryBudget',
  framebuffer: 'memoryBudget',
  'prepared uploads': 'memoryBudget',
  'prepared framebuffer': 'memoryBudget',
  'kept filters': 'memoryBudget',
  images: 'imageBudget',
  'read-back': 'readBytes',
  segments: undefined,
  shapes: undefined,
  origins: undefined,
  filters: undefined,
  'image level': undefined,
  under: undefined,
  'dispatch sizes': undefined,
  timestamps: undefined,
  profile: undefined,
} as const;

export type Purpose = keyof typeof LIMITED_BY;

/** What the device could not make. */
export interface Shortage {
  readonly purpose: Purpose;
  readonly bytes: number;
  readonly message: string;
  readonly limitedBy: (typeof LIMITED_BY)[Purpose];
}

/**
 * Counts who holds each buffer and texture, and frees it when nobody does. A prepared frame may outlast one's first
 * owner, and gives back buffers that the next such frame can use.
 */
export class Buffers {
  /** The size of all that is alive. */
  bytes = 0;
  /** The first allocation that failed. WebGPU says so only later, and nothing drawn with that buffer shows. */
  shortage: Shortage | undefined;
  /** Settles when every allocation so far is known to have worked or failed. */
  settled: Promise<unknown> = Promise.resolve();
  private readonly live = new Map<Resource, { holders: number; readonly bytes: number; readonly purpose: Purpose }>();
  private spares: { readonly buffer: GPUBuffer; age: number }[] = [];

  constructor(
    private readonly device: GPUDevice,
    private readonly onShortage: () => void,
  ) {}

  /** It may be a spare, with old contents and up to twice the size. Each purpose has one usage. */
  create(purpose: Purpose, bytes: number, usage: number): GPUBuffer {
    const size = aligned(bytes);
    const at = this.spares.findIndex(
      ({ buffer }) => this.live.get(buffer)?.purpose === purpose && buffer.size >= size && buffer.size <= 2 * size,
    );
    if (at >= 0) return this.spares.splice(at, 1)[0].buffer;
    return this.allocate(purpose, size, () => this.device.createBuffer({ label: `pochoir ${purpose}`, size, usage }));
  }

  createTexture(purpose: Purpose, width: number, height: number, usage: number): GPUTexture {
    const descriptor = { label: `pochoir ${purpose}`, size: [width, height], format: 'rgba8unorm', usage } as const;
    return this.allocate(purpose, 4 * width * height, () => this.device.createTexture(descriptor));
  }

  retain(resource: Resource): void {
    const known = this.live.get(resource);
    if (known) known.holders++;
  }

  isShared(resource: Resource): boolean {
    return (this.live.get(resource)?.holders ?? 0) > 1;
  }

  /** With `keepsSpare`, a buffer that nobody holds waits a few frames for another use. */
  release(resource: Resource | undefined, keepsSpare = false): void {
    const known = resource && this.live.get(resource);
    if (!resource || !known) return;
    if (known.holders > 1) known.holders--;
    else if (keepsSpare && 'mapAsync' in resource) this.spares.push({ buffer: resource, age: 0 });
    else {
      this.live.delete(resource);
      this.bytes -= known.bytes;
      resource.destroy();
    }
  }

  /** Notes that a frame has passed. */
  age(): void {
    if (this.spares.length === 0) return;
    for (const spare of this.spares) if (++spare.age > SPARE_FRAMES) this.release(spare.buffer);
    this.spares = this.spares.filter(({ age }) => age <= SPARE_FRAMES);
  }

  destroy(): void {
    for (const resource of this.live.keys()) resource.destroy();
    this.live.clear();
    this.spares = [];
    this.bytes = 0;
  }

  private allocate<T extends Resource>(purpose: Purpose, bytes: number, create: () => T): T {
    // Some implementations report a size that they cannot give as invalid.
    const [resource, failure] = watched(this.device, ['out-of-memory', 'validation'], create);
    const check = failure.then((error) => {
      if (!error || this.shortage) return;
      this.shortage = { purpose, bytes, message: error.message, limitedBy: LIMITED_BY[purpose] };
      this.onShortage();
    });
    this.settled = Promise.all([this.settled, check]).then(() => {});
    this.live.set(resource, { holders: 1, bytes, purpose });
    this.bytes += bytes;
    return resource;
  }
}

/** A buffer whose contents last one step of a frame. It grows with room to spare, up to `limit`. */
export class Scratch {
  private buffer: GPUBuffer | undefined;

  constructor(
    private readonly buffers: Buffers,
    private readonly purpose: Purpose,
    private readonly usage: number,
    readonly limit: number,
  ) {}

  get bytes(): number {
    return this.buffer?.size ?? 0;
  }

  reserve(bytes: number): GPUBuffer {
    if (!this.buffer || this.buffer.size < bytes) {
      this.buffers.release(this.buffer);
      this.buffer = this.buffers.create(this.purpose, Math.max(bytes, Math.min(bytes * 1.5, this.limit)), this.usage);
    }
    return this.buffer;
  }
}
