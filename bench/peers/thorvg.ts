import ThorVG, { type Scene, type Shape } from '@thorvg/webcanvas';
import wasm from '../../node_modules/@thorvg/webcanvas/dist/thorvg.wasm?url';
import { type PathSink, replay, SIZE } from '../drawing.js';
import { createBenchCanvas, finishWebGpu, type Peer } from './peer.js';

/** ThorVG has no quadratics. */
function sinkFor(shape: Shape): PathSink {
  let lastX = 0;
  let lastY = 0;
  const reach = (x: number, y: number): void => {
    lastX = x;
    lastY = y;
  };
  return {
    moveTo: (x, y) => shape.moveTo(x, y) && reach(x, y),
    lineTo: (x, y) => shape.lineTo(x, y) && reach(x, y),
    quadraticCurveTo: (cx, cy, x, y) =>
      shape.cubicTo((lastX + 2 * cx) / 3, (lastY + 2 * cy) / 3, (x + 2 * cx) / 3, (y + 2 * cy) / 3, x, y) &&
      reach(x, y),
    bezierCurveTo: (x1, y1, x2, y2, x, y) => shape.cubicTo(x1, y1, x2, y2, x, y) && reach(x, y),
    closePath: () => shape.close(),
  };
}

export async function thorVg(): Promise<Peer> {
  const canvas = createBenchCanvas();
  const tvg = await ThorVG.init({ renderer: 'wg', locateFile: () => wasm });
  const target = new tvg.Canvas(`#${canvas.id}`, { width: SIZE, height: SIZE, enableDevicePixelRatio: false });
  target.add(new tvg.Shape().appendRect(0, 0, SIZE, SIZE).fill(255, 255, 255, 255));
  let scene: Scene | undefined;
  return {
    canvas,
    load({ outlines, items }): void {
      if (scene) target.remove(scene);
      scene = new tvg.Scene();
      const shapes = outlines.map((outline) => {
        const shape = new tvg.Shape();
        replay(outline, sinkFor(shape));
        return shape;
      });
      for (const { outline, color, offset, rule, strokeWidth } of items) {
        const shape = offset ? shapes[outline].duplicate<Shape>().translate(...offset) : shapes[outline];
        if (strokeWidth)
          shape.stroke({ width: strokeWidth, color, join: tvg.StrokeJoin.Bevel, cap: tvg.StrokeCap.Butt });
        else shape.fill(...color);
        if (rule === 'evenodd') shape.fillRule(tvg.FillRule.EvenOdd);
        scene.add(shape);
      }
      target.add(scene);
    },
    draw([scale, , , , x, y]): void {
      scene?.transform({ e11: scale, e12: 0, e13: x, e21: 0, e22: scale, e23: y, e31: 0, e32: 0, e33: 1 });
      target.update().render();
    },
    finish: () => finishWebGpu(canvas),
  };
}
