// Loads the fonts that a file defines with `@font-face`.
import { show } from '../../base/check.js';
import { hasBrowserFonts, isAvailable } from '../../text/browser-font.js';
import { FileFont, type FontUse } from '../../text/file-font.js';
import type { Font } from '../../text/font.js';
import { type FontSource, sourceOf } from '../../text/font-source.js';
import { loadFont } from '../../text/load-font.js';
import { isOfFamily, parseFamilies, ranked } from '../../text/matching.js';
import type { SvgDocument } from '../document.js';
import { type Resolve, readFile } from '../files.js';
import { parseSlant, parseWeight } from '../text-properties.js';

const MAX_FONT_FACES = 256;

export interface FontFaces {
  /** The later rules come first. */
  readonly sources: readonly FontSource[];
  /** The families that stand for a font of the browser's. */
  readonly aliases: Readonly<Record<string, string>>;
  /** Gives the warning of a family whose font could not be had. That matters only once the family is wanted. */
  warnOf(family: string): void;
}

/** Undefined for a descriptor that is absent or invalid. */
function parseRanges(text = ''): FontUse['ranges'] {
  const ranges = text.split(',').map((part) => {
    const [, first = '', last = first] = /^\s*u\+([\da-f?]{1,6})(?:-([\da-f]{1,6}))?\s*$/i.exec(part) ?? [];
    return [Number.parseInt(first.replaceAll('?', '0'), 16), Number.parseInt(last.replaceAll('?', 'f'), 16)] as const;
  });
  return ranges.every(([first, last]) => first <= last) ? ranges : undefined;
}

/** A font by its full name. Files often give a family's name, which stands for its regular font. */
function localFont(name: string, others: readonly FontSource[]): Font {
  const isWanted = (own: string): boolean => own.toLowerCase() === name.toLowerCase();
  const source =
    others.find((each) => each.fullNames().some(isWanted)) ??
    ranked(
      others.filter((each) => isOfFamily(each, name)),
      {},
    )[0];
  const font = source?.open();
  if (!font) throw new Error(`there is no font named ${show(name)}`);
  return font;
}

/** `others` are the fonts that `local()` may name. */
export async function loadFaces(
  document: SvgDocument,
  others: readonly FontSource[],
  resolve: Resolve | undefined,
): Promise<FontFaces> {
  const { fontFaces } = document;
  if (fontFaces.length > MAX_FONT_FACES)
    document.warn(
      fontFaces[MAX_FONT_FACES].sheet,
      `has more than ${MAX_FONT_FACES} fonts, and the rest are not loaded`,
    );
  const sources: FontSource[] = [];
  const aliases = new Map<string, string>();
  const failures = new Map<string, () => void>();

  for (const { sheet, descriptors } of fontFaces.slice(0, MAX_FONT_FACES)) {
    const [family] = parseFamilies(descriptors.get('font-family') ?? '');
    const links = (descriptors.get('src') ?? '').matchAll(/(url|local)\(\s*(?:"([^"]*)"|'([^']*)'|([^)]*))/gi);
    for (const [, kind, double, single, bare] of family ? links : []) {
      const [link, isLocal] = [double ?? single ?? bare.trim(), kind.toLowerCase() === 'local'];
      try {
        const font = isLocal ? localFont(link, others) : await loadFont(await readFile(link, resolve));
        const weight = parseWeight(descriptors.get('font-weight') ?? '', 400) ?? font.weight;
        const style = parseSlant(descriptors.get('font-style') ?? '') ?? font.style;
        const used =
          font instanceof FileFont ? font.usedAs({ ranges: parseRanges(descriptors.get('unicode-range')) }) : font;
        sources.unshift(sourceOf(used, { family, families: [family], weight, style }));
      } catch (error) {
        if (!(isLocal && hasBrowserFonts() && isAvailable(link))) {
          const message = `has a font, ${show(family)}, that another stands in for: ${(error as Error).message}`;
          failures.set(family.toLowerCase(), () => document.warn(sheet, message));
          continue;
        }
        aliases.set(family, link);
      }
      failures.delete(family.toLowerCase());
      break;
    }
  }
  return { sources, aliases: Object.fromEntries(aliases), warnOf: (family) => failures.get(family.toLowerCase())?.() };
}
