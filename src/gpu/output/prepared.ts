// Frames that a caller draws inside a render pass of their own.
import { show } from '../../base/check.js';
import type { FrameSettings, SizedOptions } from '../../plan/options.js';
import type { Scene } from '../../scene/scene.js';
import type { Engine } from '../engine.js';
import type { Buffers, Purpose } from '../memory/buffers.js';
import { UPLOAD_USAGE } from '../memory/flags.js';
import type { PassFormat } from '../pipelines/variants.js';
import type { Recorder } from '../recorder.js';
import { bindPane, checkPassFormat, encodingFor, presentVariant } from '../stages/present.js';
import { FRAMEBUFFER_USAGE } from './framebuffers.js';

/** The size and the render pass that a frame is prepared for. */
export interface PrepareOptions extends SizedOptions, PassFormat {}

/** A scene that is ready to be drawn in a render pass. */
export interface Frame {
  /**
   * Blends the picture over the pass's viewport, replacing its pipeline and bind group 0.
   * A frame lasts until `prepare` has been given three newer encoders. Submit its encoder before then.
   */
  draw(pass: GPURenderPassEncoder): void;
}

/** There is no telling when a caller submits an encoder, so the frames of this many are kept. */
const KEPT_ENCODERS = 3;

/** A caller's encoder. Each step has buffers of its own, since none of them runs until all are uploaded. */
class Recording implements Recorder {
  private readonly held = new Set<GPUBuffer | GPUTexture>();

  constructor(
    readonly encoder: GPUCommandEncoder,
    private readonly buffers: Buffers,
    private readonly queue: GPUQueue,
  ) {}

  /** Sizes are rounded up, so that the buffers of one frame suit the next. */
  upload(bytes: number): GPUBuffer {
    return this.take('prepared uploads', 2 ** Math.ceil(Math.log2(bytes)), UPLOAD_USAGE);
  }

  write(buffer: GPUBuffer, offset: number, words: ArrayBufferView<ArrayBuffer>): void {
    this.queue.writeBuffer(buffer, offset, words);
  }

  take(purpose: Purpose, bytes: number, usage: number): GPUBuffer {
    const buffer = this.buffers.create(purpose, bytes, usage);
    this.held.add(buffer);
    return buffer;
  }

  hold(resource: GPUBuffer | GPUTexture): void {
    if (!this.held.has(resource)) this.buffers.retain(resource);
    this.held.add(resource);
  }

  risk(record: () => void): void {
    record();
  }

  expire(): void {
    for (const resource of this.held) this.buffers.release(resource, true);
  }
}

/** @internal Records frames in callers' encoders, and holds their buffers while they may still be needed. */
export class PreparedFrames {
  private recordings: Recording[] = [];

  constructor(private readonly engine: Engine) {}

  prepare(encoder: GPUCommandEncoder, scene: Scene, settings: FrameSettings, options: PrepareOptions): Frame {
    const { engine } = this;
    const { pipelines } = engine;
    if (typeof encoder?.beginComputePass !== 'function')
      throw new TypeError(`Expected a GPUCommandEncoder, got ${show(encoder)}`);
    const passFormat = checkPassFormat(options);
    const frame = engine.plan(scene, settings, { encoding: encodingFor(passFormat.format) });
    const pipeline = pipelines.get<GPURenderPipeline>(presentVariant(passFormat, 'blend'));

    const recording = this.recordingFor(encoder);
    const bindGroups: GPUBindGroup[] = [];
    engine.encode(
      frame,
      recording,
      (bytes) => recording.take('prepared framebuffer', bytes, FRAMEBUFFER_USAGE),
      (_, pane, framebuffer) => {
        bindGroups.push(bindPane(pipelines, recording, pane, settings, framebuffer));
      },
    );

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
    if (this.recordings.length === KEPT_ENCODERS) this.recordings.shift()?.expire();
    const recording = new Recording(encoder, this.engine.buffers, this.engine.device.queue);
    this.recordings.push(recording);
    return recording;
  }
}
