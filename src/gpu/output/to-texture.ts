// The GPU's side of `render`, for a texture or a canvas.
import type { FrameSettings } from '../../plan/options.js';
import type { Pane } from '../../plan/panes.js';
import type { Scene } from '../../scene/scene.js';
import type { Engine, Finish, Output, PlannedFrame } from '../engine.js';
import { ENCODINGS } from '../layout.js';
import { RENDER_ATTACHMENT, TEXTURE_COPY_DST, TEXTURE_COPY_SRC } from '../memory/flags.js';
import { bindPane, encodingFor, presentVariant } from '../stages/present.js';
import { framebufferBytes, strideOf } from './framebuffers.js';

export function checkTargetTexture(texture: GPUTexture): void {
  encodingFor(texture.format);
  if (!(texture.usage & RENDER_ATTACHMENT)) throw new TypeError('The target texture needs RENDER_ATTACHMENT usage');
  if (texture.dimension !== '2d') throw new TypeError(`The target texture must be 2D, got ${texture.dimension}`);
}

/** The encoding whose bytes are those of an 8-bit format. */
function copyEncodingFor(format: GPUTextureFormat): number {
  return format.startsWith('bgra') ? ENCODINGS.PREMULTIPLIED_BGRA : ENCODINGS.PREMULTIPLIED;
}

/** Where `drawToTexture` draws. */
export interface TextureTarget {
  /** The canvas or the texture, which tells it from other targets. */
  readonly identity: object;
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

/** The two ends and the size of a copy between a pane's pixels and their place in a texture. */
function copyOf(
  pane: Pane,
  buffer: GPUBuffer,
  texture: GPUTexture,
): [GPUTexelCopyBufferInfo, GPUTexelCopyTextureInfo, number[]] {
  return [
    { buffer, bytesPerRow: 4 * strideOf(pane) },
    { texture, origin: [pane.x, pane.y] },
    [pane.width, pane.height],
  ];
}

function presenter(engine: Engine, frame: PlannedFrame, target: TextureTarget, texture: GPUTexture): Finish {
  const { format, keeps } = target;
  const { pipelines } = engine;
  // An sRGB target blends in linear light. To give the same colours as the others, present does the blending itself.
  const copiesTarget = keeps && format.endsWith('-srgb') && allows(target, TEXTURE_COPY_SRC);
  const under = copiesTarget
    ? engine.under.reserve(framebufferBytes(frame.panes[0].pane, ENCODINGS.PREMULTIPLIED))
    : undefined;
  const view = texture.createView({ dimension: '2d', mipLevelCount: 1, arrayLayerCount: 1 });
  const way = copiesTarget ? 'blend over copy' : keeps ? 'blend' : 'replace';
  const pipeline = pipelines.get<GPURenderPipeline>(presentVariant(target, way));
  const loadOp = keeps || frame.panes.length > 1 ? 'load' : 'clear';
  return (recorder, pane, framebuffer) => {
    const bindGroup = bindPane(pipelines, recorder, pane, frame.settings, framebuffer, under);
    const { encoder } = recorder;
    if (under) {
      const [bufferEnd, textureEnd, size] = copyOf(pane, under, texture);
      encoder.copyTextureToBuffer(textureEnd, bufferEnd, size);
    }
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp, storeOp: 'store' }],
      ...engine.profiler?.time('present'),
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroup);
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
  output: Omit<Output, 'encoding'>,
): void {
  const { format, keeps } = target;
  // Pixels that replace the target's need no render pass.
  const isCopied = !keeps && allows(target, TEXTURE_COPY_DST);
  const encoding = encodingFor(format);
  const frame = engine.plan(scene, settings, {
    ...output,
    target: target.identity,
    encoding: isCopied ? copyEncodingFor(format) : encoding,
  });
  const texture = target.texture();
  const finish: Finish = isCopied
    ? ({ encoder }, pane, framebuffer) => encoder.copyBufferToTexture(...copyOf(pane, framebuffer, texture))
    : presenter(engine, frame, target, texture);
  engine.profiler?.begin(engine.stats.batches);
  engine.submit(frame, target.identity, finish);
  engine.profiler?.end();
}
