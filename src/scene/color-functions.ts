// CSS's colour functions. culori converts them. Its parser would add 2 kB to every app, so only the tests use that.
import * as culori from 'culori/fn';

/** @internal In radians. */
export const ANGLE_UNITS: Readonly<Record<string, number | undefined>> = {
  deg: Math.PI / 180,
  grad: Math.PI / 200,
  rad: 1,
  turn: 2 * Math.PI,
};

type Channels = Record<'r' | 'g' | 'b' | 'x' | 'y' | 'z' | 'l' | 'a' | 'c' | 'h' | 's' | 'w', number>;
/** @internal In sRGB, not yet clipped. */
export type Rgb = Pick<Channels, 'r' | 'g' | 'b'> & { alpha?: number };
/** The channels' names, the way to sRGB, what 100% of each channel stands for, and the number that stands for 1. */
type Space = [channels: string, toRgb: (color: Channels) => Rgb, wholes?: number[], one?: number];

const asIs = (color: Channels): Rgb => color;

const FUNCTIONS: Record<string, Space> = {
  rgb: ['rgb', asIs, [], 255],
  hsl: ['hsl', culori.convertHslToRgb, [], 100],
  hwb: ['hwb', culori.convertHwbToRgb, [], 100],
  lab: ['lab', culori.convertLabToRgb, [100, 125, 125]],
  lch: ['lch', (color) => culori.convertLabToRgb(culori.convertLchToLab(color)), [100, 150]],
  oklab: ['lab', culori.convertOklabToRgb, [1, 0.4, 0.4]],
  oklch: ['lch', (color) => culori.convertOklabToRgb(culori.convertLchToLab(color)), [1, 0.4]],
};

/** Those that `color()` takes. */
const SPACES: Record<string, Space> = {
  srgb: ['rgb', asIs],
  'srgb-linear': ['rgb', culori.convertLrgbToRgb],
  'display-p3': ['rgb', (color) => culori.convertXyz65ToRgb(culori.convertP3ToXyz65(color))],
  'a98-rgb': ['rgb', (color) => culori.convertXyz65ToRgb(culori.convertA98ToXyz65(color))],
  rec2020: ['rgb', (color) => culori.convertXyz65ToRgb(culori.convertRec2020ToXyz65(color))],
  'prophoto-rgb': ['rgb', (color) => culori.convertXyz50ToRgb(culori.convertProphotoToXyz50(color))],
  xyz: ['xyz', culori.convertXyz65ToRgb],
  'xyz-d65': ['xyz', culori.convertXyz65ToRgb],
  'xyz-d50': ['xyz', culori.convertXyz50ToRgb],
};

/** As in CSS, the end of the text closes the bracket. */
const CALL = /^(?:color\(\s*([\w-]+)\s|(rgb|hsl)a\(|(\w+)\()([^)]*)\)?$/;
const VALUE = /none|([+-]?\d*\.?\d+(?:e[+-]?\d+)?)(%|[a-z]*)/g;
// The form of a call has a digit for each value: 0 for none, 1 for a number or an angle, and 2 for a percentage.
const SPACED_FORM = /^\d{3}(\/\d)?$/;
const COMMA_FORM = /^(rgb(1,1,1|2,2,2)|hsl1,2,2)(,[12])?$/;

function numberOf(channel: string, digits: string, unit: string, whole: number, one: number): number {
  if (channel === 'h') return Number(digits) * (unit ? (ANGLE_UNITS[unit] as number) / (Math.PI / 180) : 1);
  return unit === '%' ? (Number(digits) * whole) / 100 : unit ? Number.NaN : Number(digits) / one;
}

/** @internal Reads a call in lower case. Undefined if it is not one of a colour function, or has a wrong value. */
export function parseColorFunction(text: string): Rgb | undefined {
  const [, space, withAlpha, name = withAlpha, inside] = CALL.exec(text) ?? [];
  const [known, key] = space ? [SPACES, space] : [FUNCTIONS, name];
  if (!Object.hasOwn(known, key)) return undefined;
  const [channels, toRgb, wholes = [], one = 1] = known[key];
  // CSS clamps lightness. In hsl(), only the older syntax does, and it clamps saturation too.
  const clamped = key !== 'hsl' ? 'l' : inside.includes(',') ? 'sl' : '';
  const color: Record<string, number> = {};
  let count = 0;
  const read = (_: string, digits = '', unit = ''): string => {
    const channel = channels[count] ?? 'alpha';
    const whole = wholes[count] ?? 1;
    const value = numberOf(channel, digits, unit, whole, count++ < 3 ? one : 1);
    color[channel] = clamped.includes(channel)
      ? Math.min(Math.max(value, 0), whole)
      : channel === 'c'
        ? Math.max(value, 0)
        : value;
    return !digits ? '0' : unit === '%' ? '2' : '1';
  };
  const form = inside.replace(VALUE, read).replace(/\s/g, '');
  const isValid = (SPACED_FORM.test(form) || COMMA_FORM.test(name + form)) && !Object.values(color).some(Number.isNaN);
  return isValid ? { ...toRgb(color as Channels), alpha: color.alpha } : undefined;
}
