// The way in to text in SVG files, which loads only for files that have some.
import { Font } from '../../text/font.js';
import { type FontSource, sourceOf } from '../../text/font-source.js';
import { loadFont } from '../../text/load-font.js';
import { shapeAlone, widthOf } from '../../text/shaping.js';
import type { SvgDocument } from '../document.js';
import type { Resolve } from '../files.js';
import type { Allowance } from '../limits.js';
import type { FontUnits } from '../styles.js';
import type { Builders } from '../tree.js';
import { FontBook } from './font-book.js';
import { loadFaces } from './font-faces.js';
import { buildLabel } from './label.js';
import { buildText } from './text-layout.js';

interface FontOptions {
  readonly fonts?: readonly (Font | Uint8Array | ArrayBuffer)[];
  readonly families?: Readonly<Record<string, string>>;
  readonly resolve?: Resolve;
  readonly installed?: () => Promise<readonly FontSource[]>;
}

/** The same bytes are often given for one file after another. */
const loaded = /* @__PURE__ */ new WeakMap<object, Font>();

async function toFont(given: Font | Uint8Array | ArrayBuffer): Promise<Font> {
  if (given instanceof Font) return given;
  const font = loaded.get(given) ?? (await loadFont(given));
  loaded.set(given, font);
  return font;
}

/** Loads the fonts that a file's text may need, and gives what lays it out. */
export async function loadText(
  document: SvgDocument,
  { fonts = [], families = {}, resolve, installed }: FontOptions,
  characters: Allowance,
): Promise<{ builders: Builders; fontUnits: FontUnits }> {
  const given = (await Promise.all(fonts.map(toFont))).map((font) => sourceOf(font));
  const others = [...given, ...((await installed?.()) ?? [])];
  const { sources, aliases, warnOf } = await loadFaces(document, others, resolve);
  const book = new FontBook(sources, others, { ...families, ...aliases }, warnOf);
  return {
    builders: {
      text: (node, tree) => buildText(node, { tree, book, characters }),
      foreignObject: (node, tree) => buildLabel(node, { tree, book, characters }),
    },
    fontUnits(style, unit) {
      const face = book.faceOf(style);
      if (face.fonts.length === 0) return undefined;
      return unit === 'ex' ? face.metrics.xHeight : widthOf(shapeAlone('0', { ...face, size: 1, letterSpacing: 0 }));
    },
  };
}
