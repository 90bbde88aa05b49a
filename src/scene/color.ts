// culori's parsers and converters, one by one. Its colour-space modules would add half as much again to the bundle.
import * as culori from 'culori/fn';
import { show } from '../geometry/check.js';

/** Straight-alpha sRGB, each from 0 to 1. */
export type Color = readonly [r: number, g: number, b: number, a: number];

type Channels = Record<'r' | 'g' | 'b' | 'x' | 'y' | 'z' | 'l' | 'a' | 'c' | 'h', number>;
type ToRgb = (color: Channels) => Pick<Channels, 'r' | 'g' | 'b'>;

/** By culori's name for a function, or CSS's for a space of `color()`. */
const TO_RGB: Record<string, ToRgb | undefined> = {
  rgb: (color) => color,
  hsl: (color) => culori.convertHslToRgb(color as never),
  hwb: (color) => culori.convertHwbToRgb(color as never),
  lab: culori.convertLabToRgb,
  lch: (color) => culori.convertLabToRgb(culori.convertLchToLab(color)),
  oklab: culori.convertOklabToRgb,
  oklch: (color) => culori.convertOklabToRgb(culori.convertLchToLab(color)),
  srgb: (color) => color,
  'srgb-linear': culori.convertLrgbToRgb,
  'display-p3': (color) => culori.convertXyz65ToRgb(culori.convertP3ToXyz65(color)),
  'a98-rgb': (color) => culori.convertXyz65ToRgb(culori.convertA98ToXyz65(color)),
  rec2020: (color) => culori.convertXyz65ToRgb(culori.convertRec2020ToXyz65(color)),
  'prophoto-rgb': (color) => culori.convertXyz50ToRgb(culori.convertProphotoToXyz50(color)),
  xyz: culori.convertXyz65ToRgb,
  'xyz-d65': culori.convertXyz65ToRgb,
  'xyz-d50': culori.convertXyz50ToRgb,
};

const MAX_REMEMBERED = 4096;
const remembered = new Map<string, Color | undefined>();
let hasParsers = false;

function parse(text: string): (Channels & { mode: string; alpha?: number }) | undefined {
  // On first use, so that importing has no side effect.
  if (!hasParsers) {
    hasParsers = true;
    const parsers = [
      culori.parseHex,
      culori.parseNamed,
      culori.parseTransparent,
      culori.parseRgb,
      culori.parseRgbLegacy,
      culori.parseHsl,
      culori.parseHslLegacy,
      culori.parseHwb,
      culori.parseLab,
      culori.parseLch,
      culori.parseOklab,
      culori.parseOklch,
    ];
    for (const parser of parsers) culori.useParser(parser as never);
  }
  const [, mode, rest] = /^color\(\s*([\w-]+)\s([^,]*)$/.exec(text) ?? [];
  if (!mode) return culori.parse(text) as never;
  // The arguments of color() are those of rgb(), with 1 for 255.
  const [channels, ...alpha] = rest.split('/');
  const scaled = channels.replace(/[\d.]+(e[+-]?\d+)?%?/g, (word) =>
    word.endsWith('%') ? word : `${255 * Number(word)}`,
  );
  const color = culori.parse([`rgb(${scaled}`, ...alpha].join('/')) as culori.Rgb | undefined;
  return color && ({ ...color, mode, x: color.r, y: color.g, z: color.b } as never);
}

function convert(css: string): Color | undefined {
  const text = css.trim().toLowerCase();
  // culori takes hex digits without their '#', which CSS does not.
  if (/^[\da-f]+$/.test(text)) return undefined;
  try {
    const color = parse(text);
    const rgb = color && Object.hasOwn(TO_RGB, color.mode) && TO_RGB[color.mode]?.(color);
    const unit = (value: number): number => Math.min(Math.max(value || 0, 0), 1);
    return rgb ? [unit(rgb.r), unit(rgb.g), unit(rgb.b), unit(color.alpha ?? 1)] : undefined;
  } catch {
    // Some unfinished functions make the parser throw.
    return undefined;
  }
}

/** Undefined if `css` is no colour. Colours outside sRGB are clipped. */
export function tryParseColor(css: string): Color | undefined {
  let color = remembered.get(css);
  if (!color) {
    color = convert(css);
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(css, color);
  }
  return color;
}

export function parseColor(css: unknown): Color {
  const color = typeof css === 'string' ? tryParseColor(css) : undefined;
  if (!color) throw new TypeError(`Unknown colour ${show(css)}`);
  return color;
}
