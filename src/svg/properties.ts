// The CSS properties that an import reads, each with its parser and its initial value.
import { type BlendMode, MIX_MODES } from '../scene/blend-modes.js';
import { parseColor, parseOwnColor } from './colors.js';
import { inherited, lowerCase, own, type Property } from './property.js';
import { TEXT_PROPERTIES } from './text-properties.js';
import { asFunction, parseTransform } from './transforms.js';
import {
  keyword,
  type Length,
  parseExtent,
  parseFraction,
  parseLength,
  parseList,
  parseNumber,
  parsePosition,
  parseUrl,
  type UnitBasis,
} from './values.js';

/** `color` is a CSS colour, or `none`, `currentcolor`, `context-fill` or `context-stroke`. After a `url` it is the fallback. */
export interface PaintValue {
  readonly url?: string;
  readonly color: string;
}

export type PaintStep = 'fill' | 'stroke' | 'markers';

const parsePaintKeyword = keyword('none', 'context-fill', 'context-stroke');

function parsePaint(text: string): PaintValue | undefined {
  const [url, rest] = parseUrl(text) ?? [undefined, text];
  const color = url !== undefined && rest === '' ? 'none' : (parsePaintKeyword(rest) ?? parseColor(rest));
  return color === undefined ? undefined : { url, color };
}

/** The empty string for `none`. */
function parseReference(text: string): string | undefined {
  return text.toLowerCase() === 'none' ? '' : parseUrl(text)?.[0];
}

const STEPS: readonly PaintStep[] = ['fill', 'stroke', 'markers'];

function parsePaintOrder(text: string): readonly PaintStep[] | undefined {
  const named = text === 'normal' ? [] : parseList(text, keyword(...STEPS));
  return named && new Set(named).size === named.length ? [...new Set([...named, ...STEPS])] : undefined;
}

function parseDashes(text: string, basis: UnitBasis): readonly Length[] | undefined {
  return text === 'none' ? [] : parseList(text, (word) => parseExtent(word, basis));
}

/** Kept as text, since its percentages wait for a box. */
function checkTransform(text: string, basis: UnitBasis): string | undefined {
  return parseTransform(text, basis, { width: 1, height: 1 }) && text;
}

const transformPart = (name: string): Property<string> =>
  own('', (text, basis) => checkTransform(asFunction(name, text), basis));

const parseBlendMode = (text: string): BlendMode | undefined =>
  text === 'plus-lighter' ? 'lighter' : keyword(...MIX_MODES)(text);

const anyText = (text: string): string => text;
const atLeastOne = (value: number | undefined): number | undefined =>
  value !== undefined && value >= 1 ? value : undefined;
const pixels = (value: number): Length => ({ value, isPercent: false });
const fillRule = keyword('nonzero', 'evenodd');

/** Every property that the importer reads. */
export const PROPERTIES = {
  ...TEXT_PROPERTIES,
  color: inherited('black', (text, _, ofParent) => parseOwnColor(text, ofParent)),
  fill: inherited({ color: 'black' }, parsePaint),
  'fill-opacity': inherited(1, parseFraction),
  'fill-rule': inherited('nonzero', fillRule),
  stroke: inherited({ color: 'none' }, parsePaint),
  'stroke-opacity': inherited(1, parseFraction),
  'stroke-width': inherited(pixels(1), parseExtent),
  'stroke-linecap': inherited('butt', keyword('butt', 'round', 'square')),
  'stroke-linejoin': inherited('miter', keyword('miter', 'round', 'bevel', 'miter-clip', 'arcs')),
  'stroke-miterlimit': inherited(4, (text) => atLeastOne(parseNumber(text))),
  'stroke-dasharray': inherited([], parseDashes),
  'stroke-dashoffset': inherited(pixels(0), parseLength),
  'paint-order': inherited(STEPS, parsePaintOrder),
  'marker-start': inherited('', parseReference),
  'marker-mid': inherited('', parseReference),
  'marker-end': inherited('', parseReference),
  'clip-rule': inherited('nonzero', fillRule),
  visibility: inherited('visible', keyword('visible', 'hidden', 'collapse')),
  'color-interpolation': inherited('sRGB', keyword('auto', 'sRGB', 'linearRGB')),
  'shape-rendering': inherited('auto', keyword('auto', 'optimizeSpeed', 'crispEdges', 'geometricPrecision')),
  'color-interpolation-filters': inherited('linearRGB', keyword('auto', 'sRGB', 'linearRGB')),
  'image-rendering': inherited('auto', lowerCase),
  'flood-color': own('black', parseColor),
  'flood-opacity': own(1, parseFraction),
  'lighting-color': own('white', parseColor),
  display: own('inline', lowerCase),
  opacity: own(1, parseFraction),
  overflow: own('visible', keyword('visible', 'auto', 'hidden', 'scroll', 'clip')),
  'clip-path': own('none', anyText),
  mask: own('', parseReference),
  'mask-type': own('luminance', keyword('luminance', 'alpha')),
  filter: own('none', anyText),
  'mix-blend-mode': own('normal', parseBlendMode),
  isolation: own('auto', keyword('auto', 'isolate')),
  'stop-color': own('black', parseColor),
  'stop-opacity': own(1, parseFraction),
  'vector-effect': own('none', keyword('none', 'non-scaling-stroke')),
  transform: own('none', checkTransform),
  translate: transformPart('translate'),
  rotate: transformPart('rotate'),
  scale: transformPart('scale'),
  'transform-origin': own([pixels(0), pixels(0)], parsePosition),
  'transform-box': own('view-box', keyword('view-box', 'fill-box', 'stroke-box', 'content-box', 'border-box')),
  'background-color': own('transparent', parseColor),
  'background-image': own('none', anyText),
  'backdrop-filter': own('none', anyText),
};

export type PropertyName = keyof typeof PROPERTIES;

const CSS_ONLY = new Set(
  `mix-blend-mode isolation transform-box background-color background-image backdrop-filter text-shadow tab-size translate rotate scale font-kerning font-feature-settings
  line-height text-align text-transform`.split(/\s+/),
);

/** Properties that would change the picture and are not applied, unless they have a value that does nothing. */
const IGNORED = new Set(
  `border border-top border-right border-bottom border-left
  border-style box-shadow clip font inline-size mask-mode mask-composite offset offset-path outline outline-style perspective
  shape-inside text-decoration-style text-emphasis text-indent -webkit-text-stroke zoom`.split(/\s+/),
);
const NO_EFFECT =
  /^(0(px)?|1|normal|auto|initial|inherit|unset|solid|match-source|add)$|^0(px)?\s|\b(none|hidden|transparent)\b/i;

export function isIgnored(name: string, value: string): boolean {
  return IGNORED.has(name) && !NO_EFFECT.test(value);
}

export function isProperty(name: string): name is PropertyName {
  return Object.hasOwn(PROPERTIES, name);
}

export function isPresentationAttribute(name: string): boolean {
  return isProperty(name) && !CSS_ONLY.has(name);
}

export function isPainted({ url, color }: PaintValue): boolean {
  return url !== undefined || color !== 'none';
}
