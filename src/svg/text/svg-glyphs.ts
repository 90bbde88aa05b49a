// Colour glyphs from a font's SVG table.

import { viewOf } from '../../base/bytes.js';
import { IDENTITY, scaling } from '../../base/matrix.js';
import { Group } from '../../scene/group.js';
import type { Typeface } from '../../text/typeface.js';
import { SvgDocument } from '../document.js';
import { Painter } from '../painter.js';
import { Styles } from '../styles.js';
import { TreeBuilder } from '../tree.js';

/** The drawings of a font's `SVG ` table. One document may hold many glyphs. */
class SvgGlyphs {
  private readonly documents = new Map<number, SvgDocument>();
  private readonly groups = new Map<number, Group | undefined>();

  constructor(
    private readonly table: Uint8Array,
    private readonly unitsPerEm: number,
  ) {}

  of(glyph: number): Group | undefined {
    if (!this.groups.has(glyph)) this.groups.set(glyph, this.draw(glyph));
    return this.groups.get(glyph);
  }

  private documentOf(glyph: number): SvgDocument | undefined {
    const view = viewOf(this.table);
    const list = view.getUint32(2);
    for (let at = list + 2; at < list + 2 + 12 * view.getUint16(list); at += 12) {
      if (glyph < view.getUint16(at) || glyph > view.getUint16(at + 2)) continue;
      const start = list + view.getUint32(at + 4);
      const document =
        this.documents.get(start) ?? new SvgDocument(this.table.subarray(start, start + view.getUint32(at + 8)));
      this.documents.set(start, document);
      return document;
    }
    return undefined;
  }

  private draw(glyph: number): Group | undefined {
    const document = this.documentOf(glyph);
    const element = document?.follow(document.root, `#glyph${glyph}`);
    if (!document || !element) return undefined;
    const tree = new TreeBuilder(document, new Styles(document), []);
    const em = { width: this.unitsPerEm, height: this.unitsPerEm };
    const node = tree.build(element, undefined, em, em);
    const group = new Group({});
    new Painter(tree).draw(node ? [node] : [], group.group({ transform: scaling(1 / this.unitsPerEm) }), IDENTITY);
    return group;
  }
}

const tables = /* @__PURE__ */ new WeakMap<object, SvgGlyphs | undefined>();

/** A glyph that its font draws in SVG, in ems. */
export function svgGlyph({ file }: Typeface, glyph: number): Group | undefined {
  if (!tables.has(file)) {
    const table = file.table('SVG ');
    tables.set(file, table.length > 0 ? new SvgGlyphs(table, file.face.upem) : undefined);
  }
  return tables.get(file)?.of(glyph);
}
