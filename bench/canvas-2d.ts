import type { Matrix } from 'pochoir';
import type { Change } from './animations.js';
import { cssColor, type Drawing, type PathSink, replay, SIZE } from './drawing.js';

/** What the browser's Canvas2D and @napi-rs/canvas have in common. */
interface Context<P> {
  fillStyle: unknown;
  strokeStyle: unknown;
  lineWidth: number;
  lineJoin: string;
  lineCap: string;
  setTransform(a: number, b: number, c: number, d: number, e: number, f: number): void;
  fillRect(x: number, y: number, width: number, height: number): void;
  fill(path: P, rule?: CanvasFillRule): void;
  stroke(path: P): void;
}

type Sink = PathSink & { arc(x: number, y: number, radius: number, from: number, to: number): unknown };

/** Builds a drawing's paths once, and returns a function that draws them, after building again those that changed. */
export function loadCanvas2d<P extends Sink>(
  context: Context<P>,
  Path: new () => P,
  drawing: Drawing,
): (view: Matrix, change?: Change) => void {
  const { items } = drawing;
  const pathOf = (index: number): P => {
    const outline = drawing.outlines[index];
    const path = new Path();
    if (outline.radius) path.arc(0, 0, outline.radius, 0, 2 * Math.PI);
    return outline.radius ? path : replay(outline, path);
  };
  const paths = drawing.outlines.map((_, i) => pathOf(i));
  const colors = items.map(cssColor);
  return ([scale, , , , x, y], { recolored = [], reshaped = [] } = {}) => {
    for (const i of recolored) colors[i] = cssColor(items[i]);
    for (const i of reshaped) paths[i] = pathOf(i);
    context.setTransform(1, 0, 0, 1, 0, 0);
    context.fillStyle = 'white';
    context.fillRect(0, 0, SIZE, SIZE);
    context.setTransform(scale, 0, 0, scale, x, y);
    let [fillColor, strokeColor, lastWidth] = ['', '', 0];
    items.forEach(({ outline, offset, rule = 'nonzero', strokeWidth, round, nonScaling }, i) => {
      if (offset || items[i - 1]?.offset)
        context.setTransform(scale, 0, 0, scale, x + scale * (offset?.[0] ?? 0), y + scale * (offset?.[1] ?? 0));
      if (strokeWidth) {
        if (strokeWidth !== lastWidth)
          Object.assign(context, {
            lineWidth: nonScaling ? strokeWidth / scale : strokeWidth,
            lineJoin: round ? 'round' : 'bevel',
            lineCap: round ? 'round' : 'butt',
          });
        if (colors[i] !== strokeColor) context.strokeStyle = colors[i];
        [strokeColor, lastWidth] = [colors[i], strokeWidth];
        context.stroke(paths[outline]);
      } else {
        if (colors[i] !== fillColor) context.fillStyle = colors[i];
        fillColor = colors[i];
        context.fill(paths[outline], rule);
      }
    });
  };
}
