import type { Batch } from './batch.js';
import type { ComputeStage, Pipelines, Resources } from './pipelines.js';
import type { Ranges } from './ranges.js';

export type BatchStage = Exclude<ComputeStage, 'mipmap'>;

/** The buffers that a batch's stages use. `picture` is given if its pixels are to outlast the work buffer's. */
export interface BatchBuffers {
  readonly upload: GPUBuffer;
  readonly work: GPUBuffer;
  readonly segments: GPUBuffer;
  readonly members: GPUBuffer;
  readonly texels: GPUBuffer;
  readonly coverSize: GPUBuffer;
  readonly picture: GPUBuffer | undefined;
}

/** The same ranges with room to grow, as far as the buffer has it. */
function roomy<Name extends string>(ranges: Ranges<Name>, buffer: GPUBuffer): Ranges<Name> {
  const grown = ranges.scaled(1.3);
  return grown.bytes <= buffer.size ? grown : ranges;
}

/** Where a batch's ranges lie in its buffers, with the bind groups for that. Later batches that fit reuse it all. */
export class Bindings {
  readonly upload: Batch['upload'];
  readonly work: Batch['work'];
  readonly resources: Resources;
  readonly picture: GPUBufferBinding;
  private readonly groups = new Map<BatchStage, GPUBindGroup>();

  constructor(
    readonly pipelines: Pipelines,
    readonly buffers: BatchBuffers,
    batch: Batch,
  ) {
    this.upload = roomy(batch.upload, buffers.upload);
    this.work = roomy(batch.work, buffers.work);
    this.picture = buffers.picture ? { buffer: buffers.picture } : this.work.bind(buffers.work, 'picture');
    this.resources = {
      ...this.upload.bindAll(buffers.upload),
      ...this.work.bindAll(buffers.work),
      chunks: { buffer: buffers.segments },
      points: { buffer: buffers.segments },
      members: { buffer: buffers.members },
      texels: { buffer: buffers.texels },
      coverSize: { buffer: buffers.coverSize },
      picture: this.picture,
    };
  }

  suits(buffers: BatchBuffers, batch: Batch): boolean {
    const names = Object.keys(buffers) as (keyof BatchBuffers)[];
    return (
      names.every((name) => buffers[name] === this.buffers[name]) &&
      this.upload.holds(batch.upload) &&
      this.work.holds(batch.work)
    );
  }

  group(stage: BatchStage): GPUBindGroup {
    const group = this.groups.get(stage) ?? this.pipelines.bindGroup(stage, this.resources);
    this.groups.set(stage, group);
    return group;
  }
}
