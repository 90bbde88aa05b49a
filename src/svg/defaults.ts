// The lowest levels of the cascade.
import { isPresentationAttribute } from './properties.js';
import type { Declaration, Element } from './xml.js';

const CLIPPED = ['svg', 'symbol', 'marker', 'pattern', 'foreignObject'];
/** By the `size` of a `font` element, from 1. */
const FONT_SIZES = ['10px', '13px', '16px', '18px', '24px', '32px', '48px'];

const block = (margin: string, more: Record<string, string> = {}): Record<string, string> => ({
  display: 'block',
  'margin-top': margin,
  'margin-bottom': margin,
  ...more,
});
const heading = (size: string, margin: string): Record<string, string> =>
  block(margin, { 'font-size': size, 'font-weight': 'bold' });

/** The HTML elements that a label may hold, with what browsers' own style sheets say of them. */
export const HTML_STYLES = new Map(
  Object.entries<Record<string, string>>({
    html: block('0'),
    body: block('8px', { 'margin-left': '8px', 'margin-right': '8px' }),
    div: block('0'),
    center: block('0', { 'text-align': 'center' }),
    p: block('1em'),
    pre: block('1em', { 'white-space': 'pre', 'font-family': 'monospace' }),
    h1: heading('2em', '0.67em'),
    h2: heading('1.5em', '0.83em'),
    h3: heading('1.17em', '1em'),
    h4: heading('1em', '1.33em'),
    span: {},
    font: {},
    a: {},
    br: {},
    b: { 'font-weight': 'bolder' },
    strong: { 'font-weight': 'bolder' },
    i: { 'font-style': 'italic' },
    em: { 'font-style': 'italic' },
    u: { 'text-decoration': 'underline' },
    s: { 'text-decoration': 'line-through' },
    strike: { 'text-decoration': 'line-through' },
    small: { 'font-size': 'smaller' },
    sub: { 'font-size': 'smaller', 'vertical-align': 'sub' },
    sup: { 'font-size': 'smaller', 'vertical-align': 'super' },
    code: { 'font-family': 'monospace' },
    style: { display: 'none' },
  }),
);

function htmlDeclarations({ name, attributes }: Element): Declaration[] {
  const fromAttributes = {
    color: attributes.get('color'),
    'font-family': attributes.get('face'),
    'font-size': FONT_SIZES[Number(attributes.get('size')) - 1],
    'text-align': attributes.get('align'),
    direction: attributes.get('dir')?.match(/^(ltr|rtl)$/)?.[0],
  };
  return [...Object.entries(HTML_STYLES.get(name) ?? {}), ...Object.entries(fromAttributes)].filter(
    (entry): entry is [string, string] => entry[1] !== undefined,
  );
}

/** What any style sheet overrides: a browser's own rules for an element, and then its attributes. */
export function defaultDeclarations(element: Element): Declaration[] {
  if (element.isHtml) return htmlDeclarations(element);
  const declarations: Declaration[] = element.parent && CLIPPED.includes(element.name) ? [['overflow', 'hidden']] : [];
  for (const [name, value] of element.attributes)
    if (isPresentationAttribute(name)) declarations.push([name, value.trim()]);
  return declarations;
}
