// A font whose file is at hand, so that HarfBuzz shapes it and its glyphs are exact outlines.
import { viewOf } from '../base/bytes.js';
import { show } from '../base/check.js';
import type { Engine } from './engine.js';
import { type FaceMetrics, Font, type FontSetting } from './font.js';
import { FontFile } from './font-file.js';
import { type Baselines, baselinesIn, damaged, describe, type FontDescription, readTables } from './sfnt.js';
import { Typeface } from './typeface.js';

/** Settings of a variable font that are kept for other text to share. */
const MAX_TYPEFACES = 32;
/** Browsers start from these, whatever the font's own defaults are. */
const USUAL_AXES: Readonly<Record<string, number>> = { wght: 400, wdth: 100 };
const ANY_SIZE: FontSetting = { size: 16 };

/** How one use of a font's file differs from another. */
export interface FontUse {
  /** Values for the axes that a text does not set. */
  readonly variations?: Readonly<Record<string, number>>;
  /** The only code points that it serves, each range with its first and its last. */
  readonly ranges?: readonly (readonly [number, number])[];
}

export class FileFont extends Font {
  readonly emAscent: number | undefined;
  readonly hasColor: boolean;
  /** Those are in colour too, but only `loadSvg` draws them. */
  readonly hasSvgGlyphs: boolean;
  private readonly tags: readonly string[];
  private readonly typefaces = new Map<string, Typeface>();
  private stated: Baselines | undefined;
  private readonly known = new Map<number, boolean>();

  private constructor(
    private held: FontFile | undefined,
    description: FontDescription,
    private readonly use: FontUse = {},
  ) {
    super(description);
    const { file } = this;
    this.tags = Object.keys(description.axes);
    const os2 = file.table('OS/2');
    const [above, below] = os2.length >= 72 ? [viewOf(os2).getInt16(68), -viewOf(os2).getInt16(70)] : [0, 0];
    this.emAscent = above > 0 && below >= 0 ? above / (above + below) : undefined;
    const { face } = file;
    this.hasColor = face.hasColorLayers() || face.hasColorPaint() || face.hasColorPng();
    this.hasSvgGlyphs = file.table('SVG ').length > 0;
  }

  /** From a file that is not packed. It keeps `bytes`. */
  static read(engine: Engine, bytes: Uint8Array, index: number): FileFont {
    const read = (offset: number, length: number): Uint8Array => bytes.subarray(offset, offset + length);
    const tables = readTables(read, bytes.length, index);
    const font = new FileFont(new FontFile(engine, bytes, index, tables), describe(read, tables));
    if (font.file.face.collectUnicodes().length === 0) throw damaged('its cmap table names no character');
    return font;
  }

  get file(): FontFile {
    if (!this.held) throw new Error(`The font ${show(this.family)} has been destroyed`);
    return this.held;
  }

  override get baselines(): Baselines {
    this.stated ??= baselinesIn(this.file.table('BASE'), this.file.face.upem);
    return this.stated;
  }

  /** Another font from the same file. */
  usedAs(use: FontUse): FileFont {
    return new FileFont(this.file, this, use);
  }

  has(character: string | number): boolean {
    const codePoint = typeof character === 'string' ? (character.codePointAt(0) ?? 0) : character;
    let has = this.known.get(codePoint);
    if (has === undefined) {
      const isServed = this.use.ranges?.some(([first, last]) => codePoint >= first && codePoint <= last) ?? true;
      has = isServed && Boolean(this.typeface().shaper.nominalGlyph(codePoint));
      this.known.set(codePoint, has);
    }
    return has;
  }

  destroy(): void {
    this.held?.unload();
    this.held = undefined;
    this.typefaces.clear();
    this.known.clear();
  }

  metricsAt(setting: FontSetting): FaceMetrics {
    return this.typeface(setting).metrics;
  }

  /** Axes that it lacks are passed over, since one setting serves a whole list of fonts. */
  typeface({ size, variations }: FontSetting = ANY_SIZE): Typeface {
    const own = this.tags.map((tag) => {
      const { min, max, default: initial } = this.axes[tag];
      const usual = tag === 'opsz' ? size : USUAL_AXES[tag];
      const value = variations?.[tag] ?? this.use.variations?.[tag] ?? usual ?? initial;
      return [tag, Math.min(Math.max(value, min), max)] as const;
    });
    const key = own.join();
    let typeface = this.typefaces.get(key);
    if (!typeface) {
      typeface = new Typeface(this.file, own, this.hasColor);
      if (this.typefaces.size === MAX_TYPEFACES) this.typefaces.clear();
      this.typefaces.set(key, typeface);
    }
    return typeface;
  }
}
