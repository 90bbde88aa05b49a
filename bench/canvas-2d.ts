import type { Matrix } from 'pochoir';
import { cssColor, type Drawing, type PathSink, replay, SIZE } from './drawing.js';

/** What the browser's Canvas2D and @napi-rs/canvas have in common. */
interface Context<P> {
  fillStyle: unknown;
  strokeStyle: unknown;
  lineWidth: number;
  lineJoin: string;
  setTransform(a: number, b: number, c: number, d: number, e: number, f: number): void;
  fillRect(x: number, y: number, width: number, height: number): void;
  fill(path: P, rule?: CanvasFillRule): void;
  stroke(path: P): void;
}

/** Builds a drawing's paths once, and returns a function that draws them. */
export function loadCanvas2d<P extends PathSink>(
  context: Context<P>,
  Path: new () => P,
  { outlines, items }: Drawing,
): (view: Matrix) => void {
  const paths = outlines.map((outline) => replay(outline, new Path()));
  const colors = items.map(cssColor);
  return ([scale, , , , x, y]) => {
    context.setTransform(1, 0, 0, 1, 0, 0);
    context.fillStyle = 'white';
    context.fillRect(0, 0, SIZE, SIZE);
    context.setTransform(scale, 0, 0, scale, x, y);
    items.forEach(({ outline, offset, rule = 'nonzero', strokeWidth }, i) => {
      if (offset) context.setTransform(scale, 0, 0, scale, x + scale * offset[0], y + scale * offset[1]);
      if (strokeWidth) {
        Object.assign(context, { strokeStyle: colors[i], lineWidth: strokeWidth, lineJoin: 'bevel' });
        context.stroke(paths[outline]);
      } else {
        if (colors[i] !== colors[i - 1]) context.fillStyle = colors[i];
        context.fill(paths[outline], rule);
      }
    });
  };
}
