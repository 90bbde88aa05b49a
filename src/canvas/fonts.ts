// The fonts of all contexts: those that have been registered, and then the system's.
import { show } from '../base/check.js';
import { BrowserFont, hasBrowserFonts, pageFonts } from '../text/browser-font.js';
import type { Font } from '../text/font.js';
import { type FontSource, sourceOf } from '../text/font-source.js';
import type { InstalledFonts } from '../text/installed.js';
import { loadFont } from '../text/load-font.js';
import { checkTraits, type FontTraits, isOfFamily, ranked } from '../text/matching.js';
import type { FontDescription } from '../text/sfnt.js';
import { type FileSource, readFile } from './files.js';

/** Options of {@link registerFont}. Each that is left out is read from the font's file. */
export interface RegisterFontOptions {
  /** The name that a context's `font` calls it by. */
  family?: string;
  /** A number, `'normal'` or `'bold'`. */
  weight?: number | string;
  style?: 'normal' | 'italic' | 'oblique';
}

/** @internal The fonts that some text is set in, and what the first of them stands for. */
export interface FontChoice {
  readonly fonts: readonly Font[];
  readonly first: FontDescription;
}

const registered: FontSource[] = [];
let installedFonts: () => InstalledFonts = () => {
  throw new Error("There is no font to set text in: call registerFont, or use Node's own entry of pochoir/canvas");
};
/** Counts the fonts that have been registered, and the loads of a page's fonts. */
let arrivals = 0;
let isListening = false;

/** Has all contexts set a family in a font of your own. Its glyphs are exact outlines, also in a browser. */
export async function registerFont(source: FileSource, options: RegisterFontOptions = {}): Promise<void> {
  const font = await loadFont(await readFile(source));
  const { family = font.family, weight = font.weight, style = font.style } = options;
  if (typeof family !== 'string' || !family) throw new TypeError(`family must be a name, got ${show(family)}`);
  const traits = checkTraits({
    weight: { normal: 400, bold: 700 }[weight as string] ?? (Number(weight) || (weight as number)),
    style,
  });
  // As in CSS, the later of two alike wins.
  registered.unshift(sourceOf(font, { ...traits, stretch: font.stretch, family, families: [family] }));
  arrivals++;
}

/** @internal */
export const registeredFonts = (): FontSource[] => [...registered];

/** @internal Never rejects. Where the installed fonts cannot be read, the first text that needs them says why. */
export async function prepareSystemFonts(): Promise<void> {
  if (hasBrowserFonts()) return;
  try {
    installedFonts = await (await import('../text/installed.js')).loadInstalledFonts();
  } catch (error) {
    installedFonts = () => {
      throw error;
    };
  }
}

/** @internal Changes whenever a family may have come to mean another font. */
export function fontsRevision(): number {
  const ofPage = pageFonts();
  if (!isListening) ofPage?.addEventListener('loadingdone', () => arrivals++);
  isListening = true;
  // A font that is made from bytes is added with no event.
  return arrivals + (ofPage?.size ?? 0) / 2 ** 20;
}

/** @internal */
export function chooseFonts(families: readonly string[], traits: Required<FontTraits>): FontChoice {
  const own = families.flatMap((name) =>
    ranked(
      registered.filter((source) => isOfFamily(source, name)),
      traits,
    ).slice(0, 1),
  );
  const fonts = own.map((source) => source.open() as Font);
  try {
    fonts.push(hasBrowserFonts() ? new BrowserFont(families, traits) : installedFonts().match(families, traits));
  } catch (error) {
    // A server often has no fonts at all. The registered ones then serve for every family.
    if (registered.length === 0) throw error;
    const rest = ranked(registered, traits);
    return { fonts: [...fonts, ...rest.map((source) => source.open() as Font)], first: own[0] ?? rest[0] };
  }
  return { fonts, first: own[0] ?? fonts[0] };
}
