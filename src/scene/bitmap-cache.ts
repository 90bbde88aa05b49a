// Keeps images that are drawn on demand, at the sizes that frames have shown them.
import type { Bitmap } from './bitmap.js';

/** @internal Those that have gone unused for longest are dropped. */
export class BitmapCache {
  private readonly kept = new Map<string, Bitmap>();
  private texels = 0;

  constructor(private readonly maxTexels: number) {}

  get(key: string, draw: () => Bitmap): Bitmap {
    const { kept } = this;
    let bitmap = kept.get(key);
    if (!bitmap) {
      bitmap = draw();
      this.texels += bitmap.width * bitmap.height;
    }
    // A map keeps its keys in the order of their insertion.
    kept.delete(key);
    kept.set(key, bitmap);
    while (this.texels > this.maxTexels) {
      const [[oldest, image]] = kept;
      kept.delete(oldest);
      this.texels -= image.width * image.height;
    }
    return bitmap;
  }
}
