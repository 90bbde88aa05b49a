// Matches the fonts that a file asks for to those that there are.
import { BrowserFont, hasBrowserFonts, isAvailable } from '../../text/browser-font.js';
import type { FaceMetrics, Font } from '../../text/font.js';
import type { FontSource } from '../../text/font-source.js';
import { type FontTraits, isOfFamily, nearest, ranked, variationsFor } from '../../text/matching.js';
import type { FontDescription } from '../../text/sfnt.js';
import type { ShapingStyle } from '../../text/shaping.js';
import type { Style } from '../styles.js';
import { resolve } from '../values.js';

/** How the text of one style is set. Styles that are set alike share one, and are shaped together. */
export interface Face extends ShapingStyle {
  readonly traits: Required<FontTraits>;
  /** Of its first font, in ems. */
  readonly metrics: FaceMetrics;
  /** What each font stands for, which an `@font-face` rule may have restated. */
  describe(font: Font): FontDescription;
}

const NO_METRICS: FaceMetrics = {
  ascent: 0,
  descent: 0,
  lineGap: 0,
  xHeight: 0,
  underlineY: 0,
  underlineWidth: 0,
  strikeY: 0,
  subscript: 0,
  superscript: 0,
};

const FEATURES = new Map(
  Object.entries({
    'small-caps': { smcp: 1 },
    'all-small-caps': { smcp: 1, c2sc: 1 },
    'no-common-ligatures': { liga: 0, clig: 0 },
    'discretionary-ligatures': { dlig: 1 },
    'no-contextual': { calt: 0 },
    none: { liga: 0, clig: 0, calt: 0 },
    'tabular-nums': { tnum: 1 },
    'proportional-nums': { pnum: 1 },
    'oldstyle-nums': { onum: 1 },
    'lining-nums': { lnum: 1 },
    'slashed-zero': { zero: 1 },
    'diagonal-fractions': { frac: 1 },
  }),
);

function featuresOf(style: Style): Record<string, number> {
  const words = `${style['font-variant']} ${style['font-variant-ligatures']} ${style['font-variant-numeric']}`.split(
    /\s+/,
  );
  const kerning = style['font-kerning'] === 'none' && { kern: 0 };
  return Object.assign({}, ...words.map((word) => FEATURES.get(word)), kerning, style['font-feature-settings']);
}

/** Which styles a font lacks, so that they must be made up from its outlines. */
export function synthesisOf({ traits, describe }: Face, font: Font): { isBold: boolean; isSlanted: boolean } {
  const own = describe(font);
  const canSlant = own.style !== 'normal' || 'slnt' in own.axes || 'ital' in own.axes;
  return {
    isBold: traits.weight >= 600 && nearest(own, 'wght', own.weight, traits.weight) < 600,
    isSlanted: traits.style !== 'normal' && !canSlant,
  };
}

/** Chooses fonts by CSS's rules. */
export class FontBook {
  private readonly aliases: Map<string, string>;
  private readonly families = new Map<string, readonly FontSource[]>();
  private readonly faces = new Map<string, Face>();
  /** The fonts that may have each character, in lists of falling preference. */
  private readonly holders = new Map<number, FontSource[][]>();
  private readonly browserFonts = new Map<string, Font>();
  private readonly opened = new Map<Font, FontSource>();

  /** The file's own fonts hide any others of their family. */
  constructor(
    private readonly ofFile: readonly FontSource[],
    private readonly others: readonly FontSource[],
    aliases: Readonly<Record<string, string>>,
    /** Hears of each family that is wanted, and that the file has no font of. */
    private readonly onNotInFile: (family: string) => void,
  ) {
    this.aliases = new Map(Object.entries(aliases).map(([name, family]) => [name.toLowerCase(), family]));
  }

