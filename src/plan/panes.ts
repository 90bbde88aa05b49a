// Cuts a large picture into panes, each small enough for f32 and for one buffer.
import { type Matrix, multiply, translation } from '../base/matrix.js';
import type { Rect } from '../base/rect.js';
import { NO_SHIFT, type Space } from '../base/space.js';
import type { FrameSettings } from './options.js';

/** A part of a picture that has pixel coordinates of its own, from its corner. */
export interface Pane {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** From the scene to its pixels. */
  readonly view: Matrix;
  readonly space: Space;
}

/** The longest side of a pane. It bounds the coordinates that reach f32. */
const MAX_SIDE = 4096;
/** Panes start at multiples of this, so that their rows can be copied and their tiles line up. */
const ALIGNMENT = 64;

/** Cuts a picture into even panes of about `maxPixels` at most. */
export function panesOf({ width, height, view, pixelRatio, tolerance }: FrameSettings, maxPixels: number): Pane[] {
  const even = (side: number, most: number): number => {
    const room = Math.max(Math.floor(Math.min(most, MAX_SIDE) / ALIGNMENT), 1) * ALIGNMENT;
    return Math.min(Math.ceil(side / Math.ceil(side / room) / ALIGNMENT) * ALIGNMENT, side);
  };
  const paneWidth = even(width, maxPixels / ALIGNMENT);
  const paneHeight = even(height, maxPixels / paneWidth);
  const panes: Pane[] = [];
  for (let y = 0; y < height; y += paneHeight) {
    for (let x = 0; x < width; x += paneWidth) {
      const pane: Rect = {
        xMin: 0,
        yMin: 0,
        xMax: Math.min(paneWidth, width - x),
        yMax: Math.min(paneHeight, height - y),
      };
      const space = { pane, shift: NO_SHIFT, pixelRatio, tolerance };
      panes.push({ x, y, width: pane.xMax, height: pane.yMax, view: multiply(translation(-x, -y), view), space });
    }
  }
  return panes;
}
