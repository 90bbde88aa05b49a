// Keeps HarfBuzz's memory bounded, however many fonts an app loads and drops.
//
// The collector cannot see WebAssembly memory, so it feels no need to free it. A font's bytes therefore stay in an
// ordinary array, and only the fonts that were used most recently have a copy in HarfBuzz.
import type * as HarfBuzz from 'harfbuzzjs';
import type { Engine } from './engine.js';
import { type Tables, tableOf } from './sfnt.js';

/** HarfBuzz counts in whole units, so an em has many. */
export const UNITS = 2 ** 16;

/** Of all copies together. The one in use stays whatever its size. */
const MAX_COPIED_BYTES = 2 ** 27;
/** What HarfBuzz's own tables for a font are taken to cost. */
const OVERHEAD_BYTES = 2 ** 18;
/** Settings of one variable font. */
const MAX_SHAPERS = 32;

/** Values for some axes of a variable font. */
export type Variations = readonly (readonly [tag: string, value: number])[];

/** A font in HarfBuzz's memory. It does not refer to its file, so that the file can be collected. */
class Copy {
  readonly face: HarfBuzz.Face;
  readonly size: number;
  private readonly shapers = new Map<string, HarfBuzz.Font>();

  constructor(
    private readonly hb: Engine['hb'],
    bytes: Uint8Array,
    index: number,
  ) {
    const blob = new hb.Blob(bytes);
    this.face = new hb.Face(blob, index);
    // The face holds it from here on.
    hb.release(blob);
    this.size = bytes.length + OVERHEAD_BYTES;
  }

  shaper(key: string, variations: Variations): HarfBuzz.Font {
    const { hb, shapers } = this;
    let shaper = shapers.get(key);
    if (!shaper) {
      if (shapers.size === MAX_SHAPERS) this.releaseShapers();
      shaper = new hb.Font(this.face);
      shaper.setScale(UNITS, UNITS);
      shaper.setVariations(variations.map(([tag, value]) => new hb.Variation(tag, value)));
      shapers.set(key, shaper);
    }
    return shaper;
  }

  release(): void {
    this.releaseShapers();
    this.hb.release(this.face);
  }

  private releaseShapers(): void {
    for (const shaper of this.shapers.values()) this.hb.release(shaper);
    this.shapers.clear();
  }
}

/** By the numbers of their files, with the one that was used last at the end. */
const copies = new Map<number, Copy>();
let copiedBytes = 0;
let latest = 0;
let fileCount = 0;

function dropCopy(id: number): void {
  const copy = copies.get(id);
  if (!copy) return;
  copies.delete(id);
  copiedBytes -= copy.size;
  copy.release();
}

const collected = /* @__PURE__ */ new FinalizationRegistry(dropCopy);

/** @internal One font of a file that is not packed. What it gives of HarfBuzz's is valid until another font is used. */
export class FontFile {
  private readonly id = ++fileCount;

  /** It keeps `bytes`, which must not change. */
  constructor(
    readonly engine: Engine,
    private readonly bytes: Uint8Array,
    private readonly index: number,
    private readonly tables: Tables,
  ) {
    collected.register(this, this.id);
  }

  get face(): HarfBuzz.Face {
    return this.copy().face;
  }

  /** `key` tells these variations from any others. */
  shaper(key: string, variations: Variations): HarfBuzz.Font {
    return this.copy().shaper(key, variations);
  }

  /** Empty if the font lacks it. */
  table(tag: string): Uint8Array {
    return tableOf((offset, length) => this.bytes.subarray(offset, offset + length), this.tables, tag);
  }

  /** Frees HarfBuzz's copy. Another is made if one is needed again. */
  unload(): void {
    dropCopy(this.id);
  }

  private copy(): Copy {
    const { id } = this;
    let copy = copies.get(id);
    if (copy && id === latest) return copy;
    if (!copy) {
      for (const oldest of copies.keys()) if (copiedBytes + this.bytes.length > MAX_COPIED_BYTES) dropCopy(oldest);
      copy = new Copy(this.engine.hb, this.bytes, this.index);
      copiedBytes += copy.size;
    }
    copies.delete(id);
    copies.set(id, copy);
    latest = id;
    return copy;
  }
}
