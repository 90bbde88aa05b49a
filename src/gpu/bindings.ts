import type { Batch, BatchRanges } from './batch.js';
import type { Pipelines, Resources } from './pipelines.js';
import type { Ranges } from './ranges.js';
import type { ComputeStage } from './shaders.js';

/** What a batch's stages use. */
export interface BatchResources {
  readonly upload: GPUBuffer;
  readonly outlines: GPUBuffer;
  readonly work: GPUBuffer;
  readonly meshes: GPUBuffer;
  readonly marks: GPUBuffer;
  readonly origins: GPUBuffer;
  readonly sizes: GPUBuffer;
  readonly picture: GPUBuffer;
  readonly filtered: GPUBuffer;
  readonly atlas: GPUTextureView;
  readonly bilinear: GPUSampler;
}

type Groups = Partial<Record<ComputeStage, GPUBindGroup>>;

/** The same ranges with room to grow, as far as the buffer has it. */
function roomy<Name extends string>(ranges: Ranges<Name>, buffer: GPUBuffer): Ranges<Name> {
  const grown = ranges.scaled(1.3);
  return grown.bytes <= buffer.size ? grown : ranges;
}

/** Where a batch's ranges lie in its buffers, with the bind groups for that. Later batches that fit reuse it all. */
export class Bindings {
  readonly ranges: BatchRanges;
  private readonly upload: Batch['upload'];
  private readonly work: Batch['work'];
  private readonly outlines: Batch['outlines'];
  private readonly resources: Resources;
  private readonly groups: Groups = {};
  private readonly meshGroups: Groups = {};

  constructor(
    readonly pipelines: Pipelines,
    readonly given: BatchResources,
    batch: Batch,
  ) {
    this.upload = roomy(batch.upload, given.upload);
    this.outlines = roomy(batch.outlines, given.outlines);
    this.work = roomy(batch.work, given.work);
    this.ranges = {
      ...this.upload.bind(given.upload),
      ...this.outlines.bind(given.outlines),
      ...this.work.bind(given.work),
    };
    const { atlas, bilinear, ...buffers } = given;
    this.resources = {
      ...Object.fromEntries(Object.entries(buffers).map(([name, buffer]) => [name, { buffer }])),
      ...this.ranges,
      atlas,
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

  /** With `readsMeshes`, the chunks and points are the stored ones, and not those made from sketches. */
  group(stage: ComputeStage, readsMeshes = false): GPUBindGroup {
    const groups = readsMeshes ? this.meshGroups : this.groups;
    const meshes = { buffer: this.given.meshes };
    groups[stage] ??= this.pipelines.bindGroup(
      stage,
      readsMeshes ? { ...this.resources, chunks: meshes, points: meshes } : this.resources,
    );
    return groups[stage];
  }
}
