// Reads the few tables that describe a font, from any part of its file that it is handed.
import { textAt, viewOf } from '../base/bytes.js';

/** Gives `length` bytes of a file, or fewer at its end. */
export type Reader = (offset: number, length: number) => Uint8Array;

/** The tables of one font, by their tags. */
export type Tables = Map<string, { readonly offset: number; readonly length: number }>;

/** What a font is chosen by. A variable font has a range of each number. */
export interface FontDescription {
  readonly family: string;
  /** All the names that its family goes by. */
  readonly families: readonly string[];
  /** From 1 to 1000, where 400 is normal and 700 bold. */
  readonly weight: number;
  readonly style: 'normal' | 'italic' | 'oblique';
  /** In percent. */
  readonly stretch: number;
  /** The axes of a variable font, by their tags. */
  readonly axes: Readonly<Record<string, { readonly min: number; readonly default: number; readonly max: number }>>;
}

const STRETCHES = [100, 50, 62.5, 75, 87.5, 100, 112.5, 125, 150, 200];
const [FAMILY, FULL_NAME, POSTSCRIPT_NAME, TYPOGRAPHIC_FAMILY] = [1, 4, 6, 16];
const MAX_NAMES = 4096;

export const tagAt = (bytes: Uint8Array, at: number): string => textAt(bytes, at, 4);

export function damaged(cause: string): SyntaxError {
  return new SyntaxError(`The font is damaged: ${cause}`);
}

/** How many fonts a file holds. */
export function countFonts(read: Reader): number {
  const head = read(0, 12);
  if (head.length < 12 || !['\0\x01\0\0', 'OTTO', 'true', 'ttcf'].includes(tagAt(head, 0)))
    throw new SyntaxError('The file is not a TTF, OTF, TTC, WOFF or WOFF2 font');
  return tagAt(head, 0) === 'ttcf' ? viewOf(head).getUint32(8) : 1;
}

/** Throws if the file, of `size` bytes, lacks a table that every font needs or is cut short. */
export function readTables(read: Reader, size: number, index: number): Tables {
  const count = countFonts(read);
  if (!Number.isInteger(index) || index < 0 || index >= count)
    throw new RangeError(`index must be a whole number below ${count}, the number of fonts in the file, got ${index}`);
  const whole = (offset: number, length: number): Uint8Array => {
    if (offset + length > size) throw damaged('the file is cut short');
    return read(offset, length);
  };
  const start = tagAt(read(0, 4), 0) === 'ttcf' ? viewOf(whole(12 + 4 * index, 4)).getUint32(0) : 0;
  const directory = whole(start + 12, 16 * viewOf(whole(start, 12)).getUint16(4));
  const tables: Tables = new Map();
  for (let at = 0; at < directory.length; at += 16) {
    const [offset, length] = [8, 12].map((field) => viewOf(directory).getUint32(at + field));
    if (offset + length > size) throw damaged('the file is cut short');
    tables.set(tagAt(directory, at), { offset, length });
  }
  const lacking = [['head'], ['maxp'], ['cmap'], ['glyf', 'CFF ', 'CFF2', 'CBDT', 'sbix']].find(
    (choices) => !choices.some((tag) => tables.get(tag)?.length),
  );
  if (lacking) throw damaged(`it has no ${lacking[0]} table`);
  const head = tableOf(read, tables, 'head');
  if (head.length < 54 || viewOf(head).getUint32(12) !== 0x5f0f3cf5 || viewOf(head).getUint16(18) < 16)
    throw damaged('its head table is invalid');
  return tables;
}

export function tableOf(read: Reader, tables: Tables, tag: string): Uint8Array {
  const table = tables.get(tag);
  return table ? read(table.offset, table.length) : new Uint8Array(0);
}

