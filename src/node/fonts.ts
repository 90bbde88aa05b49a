// `findFont`, which loads one installed font.
import { show } from '../base/check.js';
import type { Font } from '../text/font.js';
import { type FontSearchOptions, listFonts, readFontFile } from '../text/font-folders.js';
import { checkTraits, type FontTraits, isOfFamily, ranked } from '../text/matching.js';

/** Options of {@link findFont}. */
export interface FindFontOptions extends FontTraits, FontSearchOptions {}

/** Loads the installed font of a family that best matches a weight, style and stretch, by CSS's rules. Undefined if the family is not installed. */
export async function findFont(family: string, options: FindFontOptions = {}): Promise<Font | undefined> {
  if (typeof family !== 'string') throw new TypeError(`family must be a string, got ${show(family)}`);
  const traits = checkTraits(options);
  const [best] = ranked(
    (await listFonts(options)).filter((font) => isOfFamily(font, family)),
    traits,
  );
  if (!best) return undefined;
  const { loadFont } = await import('../text/load-font.js');
  return loadFont(readFontFile(best), { index: best.index });
}
