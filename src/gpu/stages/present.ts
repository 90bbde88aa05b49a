// Present draws a framebuffer's pixels in a render pass.
import color from '../../../shaders/color.wgsl?raw';
import present from '../../../shaders/present.wgsl?raw';
import wide from '../../../shaders/wide.wgsl?raw';
import { checkChoice, show } from '../../base/check.js';
import type { FrameSettings } from '../../plan/options.js';
import type { Pane } from '../../plan/panes.js';
import { TEXTURE_FORMATS } from '../../scene/image-source.js';
import { ENCODINGS, PANE, TRANSFERS, UNDERS } from '../layout.js';
import { strideOf } from '../output/framebuffers.js';
import type { Pipelines } from '../pipelines/pipelines.js';
import type { PassFormat, Stage, Variant } from '../pipelines/variants.js';
import type { Recorder } from '../recorder.js';

export const PRESENT: Stage = { name: 'present', wgsl: [color, wide, present] };

const DEPTH_STENCIL_FORMATS = [
  'depth16unorm',
  'depth24plus',
  'depth24plus-stencil8',
  'depth32float',
  'depth32float-stencil8',
  'stencil8',
];

/**
 * What a picture does with the contents of its target: it replaces them, is blended over them by the pass, or is blended
 * over a copy of them by the shader.
 */
export type Presentation = 'replace' | 'blend' | 'blend over copy';

/** Checks a target's format, and gives the encoding that loses nothing of it. */
export function encodingFor(format: GPUTextureFormat): number {
  return checkChoice('target format', format, TEXTURE_FORMATS) === 'rgba16float'
    ? ENCODINGS.WIDE
    : ENCODINGS.PREMULTIPLIED;
}

export function checkPassFormat({ format, depthStencilFormat, sampleCount = 1 }: PassFormat): PassFormat {
  if (sampleCount !== 1 && sampleCount !== 4)
    throw new RangeError(`sampleCount must be 1 or 4, got ${show(sampleCount)}`);
  if (depthStencilFormat !== undefined) checkChoice('depthStencilFormat', depthStencilFormat, DEPTH_STENCIL_FORMATS);
  encodingFor(format);
  return { format, depthStencilFormat, sampleCount };
}

export function presentVariant({ format, depthStencilFormat, sampleCount }: PassFormat, way: Presentation): Variant {
  const blends = way === 'blend';
  const under = format.startsWith('bgra') ? UNDERS.BGRA_UNDER : UNDERS.RGBA_UNDER;
  const mode = {
    ENCODING: encodingFor(format),
    TRANSFER: !format.endsWith('-srgb') ? TRANSFERS.AS_IS : blends ? TRANSFERS.LINEAR_BLEND : TRANSFERS.SAME_BYTES,
    UNDER: way === 'blend over copy' ? under : UNDERS.NOTHING_UNDER,
  };
  return { stage: PRESENT, mode, pass: { format, depthStencilFormat, sampleCount, blends } };
}

/** For every target that has one sample and no depth, and for some more passes. */
export function presentVariants(passes: readonly PassFormat[]): Variant[] {
  return [...TEXTURE_FORMATS.map((format) => ({ format })), ...passes].flatMap((pass) => [
    presentVariant(pass, 'replace'),
    presentVariant(pass, 'blend'),
    ...(pass.format.endsWith('-srgb') ? [presentVariant(pass, 'blend over copy')] : []),
  ]);
}

/** Uploads where a pane lies in its target, and binds its picture for the present shader. */
export function bindPane(
  pipelines: Pipelines,
  recorder: Recorder,
  pane: Pane,
  target: FrameSettings,
  framebuffer: GPUBuffer,
  under = framebuffer,
): GPUBindGroup {
  const buffer = recorder.upload(4 * PANE.words);
  const words = new Uint32Array(PANE.words);
  words.set([pane.x, pane.y, pane.width, pane.height], PANE.at.x);
  words.set([target.width, target.height], PANE.at.targetWidth);
  words[PANE.at.stride] = strideOf(pane);
  recorder.write(buffer, 0, words);
  return pipelines.bindGroup(PRESENT, {
    pane: { buffer, size: 256 },
    framebuffer: { buffer: framebuffer },
    under: { buffer: under },
  });
}
