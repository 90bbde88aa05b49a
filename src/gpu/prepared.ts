import type { FrameSettings, SizedOptions } from '../frame/options.js';
import { checkChoice, show } from '../geometry/check.js';
import type { Scene } from '../scene/scene.js';
import { type Engine, UPLOAD_USAGE } from './engine.js';
import { STORAGE } from './flags.js';
import { TRANSFERS } from './layout.js';
import { encodingFor } from './to-texture.js';

/** The size and the render pass that a frame is prepared for. */
export interface PrepareOptions extends SizedOptions {
  /** The format of the pass's one colour attachment. */
  format: GPUTextureFormat;
  /** The format of its depth or stencil attachment, if it has one. Neither is tested or written. */
  depthStencilFormat?: GPUTextureFormat;
  /** 1 or 4. Default 1. */
  sampleCount?: number;
}

/** A scene that is ready to be drawn in a render pass. */
export interface Frame {
  /**
   * Blends the picture over the pass's viewport, replacing its pipeline and bind group 0.
   * A frame lasts until `prepare` has been given three newer encoders.
   */
  draw(pass: GPURenderPassEncoder): void;
}

/** There is no telling when a caller submits an encoder, so the frames of this many are kept. */
const KEPT_ENCODERS = 3;
const DEPTH_STENCIL_FORMATS = [
  'depth16unorm',
  'depth24plus',
  'depth24plus-stencil8',
  'depth32float',
  'depth32float-stencil8',
  'stencil8',
];

interface Recording {
  readonly encoder: GPUCommandEncoder;
  readonly held: GPUBuffer[];
}

/** @internal Records frames in callers' encoders, and holds their buffers while they may still be needed. */
export class PreparedFrames {
  private recordings: Recording[] = [];

  constructor(private readonly engine: Engine) {}

  prepare(encoder: GPUCommandEncoder, scene: Scene, settings: FrameSettings, options: PrepareOptions): Frame {
    const { engine } = this;
    const { buffers, pipelines } = engine;
    const { format, depthStencilFormat, sampleCount = 1 } = options;
    if (typeof encoder?.beginComputePass !== 'function')
      throw new TypeError(`Expected a GPUCommandEncoder, got ${show(encoder)}`);
    if (sampleCount !== 1 && sampleCount !== 4)
      throw new RangeError(`sampleCount must be 1 or 4, got ${show(sampleCount)}`);
    if (depthStencilFormat !== undefined) checkChoice('depthStencilFormat', depthStencilFormat, DEPTH_STENCIL_FORMATS);
    const encoding = encodingFor(format);
    const job = engine.plan(scene, settings, { encoding, immediate: true });
    const pipeline = pipelines.present(options, true, {
      ENCODING: encoding,
      TRANSFER: format.endsWith('-srgb') ? TRANSFERS.LINEAR_BLEND : TRANSFERS.AS_IS,
    });

    const recording = this.recordingFor(encoder);
    const steps = engine.encodeTextures(encoder, job);
    if (steps) recording.held.push(steps);
    const bindGroups = job.batches.flatMap((batch) => {
      const upload = buffers.create('uploads', batch.upload.bytes, UPLOAD_USAGE);
      const kept = batch.handover.suspends ? undefined : buffers.create('picture', batch.work.sizes.picture, STORAGE);
      const { resources, picture, buffers: used } = engine.encodeBatch(encoder, job, batch, upload, kept);
      for (const buffer of Object.values(used)) {
        if (buffer && buffer !== upload && buffer !== kept) buffers.retain(buffer);
        if (buffer) recording.held.push(buffer);
      }
      return kept ? pipelines.bindGroup('present', { batch: resources.batch, picture, under: picture }) : [];
    });

    return {
      draw: (pass: GPURenderPassEncoder): void => {
        if (!this.recordings.includes(recording)) throw new Error('This frame has expired: call prepare again');
        pass.setPipeline(pipeline);
        for (const bindGroup of bindGroups) {
          pass.setBindGroup(0, bindGroup);
          pass.draw(4);
        }
      },
    };
  }

  /** Lets every frame expire. */
  forget(): void {
    this.recordings = [];
  }

  private recordingFor(encoder: GPUCommandEncoder): Recording {
    const known = this.recordings.find((recording) => recording.encoder === encoder);
    if (known) return known;
    if (this.recordings.length === KEPT_ENCODERS) {
      // Destroyed rather than reused: submitting the old encoder now is an error, never a wrong picture.
      for (const buffer of this.recordings.shift()?.held ?? []) this.engine.buffers.release(buffer);
    }
    const recording = { encoder, held: [] };
    this.recordings.push(recording);
    return recording;
  }
}
