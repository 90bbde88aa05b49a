// Turns the HTML of a label into blocks and inline boxes.
import { show } from '../../base/check.js';
import { HTML_STYLES } from '../defaults.js';
import { type Length, parseLength, resolve } from '../values.js';
import type { Element } from '../xml.js';
import { appendText, type Character, NO_FONT, type Span, spanOf, type Typesetter } from './characters.js';

/** A character of a label. An inline block stands in its line as one. */
export interface Inline extends Character {
  readonly block?: Block;
}

/** An HTML element that has a box of its own. Its content is paragraphs and other blocks, from the top down. */
export interface Block {
  readonly span: Span;
  readonly display: string;
  readonly content: (Block | Inline[])[];
  /** A box property as declared, or the empty string. */
  word(name: string): string;
  length(name: string): Length | undefined;
}

/** A label has something that is not laid out. */
export class UnsupportedLabel extends Error {}

/** The values that are laid out, of the properties that choose a kind of layout. */
const LAID_OUT = {
  display: /^(inline|(inline-)?(block|flex|table)|table-cell|flow-root|)$/,
  position: /^(static|relative|)$/,
  float: /^(none|)$/,
  transform: /^(none|)$/,
};

/** How far `vertical-align` raises an element above its parent's baseline. The shifts of scripts are browsers' own. */
function riseOf({ face, style, parent }: Span, align: string | undefined, { tree }: Typesetter): number {
  const outer = (parent as Span).face;
  const [ascent, descent] = [face.size * face.metrics.ascent, face.size * face.metrics.descent];
  if (!align) return 0;
  if (align === 'sub') return -(outer.size / 5 + 1);
  if (align === 'super') return outer.size / 3 + 1;
  if (align === 'middle') return (outer.size * outer.metrics.xHeight - ascent + descent) / 2;
  if (align.endsWith('top')) return outer.size * outer.metrics.ascent - ascent;
  if (align.endsWith('bottom')) return descent - outer.size * outer.metrics.descent;
  const length = parseLength(align, tree.styles.basis(style));
  return length ? resolve(length, face.size) : 0;
}

/** The boxes of a `foreignObject`, or of an element in it. */
export function blockOf(span: Span, display: string, setter: Typesetter): Block {
  const { styles } = setter.tree;
  const content: Block['content'] = [];
  const paragraph = (): Inline[] => {
    if (!Array.isArray(content.at(-1))) content.push([]);
    return content.at(-1) as Inline[];
  };

  const addElement = (element: Element, parent: Span): void => {
    setter.characters.spend();
    const style = styles.compute(element, parent.style);
    if (style.display === 'none' || ['title', 'desc'].includes(element.name)) return;
    if (!element.isHtml || !HTML_STYLES.has(element.name))
      throw new UnsupportedLabel(`<${element.name || 'a foreign element'}> is not supported in a label`);
    const odd = Object.entries(LAID_OUT).find(
      ([name, usual]) => !usual.test(styles.declared(element, name, style) ?? ''),
    )?.[0];
    if (odd)
      throw new UnsupportedLabel(`${odd}: ${show(styles.declared(element, odd, style))} is not supported in a label`);
    const span = spanOf(element, style, parent, setter);
    const own = {
      ...span,
      rise: parent.rise + riseOf(span, styles.declared(element, 'vertical-align', style), setter),
    };
    if (own.face.fonts.length === 0 && style.display.startsWith('inline')) throw new UnsupportedLabel(NO_FONT);
    const character = { span: own, face: own.face, collapses: false };
    if (element.name === 'br') paragraph().push({ ...character, text: '\n' });
    else if (style.display === 'inline') addContent(own);
    else if (style.display.startsWith('inline') && !display.endsWith('flex'))
      paragraph().push({ ...character, span: parent, text: '\ufffc', block: blockOf(own, style.display, setter) });
    else content.push(blockOf(own, style.display, setter));
  };
  const addContent = (holder: Span): void => {
    for (const part of holder.element.content ?? []) {
      if (typeof part !== 'string') addElement(part, holder);
      else if (holder.face.fonts.length > 0) appendText(paragraph(), part, holder, setter);
      else if (part.trim()) throw new UnsupportedLabel(NO_FONT);
    }
  };
  addContent(span);
  if (content.filter((part) => !Array.isArray(part) && part.display === 'table-cell').length > 1)
    throw new UnsupportedLabel('a table of several cells is not supported in a label');

  const word = (name: string): string => (span.element.isHtml && styles.declared(span.element, name, span.style)) || '';
  return {
    span,
    display,
    content: content.filter((part) => !Array.isArray(part) || part.length > 0),
    word,
    length: (name) => parseLength(word(name), styles.basis(span.style)),
  };
}
