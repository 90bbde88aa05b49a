import type { Bitmap } from '../scene/bitmap.js';
import { ALIGNMENT } from './flags.js';
import { MIP_STEP } from './layout.js';
import type { Pipelines } from './pipelines.js';

/** The uniforms for reading textures into the texel store: one aligned record for each level of each bitmap. */
export function packMipSteps(bitmaps: readonly Bitmap[]): Uint32Array<ArrayBuffer> {
  const steps = bitmaps.flatMap((bitmap) =>
    bitmap.levels.map((level, i) => ({ bitmap, level, from: bitmap.levels[i - 1] })),
  );
  const words = new Uint32Array((steps.length * ALIGNMENT) / 4);
  steps.forEach(({ bitmap, level, from }, i) => {
    const record = (i * ALIGNMENT) / 4;
    words.set([bitmap.storeOffset + level.offset, level.width, level.height], record + MIP_STEP.at.firstTexel);
    if (from) words.set([bitmap.storeOffset + from.offset, from.width, from.height], record + MIP_STEP.at.fromTexel);
    words[record + MIP_STEP.at.isSrgb] = Number(bitmap.texture?.format.endsWith('-srgb'));
  });
  return words;
}

/** Reads the bitmaps' textures as they are at this point of the encoder. `steps` holds `packMipSteps` of them. */
export function encodeMipmaps(
  encoder: GPUCommandEncoder,
  pipelines: Pipelines,
  bitmaps: readonly Bitmap[],
  steps: GPUBuffer,
  texels: GPUBuffer,
): void {
  const pass = encoder.beginComputePass({ label: 'pochoir mipmap' });
  pass.setPipeline(pipelines.compute('mipmap'));
  let offset = 0;
  for (const { texture, levels } of bitmaps) {
    const source = (texture as GPUTexture).createView();
    for (const { width, height } of levels) {
      pass.setBindGroup(
        0,
        pipelines.bindGroup('mipmap', {
          level: { buffer: steps, offset, size: ALIGNMENT },
          source,
          texels: { buffer: texels },
        }),
      );
      pass.dispatchWorkgroups(Math.ceil(width / 8), Math.ceil(height / 8));
      offset += ALIGNMENT;
    }
  }
  pass.end();
}
