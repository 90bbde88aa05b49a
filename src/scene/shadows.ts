// Shadows, as a node holds them. `prepare/stand-ins.ts` turns them into shapes.
import { checkAtLeast, checkNumber, show } from '../base/check.js';
import { type Matrix, norm } from '../base/matrix.js';
import { includeRect, inflate, moved, type Rect } from '../base/rect.js';
import { BLUR_REACH, PIXEL_REACH, VISIBLE_BLUR_REACH } from '../filter/reach.js';
import { parseColor } from './color.js';
import type { Extent } from './extent.js';

/** As one shadow of CSS's `box-shadow`. Lengths are in the node's own coordinates, and default to 0. */
export interface Shadow {
  x?: number;
  y?: number;
  /** Twice the deviation of the Gaussian. */
  blur?: number;
  /** How far the shape is grown before it is blurred. It may be negative. */
  spread?: number;
  /** A CSS colour. Default black. */
  color?: string;
  /** It falls inside the node, over its paint. */
  inset?: boolean;
}

/** @internal */
export type Shadows = readonly Required<Shadow>[];

const MAX_SHADOWS = 64;

/** @internal Undefined for none. */
export function checkShadows(shadows: readonly Shadow[] | undefined): Shadows | undefined {
  if (shadows === undefined || shadows === null) return undefined;
  if (!Array.isArray(shadows)) throw new TypeError(`shadows must be a list, got ${show(shadows)}`);
  if (shadows.length > MAX_SHADOWS)
    throw new RangeError(`A node may have at most ${MAX_SHADOWS} shadows, got ${shadows.length}`);
  const checked = Array.from(shadows, (shadow: Shadow) => {
    if (typeof shadow !== 'object' || shadow === null)
      throw new TypeError(`A shadow must be { x, y, blur, spread, color, inset }, got ${show(shadow)}`);
    const { x = 0, y = 0, blur = 0, spread = 0, color = 'black', inset } = shadow;
    parseColor(color);
    return {
      x: checkNumber("A shadow's x", x),
      y: checkNumber("A shadow's y", y),
      blur: checkAtLeast("A shadow's blur", blur, 0),
      spread: checkNumber("A shadow's spread", spread),
      color,
      inset: Boolean(inset),
    };
  });
  return checked.length > 0 ? checked : undefined;
}

/** @internal Grows the extent of some content to that of all the pixels which it can change through its shadows. */
export function spreadByShadows(extent: Extent, shadows: Shadows): void {
  const reaches = shadows.map(
    ({ x, y, blur, spread }) => Math.max(Math.abs(x), Math.abs(y)) + 2 * Math.abs(spread) + (BLUR_REACH * blur) / 2,
  );
  // What is measured in pixels is spread in pixels.
  const spreadInPixels = extent.margin > 0 ? Math.max(...shadows.map(({ spread }) => Math.abs(spread))) : 0;
  extent.grow(Math.max(...reaches)).margin += PIXEL_REACH + spreadInPixels;
}

/** @internal Grows the bounds of some content to hold its shadows too. `m` leads from their coordinates to those of the bounds. */
export function includeShadows(bounds: Rect, shadows: Shadows, m: Matrix): void {
  const content = { ...bounds };
  for (const { x, y, blur, spread, color, inset } of shadows) {
    if (inset || parseColor(color)[3] === 0) continue;
    const reach = spread + (VISIBLE_BLUR_REACH * blur) / 2;
    const shadow = inflate(content, reach * norm(m[0], m[2]), reach * norm(m[1], m[3]));
    if (shadow.xMin < shadow.xMax && shadow.yMin < shadow.yMax)
      includeRect(bounds, moved(shadow, m[0] * x + m[2] * y, m[1] * x + m[3] * y));
  }
}
