// Linear, radial and conic gradients.
import { checkAtLeast, checkChoice, checkFraction, checkNumber, show } from '../base/check.js';
import {
  invert,
  type Matrix,
  multiply,
  norm,
  rotation,
  scaling,
  type Transform,
  toMatrix,
  translation,
} from '../base/matrix.js';
import { type Color, parseColor } from './color.js';

export const SPREADS = ['pad', 'repeat', 'reflect'] as const;
/** What a gradient does beyond its ends. */
export type Spread = (typeof SPREADS)[number];

/** An offset from 0 to 1 and a CSS colour. Two stops at one offset make a hard edge. */
export type ColorStop = readonly [offset: number, color: string];
/** x, y. */
export type Point = readonly [x: number, y: number];

/** What all gradients take. */
export interface GradientOptions {
  /** At least one. Colours mix in sRGB without premultiplying, as in Canvas2D and SVG. */
  stops: readonly ColorStop[];
  /** Default `'pad'`. */
  spread?: Spread;
  /** From the gradient's coordinates to the shape's. */
  transform?: Transform;
}

/** Options of {@link linearGradient}. */
export interface LinearGradientOptions extends GradientOptions {
  from: Point;
  to: Point;
}

/** Options of {@link radialGradient}. */
export interface RadialGradientOptions extends GradientOptions {
  /** The circle at offset 1. */
  center: Point;
  radius: number;
  /** The circle at offset 0. By default, the point at `center`. */
  focus?: Point;
  focusRadius?: number;
}

/** Options of {@link conicGradient}. */
export interface ConicGradientOptions extends GradientOptions {
  center: Point;
  /** Where offset 0 lies, in radians clockwise from the x axis. Default 0. */
  startAngle?: number;
  /** The angle from offset 0 to offset 1. Default a full turn. */
  sweep?: number;
}

/** @internal */
export interface Stop {
  readonly offset: number;
  readonly color: Color;
}

/** An immutable gradient paint. */
export class Gradient {
  /** Which function made it. */
  readonly kind: 'linear' | 'radial' | 'conic';
  /** @internal In order of offset. */
  readonly stops: readonly Stop[];
  /** @internal */
  readonly spread: Spread;
  /**
   * @internal From the shape's space to one where a linear gradient's offset is x, and the others start at the origin.
   * Undefined if the gradient is degenerate and paints nothing.
   */
  readonly toUnit: Matrix | undefined;
  /** @internal Radial: the second centre, the first radius and the radius's growth. Conic: offsets per turn. */
  readonly shape: readonly number[];

  /** @internal */
  constructor(kind: Gradient['kind'], options: GradientOptions, fromUnit: Matrix, shape: readonly number[]) {
    this.kind = kind;
    this.shape = shape;
    this.stops = checkStops(options.stops);
    this.spread = checkChoice('spread', options.spread ?? 'pad', SPREADS);
    this.toUnit = invert(multiply(toMatrix('transform', options.transform), fromUnit));
  }

  /** @internal The same gradient for a shape in other coordinates. `toOwn` leads from those to the present ones. */
  seenThrough(toOwn: Matrix): Gradient {
    return Object.assign(Object.create(Gradient.prototype), this, {
      toUnit: this.toUnit && multiply(this.toUnit, toOwn),
    });
  }
}

function checkStops(stops: readonly ColorStop[]): Stop[] {
  if (!Array.isArray(stops) || stops.length === 0) throw new TypeError('A gradient needs at least one stop');
  return stops
    .map((stop) => {
      if (!Array.isArray(stop)) throw new TypeError(`A stop must be [offset, colour], got ${show(stop)}`);
      return { offset: checkFraction('The offset of a stop', stop[0]), color: parseColor(stop[1]) };
    })
    .sort((a, b) => a.offset - b.offset);
}

function checkPoint(name: string, point: Point): Point {
  return [checkNumber(`The x of ${name}`, point?.[0]), checkNumber(`The y of ${name}`, point?.[1])];
}

/** A gradient along the line between two points. Equal points paint nothing. */
export function linearGradient(options: LinearGradientOptions): Gradient {
  const [x0, y0] = checkPoint('from', options.from);
  const [x1, y1] = checkPoint('to', options.to);
  return new Gradient('linear', options, [x1 - x0, y1 - y0, y0 - y1, x1 - x0, x0, y0], []);
}

/** A gradient between two circles, as in Canvas2D. Equal circles paint nothing. */
export function radialGradient(options: RadialGradientOptions): Gradient {
  const [x1, y1] = checkPoint('center', options.center);
  const [x0, y0] = checkPoint('focus', options.focus ?? options.center);
  const r0 = checkAtLeast('focusRadius', options.focusRadius ?? 0, 0);
  const growth = checkAtLeast('radius', options.radius, 0) - r0;
  const size = Math.max(norm(x1 - x0, y1 - y0), Math.abs(growth));
  const shape = [x1 - x0, y1 - y0, r0, growth].map((value) => value / size);
  return new Gradient('radial', options, multiply(translation(x0, y0), scaling(size)), shape);
}

/** A gradient that turns clockwise about a point. */
export function conicGradient(options: ConicGradientOptions): Gradient {
  const [x, y] = checkPoint('center', options.center);
  const turn = rotation(checkNumber('startAngle', options.startAngle ?? 0));
  const sweep = checkAtLeast('sweep', options.sweep ?? 2 * Math.PI, 1e-6);
  return new Gradient('conic', options, multiply(translation(x, y), turn), [(2 * Math.PI) / sweep]);
}
