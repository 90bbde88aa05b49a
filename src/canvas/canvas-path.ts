// The methods that build a path, which a context and a `Path2D` share. They check their arguments, and pass them to a pen.
// biome-ignore-all lint/complexity/noArguments: the standard tells a missing argument from an undefined one
// biome-ignore-all lint/style/noParameterAssign: each argument is converted in place, as Web IDL does
import type { Path } from '../geometry/path.js';
import { needArguments, toNumber, toRadius } from './arguments.js';

const PEN_METHODS = [
  'closePath',
  'moveTo',
  'lineTo',
  'quadraticCurveTo',
  'bezierCurveTo',
  'arcTo',
  'rect',
  'roundRect',
  'ellipse',
] as const;

export type PenMethod = (typeof PEN_METHODS)[number];
/** What takes the commands of a path, with good arguments only. A `Path` is one. */
export type Pen = { [Name in PenMethod]: (...values: Parameters<Path[Name]>) => unknown };

/** Makes a class of pens that hand every command to one function, together with their owner. */
export function forwardingPens<Owner>(
  take: (owner: Owner, name: PenMethod, values: unknown[]) => void,
): new (
  owner: Owner,
) => Pen {
  class ForwardingPen {
    constructor(readonly owner: Owner) {}
  }
  for (const name of PEN_METHODS)
    Object.assign(ForwardingPen.prototype, {
      [name](this: ForwardingPen, ...values: unknown[]): void {
        take(this.owner, name, values);
      },
    });
  return ForwardingPen as unknown as new (
    owner: Owner,
  ) => Pen;
}

type Corner = { x: number; y: number };

function toCorners(radii: unknown): Corner[] {
  const isList = typeof radii === 'object' && radii !== null && Symbol.iterator in radii;
  return (isList ? [...(radii as Iterable<unknown>)] : [radii]).map((radius = null) => {
    const { x = 0, y = 0 }: DOMPointInit =
      typeof radius === 'object' ? (radius ?? {}) : ({ x: radius, y: radius } as Corner);
    return { x: toNumber(x), y: toNumber(y) };
  });
}

/** Gives a class the path methods. `Path2D` has to extend the browser's own, so they cannot come from a base class. */
// biome-ignore lint/suspicious/noExplicitAny: TypeScript asks this of a mixin's constructor
export function withPathMethods<Base extends abstract new (...values: any[]) => object>(base: Base) {
  abstract class WithPathMethods extends base implements CanvasPath {
    /** Undefined while commands are to be ignored. */
    abstract readonly pen: Pen | undefined;

    closePath(): void {
      this.pen?.closePath();
    }

    moveTo(x: number, y: number): void {
      needArguments('moveTo', arguments.length, 2);
      x = toNumber(x);
      y = toNumber(y);
      if (!Number.isNaN(x + y)) this.pen?.moveTo(x, y);
    }

    lineTo(x: number, y: number): void {
      needArguments('lineTo', arguments.length, 2);
      x = toNumber(x);
      y = toNumber(y);
      if (!Number.isNaN(x + y)) this.pen?.lineTo(x, y);
    }

    quadraticCurveTo(cpx: number, cpy: number, x: number, y: number): void {
      needArguments('quadraticCurveTo', arguments.length, 4);
      [cpx, cpy, x, y] = [toNumber(cpx), toNumber(cpy), toNumber(x), toNumber(y)];
      if (!Number.isNaN(cpx + cpy + x + y)) this.pen?.quadraticCurveTo(cpx, cpy, x, y);
    }

    bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
      needArguments('bezierCurveTo', arguments.length, 6);
      x1 = toNumber(x1);
      y1 = toNumber(y1);
      x2 = toNumber(x2);
      y2 = toNumber(y2);
      x = toNumber(x);
      y = toNumber(y);
      if (!Number.isNaN(x1 + y1 + x2 + y2 + x + y)) this.pen?.bezierCurveTo(x1, y1, x2, y2, x, y);
    }

    arcTo(x1: number, y1: number, x2: number, y2: number, radius: number): void {
      needArguments('arcTo', arguments.length, 5);
      [x1, y1, x2, y2, radius] = [x1, y1, x2, y2, radius].map(toNumber);
      if (!Number.isNaN(x1 + y1 + x2 + y2 + radius)) this.pen?.arcTo(x1, y1, x2, y2, toRadius('arcTo', radius));
    }

    rect(x: number, y: number, width: number, height: number): void {
      needArguments('rect', arguments.length, 4);
      [x, y, width, height] = [toNumber(x), toNumber(y), toNumber(width), toNumber(height)];
      if (!Number.isNaN(x + y + width + height)) this.pen?.rect(x, y, width, height);
    }

    roundRect(x: number, y: number, width: number, height: number, radii: unknown = 0): void {
      needArguments('roundRect', arguments.length, 4);
      [x, y, width, height] = [x, y, width, height].map(toNumber);
      const corners = toCorners(radii);
      if (Number.isNaN(x + y + width + height)) return;
      if (corners.length >= 1 && corners.length <= 4 && corners.some(({ x, y }) => Number.isNaN(x + y))) return;
      // A path throws the RangeError that the standard asks for, if the radii are negative, too few or too many.
      this.pen?.roundRect(x, y, width, height, corners);
    }

    arc(x: number, y: number, radius: number, start: number, end: number, counterclockwise = false): void {
      needArguments('arc', arguments.length, 5);
      x = toNumber(x);
      y = toNumber(y);
      radius = toNumber(radius);
      start = toNumber(start);
      end = toNumber(end);
      if (!Number.isNaN(x + y + radius + start + end))
        this.pen?.ellipse(x, y, toRadius('arc', radius), radius, 0, start, end, Boolean(counterclockwise));
    }

    ellipse(
      x: number,
      y: number,
      radiusX: number,
      radiusY: number,
      tilt: number,
      start: number,
      end: number,
      counterclockwise = false,
    ): void {
      needArguments('ellipse', arguments.length, 7);
      [x, y, radiusX, radiusY, tilt, start, end] = [x, y, radiusX, radiusY, tilt, start, end].map(toNumber);
      if (Number.isNaN(x + y + radiusX + radiusY + tilt + start + end)) return;
      toRadius('ellipse', Math.min(radiusX, radiusY));
      this.pen?.ellipse(x, y, radiusX, radiusY, tilt, start, end, Boolean(counterclockwise));
    }
  }
  return WithPathMethods;
}
