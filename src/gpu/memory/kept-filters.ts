// The GPU's side of the filter cache: one buffer of results, which are copied to and from a frame's filter atlas.
//
// Cover cannot read them where they lie, since it has no storage buffer to spare.
import type { FilterPlan } from '../../filter/passes.js';
import { MAX_KEPT_TEXELS } from '../../prepare/filter-cache.js';
import type { Buffers } from './buffers.js';
import { type FilterAtlas, TEXEL_BYTES } from './filter-atlas.js';
import { COPY_DST, COPY_SRC } from './flags.js';

export class KeptFilters {
  private buffer: GPUBuffer | undefined;

  constructor(
    private readonly device: GPUDevice,
    private readonly buffers: Buffers,
  ) {}

  /** Makes room for some texels, and keeps those that there are. */
  reserve(texels: number): void {
    const { buffer: old, device } = this;
    if (TEXEL_BYTES * texels <= (old?.size ?? 0)) return;
    const bytes = TEXEL_BYTES * Math.min(Math.ceil(1.5 * texels), MAX_KEPT_TEXELS);
    this.buffer = this.buffers.create('kept filters', bytes, COPY_SRC | COPY_DST);
    if (!old) return;
    const encoder = device.createCommandEncoder({ label: 'pochoir' });
    encoder.copyBufferToBuffer(old, 0, this.buffer, 0, old.size);
    device.queue.submit([encoder.finish()]);
    this.buffers.release(old);
  }

  /** Once an atlas's passes have run: copies in the results that were kept, and with `mayKeep`, copies out the new ones. */
  exchange(
    filters: readonly FilterPlan[],
    atlas: FilterAtlas,
    atlasBuffer: GPUBuffer,
    mayKeep: boolean,
    encoder: GPUCommandEncoder,
  ): void {
    const buffer = this.buffer as GPUBuffer;
    for (const { result, reads, fills } of filters) {
      const { image } = result;
      const inAtlas = TEXEL_BYTES * atlas.firstTexelOf(image);
      const bytes = TEXEL_BYTES * image.width * image.height;
      if (reads) {
        const first = reads.kept.firstTexel + reads.firstRow * image.width;
        encoder.copyBufferToBuffer(buffer, TEXEL_BYTES * first, atlasBuffer, inAtlas, bytes);
      } else if (fills && mayKeep) {
        encoder.copyBufferToBuffer(atlasBuffer, inAtlas, buffer, TEXEL_BYTES * fills.firstTexel, bytes);
        fills.isFilled = true;
      }
    }
  }
}
