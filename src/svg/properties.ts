import { MIX_MODES } from '../scene/blend-modes.js';
import { tryParseColor } from '../scene/color.js';
import {
  keyword,
  type Length,
  parseExtent,
  parseFraction,
  parseLength,
  parseList,
  parseNumber,
  parsePosition,
  parseTransform,
  parseUrl,
  type UnitBasis,
} from './values.js';

/** `color` is a CSS colour, or `none`, `currentcolor`, `context-fill` or `context-stroke`. After a `url` it is the fallback. */
export interface PaintValue {
  readonly url?: string;
  readonly color: string;
}

export type PaintStep = 'fill' | 'stroke' | 'markers';

interface Property<T> {
  readonly inherits: boolean;
  readonly initial: T;
  readonly parse: (text: string, basis: UnitBasis) => T | undefined;
}

function inherited<T>(initial: NoInfer<T>, parse: Property<T>['parse']): Property<T> {
  return { inherits: true, initial, parse };
}

function own<T>(initial: NoInfer<T>, parse: Property<T>['parse']): Property<T> {
  return { inherits: false, initial, parse };
}

function parseColor(text: string): string | undefined {
  // SVG 1.1 lets an ICC colour follow the sRGB one that stands in for it.
  const color = text.toLowerCase().split('icc-color(')[0].trim();
  return color === 'currentcolor' || tryParseColor(color) ? color : undefined;
}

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

const FONT_SIZES = new Map(
  Object.entries({ 'xx-small': 9, 'x-small': 10, small: 13, medium: 16, large: 18, 'x-large': 24, 'xx-large': 32 }),
);

/** `basis` has the parent's font size. */
function parseFontSize(text: string, basis: UnitBasis): number | undefined {
  const size = parseExtent(text === 'larger' ? '120%' : text === 'smaller' ? '83.3%' : text, basis);
  return size ? size.value * (size.isPercent ? basis.fontSize / 100 : 1) : FONT_SIZES.get(text);
}

const anyText = (text: string): string => text;
const atLeastOne = (value: number | undefined): number | undefined =>
  value !== undefined && value >= 1 ? value : undefined;
const pixels = (value: number): Length => ({ value, isPercent: false });
const fillRule = keyword('nonzero', 'evenodd');

/** Every property that the importer reads. Others are for text and filters, or do not affect a still picture. */
export const PROPERTIES = {
  'font-size': inherited(16, parseFontSize),
  color: inherited('black', parseColor),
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
  display: own('inline', (text) => text.toLowerCase()),
  opacity: own(1, parseFraction),
  overflow: own('visible', keyword('visible', 'auto', 'hidden', 'scroll', 'clip')),
  'clip-path': own('none', anyText),
  mask: own('', parseReference),
  'mask-type': own('luminance', keyword('luminance', 'alpha')),
  filter: own('none', anyText),
  'mix-blend-mode': own('normal', keyword(...MIX_MODES)),
  isolation: own('auto', keyword('auto', 'isolate')),
  'stop-color': own('black', parseColor),
  'stop-opacity': own(1, parseFraction),
  'vector-effect': own('none', keyword('none', 'non-scaling-stroke')),
  // Kept as text, since its percentages wait for a box.
  transform: own('none', (text, basis) => parseTransform(text, basis, { width: 1, height: 1 }) && text),
  'transform-origin': own([pixels(0), pixels(0)], parsePosition),
  'transform-box': own('view-box', keyword('view-box', 'fill-box', 'stroke-box', 'content-box', 'border-box')),
  'background-color': own('transparent', parseColor),
};

export type PropertyName = keyof typeof PROPERTIES;

const CSS_ONLY = ['mix-blend-mode', 'isolation', 'transform-box', 'background-color'];

export function isProperty(name: string): name is PropertyName {
  return Object.hasOwn(PROPERTIES, name);
}

export function isPresentationAttribute(name: string): boolean {
  return isProperty(name) && !CSS_ONLY.includes(name);
}

export function isPainted({ url, color }: PaintValue): boolean {
  return url !== undefined || color !== 'none';
}
