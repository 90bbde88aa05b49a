import {
  modeA98,
  modeHsl,
  modeHwb,
  modeLab,
  modeLch,
  modeLrgb,
  modeOklab,
  modeOklch,
  modeP3,
  modeProphoto,
  modeRec2020,
  modeRgb,
  modeXyz50,
  modeXyz65,
  type Color as ParsedColor,
  parse,
  type Rgb,
  useMode,
} from 'culori/fn';
import { show } from '../geometry/check.js';

/** Straight-alpha sRGB, each from 0 to 1. */
export type Color = readonly [r: number, g: number, b: number, a: number];

const MAX_REMEMBERED = 4096;
const remembered = new Map<string, Color | undefined>();
let toRgb: ((color: ParsedColor) => Rgb) | undefined;

/** Registers the CSS colour spaces on first use, so that importing has no side effect. */
function loadSpaces(): (color: ParsedColor) => Rgb {
  const spaces = [
    modeHsl,
    modeHwb,
    modeLab,
    modeLch,
    modeOklab,
    modeOklch,
    modeLrgb,
    modeP3,
    modeA98,
    modeProphoto,
    modeRec2020,
    modeXyz50,
    modeXyz65,
  ];
  for (const space of spaces) useMode(space as typeof modeHsl);
  return useMode(modeRgb) as (color: ParsedColor) => Rgb;
}

function convert(css: string): Color | undefined {
  toRgb ??= loadSpaces();
  const text = css.trim().toLowerCase();
  // culori takes hex digits without their '#', which CSS does not.
  if (/^[\da-f]+$/.test(text)) return undefined;
  let parsed: ParsedColor | undefined;
  try {
    parsed = parse(text);
  } catch {
    // Some unfinished functions make the parser throw.
    return undefined;
  }
  if (!parsed) return undefined;
  const { r, g, b, alpha = 1 } = toRgb(parsed);
  const unit = (value: number): number => Math.min(Math.max(value || 0, 0), 1);
  return [unit(r), unit(g), unit(b), unit(alpha)];
}

/** Undefined if `css` is no colour. Colours outside sRGB are clipped. */
export function tryParseColor(css: string): Color | undefined {
  let color = remembered.get(css);
  if (!color) {
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    color = convert(css);
    remembered.set(css, color);
  }
  return color;
}

export function parseColor(css: unknown): Color {
  const color = typeof css === 'string' ? tryParseColor(css) : undefined;
  if (!color) throw new TypeError(`Unknown colour ${show(css)}`);
  return color;
}
