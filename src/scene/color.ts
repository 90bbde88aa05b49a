// CSS colours, as numbers. A library parses them, so that all of CSS Color 4 and 5 is read as browsers read it.
import { type ColorData, ColorNotation, color, computedValue, SyntaxFlag } from '@csstools/css-color-parser';
import {
  type ComponentValue,
  isFunctionNode,
  isTokenNode,
  isWhiteSpaceOrCommentNode,
  parseListOfComponentValues,
} from '@csstools/css-parser-algorithms';
import { tokenize } from '@csstools/css-tokenizer';
import { show } from '../base/check.js';

/** Straight-alpha sRGB, each from 0 to 1. */
export type Color = readonly [r: number, g: number, b: number, a: number];

const MAX_REMEMBERED = 4096;
const remembered = new Map<string, Color | undefined>();

const IN_SRGB = [ColorNotation.HEX, ColorNotation.RGB, ColorNotation.sRGB];

/** Names from CSS 2, which now stand for the page's own two colours. */
const FORMER_GROUNDS = 'activecaption appworkspace background inactivecaption infobackground menu scrollbar window';
const FORMER_INKS =
  'activeborder captiontext inactiveborder infotext menutext threeddarkshadow threedhighlight threedlightshadow threedshadow windowframe windowtext';

/** CSS's system colours, as Chromium has them on a light page. */
const SYSTEM_COLORS = new Map(
  Object.entries({
    '#fff': `canvas field highlighttext selecteditemtext accentcolortext ${FORMER_GROUNDS}`,
    '#000': `canvastext fieldtext buttontext buttonborder marktext ${FORMER_INKS}`,
    '#efefef': 'buttonface buttonhighlight buttonshadow threedface',
    '#808080': 'graytext inactivecaptiontext',
    '#00e': 'linktext',
    '#551a8b': 'visitedtext',
    '#f00': 'activetext',
    '#ff0': 'mark',
    '#0075ff': 'accentcolor',
    '#1967d2': 'highlight selecteditem',
  }).flatMap(([hex, names]) => names.split(' ').map((name) => [name, hex])),
);

const valuesIn = (css: string): ComponentValue[] => parseListOfComponentValues(tokenize({ css }));

/** The library leaves what depends on the page to its caller. Pictures are drawn for a light one. */
function onLightPage(value: ComponentValue): ComponentValue {
  const system = isTokenNode(value) && SYSTEM_COLORS.get(value.toString().toLowerCase());
  if (system) return valuesIn(system)[0];
  if (!isFunctionNode(value)) return value;
  value.value = value.value.map(onLightPage);
  const [light, comma, ...dark] = value.value.filter((part) => !isWhiteSpaceOrCommentNode(part));
  return value.getName().toLowerCase() === 'light-dark' && `${comma}` === ',' && dark.length === 1 ? light : value;
}

function parse(css: string): ColorData | false {
  const values = valuesIn(css).filter((value) => !isWhiteSpaceOrCommentNode(value));
  return values.length === 1 && color(onLightPage(values[0]));
}

/** The channels in sRGB, not yet clipped. */
function toSrgb(given: ColorData): readonly number[] {
  // A channel of `none` is NaN, and counts as 0.
  const channels = given.channels.map((value) => value || 0) as ColorData['channels'];
  if (IN_SRGB.includes(given.colorNotation)) return channels;
  // Browsers cap the saturation where it is written with commas.
  if (given.syntaxFlags.has(SyntaxFlag.LegacyHSL)) channels[1] = Math.min(channels[1], 100);
  // With `false`, HSL and HWB are not rounded to bytes.
  const origin = computedValue({ ...given, channels, alpha: 1 }, false);
  const converted = parse(`color(from ${origin} srgb r g b)`) as ColorData;
  // The library converts by way of XYZ. Its noise in the last bits would decide how a channel of one half rounds.
  return converted.channels.map((value) => Math.round(value * 1e12) / 1e12);
}

const clipped = (value: number): number => Math.min(Math.max(value || 0, 0), 1);

function convert(css: string): Color | undefined {
  const given = parse(css);
  // An alpha that is no number refers to a variable.
  if (!given || typeof given.alpha !== 'number') return undefined;
  const [r, g, b] = toSrgb(given);
  return [clipped(r), clipped(g), clipped(b), clipped(given.alpha)];
}

/** Undefined if `css` is no colour. Colours outside sRGB are clipped. */
export function tryParseColor(css: string): Color | undefined {
  let parsed = remembered.get(css);
  if (!parsed) {
    parsed = convert(css);
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(css, parsed);
  }
  return parsed;
}

export function parseColor(css: unknown): Color {
  const parsed = typeof css === 'string' ? tryParseColor(css) : undefined;
  if (!parsed) throw new TypeError(`Unknown colour ${show(css)}`);
  return parsed;
}
