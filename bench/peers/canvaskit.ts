import initCanvasKit, { type CanvasKit, type Path, type Surface } from 'canvaskit-wasm';
import wasm from 'canvaskit-wasm/bin/canvaskit.wasm?url';
import { type Drawing, type Outline, SIZE } from '../drawing.js';
import { createBenchCanvas, type Peer } from './peer.js';

export async function openCanvasKit(
  msaa: boolean,
): Promise<Pick<Peer, 'canvas' | 'finish'> & { kit: CanvasKit; surface: Surface }> {
  const canvas = createBenchCanvas();
  const kit = await initCanvasKit({ locateFile: () => wasm });
  const handle = kit.GetWebGLContext(canvas, { antialias: Number(msaa), majorVersion: 2 });
  const context = kit.MakeWebGLContext(handle);
  const surface = context && (kit.MakeOnScreenGLSurface(context, SIZE, SIZE, kit.ColorSpace.SRGB) as Surface);
  const gl = canvas.getContext('webgl2');
  if (!surface || !gl) throw new Error('CanvasKit is not drawing with WebGL2');
  return {
    kit,
    surface,
    canvas,
    finish: () => void gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4)),
  };
}

export async function canvasKit(msaa: boolean): Promise<Peer> {
  const { kit, surface, canvas, finish } = await openCanvasKit(msaa);
  const target = surface.getCanvas();
  const paint = new kit.Paint();
  paint.setAntiAlias(true);
  const verbCodes: Record<string, number> = {
    M: kit.MOVE_VERB,
    L: kit.LINE_VERB,
    Q: kit.QUAD_VERB,
    C: kit.CUBIC_VERB,
    Z: kit.CLOSE_VERB,
  };
  let paths: Path[] = [];
  let drawing: Drawing;
  const pathOf = ({ verbs, coords }: Outline): Path => {
    const codes = new Array<number>(verbs.length);
    for (let i = 0; i < verbs.length; i++) codes[i] = verbCodes[verbs[i]];
    return kit.Path.MakeFromVerbsPointsWeights(codes, coords);
  };
  return {
    canvas,
    load(loaded): void {
      drawing = loaded;
      for (const path of paths) path.delete();
      paths = drawing.outlines.map(pathOf);
      for (const { outline, rule } of drawing.items)
        if (rule === 'evenodd') paths[outline].setFillType(kit.FillType.EvenOdd);
    },
    draw([scale, , , , x, y], { reshaped = [] } = {}): void {
      const { outlines, items } = drawing;
      for (const i of reshaped) {
        paths[i].delete();
        paths[i] = pathOf(outlines[i]);
      }
      target.clear(kit.WHITE);
      target.save();
      target.translate(x, y);
      target.scale(scale, scale);
      let lastWidth: number | undefined = -1;
      for (const { outline, color, offset, strokeWidth, round, nonScaling } of items) {
        if (strokeWidth !== lastWidth) {
          paint.setStyle(strokeWidth ? kit.PaintStyle.Stroke : kit.PaintStyle.Fill);
          paint.setStrokeWidth((strokeWidth ?? 1) / (nonScaling ? scale : 1));
          paint.setStrokeJoin(round ? kit.StrokeJoin.Round : kit.StrokeJoin.Bevel);
          paint.setStrokeCap(round ? kit.StrokeCap.Round : kit.StrokeCap.Butt);
          lastWidth = strokeWidth;
        }
        paint.setColorComponents(color[0] / 255, color[1] / 255, color[2] / 255, color[3] / 255);
        const { radius } = outlines[outline];
        if (offset && radius) target.drawCircle(offset[0], offset[1], radius, paint);
        else {
          if (offset) target.translate(offset[0], offset[1]);
          target.drawPath(paths[outline], paint);
          if (offset) target.translate(-offset[0], -offset[1]);
        }
      }
      target.restore();
      surface.flush();
    },
    finish,
  };
}
