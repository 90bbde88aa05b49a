import type { FrameSettings } from '../frame/options.js';
import { checkChoice } from '../geometry/check.js';
import { TEXTURE_FORMATS } from '../scene/image.js';
import type { Scene } from '../scene/scene.js';
import type { Batch } from './batch.js';
import type { Engine, Finish, Job } from './engine.js';
import { RENDER_ATTACHMENT, TEXTURE_COPY_DST, TEXTURE_COPY_SRC } from './flags.js';
import { ENCODINGS, TRANSFERS, UNDERS } from './layout.js';

/** Checks a target's format, and gives the encoding that loses nothing of it. */
export function encodingFor(format: GPUTextureFormat): number {
  return checkChoice('target format', format, TEXTURE_FORMATS) === 'rgba16float'
    ? ENCODINGS.WIDE
    : ENCODINGS.PREMULTIPLIED;
}

export function checkTargetTexture(texture: GPUTexture): void {
  encodingFor(texture.format);
  if (!(texture.usage & RENDER_ATTACHMENT)) throw new TypeError('The target texture needs RENDER_ATTACHMENT usage');
  if (texture.dimension !== '2d') throw new TypeError(`The target texture must be 2D, got ${texture.dimension}`);
}

/** The encoding whose bytes are those of an 8-bit format. */
export function copyEncodingFor(format: GPUTextureFormat): number {
  return format.startsWith('bgra') ? ENCODINGS.PREMULTIPLIED_BGRA : ENCODINGS.PREMULTIPLIED;
}

/** Where `drawToTexture` draws. */
export interface TextureTarget {
  readonly format: GPUTextureFormat;
  readonly usage: number;
  readonly sampleCount: number;
  /** Whether to blend over what the texture holds. */
  readonly keeps: boolean;
  /** Called only once the frame is known to be drawable, since asking a canvas for its texture blanks it. */
  texture(): GPUTexture;
}

function allows({ usage, sampleCount, format }: TextureTarget, copy: number): boolean {
  return (usage & copy) !== 0 && sampleCount === 1 && format !== 'rgba16float';
}

/** The two ends and the size of a copy between a batch's pixels and their place in a texture. */
function copyOf(
  batch: Batch,
  { buffer, offset }: GPUBufferBinding,
  texture: GPUTexture,
): [GPUTexelCopyBufferInfo, GPUTexelCopyTextureInfo, number[]] {
  const { x, y, width, height } = batch.area;
  return [
    { buffer, offset, bytesPerRow: 4 * batch.stride },
    { texture, origin: [batch.pane.area.x + x, batch.pane.area.y + y] },
    [width, height],
  ];
}

function presenter(engine: Engine, job: Job, target: TextureTarget, texture: GPUTexture): Finish {
  const { format, keeps } = target;
  const { copiesTarget, encoding } = job.output;
  const blends = keeps && !copiesTarget;
  const view = texture.createView({ dimension: '2d', mipLevelCount: 1, arrayLayerCount: 1 });
  const pipeline = engine.pipelines.present(target, blends, {
    ENCODING: encoding,
    TRANSFER: !format.endsWith('-srgb') ? TRANSFERS.AS_IS : blends ? TRANSFERS.LINEAR_BLEND : TRANSFERS.SAME_BYTES,
    UNDER: !copiesTarget ? UNDERS.NOTHING_UNDER : format.startsWith('bgra') ? UNDERS.BGRA_UNDER : UNDERS.RGBA_UNDER,
  });
  const loadOp = keeps || job.batches.length > 1 ? 'load' : 'clear';
  return (encoder, batch, { picture, work, resources }) => {
    const under = work.bind(picture.buffer, 'under');
    if (copiesTarget) {
      const [bufferEnd, textureEnd, size] = copyOf(batch, under, texture);
      encoder.copyTextureToBuffer(textureEnd, bufferEnd, size);
    }
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp, storeOp: 'store' }],
      ...engine.profiler?.time('present'),
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, engine.pipelines.bindGroup('present', { batch: resources.batch, picture, under }));
    pass.draw(4);
    pass.end();
  };
}

/** Draws a scene into a texture and submits the work. */
export function drawToTexture(
  engine: Engine,
  scene: Scene,
  settings: FrameSettings,
  target: TextureTarget,
  showTiles: boolean,
): void {
  const { format, keeps } = target;
  // Pixels that replace the target's need no render pass.
  const isCopied = !keeps && allows(target, TEXTURE_COPY_DST);
  // An sRGB target blends in linear light. To give the same colours as the others, present does the blending itself.
  const copiesTarget = keeps && format.endsWith('-srgb') && allows(target, TEXTURE_COPY_SRC);
  const encoding = encodingFor(format);
  const job = engine.plan(scene, settings, {
    encoding: isCopied ? copyEncodingFor(format) : encoding,
    copiesTarget,
    showTiles,
    immediate: true,
  });
  const texture = target.texture();
  const finish: Finish = isCopied
    ? (encoder, batch, { picture }) => encoder.copyBufferToTexture(...copyOf(batch, picture, texture))
    : presenter(engine, job, target, texture);
  engine.profiler?.begin(job.batches.length);
  for (const batch of job.batches) engine.submitBatch(job, batch, finish);
  engine.profiler?.end();
}
