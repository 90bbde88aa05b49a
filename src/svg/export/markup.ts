// Writes XML, with all of the user's text escaped.
import { dataUrl } from '../../base/bytes.js';
import { IDENTITY, type Matrix } from '../../base/matrix.js';
import { encodePng } from '../../image/encode-png.js';
import type { Pixels } from '../../scene/bitmap.js';
import type { Color } from '../../scene/color.js';

export type Attributes = Record<string, string | number | undefined | false>;

/** XML cannot hold these in any form. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function escaped(text: string): string {
  return text.replace(FORBIDDEN, '\ufffd').replace(/[&<>"'\t\n\r]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** An element. Attributes that are undefined or false are left out. `content` is markup. */
export function tag(name: string, attributes: Attributes, content = ''): string {
  const list = Object.entries(attributes).map(([key, value]) =>
    value === undefined || value === false ? '' : ` ${key}="${escaped(String(value))}"`,
  );
  return `<${name}${list.join('')}${content ? `>\n${content}</${name}>` : '/>'}\n`;
}

/** A `text` element. No white space may be added inside it. */
export function textTag(attributes: Attributes, text: string): string {
  return `${tag('text', attributes).slice(0, -'/>\n'.length)}>${escaped(text)}</text>\n`;
}

export function matrixText(matrix: Matrix): string | undefined {
  return matrix.every((entry, i) => entry === IDENTITY[i]) ? undefined : `matrix(${matrix.join(' ')})`;
}

/** A colour as the attribute `name`, with its alpha as `alphaName`. */
export function colorAttributes(name: string, alphaName: string, color: Color): Attributes {
  const hex = color.slice(0, 3).map((channel) =>
    Math.round(255 * channel)
      .toString(16)
      .padStart(2, '0'),
  );
  return { [name]: `#${hex.join('')}`, [alphaName]: color[3] < 1 && Number(color[3].toFixed(4)) };
}

export const pngUrl = (pixels: Pixels): string => dataUrl('image/png', encodePng(pixels));

/** What `defs` holds. Each thing is defined once, under an id that no node of the scene has. */
export class Definitions {
  markup = '';
  private readonly ids = new Map<unknown, string[]>();
  private count = 0;

  constructor(private readonly taken: ReadonlySet<string>) {}

  /** Returns `#` and the id. An undefined key is never shared, and one key may have several variants. */
  define(key: unknown, write: (id: string) => string, variant = 0): string {
    const known = this.ids.get(key) ?? [];
    if (key !== undefined) this.ids.set(key, known);
    let id = known[variant];
    if (id === undefined) {
      do id = `d${this.count++}`;
      while (this.taken.has(id));
      known[variant] = id;
      // Writing one may define others.
      const own = write(id);
      this.markup += own;
    }
    return `#${id}`;
  }
}
