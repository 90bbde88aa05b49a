// What the decoder of each format gives.
import type { Pixels } from '../scene/bitmap.js';
import type { ImageHeader } from './header.js';

/** A picture as its file stores it. */
export interface StoredImage extends Pixels {
  /** The ICC profile of its colours. Without one they are sRGB. */
  readonly profile?: Uint8Array;
}

/** It throws with a cause that can follow "The file is damaged:". */
export type Decoder = (bytes: Uint8Array, header: ImageHeader) => StoredImage | Promise<StoredImage>;
