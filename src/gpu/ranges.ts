import { aligned } from './flags.js';

/** Named byte ranges, one after another in a buffer. */
export class Ranges<Name extends string> {
  readonly offsets = {} as Record<Name, number>;
  readonly bytes: number = 0;

  constructor(readonly sizes: Record<Name, number>) {
    for (const name in sizes) {
      this.offsets[name] = this.bytes;
      this.bytes += aligned(sizes[name]);
    }
  }

  bind(buffer: GPUBuffer): Record<Name, GPUBufferBinding> {
    return this.map((name) => ({ buffer, offset: this.offsets[name], size: aligned(this.sizes[name]) }));
  }

  scaled(factor: number): Ranges<Name> {
    return new Ranges(this.map((name) => this.sizes[name] * factor));
  }

  /** Whether each range has room for the other's. */
  holds(other: Ranges<Name>): boolean {
    for (const name in this.sizes) if (other.sizes[name] > aligned(this.sizes[name])) return false;
    return true;
  }

  private map<T>(valueFor: (name: Name) => T): Record<Name, T> {
    return Object.fromEntries(Object.keys(this.sizes).map((name) => [name, valueFor(name as Name)])) as Record<Name, T>;
  }
}
