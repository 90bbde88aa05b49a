// Loads the libraries that text needs, with the first font.
import type * as HarfBuzz from 'harfbuzzjs';
import { checkWasm, inlinedBytes } from '../base/wasm.js';
import type { Pixels } from '../scene/bitmap.js';

/** What scripts/vendor.ts adds to the library. */
interface Additions {
  readonly wasmUrl: string;
  start(wasm: Uint8Array): Promise<void>;
  /** Frees an object's WebAssembly memory now, and not when it is collected. */
  release(object: HarfBuzz.Blob | HarfBuzz.Face | HarfBuzz.Font): void;
}

export interface Engine {
  readonly hb: typeof HarfBuzz & Additions;
  /** Only a font with bitmap glyphs needs this. */
  readonly decodePng?: (file: Uint8Array) => Pixels;
}

let loading: Promise<Engine> | undefined;

async function load(): Promise<Engine> {
  checkWasm('Text');
  const hb = (await import('harfbuzzjs')) as Engine['hb'];
  await hb.start(inlinedBytes(hb.wasmUrl));
  return { hb };
}

export function loadEngine(): Promise<Engine> {
  loading ??= load();
  // A failed download may work the next time.
  loading.catch(() => {
    loading = undefined;
  });
  return loading;
}

/** An engine that serves fonts with bitmap glyphs too. */
export async function withBitmaps({ hb }: Engine): Promise<Engine> {
  return { hb, decodePng: await (await import('../image/png.js')).loadPngDecoder() };
}
