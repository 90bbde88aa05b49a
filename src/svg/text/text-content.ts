// Gathers the characters of a `text` element, with the positions that its attributes give them.
import type { RenderNode } from '../render-node.js';
import { ANIMATIONS } from '../tree.js';
import { parseLength, parseList, parseNumber, resolve, wholeFor } from '../values.js';
import { type Element, hrefOf, textIn } from '../xml.js';
import { appendText, type Character, NO_FONT, type Span, spanOf, type Typesetter } from './characters.js';
import { type Track, trackOf } from './text-path.js';

/** A character of a `text`, with what the elements around it say of its place. */
export interface Positioned extends Character {
  x?: number;
  y?: number;
  dx?: number;
  dy?: number;
  /** In degrees. */
  rotate?: number;
  track?: Track;
}

const SPANS = ['tspan', 'a', 'tref', 'textPath', 'altGlyph'];
const SILENT = ['', 'title', 'desc', 'metadata', ...ANIMATIONS];

/** The characters of a `text` element, in order. */
export function charactersOf(node: RenderNode, setter: Typesetter): Positioned[] {
  const { tree } = setter;
  const { document, styles } = tree;
  const characters: Positioned[] = [];

  /** An inner element's values win, and it comes first. */
  const position = ({ element, style }: Span, own: readonly Positioned[]): void => {
    for (const name of ['x', 'y', 'dx', 'dy'] as const) {
      const read = (text: string) => (text ? parseList(text, (word) => parseLength(word, styles.basis(style))) : []);
      for (const [i, length] of document.attribute(element, name, read)?.slice(0, own.length).entries() ?? [])
        own[i][name] ??= resolve(length, wholeFor(name, node.viewport));
    }
    const angles = document.attribute(element, 'rotate', (text) => (text ? parseList(text, parseNumber) : [])) ?? [];
    for (let i = 0; angles.length > 0 && i < own.length; i++) own[i].rotate ??= angles[Math.min(i, angles.length - 1)];
  };

  const visit = (span: Span): void => {
    const { element, style } = span;
    const start = characters.length;
    tree.warnOfAnimations(element);
    const track = element.name === 'textPath' ? trackOf(element, style, node.viewport, tree) : undefined;
    if (element.name === 'textPath' && !track) return;
    const source = element.name === 'tref' && document.follow(element, hrefOf(element) || '#');
    for (const part of element.name === 'tref' ? [source ? textIn(source) : ''] : (element.content ?? [])) {
      if (typeof part === 'string') appendText(characters, part, span, setter);
      else visitChild(part, span);
    }
    const own = characters.slice(start);
    if (track) for (const character of own) character.track = track;
    else position(span, own);
  };

  const visitChild = (element: Element, parent: Span): void => {
    setter.characters.spend();
    if (SILENT.includes(element.name)) return;
    const isOutOfPlace = element.name === 'textPath' && parent.element.name !== 'text' && parent.element.name !== 'a';
    if (!SPANS.includes(element.name) || isOutOfPlace) {
      document.warn(element, 'is not drawn: it is out of place in text');
      return;
    }
    const style = styles.compute(element, parent.style);
    if (style.display !== 'none' && tree.passesConditions(element)) visit(spanOf(element, style, parent, setter));
  };

  visit(spanOf(node.element, node.style, undefined, setter));
  if (characters.at(-1)?.collapses) characters.pop();
  if (characters.every(({ face }) => face.fonts.length > 0)) return characters;
  document.warn(node.element, `is not drawn: ${NO_FONT}`);
  return [];
}
