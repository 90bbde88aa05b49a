// `viewBox` and `preserveAspectRatio`.
import type { Matrix } from '../base/matrix.js';
import type { Rect } from '../base/rect.js';
import { Path } from '../geometry/path.js';
import { type Box, parseList, parseNumber, type Size } from './values.js';

export interface AspectRatio {
  /** From 0 to 1. Undefined stretches. */
  readonly align: readonly [x: number, y: number] | undefined;
  readonly slice: boolean;
}

const ALIGNMENTS = ['Min', 'Mid', 'Max'];

export function parseViewBox(text: string): Box | undefined {
  const numbers = parseList(text, parseNumber);
  if (numbers?.length !== 4) return undefined;
  const [x, y, width, height] = numbers;
  return width >= 0 && height >= 0 ? { x, y, width, height } : undefined;
}

export function parseAspectRatio(text: string): AspectRatio | undefined {
  const match = /^(?:defer\s+)?(?:none|x(Min|Mid|Max)Y(Min|Mid|Max))(?:\s+(meet|slice))?$/.exec(text);
  if (!match) return undefined;
  return {
    align: match[1] ? [ALIGNMENTS.indexOf(match[1]) / 2, ALIGNMENTS.indexOf(match[2]) / 2] : undefined,
    slice: match[3] === 'slice',
  };
}

export function hasArea({ width, height }: Size): boolean {
  return width > 0 && height > 0;
}

/** From a view box to a viewport at the origin. Both must have an area. */
export function fitViewBox(
  viewBox: Box,
  port: Size,
  { align, slice }: AspectRatio = { align: [0.5, 0.5], slice: false },
): Matrix {
  let scaleX = port.width / viewBox.width;
  let scaleY = port.height / viewBox.height;
  if (align) scaleX = scaleY = slice ? Math.max(scaleX, scaleY) : Math.min(scaleX, scaleY);
  const [alignX, alignY] = align ?? [0, 0];
  return [
    scaleX,
    0,
    0,
    scaleY,
    alignX * (port.width - viewBox.width * scaleX) - viewBox.x * scaleX,
    alignY * (port.height - viewBox.height * scaleY) - viewBox.y * scaleY,
  ];
}

/** From the unit square to a box. */
export function boxMatrix({ x, y, width, height }: Box): Matrix {
  return [width, 0, 0, height, x, y];
}

export function rectOf({ x, y, width, height }: Box): Rect {
  return { xMin: x, yMin: y, xMax: x + width, yMax: y + height };
}

export function boxPath({ x, y, width, height }: Box): Path {
  return new Path().rect(x, y, width, height);
}

/** An empty rectangle gives a box of no size at the origin. */
export function boxFrom({ xMin, yMin, xMax, yMax }: Rect): Box {
  return xMin > xMax
    ? { x: 0, y: 0, width: 0, height: 0 }
    : { x: xMin, y: yMin, width: xMax - xMin, height: yMax - yMin };
}
