/** What the importer refuses, so that no file can hang it or exhaust memory. */
export const LIMITS = {
  /** Bytes of source, also after gunzip. */
  sourceBytes: 64 * 2 ** 20,
  /** Characters that entities may add. */
  entityCharacters: 8 * 2 ** 20,
  /** Elements inside one another, also through references. */
  depth: 512,
  /** Elements made by `use`, markers, clips, masks and patterns, beyond five for each one in the file. */
  copies: 100_000,
  /** The most that a hundred further copies for each `use` element may add up to. */
  copiesByUse: 1_000_000,
  /** Path segments drawn, counting every copy. */
  segments: 30_000_000,
  /** Attribute and parent look-ups made while matching selectors, beyond a hundred for each element. */
  selectorSteps: 10_000_000,
  /** Characters of text, counting every copy. */
  characters: 1_000_000,
  /** Decoded pixels of all images together. */
  imagePixels: 2 ** 26,
  /** Files that are linked or embedded. */
  files: 4096,
  /** SVG images inside one another. */
  imageDepth: 8,
  /** Primitives in one filter. */
  primitives: 256,
  /** Primitives in all filters, counting every use. */
  usedPrimitives: 50_000,
  /** Numbers in the kernel of one `feConvolveMatrix`. */
  kernelSize: 256,
} as const;

export function refuse(what: string, limit: number): never {
  throw new RangeError(`The SVG is refused: ${what} exceeds the limit of ${limit}`);
}

export function refuseNesting(): never {
  refuse('the nesting of its references', LIMITS.depth);
}

/** Counts towards one limit. */
export class Allowance {
  private spent = 0;

  constructor(
    private readonly what: string,
    private readonly limit: number,
  ) {}

  spend(amount = 1): void {
    this.spent += amount;
    this.foresee(0);
  }

  /** Refuses at once if an amount that is still to be spent will not fit. */
  foresee(amount: number): void {
    if (this.spent + amount > this.limit) refuse(this.what, this.limit);
  }
}
