// What a context fills and strokes with: colours, gradients and patterns.
// biome-ignore-all lint/complexity/noArguments: the standard tells a missing argument from an undefined one
import { show } from '../base/check.js';
import { IDENTITY, invert, type Matrix, multiply } from '../base/matrix.js';
import { parseColor, tryParseColor } from '../scene/color.js';
import type { ColorStop, Gradient, GradientOptions } from '../scene/gradient.js';
import { type ImagePaint, imagePaint, type Repetition } from '../scene/image.js';
import type { Paint } from '../scene/shape.js';
import { entriesOf, indexSizeError, isUsable, needArguments, toFinite } from './arguments.js';
import type { ForeignStyle } from './foreign.js';

export type Style = string | OwnGradient | OwnPattern | ForeignStyle;

/** The same colour with `currentcolor` filled in. Undefined if it is no colour. */
export function toColor(css: string, current: () => string = () => 'black'): string | undefined {
  if (tryParseColor(css)) return css;
  const filled = css.replace(/currentcolor/gi, current);
  return tryParseColor(filled) && filled;
}

/** As the standard reads a colour back. */
export function serialized(css: string): string {
  if (/^\s*((ok)?l(ab|ch)|color(-mix)?)\(/i.test(css)) return css.trim();
  const [r, g, b, alpha] = parseColor(css).map((channel) => Math.round(255 * channel));
  if (alpha === 255) return `#${((1 << 24) | (r << 16) | (g << 8) | b).toString(16).slice(1)}`;
  // Two decimals are given where they lead to the same byte.
  const short = Math.round(alpha / 2.55) / 100;
  return `rgba(${r}, ${g}, ${b}, ${Math.round(255 * short) === alpha ? short : Math.round(alpha / 0.255) / 1000})`;
}

export class OwnGradient implements CanvasGradient {
  private readonly stops: ColorStop[] = [];
  private made: Gradient | undefined;

  constructor(private readonly make: (options: GradientOptions) => Gradient) {}

  /** Libraries tell a gradient by this. */
  get [Symbol.toStringTag](): string {
    return 'CanvasGradient';
  }

  addColorStop(offset: number, color: string): void {
    needArguments('addColorStop', arguments.length, 2);
    const [at, css] = [toFinite('addColorStop', offset), toColor(`${color}`)];
    if (at < 0 || at > 1) throw indexSizeError(`The offset of a stop must be between 0 and 1, got ${at}`);
    if (!css) throw new DOMException(`Unknown colour ${show(color)}`, 'SyntaxError');
    this.stops.push([at, css]);
    this.made = undefined;
  }

  paintFor(fromUser: Matrix): Paint {
    const { stops } = this;
    if (stops.length === 0) return 'transparent';
    if (fromUser !== IDENTITY) return this.make({ stops, transform: fromUser });
    this.made ??= this.make({ stops });
    return this.made;
  }
}

export class OwnPattern implements CanvasPattern {
  private transform = IDENTITY;

  constructor(
    private readonly image: ImagePaint,
    private readonly repeat: Repetition,
  ) {}

  get [Symbol.toStringTag](): string {
    return 'CanvasPattern';
  }

  setTransform(transform?: DOMMatrix2DInit): void {
    const matrix = entriesOf(transform);
    if (matrix.every(Number.isFinite)) this.transform = matrix;
  }

  paintFor(fromUser: Matrix, smooth: boolean): Paint {
    const transform = multiply(fromUser, this.transform);
    return isUsable(transform) ? imagePaint(this.image, { transform, repeat: this.repeat, smooth }) : 'transparent';
  }
}

/** A style as the paint of a shape. `toUser` leads from the shape's coordinates to those that the context's calls are in. */
export function paintOf(style: Exclude<Style, ForeignStyle>, smooth: boolean, toUser: Matrix = IDENTITY): Paint {
  if (typeof style === 'string') return style;
  return style.paintFor(toUser === IDENTITY ? IDENTITY : (invert(toUser) ?? IDENTITY), smooth);
}

/** Whether nothing shows through a paint, anywhere. A radial gradient may leave parts of the plane out. */
export function isOpaque(paint: Paint): boolean {
  if (typeof paint === 'string') return parseColor(paint)[3] === 1;
  if (paint.kind === 'image' || paint.kind === 'radial' || !paint.toUnit) return false;
  return paint.stops.every(({ color }) => color[3] === 1);
}
