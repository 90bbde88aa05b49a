// Lays several bindings out in one buffer.
import { aligned } from './flags.js';

/** Where each part lies. */
export type Bound<Name extends string> = Record<Name, Required<GPUBufferBinding>>;

/** Named byte parts, one after another in a buffer. */
export class BufferLayout<Name extends string> {
  readonly bytes: number = 0;
  /** The sizes in order, each rounded up to where the next can start. */
  private readonly rooms: readonly number[];

  constructor(readonly sizes: Record<Name, number>) {
    this.rooms = Object.values<number>(sizes).map(aligned);
    for (const room of this.rooms) this.bytes += room;
  }

  bind(buffer: GPUBuffer): Bound<Name> {
    let end = 0;
    return this.map((size) => {
      end += size;
      return { buffer, offset: end - size, size };
    });
  }

  scaled(factor: number): BufferLayout<Name> {
    return new BufferLayout(this.map((size) => size * factor));
  }

  /** Whether each part has room for the other's. */
  holds(other: BufferLayout<Name>): boolean {
    return this.rooms.every((room, i) => other.rooms[i] <= room);
  }

  private map<T>(valueFor: (size: number) => T): Record<Name, T> {
    return Object.fromEntries(Object.keys(this.sizes).map((name, i) => [name, valueFor(this.rooms[i])])) as Record<
      Name,
      T
    >;
  }
}
