// CSS's `font` shorthand, as a context reads it and gives it back.
import { type CSSToken, TokenType, tokenize } from '@csstools/css-tokenizer';
import { LENGTH_UNITS } from '../filter/css.js';
import { GENERIC_FAMILY, SIZE_KEYWORDS, STRETCH_NAMES } from '../text/matching.js';

export interface CssFont {
  readonly style: 'normal' | 'italic' | 'oblique';
  readonly isSmallCaps: boolean;
  readonly weight: number;
  readonly stretch: CanvasFontStretch;
  /** In pixels. */
  readonly size: number;
  readonly families: readonly string[];
}

export const DEFAULT_FONT: CssFont = {
  style: 'normal',
  isSmallCaps: false,
  weight: 400,
  stretch: 'normal',
  size: 10,
  families: ['sans-serif'],
};

const SYSTEM_FONTS = ['caption', 'icon', 'menu', 'message-box', 'small-caption', 'status-bar'];
const RESERVED = ['inherit', 'initial', 'unset', 'revert', 'revert-layer', 'default'];
const WEIGHTS = new Map(Object.entries({ bold: 700, bolder: 700, lighter: 100 }));
const SIZES = new Map(Object.entries({ ...SIZE_KEYWORDS, larger: 12, smaller: 25 / 3 }));
const MAX_REMEMBERED = 256;
const remembered = /* @__PURE__ */ new Map<string, CssFont | undefined>();

const tokensOf = (css: string): CSSToken[] =>
  tokenize({ css }).filter(([type]) => ![TokenType.Whitespace, TokenType.Comment, TokenType.EOF].includes(type));
const wordOf = (token: CSSToken | undefined): string =>
  token?.[0] === TokenType.Ident ? token[4].value.toLowerCase() : '';

/** In pixels. Undefined if the token is no length. */
function lengthOf(token: CSSToken | undefined, em: number): number | undefined {
  if (token?.[0] === TokenType.Number) return token[4].value === 0 ? 0 : undefined;
  if (token?.[0] !== TokenType.Dimension) return undefined;
  const units: Record<string, number | undefined> = { ...LENGTH_UNITS, em, rem: 16, ex: em / 2, ch: em / 2, ic: em };
  const length = token[4].value * Number(units[token[4].unit.toLowerCase()]);
  return Math.abs(length) < 1e9 ? length : undefined;
}

/** A length such as `2px` or `0.1em`, in pixels. Undefined if it is none. */
export function parseLength(css: string, em: number): number | undefined {
  const tokens = tokensOf(css);
  return tokens.length === 1 ? lengthOf(tokens[0], em) : undefined;
}

function sizeOf(token: CSSToken | undefined): number | undefined {
  if (token?.[0] === TokenType.Percentage) return (DEFAULT_FONT.size * token[4].value) / 100;
  return SIZES.get(wordOf(token)) ?? lengthOf(token, DEFAULT_FONT.size);
}

function familiesOf(tokens: readonly CSSToken[]): string[] | undefined {
  const names: CSSToken[][] = [[]];
  for (const token of tokens) {
    if (token[0] === TokenType.Comma) names.push([]);
    else names[names.length - 1].push(token);
  }
  const families = names.flatMap(([first, ...rest]) => {
    if (first?.[0] === TokenType.String && rest.length === 0) return first[4].value;
    if (![first, ...rest].every(wordOf) || (rest.length === 0 && RESERVED.includes(wordOf(first)))) return [];
    const name = [first, ...rest].map((token) => (token[4] as { value: string }).value).join(' ');
    return GENERIC_FAMILY.test(name) ? name.toLowerCase() : name;
  });
  return families.length === names.length ? families : undefined;
}

/** What a token before the size sets. */
function traitOf(token: CSSToken): Partial<CssFont> | undefined {
  const word = wordOf(token);
  if (word === 'normal') return {};
  if (word === 'italic' || word === 'oblique') return { style: word };
  if (word === 'small-caps') return { isSmallCaps: true };
  if (Object.values(STRETCH_NAMES).includes(word)) return { stretch: word as CanvasFontStretch };
  const weight = token[0] === TokenType.Number ? token[4].value : WEIGHTS.get(word);
  return weight && weight >= 1 && weight <= 1000 ? { weight } : undefined;
}

function parse(css: string): CssFont | undefined {
  const tokens = tokensOf(css);
  if (tokens.length === 1 && SYSTEM_FONTS.includes(wordOf(tokens[0])))
    return { ...DEFAULT_FONT, size: 16, families: ['system-ui'] };
  const traits: Partial<CssFont> = {};
  for (let count = 0; count < 4 && tokens.length > 0; count++) {
    const trait = traitOf(tokens[0]);
    if (!trait) break;
    if (Object.keys(trait).some((name) => name in traits)) return undefined;
    Object.assign(traits, trait);
    tokens.shift();
  }
  const size = sizeOf(tokens.shift());
  // A line height is allowed, and means nothing on a canvas.
  const families = familiesOf(tokens.slice(tokens[0]?.[1] === '/' ? 2 : 0));
  return size !== undefined && size >= 0 && families ? { ...DEFAULT_FONT, ...traits, size, families } : undefined;
}

/** Undefined if it is not valid. The same text gives the same object. */
export function parseFont(css: string): CssFont | undefined {
  if (!remembered.has(css)) {
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    remembered.set(css, parse(css));
  }
  return remembered.get(css);
}

export function fontText({ style, isSmallCaps, weight, stretch, size, families }: CssFont): string {
  const traits = [style, weight === 700 ? 'bold' : weight, isSmallCaps && 'small-caps', stretch];
  const names = families.map((name) => (/^-?[a-z_][\w-]*$/i.test(name) ? name : JSON.stringify(name)));
  return [
    ...traits.filter((trait) => trait && trait !== 'normal' && trait !== 400),
    `${Number(size.toFixed(4))}px`,
    names.join(', '),
  ].join(' ');
}
