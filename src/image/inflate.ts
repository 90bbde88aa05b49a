// Unpacks a zlib stream a little at a time, so that its reader can stop one that unpacks to too much.
import { Unzlib } from 'fflate';

const SLICE = 1 << 14;

export function* inflated(packed: readonly Uint8Array[]): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new Unzlib((part) => ready.push(part));
  for (const bytes of packed) {
    for (let from = 0; from < bytes.length; from += SLICE) {
      stream.push(bytes.subarray(from, from + SLICE));
      yield* ready.splice(0);
    }
  }
}
