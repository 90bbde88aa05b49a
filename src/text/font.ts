// `Font`: what a font from a file and one of the browser's have in common.
import type { Baselines, FontDescription } from './sfnt.js';

/** @internal A font's vertical measures, in ems. All but `underlineY` and `strikeY`, which are down from the baseline, are positive. */
export interface FaceMetrics {
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  readonly xHeight: number;
  readonly underlineY: number;
  readonly underlineWidth: number;
  readonly strikeY: number;
  readonly subscript: number;
  readonly superscript: number;
}

/** @internal What decides the shapes of a font's glyphs. */
export interface FontSetting {
  readonly size: number;
  readonly variations?: Readonly<Record<string, number>>;
}

/** One font. It holds nothing of any device, and any number of labels can share it. */
export abstract class Font implements FontDescription {
  readonly family: string;
  readonly families: readonly string[];
  readonly weight: number;
  readonly style: FontDescription['style'];
  readonly stretch: number;
  readonly axes: FontDescription['axes'];
  /** @internal The share of the em square that lies above the baseline. */
  abstract readonly emAscent: number | undefined;
  /** @internal It may have glyphs in colour. */
  abstract readonly hasColor: boolean;
  /** @internal Further fonts that may have a character which it lacks. */
  fallbacks: ((codePoint: number) => Iterable<Font>) | undefined = undefined;

  /** @internal */
  constructor({ family, families, weight, style, stretch, axes }: FontDescription) {
    this.family = family;
    this.families = families;
    this.weight = weight;
    this.style = style;
    this.stretch = stretch;
    this.axes = axes;
  }

  /** Whether it has a glyph for a character, given as a string or a code point. A browser's font says yes to all. */
  abstract has(character: string | number): boolean;

  /**
   * Frees the font's memory now, where it would otherwise go when the font is collected. Labels that are already set in
   * it are still drawn, and hold what they need. Setting any more text in it throws.
   */
  abstract destroy(): void;

  /** @internal How far those baselines that the font states lie above the alphabetic one, in ems. */
  get baselines(): Baselines {
    return {};
  }

  /** @internal */
  abstract metricsAt(setting: FontSetting): FaceMetrics;
}
