import { aligned } from './flags.js';

/** Where each range lies. */
export type Bound<Name extends string> = Record<Name, Required<GPUBufferBinding>>;

/** Named byte ranges, one after another in a buffer. */
export class Ranges<Name extends string> {
  readonly bytes: number = 0;
  private readonly list: readonly number[];

  constructor(readonly sizes: Record<Name, number>) {
    this.list = Object.values(sizes);
    for (const size of this.list) this.bytes += aligned(size);
  }

  bind(buffer: GPUBuffer): Bound<Name> {
    let end = 0;
    return this.map((bytes) => {
      const size = aligned(bytes);
      end += size;
      return { buffer, offset: end - size, size };
    });
  }

  scaled(factor: number): Ranges<Name> {
    return new Ranges(this.map((size) => size * factor));
  }

  /** Whether each range has room for the other's. */
  holds(other: Ranges<Name>): boolean {
    return this.list.every((size, i) => other.list[i] <= aligned(size));
  }

  private map<T>(valueFor: (size: number) => T): Record<Name, T> {
    return Object.fromEntries(Object.keys(this.sizes).map((name, i) => [name, valueFor(this.list[i])])) as Record<
      Name,
      T
    >;
  }
}
