// HarfBuzz's web build neither measures nor paints bitmap glyphs, so their two tables are read here.

import { viewOf } from '../base/bytes.js';
import { readHeader } from '../image/header.js';
import type { FontFile } from './font-file.js';
import { tagAt } from './sfnt.js';

/** A glyph's PNG file at the font's largest size, and its top left corner in that size's pixels, with y down. */
export interface BitmapGlyph {
  readonly png: Uint8Array;
  readonly left: number;
  readonly top: number;
  readonly pixelsPerEm: number;
}

function largest(count: number, offsetOf: (index: number) => number, sizeAt: (offset: number) => number): number {
  let best = offsetOf(0);
  for (let i = 1; i < count; i++) if (sizeAt(offsetOf(i)) > sizeAt(best)) best = offsetOf(i);
  return best;
}

function fromSbix(table: Uint8Array, glyph: number, mayRefer = true): BitmapGlyph | undefined {
  const view = viewOf(table);
  const strike = largest(
    view.getUint32(4),
    (i) => view.getUint32(8 + 4 * i),
    (at) => view.getUint16(at),
  );
  const [start, end] = [glyph, glyph + 1].map((id) => strike + view.getUint32(strike + 4 + 4 * id));
  const kind = end > start + 8 ? tagAt(table, start + 4) : '';
  if (kind === 'dupe' && mayRefer) return fromSbix(table, view.getUint16(start + 8), false);
  if (kind !== 'png ') return undefined;
  const png = table.slice(start + 8, end);
  const top = -view.getInt16(start + 2) - readHeader(png).height;
  return { png, left: view.getInt16(start), top, pixelsPerEm: view.getUint16(strike) };
}

/** `index` is the table CBLC, which says where in CBDT each glyph is. */
function fromCbdt(index: Uint8Array, table: Uint8Array, glyph: number): BitmapGlyph | undefined {
  const [places, data] = [viewOf(index), viewOf(table)];
  const strike = largest(
    places.getUint32(4),
    (i) => 8 + 48 * i,
    (at) => places.getUint8(at + 45),
  );
  const list = places.getUint32(strike);
  for (let i = 0; i < places.getUint32(strike + 8); i++) {
    const slot = glyph - places.getUint16(list + 8 * i);
    if (slot < 0 || glyph > places.getUint16(list + 8 * i + 2)) continue;
    const at = list + places.getUint32(list + 8 * i + 4);
    const [offsetFormat, imageFormat] = [places.getUint16(at), places.getUint16(at + 2)];
    if (![1, 3].includes(offsetFormat) || ![17, 18].includes(imageFormat)) return undefined;
    const [start, end] = [slot, slot + 1].map(
      (n) =>
        places.getUint32(at + 4) +
        (offsetFormat === 1 ? places.getUint32(at + 8 + 4 * n) : places.getUint16(at + 8 + 2 * n)),
    );
    if (end <= start) return undefined;
    const png = table.slice(start + (imageFormat === 17 ? 9 : 12), end);
    return {
      png,
      left: data.getInt8(start + 2),
      top: -data.getInt8(start + 3),
      pixelsPerEm: places.getUint8(strike + 45),
    };
  }
  return undefined;
}

/** Undefined if the glyph has no picture. It throws if the table is damaged. */
export function bitmapGlyph(file: FontFile, glyph: number): BitmapGlyph | undefined {
  const [sbix, index, table] = ['sbix', 'CBLC', 'CBDT'].map((tag) => file.table(tag));
  if (sbix.length) return fromSbix(sbix, glyph);
  return index.length && table.length ? fromCbdt(index, table, glyph) : undefined;
}