/** The names of some kinds, in the order of those, and English before other languages. */
function namesIn(names: Uint8Array, kinds: readonly number[]): string[] {
  const view = viewOf(names);
  const found: { name: string; rank: number }[] = [];
  for (let i = 0, at = 6; at + 12 <= names.length && i < Math.min(view.getUint16(2), MAX_NAMES); i++, at += 12) {
    const [platform, , language, id, length, offset] = [0, 2, 4, 6, 8, 10].map((field) => view.getUint16(at + field));
    if (!kinds.includes(id)) continue;
    const bytes = names.subarray(view.getUint16(4) + offset).subarray(0, Math.min(length, 256));
    const codes =
      platform === 1
        ? [...bytes]
        : Array.from({ length: bytes.length >> 1 }, (_, k) => (bytes[2 * k] << 8) | bytes[2 * k + 1]);
    found.push({
      name: String.fromCharCode(...codes),
      rank: 2 * kinds.indexOf(id) + Number(language !== 0 && language !== 0x409),
    });
  }
  return [...new Set(found.sort((a, b) => a.rank - b.rank).map(({ name }) => name))];
}

export function describe(read: Reader, tables: Tables): FontDescription {
  const [names, os2, head, fvar] = ['name', 'OS/2', 'head', 'fvar'].map((tag) => tableOf(read, tables, tag));
  const families = namesIn(names, [TYPOGRAPHIC_FAMILY, FAMILY]);
  const macStyle = head[45];
  const [weight, width, selection] =
    os2.length >= 64
      ? [4, 6, 62].map((at) => viewOf(os2).getUint16(at))
      : [macStyle & 1 ? 700 : 400, 5, (macStyle >> 1) & 1];
  const axes: Record<string, FontDescription['axes'][string]> = {};
  for (let i = 0; fvar.length >= 16 && i < Math.min(viewOf(fvar).getUint16(8), 64); i++) {
    const at = viewOf(fvar).getUint16(4) + 20 * i;
    if (at + 20 > fvar.length) break;
    const [min, initial, max] = [4, 8, 12].map((field) => viewOf(fvar).getInt32(at + field) / 65_536);
    axes[tagAt(fvar, at)] = { min, default: initial, max };
  }
  const style = selection & 512 ? 'oblique' : selection & 1 ? 'italic' : 'normal';
  return { family: families[0] ?? '', families, weight: weight || 400, style, stretch: STRETCHES[width] ?? 100, axes };
}

/** The names that tell one font from the rest of its family, as CSS's `local()` uses them. */
export const fullNamesIn = (names: Uint8Array): string[] => namesIn(names, [FULL_NAME, POSTSCRIPT_NAME]);

/** Whether a `cmap` table's ranges hold a character. It spares loading a whole font only to find that it lacks one. */
export function mayHave(cmap: Uint8Array, codePoint: number): boolean {
  const view = viewOf(cmap);
  try {
    for (let i = 0; i < view.getUint16(2); i++) {
      const at = view.getUint32(8 + 8 * i);
      const format = view.getUint16(at);
      const count = format === 4 ? view.getUint16(at + 6) / 2 : format === 12 ? view.getUint32(at + 12) : 0;
      for (let k = 0; k < count; k++) {
        const first = format === 4 ? view.getUint16(at + 16 + 2 * count + 2 * k) : view.getUint32(at + 16 + 12 * k);
        if (first > codePoint) break;
        if (codePoint <= (format === 4 ? view.getUint16(at + 14 + 2 * k) : view.getUint32(at + 20 + 12 * k)))
          return true;
      }
    }
  } catch {
    // The table runs past its end, so the font is of no use.
  }
  return false;
}

/** @internal */
export interface Baselines {
  readonly hanging?: number;
  readonly ideographic?: number;
}

/** @internal Reads a `BASE` table for its first script, in ems. One that is missing or damaged states none. */
export function baselinesIn(table: Uint8Array, unitsPerEm: number): Baselines {
  if (table.length === 0) return {};
  const view = viewOf(table);
  /** Each part of the table gives the places of its own parts, counted from its start. */
  const follow = (start: number, field: number): number =>
    (view.getUint16(start + field) || Number.POSITIVE_INFINITY) + start;
  try {
    const axis = follow(0, 4);
    const [tags, values] = [follow(axis, 0), follow(follow(follow(axis, 2), 6), 0)];
    const heightOf = (tag: string): number | undefined => {
      for (let i = 0; i < view.getUint16(tags); i++)
        if (tagAt(table, tags + 2 + 4 * i) === tag) return view.getInt16(follow(values, 4 + 2 * i) + 2) / unitsPerEm;
      return undefined;
    };
    return { hanging: heightOf('hang'), ideographic: heightOf('ideo') };
  } catch {
    return {};
  }
}
