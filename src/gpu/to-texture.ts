import type { FrameSettings } from '../frame/options.js';
import { refineAhead } from '../frame/refine.js';
import { checkChoice } from '../geometry/check.js';
import type { Scene } from '../scene/scene.js';
import type { Engine } from './engine.js';
import { aligned, TEXTURE } from './flags.js';
import { ENCODINGS, TRANSFERS, UNDERS } from './layout.js';

const FORMATS: readonly GPUTextureFormat[] = [
  'rgba8unorm',
  'bgra8unorm',
  'rgba8unorm-srgb',
  'bgra8unorm-srgb',
  'rgba16float',
];

/** Checks a target's format, and gives the encoding that loses nothing of it. */
export function encodingFor(format: GPUTextureFormat): number {
  return checkChoice('target format', format, FORMATS) === 'rgba16float' ? ENCODINGS.WIDE : ENCODINGS.PREMULTIPLIED;
}

export function checkTargetTexture(texture: GPUTexture): void {
  encodingFor(texture.format);
  if (!(texture.usage & TEXTURE.RENDER_ATTACHMENT))
    throw new TypeError('The target texture needs RENDER_ATTACHMENT usage');
  if (texture.dimension !== '2d') throw new TypeError(`The target texture must be 2D, got ${texture.dimension}`);
}

/** Where `drawToTexture` draws. */
export interface TextureTarget {
  readonly format: GPUTextureFormat;
  /** Whether to blend over what the texture holds. */
  readonly keeps: boolean;
  /** Whether what it holds can be copied out. */
  readonly isReadable: boolean;
  /** Called only once the frame is known to be drawable, since asking a canvas for its texture blanks it. */
  texture(): GPUTexture;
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
  const isSrgb = format.endsWith('-srgb');
  // An sRGB target blends in linear light. To give the same colours as the others, present does the blending itself.
  const copiesTarget = isSrgb && keeps && target.isReadable;
  const blends = keeps && !copiesTarget;
  const encoding = encodingFor(format);
  const job = engine.plan(scene, settings, { encoding, copiesTarget, showTiles, immediate: true });
  const texture = target.texture();
  const view = texture.createView({ dimension: '2d', mipLevelCount: 1, arrayLayerCount: 1 });
  const pipeline = engine.pipelines.present({ format, sampleCount: texture.sampleCount }, blends, {
    ENCODING: encoding,
    TRANSFER: !isSrgb ? TRANSFERS.AS_IS : blends ? TRANSFERS.LINEAR_BLEND : TRANSFERS.SAME_BYTES,
    UNDER: !copiesTarget ? UNDERS.NOTHING_UNDER : format.startsWith('bgra') ? UNDERS.BGRA_UNDER : UNDERS.RGBA_UNDER,
  });

  engine.profiler?.begin(job.batches.length);
  for (const batch of job.batches) {
    engine.submitBatch(job, batch, (encoder, picture, upload) => {
      const under = batch.work.bind(picture.buffer, 'under');
      if (copiesTarget) {
        const { x, y, width, height } = batch.area;
        const origin = [batch.pane.area.x + x, batch.pane.area.y + y];
        encoder.copyTextureToBuffer(
          { texture, origin },
          { buffer: under.buffer, offset: under.offset, bytesPerRow: aligned(4 * width) },
          [width, height],
        );
      }
      const loadOp = keeps || job.batches.length > 1 ? 'load' : 'clear';
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view, loadOp, storeOp: 'store' }],
        ...engine.profiler?.time('present'),
      });
      pass.setPipeline(pipeline);
      pass.setBindGroup(
        0,
        engine.pipelines.bindGroup('present', { batch: batch.upload.bind(upload, 'batch'), picture, under }),
      );
      pass.draw(4);
      pass.end();
    });
  }
  engine.profiler?.end();
  refineAhead(job.panes[0].plan);
}