  /** Its list of fonts is empty if there is no font at all. */
  faceOf(style: Style, language = '', scale = 1, more: Record<string, number> = {}): Face {
    const traits = { weight: style['font-weight'], style: style['font-style'], stretch: style['font-stretch'] };
    const size = style['font-size'];
    const setting = {
      language,
      features: { ...more, ...featuresOf(style) },
      letterSpacing: resolve(style['letter-spacing'], size),
      wordSpacing: resolve(style['word-spacing'], size),
    };
    const [names, axes, adjust] = [style['font-family'], style['font-variation-settings'], style['font-size-adjust']];
    const key = JSON.stringify([names, traits, size * scale, setting, axes, adjust]);
    const known = this.faces.get(key);
    if (known) return known;

    const first = this.others[0] ?? this.ofFile[0];
    const open = (name: string): Font[] => {
      const best = ranked(this.family(name), traits);
      // The subsets of a web font share one description.
      const isAlike = (source: FontSource): boolean =>
        source === best[0] ||
        (this.ofFile.includes(source) && source.weight === best[0].weight && source.style === best[0].style);
      return best.filter(isAlike).flatMap((source) => this.open(source) ?? []);
    };
    const openAny = (name: string): Font[] =>
      this.family(name).length > 0 ? open(name) : this.inBrowser(name, traits);
    // Text that names no family takes the given fonts before the browser's.
    let fonts = names.flatMap(openAny);
    if (fonts.length === 0) fonts = names.length > 0 ? openAny('serif') : open('serif');
    if (fonts.length === 0) fonts = first ? open(first.family) : this.inBrowser('serif', traits);
    const variations = { ...variationsFor(traits), opsz: size, ...axes };
    const metrics = (fonts.find((font) => font.has(' ')) ?? fonts[0])?.metricsAt({ size, variations }) ?? NO_METRICS;
    const face = {
      ...setting,
      fonts,
      traits,
      metrics,
      variations,
      size: size * scale * (adjust > 0 && metrics.xHeight > 0 ? adjust / metrics.xHeight : 1),
      fallbacks: (codePoint: number): Iterable<Font> => this.fallbacks(codePoint, traits),
      describe: (font: Font): FontDescription => this.opened.get(font) ?? font,
    };
    this.faces.set(key, face);
    return face;
  }

  /** The browser's own font of a family, if it has one. */
  private inBrowser(name: string, traits: Required<FontTraits>): Font[] {
    const family = this.aliases.get(name.toLowerCase()) ?? name;
    if (!hasBrowserFonts() || !isAvailable(family)) return [];
    const key = JSON.stringify([family, traits]);
    if (!this.browserFonts.has(key)) this.browserFonts.set(key, new BrowserFont([family], traits));
    return [this.browserFonts.get(key) as Font];
  }

  private open(source: FontSource): Font | undefined {
    const font = source.open();
    if (font) this.opened.set(font, source);
    return font;
  }

  private family(name: string): readonly FontSource[] {
    let found = this.families.get(name);
    if (!found) {
      const alias = this.aliases.get(name.toLowerCase());
      const searches = [
        this.ofFile.filter((source) => isOfFamily(source, name)),
        alias ? [...this.ofFile, ...this.others].filter((source) => isOfFamily(source, alias)) : [],
        this.others.filter((source) => isOfFamily(source, name)),
      ];
      if (searches[0].length === 0) this.onNotInFile(name);
      found = searches.find((sources) => sources.length > 0) ?? [];
      this.families.set(name, found);
    }
    return found;
  }

  private *fallbacks(codePoint: number, traits: Required<FontTraits>): Iterable<Font> {
    const lists =
      this.holders.get(codePoint) ??
      [this.family('serif'), this.others, this.ofFile].map((sources) =>
        sources.filter((each) => each.mayHave(codePoint)),
      );
    this.holders.set(codePoint, lists);
    for (const source of lists.flatMap((sources) => ranked(sources, traits))) {
      const font = this.open(source);
      if (font) yield font;
    }
    yield* this.inBrowser('serif', traits);
  }
}
