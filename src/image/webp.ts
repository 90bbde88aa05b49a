// Reads WebP files, with libwebp as WebAssembly.
import createDecoder from '@jsquash/webp/codec/dec/webp_dec.js';
import wasm from '@jsquash/webp/codec/dec/webp_dec.wasm?url&inline';
import { inlinedBytes } from '../base/wasm.js';
import type { Pixels } from '../scene/bitmap.js';

/** Each call has a decoder of its own, so that its memory goes with it. */
export async function decodeWebp(bytes: Uint8Array): Promise<Pixels> {
  const wasmBinary = inlinedBytes(wasm);
  const decoder = await createDecoder({ wasmBinary, locateFile: (name: string) => name } as never);
  const image = decoder.decode(bytes as Uint8Array<ArrayBuffer>);
  if (!image) throw new Error('it is cut short, or is an animation');
  return { width: image.width, height: image.height, data: new Uint8ClampedArray(image.data) };
}
