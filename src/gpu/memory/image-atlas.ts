// Keeps the pages of images that show in one texture.
import type { ImageShading } from '../../plan/shading.js';
import type { Bitmap } from '../../scene/bitmap.js';
import { PAGE_SIDE } from '../layout.js';
import type { Buffers } from './buffers.js';
import { STORAGE_BINDING, TEXTURE_BINDING, TEXTURE_COPY_DST } from './flags.js';
import { copyPage, type Page, pagesOf } from './pages.js';
import type { PlacedPage } from './resampler.js';

const PAGE_BYTES = 4 * PAGE_SIDE * PAGE_SIDE;

interface Slot {
  readonly x: number;
  readonly y: number;
  /** That of the bitmap when the page was written. */
  version: number;
}

/**
 * One texture that holds the pages of images which recent frames show. Like a store, it fills from its start, and
 * starts again with what the frame needs when it is full.
 */
export class ImageAtlas {
  texture: GPUTexture;
  view: GPUTextureView;
  readonly sampler: GPUSampler;
  /** The most pages that it may hold. */
  readonly capacity: number;
  private readonly mostColumns: number;
  private slots = new WeakMap<Bitmap, Map<string, Slot>>();
  private used = 0;
  private room = 0;
  private scratch: Uint32Array<ArrayBuffer> | undefined;

  constructor(
    private readonly device: GPUDevice,
    private readonly buffers: Buffers,
    budget: number,
  ) {
    this.mostColumns = Math.floor(
      Math.min(device.limits.maxTextureDimension2D / PAGE_SIDE, Math.sqrt(budget / PAGE_BYTES)),
    );
    this.capacity = this.mostColumns ** 2;
    this.sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear' });
    this.texture = this.allocate(1, 1);
    this.view = this.texture.createView();
  }

  /** The different pages that some draws can see. */
  static pagesFor(shadings: readonly ImageShading[]): Page[] {
    const found = new Map<Bitmap, Map<string, Page>>();
    for (const shading of shadings) {
      const pages = found.get(shading.bitmap) ?? new Map<string, Page>();
      found.set(shading.bitmap, pages);
      for (const page of pagesOf(shading)) pages.set(page.key, page);
    }
    return [...found.values()].flatMap((pages) => [...pages.values()]);
  }

  /** Its corner, as a pair of 16 bits. */
  placeOf(page: Page): number {
    const { x, y } = this.slotOf(page) as Slot;
    return x | (y << 16);
  }

  /** Finds room for pages, and uploads those that the host has. Returns those that are to be read from textures. */
  admit(pages: readonly Page[]): PlacedPage[] {
    if (this.used + pages.filter((page) => !this.slotOf(page)).length > this.room) this.restart(pages.length);
    const fromTextures: PlacedPage[] = [];
    for (const page of pages) {
      const { bitmap } = page.shading;
      const slot = this.slotOf(page) ?? this.addSlot(page);
      if (slot.version === bitmap.version && !bitmap.texture) continue;
      if (bitmap.content instanceof Uint32Array) {
        this.scratch ??= new Uint32Array(PAGE_BYTES / 4);
        const size = [page.width, page.height];
        this.device.queue.writeTexture(
          { texture: this.texture, origin: [slot.x, slot.y] },
          copyPage(page, this.scratch),
          { bytesPerRow: 4 * PAGE_SIDE },
          size,
        );
        slot.version = bitmap.version;
      } else fromTextures.push({ page, slot });
    }
    return fromTextures;
  }

  private slotOf({ shading, key }: Page): Slot | undefined {
    return this.slots.get(shading.bitmap)?.get(key);
  }

  private addSlot({ shading, key }: Page): Slot {
    const columns = this.texture.width / PAGE_SIDE;
    const slot = { x: (this.used % columns) * PAGE_SIDE, y: Math.floor(this.used / columns) * PAGE_SIDE, version: -1 };
    this.used++;
    this.slots.set(shading.bitmap, (this.slots.get(shading.bitmap) ?? new Map<string, Slot>()).set(key, slot));
    return slot;
  }

  private restart(pages: number): void {
    const columns = Math.min(Math.ceil(Math.sqrt(3 * pages)), this.mostColumns);
    this.buffers.release(this.texture);
    this.texture = this.allocate(columns * PAGE_SIDE, columns * PAGE_SIDE);
    this.view = this.texture.createView();
    this.slots = new WeakMap();
    this.used = 0;
    this.room = columns * columns;
  }

  private allocate(width: number, height: number): GPUTexture {
    return this.buffers.createTexture('images', width, height, TEXTURE_BINDING | STORAGE_BINDING | TEXTURE_COPY_DST);
  }
}
