import type { Buffers } from './buffers.js';
import { bindingLimit, COPY_DST, STORAGE } from './flags.js';

/** Immutable data that can live in a store. The two fields save a look-up while one store uses it. */
export interface Storable {
  storeStamp: number;
  storeOffset: number;
}

/** How a store sees its items. Offsets and sizes are in units of `unitBytes`. */
export interface StoreFormat<T> {
  readonly label: string;
  readonly unitBytes: number;
  unitsOf(item: T): number;
  /** Undefined if the GPU writes the item itself. */
  dataOf(item: T): Float32Array<ArrayBuffer> | Uint8ClampedArray<ArrayBuffer> | undefined;
}

type Lists<T> = readonly (readonly (T | undefined)[])[];

/** Small items are gathered into writes of this size. */
const STAGING_BYTES = 1 << 20;
const MIN_BYTES = 1 << 14;

let stampsGiven = 0;

/**
 * Keeps items on the GPU from frame to frame.
 *
 * It only appends, so commands that are recorded but not yet submitted never see their data change.
 * When it is full, it starts a new buffer with what the frame needs; whatever is no longer drawn stays behind.
 */
export class Store<T extends Storable> {
  buffer: GPUBuffer;
  private stamp = ++stampsGiven;
  private offsets = new WeakMap<T, number>();
  private readonly seen = new WeakSet<T>();
  private usedUnits = 0;
  /** Units that were left behind and then wanted again, as when several scenes take turns. */
  private returnedUnits = 0;
  private staging: Uint8Array<ArrayBuffer> | undefined;

  constructor(
    private readonly device: GPUDevice,
    private readonly buffers: Buffers,
    private readonly format: StoreFormat<T>,
  ) {
    this.buffer = this.allocate(0);
  }

  /**
   * Uploads the items that are not stored yet, and returns them. `storeOffset` then holds for all.
   * If they do not fit, it does nothing and returns undefined.
   */
  add(lists: Lists<T>): T[] | undefined {
    const missing = this.findMissing(lists);
    if (missing.length === 0) return missing;
    if ((this.usedUnits + this.unitsOf(missing)) * this.format.unitBytes > this.buffer.size) return undefined;
    this.returnedUnits += this.unitsOf(missing.filter((item) => this.seen.has(item)));
    this.upload(missing);
    return missing;
  }

  /** Starts a new buffer that holds just these items, and returns them. */
  restart(lists: Lists<T>): T[] {
    const { unitBytes, label } = this.format;
    const items = [...new Set(lists.flat())].filter((item) => item !== undefined);
    const needed = this.unitsOf(items) * unitBytes;
    const limit = bindingLimit(this.device);
    if (needed > limit)
      throw new RangeError(`The frame's ${label} need ${needed} bytes, and the device binds at most ${limit}`);
    this.buffers.release(this.buffer);
    this.buffer = this.allocate(Math.min(2 * (needed + this.returnedUnits * unitBytes), limit));
    this.stamp = ++stampsGiven;
    this.offsets = new WeakMap();
    this.usedUnits = this.returnedUnits = 0;
    this.upload(items);
    return items;
  }

  private allocate(bytes: number): GPUBuffer {
    return this.buffers.create(this.format.label, Math.max(bytes, MIN_BYTES), STORAGE | COPY_DST);
  }

  private unitsOf(items: readonly T[]): number {
    return items.reduce((sum, item) => sum + this.format.unitsOf(item), 0);
  }

  /** The items that are not stored yet. `storeOffset` then holds for the others. */
  findMissing(lists: Lists<T>): T[] {
    const missing = new Set<T>();
    for (const list of lists) {
      for (let i = 0; i < list.length; i++) {
        const item = list[i];
        if (!item || item.storeStamp === this.stamp) continue;
        const offset = this.offsets.get(item);
        if (offset === undefined) missing.add(item);
        else {
          item.storeStamp = this.stamp;
          item.storeOffset = offset;
        }
      }
    }
    return [...missing];
  }

  private upload(items: readonly T[]): void {
    const { unitBytes } = this.format;
    this.staging ??= new Uint8Array(STAGING_BYTES);
    const { staging } = this;
    let stagedFrom = this.usedUnits * unitBytes;
    const flush = (upTo: number): void => {
      if (upTo > stagedFrom) this.device.queue.writeBuffer(this.buffer, stagedFrom, staging, 0, upTo - stagedFrom);
      stagedFrom = upTo;
    };
    for (const item of items) {
      const start = this.usedUnits * unitBytes;
      item.storeStamp = this.stamp;
      item.storeOffset = this.usedUnits;
      this.offsets.set(item, this.usedUnits);
      this.seen.add(item);
      this.usedUnits += this.format.unitsOf(item);
      const end = this.usedUnits * unitBytes;
      const data = this.format.dataOf(item);
      if (!data || end - stagedFrom > STAGING_BYTES) flush(start);
      if (data && end - start <= STAGING_BYTES) staging.set(new Uint8Array(data.buffer), start - stagedFrom);
      else {
        if (data) this.device.queue.writeBuffer(this.buffer, start, data.buffer);
        stagedFrom = end;
      }
    }
    flush(this.usedUnits * unitBytes);
  }
}
