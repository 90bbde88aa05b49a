// The bind groups of a batch.
import type { Batch, BatchBindings } from './batch.js';
import { QUEUED_TILE, WORKGROUP } from './layout.js';
import type { BufferLayout } from './memory/buffer-layout.js';
import type { Pipelines, Resources } from './pipelines/pipelines.js';
import type { Stage } from './pipelines/variants.js';

/** What a batch's stages use. */
export interface BatchResources {
  readonly upload: GPUBuffer;
  readonly outlines: GPUBuffer;
  readonly work: GPUBuffer;
  readonly stored: GPUBuffer;
  readonly records: GPUBuffer;
  readonly origins: GPUBuffer;
  readonly sizes: GPUBuffer;
  readonly framebuffer: GPUBuffer;
  readonly filterAtlas: GPUBuffer;
  readonly imageAtlas: GPUTextureView;
  readonly bilinear: GPUSampler;
}

/** What a dispatch reads in place of the usual: the stored chunks rather than those of expand, or the queue's second half. */
export type Reads = 'stored chunks' | 'box queue';

/** The same parts with room to grow, as far as the buffer has it. */
function roomy<Name extends string>(parts: BufferLayout<Name>, buffer: GPUBuffer): BufferLayout<Name> {
  const grown = parts.scaled(1.3);
  return grown.bytes <= buffer.size ? grown : parts;
}

/** Where a batch's parts lie in its buffers, with the bind groups for that. Later batches that fit reuse it all. */
export class Bindings {
  readonly parts: BatchBindings;
  private readonly upload: Batch['upload'];
  private readonly work: Batch['work'];
  private readonly outlines: Batch['outlines'];
  private readonly resources: Resources;
  private readonly groups = new Map<string, GPUBindGroup>();

  constructor(
    readonly pipelines: Pipelines,
    readonly given: BatchResources,
    batch: Batch,
  ) {
    this.upload = roomy(batch.upload, given.upload);
    this.outlines = roomy(batch.outlines, given.outlines);
    this.work = roomy(batch.work, given.work);
    this.parts = {
      ...this.upload.bind(given.upload),
      ...this.outlines.bind(given.outlines),
      ...this.work.bind(given.work),
    };
    const { imageAtlas, bilinear, ...buffers } = given;
    this.resources = {
      ...Object.fromEntries(Object.entries(buffers).map(([name, buffer]) => [name, { buffer }])),
      ...this.parts,
      imageAtlas,
      bilinear,
    };
  }

  suits(given: BatchResources, batch: Batch): boolean {
    const known = Object.values(this.given);
    return (
      Object.values(given).every((resource, i) => resource === known[i]) &&
      this.upload.holds(batch.upload) &&
      this.outlines.holds(batch.outlines) &&
      this.work.holds(batch.work)
    );
  }

  group(stage: Stage, reads?: Reads): GPUBindGroup {
    const key = `${stage.name} ${reads}`;
    const group =
      this.groups.get(key) ?? this.pipelines.bindGroup(stage, { ...this.resources, ...this.otherwise(reads) });
    this.groups.set(key, group);
    return group;
  }

  private otherwise(reads: Reads | undefined): Resources {
    if (reads === 'stored chunks')
      return { chunks: { buffer: this.given.stored }, points: { buffer: this.given.stored } };
    if (reads !== 'box queue') return {};
    // As list finds it. Whole workgroups of tiles keep the offset aligned.
    const { buffer, offset, size } = this.parts.queue;
    const groupBytes = 4 * QUEUED_TILE.words * WORKGROUP;
    const half = groupBytes * Math.floor(size / (2 * groupBytes));
    return { queue: { buffer, offset: offset + half, size: half } };
  }
}
