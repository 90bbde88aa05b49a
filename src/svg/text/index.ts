// The way in to text in SVG files, which loads only for files that have some.
import { show } from '../../base/check.js';
import { Font, loadFont } from '../../text/font.js';
import { UNITS } from '../../text/font-file.js';
import type { SvgDocument } from '../document.js';
import { type Resolve, readFile } from '../files.js';
import type { Allowance } from '../limits.js';
import type { FontFaceRule } from '../sheets.js';
import type { FontUnits } from '../styles.js';
import { parseFamilies, parseSlant, parseWeight } from '../text-properties.js';
import type { Builders } from '../tree.js';
import { FontBook, type FontSource, sourceOf } from './font-book.js';
import { buildLabel } from './label.js';
import { buildText } from './text-layout.js';

interface FontOptions {
  readonly fonts?: readonly (Font | Uint8Array | ArrayBuffer)[];
  readonly families?: Readonly<Record<string, string>>;
  readonly resolve?: Resolve;
  readonly installed?: () => Promise<readonly FontSource[]>;
}

const MAX_FONT_FACES = 256;
/** The same bytes are often given for one file after another. */
const loaded = /* @__PURE__ */ new WeakMap<object, Font>();

async function toFont(given: Font | Uint8Array | ArrayBuffer): Promise<Font> {
  if (given instanceof Font) return given;
  const font = loaded.get(given) ?? (await loadFont(given));
  loaded.set(given, font);
  return font;
}

/** A font that cannot be had leaves a warning in `failures`, to be given if its family is ever wanted. */
async function loadFace(
  { sheet, descriptors }: FontFaceRule,
  document: SvgDocument,
  resolve: Resolve | undefined,
  failures: Map<string, () => void>,
): Promise<FontSource[]> {
  const [family] = parseFamilies(descriptors.get('font-family') ?? '');
  const urls = (descriptors.get('src') ?? '').matchAll(/url\(\s*(?:"([^"]*)"|'([^']*)'|([^)\s]*))/gi);
  for (const [, double, single, bare] of family ? urls : []) {
    try {
      const font = await loadFont(await readFile(double ?? single ?? bare, resolve));
      const weight = parseWeight(descriptors.get('font-weight') ?? '', 400) ?? font.weight;
      const style = parseSlant(descriptors.get('font-style') ?? '') ?? font.style;
      failures.delete(family.toLowerCase());
      return [sourceOf(font, { family, families: [family], weight, style })];
    } catch (error) {
      failures.set(family.toLowerCase(), () =>
        document.warn(sheet, `has a font, ${show(family)}, that another stands in for: ${(error as Error).message}`),
      );
    }
  }
  return [];
}

/** Loads the fonts that a file's text may need, and gives what lays it out. */
export async function loadText(
  document: SvgDocument,
  { fonts = [], families = {}, resolve, installed }: FontOptions,
  characters: Allowance,
): Promise<{ builders: Builders; fontUnits: FontUnits }> {
  const failures = new Map<string, () => void>();
  const ofFile: FontSource[] = [];
  if (document.fontFaces.length > MAX_FONT_FACES)
    document.warn(
      document.fontFaces[MAX_FONT_FACES].sheet,
      `has more than ${MAX_FONT_FACES} fonts, and the rest are not loaded`,
    );
  for (const rule of document.fontFaces.slice(0, MAX_FONT_FACES))
    ofFile.unshift(...(await loadFace(rule, document, resolve, failures)));
  const given = (await Promise.all(fonts.map(toFont))).map((font) => sourceOf(font));
  const others = [...given, ...((await installed?.()) ?? [])];
  const book = new FontBook(ofFile, others, families, (name) => failures.get(name.toLowerCase())?.());
  return {
    builders: {
      text: (node, tree) => buildText(node, { tree, book, characters }),
      foreignObject: (node, tree) => buildLabel(node, { tree, book, characters }),
    },
    fontUnits(style, unit) {
      const face = book.faceOf(style);
      if (!face || unit === 'ex') return face?.metrics.xHeight;
      const { shaper } = face.fonts[0].typeface(face.variations);
      return shaper.glyphHAdvance(shaper.nominalGlyph(0x30) ?? 0) / UNITS;
    },
  };
}
