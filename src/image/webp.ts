// Reads WebP files, with libwebp as WebAssembly.
import createDecoder from '@jsquash/webp/codec/dec/webp_dec.js';
import wasm from '@jsquash/webp/codec/dec/webp_dec.wasm?url&inline';
import { bigEndian, bytesOf, joined, viewOf } from '../base/bytes.js';
import { checkWasm, inlinedBytes } from '../base/wasm.js';
import type { Pixels } from '../scene/bitmap.js';
import { riffChunks } from './chunks.js';
import type { Decoder } from './decoder.js';

const FILE_HEADER_BYTES = 12;
/** A frame starts with its place, its size, its duration and its flags. */
const FRAME_HEADER_BYTES = 16;
const HAS_ALPHA = 0x10;

/** Each call has a decoder of its own, so that its memory goes with it. */
async function decodeStill(bytes: Uint8Array): Promise<Pixels> {
  const wasmBinary = inlinedBytes(wasm);
  const decoder = await createDecoder({ wasmBinary, locateFile: (name: string) => name } as never);
  const image = decoder.decode(bytes as Uint8Array<ArrayBuffer>);
  if (!image) throw new Error('it is cut short, or its pixels are broken');
  return { width: image.width, height: image.height, data: new Uint8ClampedArray(image.data) };
}

/** This build of the library reads no animations, so a frame is wrapped as a file of its own. */
async function decodeFrame(frame: Uint8Array, width: number, height: number): Promise<Pixels> {
  const riff = (kind: string, data: ArrayLike<number>): Uint8Array =>
    joined([bytesOf(kind), bigEndian(data.length).reverse(), data]);
  const [halfLeft, halfTop, lastColumn, lastRow] = [0, 3, 6, 9].map(
    (at) => viewOf(frame).getUint32(at, true) & 0xffffff,
  );
  const [left, top] = [2 * halfLeft, 2 * halfTop];
  if (left + lastColumn >= width || top + lastRow >= height) throw new Error('its first frame leaves the picture');
  const features = riff('VP8X', [HAS_ALPHA, 0, 0, 0, ...frame.subarray(6, 12)]);
  const still = await decodeStill(
    riff('RIFF', joined([bytesOf('WEBP'), features, frame.subarray(FRAME_HEADER_BYTES)])),
  );
  const data = new Uint8ClampedArray(4 * width * height);
  const rowBytes = 4 * still.width;
  for (let y = 0; y < still.height; y++)
    data.set(still.data.subarray(y * rowBytes, (y + 1) * rowBytes), 4 * ((top + y) * width + left));
  return { width, height, data };
}

export function loadWebpDecoder(): Decoder {
  checkWasm('Reading a WebP file');
  return async (bytes, { width, height }) => {
    const chunks = riffChunks(bytes, FILE_HEADER_BYTES);
    const [frame, profile] = ['ANMF', 'ICCP'].map((name) => chunks.find(({ kind }) => kind === name)?.data);
    return { ...(await (frame ? decodeFrame(frame, width, height) : decodeStill(bytes))), profile };
  };
}
