// `Font`, and how one is loaded.

import { viewOf } from '../base/bytes.js';
import { checkBytes, show } from '../base/check.js';
import { type Engine, loadEngine, withBitmaps } from './engine.js';
import { FontFile } from './font-file.js';
import { damaged, describe, type FontDescription, readTables, tableOf } from './sfnt.js';
import { Typeface } from './typeface.js';
import { unpack } from './woff.js';

/** Settings of a variable font that are kept for other text to share. */
const MAX_TYPEFACES = 32;

/** Options of {@link loadFont}. */
export interface FontOptions {
  /** Which font of a collection, from 0. Default 0. */
  index?: number;
}

/** One font. It holds nothing of any device, and any number of labels can share it. */
export class Font implements FontDescription {
  readonly family: string;
  readonly families: readonly string[];
  readonly weight: number;
  readonly style: FontDescription['style'];
  readonly stretch: number;
  readonly axes: FontDescription['axes'];
  /** @internal The share of the em square that lies above the baseline. */
  readonly emAscent: number | undefined;
  private file: FontFile | undefined;
  private readonly typefaces = new Map<string, Typeface>();
  private readonly known = new Map<number, boolean>();

  /** @internal From a file that is not packed. It keeps `bytes`. */
  constructor(engine: Engine, bytes: Uint8Array, index: number) {
    const read = (offset: number, length: number): Uint8Array => bytes.subarray(offset, offset + length);
    const tables = readTables(read, bytes.length, index);
    const description = describe(read, tables);
    ({
      family: this.family,
      families: this.families,
      weight: this.weight,
      style: this.style,
      stretch: this.stretch,
      axes: this.axes,
    } = description);
    const os2 = tableOf(read, tables, 'OS/2');
    const [above, below] = os2.length >= 72 ? [viewOf(os2).getInt16(68), -viewOf(os2).getInt16(70)] : [0, 0];
    this.emAscent = above > 0 && below >= 0 ? above / (above + below) : undefined;
    this.file = new FontFile(engine, bytes, index, tables);
    if (this.file.face.collectUnicodes().length === 0) throw damaged('its cmap table names no character');
  }

  /** Whether it has a glyph for a character, given as a string or a code point. */
  has(character: string | number): boolean {
    const codePoint = typeof character === 'string' ? (character.codePointAt(0) ?? 0) : character;
    let has = this.known.get(codePoint);
    if (has === undefined) {
      has = Boolean(this.typeface().shaper.nominalGlyph(codePoint));
      this.known.set(codePoint, has);
    }
    return has;
  }

  /**
   * Frees the font's memory now, where it would otherwise go when the font is collected. Labels that are already set in
   * it are still drawn, and hold what they need. Setting any more text in it throws.
   */
  destroy(): void {
    this.file?.unload();
    this.file = undefined;
    this.typefaces.clear();
    this.known.clear();
  }

  /** @internal Axes that it lacks are passed over, since one setting serves a whole list of fonts. */
  typeface(variations?: Readonly<Record<string, number>>): Typeface {
    const own = variations ? Object.entries(variations).filter(([tag]) => Object.hasOwn(this.axes, tag)) : [];
    const key = own.join();
    let typeface = this.typefaces.get(key);
    if (!typeface) {
      if (!this.file) throw new Error(`The font ${show(this.family)} has been destroyed`);
      typeface = new Typeface(this.file, own);
      if (this.typefaces.size === MAX_TYPEFACES) this.typefaces.clear();
      this.typefaces.set(key, typeface);
    }
    return typeface;
  }
}

/** Reads a TTF, OTF, TTC, WOFF or WOFF2 file. It rejects with a SyntaxError if the file is damaged. */
export async function loadFont(source: Uint8Array | ArrayBuffer, { index = 0 }: FontOptions = {}): Promise<Font> {
  const bytes = checkBytes('Expected the bytes of a font file', source);
  // The caller may go on to write to its array.
  const copy = bytes.slice();
  // First, since it finds out whether WebAssembly is allowed, and the WOFF2 decoder would never say.
  const engine = await loadEngine();
  const file = await unpack(copy);
  const tables = readTables((offset, length) => file.subarray(offset, offset + length), file.length, index);
  return new Font(tables.has('CBDT') || tables.has('sbix') ? await withBitmaps(engine) : engine, file, index);
}
