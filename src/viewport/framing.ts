// Where a rectangle of the scene goes on the canvas: fitting it there, and keeping the view within it.
import { checkNumber, show } from '../base/check.js';
import { type Matrix, multiply, norm, translation } from '../base/matrix.js';
import { type Rect, transformRect } from '../base/rect.js';

/** Which axes a zoom stretches. */
export type ZoomAxis = 'both' | 'x' | 'y';
/** In CSS pixels: the same on all sides, or as in CSS from the top clockwise. */
export type Padding = number | readonly [top: number, right: number, bottom: number, left: number];

/** @internal */
export function checkRect(name: string, rect: Rect): Rect {
  const [xMin, yMin, xMax, yMax] = (['xMin', 'yMin', 'xMax', 'yMax'] as const).map((side) =>
    checkNumber(`The ${side} of ${name}`, rect?.[side]),
  );
  if (xMin > xMax || yMin > yMax)
    throw new RangeError(`${name} must not end before it starts, got ${show(JSON.stringify(rect))}`);
  return { xMin, yMin, xMax, yMax };
}

/** @internal The part of a canvas that lies inside a padding. It is at least a pixel each way. */
export function frameOf({ clientWidth, clientHeight }: HTMLCanvasElement, padding: Padding): Rect {
  const [top, right, bottom, left] = [0, 1, 2, 3].map((i) =>
    checkNumber('padding', typeof padding === 'number' ? padding : padding?.[i]),
  );
  const [x, y] = [(left + clientWidth - right) / 2, (top + clientHeight - bottom) / 2];
  const [across, down] = [Math.max(x - left, 0.5), Math.max(y - top, 0.5)];
  return { xMin: x - across, yMin: y - down, xMax: x + across, yMax: y + down };
}

/** @internal CSS pixels to a unit of the scene, along the axis that zooms. */
export function scaleOf(view: Matrix, axis: ZoomAxis): number {
  return axis === 'y' ? norm(view[2], view[3]) : norm(view[0], view[1]);
}

/** @internal How much a rectangle must be stretched each way to fill a frame. With both axes, it keeps its shape. */
export function factorsToFit(rect: Rect, frame: Rect, axis: ZoomAxis): [x: number, y: number] {
  const [x, y] = [
    (frame.xMax - frame.xMin) / (rect.xMax - rect.xMin),
    (frame.yMax - frame.yMin) / (rect.yMax - rect.yMin),
  ];
  return axis === 'both' ? [Math.min(x, y), Math.min(x, y)] : [x, y];
}

/** @internal The view that puts the middle of a rectangle on that of a frame. */
export function centred(rect: Rect, frame: Rect, x: number, y: number): Matrix {
  return [
    x,
    0,
    0,
    y,
    (frame.xMin + frame.xMax - x * (rect.xMin + rect.xMax)) / 2,
    (frame.yMin + frame.yMax - y * (rect.yMin + rect.yMax)) / 2,
  ];
}

/** @internal The nearest view in which the limits fill a frame. Along an axis where they are too small for that, they are centred. */
export function keptWithin(view: Matrix, limits: Rect, frame: Rect): Matrix {
  const shown = transformRect(limits, view);
  const shiftFor = (least: number, most: number): number =>
    least > most ? (least + most) / 2 : Math.min(Math.max(0, least), most);
  const [x, y] = [
    shiftFor(frame.xMax - shown.xMax, frame.xMin - shown.xMin),
    shiftFor(frame.yMax - shown.yMax, frame.yMin - shown.yMin),
  ];
  // A shift that is only rounding would cost a pan its whole pixels.
  return multiply(translation(Math.abs(x) < 1e-9 ? 0 : x, Math.abs(y) < 1e-9 ? 0 : y), view);
}
