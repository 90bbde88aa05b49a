import { createCanvas, Path2D } from '@napi-rs/canvas';
import type { Matrix } from 'pochoir';
import type { Change } from './animations.js';
import { loadCanvas2d } from './canvas-2d.js';
import { type Drawing, SIZE } from './drawing.js';

const context = createCanvas(SIZE, SIZE).getContext('2d');

/** Builds a drawing for native Skia on the CPU. The returned function draws a frame to the end. */
export function loadNative(drawing: Drawing): (view: Matrix, change?: Change) => void {
  const draw = loadCanvas2d<Path2D>(context, Path2D, drawing);
  return (view, change) => {
    draw(view, change);
    // Drawing is recorded, and runs only when pixels are asked for.
    context.getImageData(0, 0, 1, 1);
  };
}
