import { createRenderer, type Matrix, type RendererOptions, type Scene } from 'pochoir';
import type { Counts } from '../src/gpu/profiler.js';
import { waitOn } from '../src/gpu/waiting.js';
import type { GpuRenderer } from '../src/renderer/gpu-renderer.js';
import { SIZE } from './drawing.js';
import { time } from './report.js';

const RENDER_ATTACHMENT_AND_COPY_DST = 16 | 2;

/** A renderer and a target under Dawn. */
export class GpuBench {
  private constructor(
    readonly renderer: GpuRenderer,
    private readonly target: GPUTexture,
  ) {}

  static async open(
    device: GPUDevice,
    options: RendererOptions = {},
    width: number = SIZE,
    height: number = width,
  ): Promise<GpuBench> {
    const renderer = (await createRenderer({ device, ...options })) as GpuRenderer;
    return new GpuBench(
      renderer,
      device.createTexture({ size: [width, height], format: 'rgba8unorm', usage: RENDER_ATTACHMENT_AND_COPY_DST }),
    );
  }

  render(scene: Scene, view?: Matrix): void {
    this.renderer.render(scene, this.target, { view, background: 'white' });
  }

  finish(): Promise<unknown> {
    const { device } = this.renderer.engine;
    return waitOn(device, device.queue.onSubmittedWorkDone());
  }

  /** Milliseconds until `render` returned, and until the GPU had finished. */
  async frame(scene: Scene, view?: Matrix): Promise<{ host: number; total: number }> {
    const start = performance.now();
    const host = time(() => this.render(scene, view));
    await this.finish();
    const total = performance.now() - start;
    await this.renderer.engine.profiler?.reading;
    // Shaders that compile in the background would take the processor from the next frame of a software adapter.
    await this.renderer.engine.pipelines.settled();
    return { host, total };
  }

  /** Needs the `timing` and `counting` options. */
  get counts(): Counts {
    return this.renderer.engine.profiler?.counts as Counts;
  }

  close(): void {
    this.renderer.destroy();
    this.target.destroy();
  }
}
