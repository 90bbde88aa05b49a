// Loads the libraries that text needs, with the first font.
import type * as HarfBuzz from 'harfbuzzjs';
import { checkWasm, inlinedBytes } from '../base/wasm.js';
import type { decodePng } from '../image/png.js';

/** What scripts/vendor.ts adds to the library. */
interface Additions {
  readonly wasmUrl: string;
  start(wasm: Uint8Array): Promise<void>;
  /** Frees an object's WebAssembly memory now, and not when it is collected. */
  release(object: HarfBuzz.Blob | HarfBuzz.Face | HarfBuzz.Font): void;
}

export interface Engine {
  readonly hb: typeof HarfBuzz & Additions;
  readonly decodePng: typeof decodePng;
}

let loading: Promise<Engine> | undefined;

async function load(): Promise<Engine> {
  checkWasm('Text');
  const [library, { decodePng }] = await Promise.all([import('harfbuzzjs'), import('../image/png.js')]);
  const hb = library as Engine['hb'];
  await hb.start(inlinedBytes(hb.wasmUrl));
  return { hb, decodePng };
}

export function loadEngine(): Promise<Engine> {
  loading ??= load();
  // A failed download may work the next time.
  loading.catch(() => {
    loading = undefined;
  });
  return loading;
}
