// Copies and shrinks images that are already on the GPU.
import type { Bitmap, Level } from '../../scene/bitmap.js';
import { PART } from '../layout.js';
import type { Pipelines } from '../pipelines/pipelines.js';
import type { Recorder, Submitter } from '../recorder.js';
import { RESAMPLE } from '../stages/resample.js';
import type { Buffers } from './buffers.js';
import { RENDER_ATTACHMENT, STORAGE_BINDING, TEXTURE_BINDING, TEXTURE_COPY_DST } from './flags.js';
import type { Page } from './pages.js';

/** The textures of an image that this many frames have not read are freed. */
const IDLE_FRAMES = 8;

/** A page with its place in the atlas. */
export interface PlacedPage {
  readonly page: Page;
  readonly slot: { readonly x: number; readonly y: number; version: number };
}

type Part = Partial<Record<keyof typeof PART.at, number | boolean>>;

/** The textures that lead from an image's own to its pages, by their level. */
interface Chain {
  readonly levels: Map<number, GPUTexture>;
  /** That of the bitmap when its canvas was copied to the first level. */
  version: number;
  idle: number;
}

/** Fills pages from textures and canvases, without their pixels passing through the host's arrays. */
export class Resampler {
  private readonly chains = new Map<Bitmap, Chain>();
  private readonly failed = new WeakSet<object>();

  constructor(
    private readonly device: GPUDevice,
    private readonly buffers: Buffers,
    private readonly pipelines: Pipelines,
    private readonly onError: (error: Error) => void,
  ) {}

  /** A caller's texture is read where the frame is recorded. A canvas is read at once, since its pages are kept. */
  fill(pages: readonly PlacedPage[], atlas: GPUTexture, recorder: Recorder, submitter: Submitter): void {
    for (const chain of this.chains.values()) chain.idle++;
    const byBitmap = new Map<Bitmap, PlacedPage[]>();
    for (const placed of pages) {
      const { bitmap } = placed.page.shading;
      if (!byBitmap.get(bitmap)?.push(placed)) byBitmap.set(bitmap, [placed]);
    }
    for (const [bitmap, own] of byBitmap) {
      const { content } = bitmap;
      const through = bitmap.texture ? recorder : submitter;
      const fail = (message: string): void => {
        if (this.failed.has(content)) return;
        this.failed.add(content);
        this.onError(
          new Error(
            `An image paint is left out, since its source is destroyed or belongs to another device. ${message}`,
          ),
        );
      };
      if (!this.failed.has(content)) through.risk(() => this.fillFrom(bitmap, own, atlas, through), fail);
      for (const { slot } of own) slot.version = bitmap.version;
    }
    for (const [bitmap, { levels, idle }] of this.chains) {
      if (idle <= IDLE_FRAMES) continue;
      for (const texture of levels.values()) this.buffers.release(texture);
      this.chains.delete(bitmap);
    }
  }

  private fillFrom(bitmap: Bitmap, pages: readonly PlacedPage[], atlas: GPUTexture, recorder: Recorder): void {
    const chain = this.chains.get(bitmap) ?? { levels: new Map(), version: -1, idle: 0 };
    this.chains.set(bitmap, chain);
    chain.idle = 0;
    const made = new Map<number, GPUTexture>();
    const textureOf = (level: Level): GPUTexture => {
      const above = bitmap.above(level);
      const known = made.get(level.key) ?? (above ? undefined : bitmap.texture);
      if (known) return known;
      const { width, height } = level;
      const usage = TEXTURE_BINDING | (above ? STORAGE_BINDING : TEXTURE_COPY_DST | RENDER_ATTACHMENT);
      const texture = chain.levels.get(level.key) ?? this.buffers.createTexture('image level', width, height, usage);
      chain.levels.set(level.key, texture);
      made.set(level.key, texture);
      recorder.hold(texture);
      if (above) this.resample(textureOf(above), texture, level, [{ width, height }], recorder);
      else if (chain.version !== bitmap.version) {
        this.device.queue.copyExternalImageToTexture(
          { source: bitmap.content as OffscreenCanvas },
          { texture, premultipliedAlpha: true },
          [width, height],
        );
        chain.version = bitmap.version;
      }
      return texture;
    };
    for (const level of new Map(pages.map(({ page }) => [page.shading.level.key, page.shading.level])).values()) {
      const parts = pages
        .filter(({ page }) => page.shading.level.key === level.key)
        .map(({ page: { x, y, width, height, shading }, slot }) => ({
          fromX: x,
          fromY: y,
          toX: slot.x,
          toY: slot.y,
          width,
          height,
          repeatsX: shading.x.repeats,
          repeatsY: shading.y.repeats,
        }));
      this.resample(textureOf(bitmap.above(level) ?? level), atlas, level, parts, recorder);
    }
  }

  private resample(
    source: GPUTexture,
    destination: GPUTexture,
    level: Level,
    parts: readonly Part[],
    recorder: Recorder,
  ): void {
    const words = new Int32Array(PART.words * parts.length);
    const shared: Part = {
      levelWidth: level.width,
      levelHeight: level.height,
      isSrgb: source.format.endsWith('-srgb'),
    };
    parts.forEach((part, i) => {
      for (const [name, value] of Object.entries({ ...part, ...shared }))
        words[i * PART.words + PART.at[name as keyof Part]] = Number(value);
    });
    const buffer = recorder.upload(words.byteLength);
    recorder.write(buffer, 0, words);
    const pass = recorder.encoder.beginComputePass({ label: 'pochoir resample' });
    pass.setPipeline(this.pipelines.get({ stage: RESAMPLE }));
    pass.setBindGroup(
      0,
      this.pipelines.bindGroup(RESAMPLE, {
        parts: { buffer },
        source: source.createView(),
        destination: destination.createView(),
      }),
    );
    const most = (side: 'width' | 'height'): number =>
      Math.ceil(Math.max(...parts.map((part) => Number(part[side]))) / 8);
    pass.dispatchWorkgroups(most('width'), most('height'), parts.length);
    pass.end();
  }
}
