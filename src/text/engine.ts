import type * as HarfBuzz from 'harfbuzzjs';
import type { decodePng } from '../image/png.js';

/** The libraries that text needs, which load with the first font. */
export interface Engine {
  readonly hb: typeof HarfBuzz;
  readonly decodePng: typeof decodePng;
}

let loading: Promise<Engine> | undefined;

export function loadEngine(): Promise<Engine> {
  loading ??= Promise.all([import('harfbuzzjs'), import('../image/png.js')]).then(async ([hb, { decodePng }]) => {
    // The build replaces the library's top-level await with this. See scripts/vendor.ts.
    await (hb as { start?(): Promise<void> }).start?.();
    return { hb, decodePng };
  });
  // A failed download may work the next time.
  loading.catch(() => {
    loading = undefined;
  });
  return loading;
}
