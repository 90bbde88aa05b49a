// Parses XML into the elements that an import reads.
import { SaxesParser } from 'saxes';
import { show } from '../base/check.js';
import { LIMITS, refuse } from './limits.js';

const SVG = 'http://www.w3.org/2000/svg';
export const XHTML = 'http://www.w3.org/1999/xhtml';
const XML = 'http://www.w3.org/XML/1998/namespace';
const XLINK = 'http://www.w3.org/1999/xlink';

const HOLD_TEXT = ['style', 'text', 'foreignObject', 'flowRoot'];

export type Declaration = readonly [property: string, value: string];

export interface Element {
  /** The local name, or the empty string for an element that is neither SVG nor a label's HTML. */
  readonly name: string;
  /** It is HTML inside a `foreignObject`. */
  readonly isHtml: boolean;
  /** Those without a namespace, and those of `xml:`. `xlink:href` stands in for a missing `href`. */
  readonly attributes: Map<string, string>;
  readonly parent: Element | undefined;
  readonly previous: Element | undefined;
  readonly children: Element[];
  readonly line: number;
  /** Its text and children in order. Kept only in and under the elements whose text matters. */
  readonly content: (string | Element)[] | undefined;
  /** From attributes and CSS, weakest first. */
  declarations: readonly Declaration[];
}

/** Parses a document into its elements, in order. The first is the root. */
export function parseXml(xml: string, warnings: Set<string>): Element[] {
  const start = xml.slice(0, 4096).trimStart();
  if (!start.startsWith('<') && (start || xml.length < 4096))
    throw new SyntaxError(
      `Not an SVG: ${start ? `it starts with ${show(start.slice(0, 20))}, not with a tag` : 'it is empty'}`,
    );
  // Files often use a prefix that they never declare.
  const resolvePrefix = (prefix: string): string | undefined =>
    prefix === 'xlink' ? XLINK : prefix === 'svg' ? SVG : prefix || undefined;
  const parser = new SaxesParser({ xmlns: true, resolvePrefix });
  const elements: Element[] = [];
  let open: Element | undefined;
  let depth = 0;
  let line = 1;
  let lacksNamespace = false;

  parser.on('opentagstart', () => {
    // The parser has read one character past the name, which may have ended the line.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
  });
  parser.on('opentag', (tag) => {
    if (++depth > LIMITS.depth) refuse('the nesting of its elements', LIMITS.depth);
    if (!open) lacksNamespace = tag.uri === '';
    const isHtml = tag.uri === XHTML && (open?.name === 'foreignObject' || Boolean(open?.isHtml));
    const name = isHtml || tag.uri === SVG || (lacksNamespace && tag.uri === '') ? tag.local : '';
    if (!open && name !== 'svg') {
      throw new SyntaxError(
        `Not an SVG: the root element is <${tag.name}>${tag.local === 'svg' ? ` in the namespace ${tag.uri}` : ''}`,
      );
    }
    const attributes = new Map<string, string>();
    for (const key in tag.attributes) {
      const { uri, local, value } = tag.attributes[key];
      if (uri === '' || (uri === XLINK && local === 'href' && !attributes.has(local))) attributes.set(local, value);
      else if (uri === XML) attributes.set(`xml:${local}`, value);
    }
    const element = {
      name,
      isHtml,
      attributes,
      parent: open,
      previous: open?.children.at(-1),
      children: [],
      line,
      content: open?.content || HOLD_TEXT.includes(name) ? [] : undefined,
      declarations: [],
    };
    open?.children.push(element);
    open?.content?.push(element);
    elements.push(element);
    open = element;
  });
  parser.on('closetag', () => {
    depth--;
    open = open?.parent;
  });
  const keepText = (text: string): void => {
    open?.content?.push(text);
  };
  parser.on('text', keepText);
  parser.on('cdata', keepText);
  // No further handlers: with more than these, the parser's object turns slow in V8.
  const sheetAt = xml.indexOf('<?xml-stylesheet');
  if (sheetAt >= 0) warnings.add(`line ${lineAt(xml, sheetAt)}: the external style sheet is not loaded`);
  try {
    // The declaration has done its job, and would be an error after a blank line.
    parser.write(xml.replace(/^\s*<\?xml\s[^>]*\?>/, (declaration) => declaration.replace(/[^\r\n]/g, ' '))).close();
  } catch (error) {
    const [, line, column, cause] = /^(\d+):(\d+): (.*)/s.exec((error as Error).message) ?? [];
    throw cause ? new SyntaxError(`Malformed XML at line ${line}, column ${column}: ${cause}`) : error;
  }
  return elements;
}

/** What an element links to, or the empty string. */
export function hrefOf({ attributes }: Element): string {
  return attributes.get('href')?.trim() ?? '';
}

/** A link without its percent escapes. One with a bad escape is taken as it stands. */
export function unescaped(href: string): string {
  try {
    return decodeURIComponent(href);
  } catch {
    return href;
  }
}

/** All the text in and under an element. */
export function textIn({ content = [] }: Element): string {
  return content.map((part) => (typeof part === 'string' ? part : textIn(part))).join('');
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
