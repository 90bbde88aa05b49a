import { Container, Graphics, GraphicsContext, GraphicsPath, WebGPURenderer } from 'pixi.js';
import { type Item, type Outline, replay, SIZE } from '../drawing.js';
import { createBenchCanvas, finishWebGpu, type Peer } from './peer.js';

function paint(
  context: GraphicsContext,
  outline: Outline,
  { color: [r, g, b, a], strokeWidth }: Item,
): GraphicsContext {
  const style = { color: (r << 16) | (g << 8) | b, alpha: a / 255 };
  // The second argument has PixiJS look for holes.
  context.path(replay(outline, new GraphicsPath(undefined, true)));
  return strokeWidth ? context.stroke({ ...style, width: strokeWidth, join: 'bevel' }) : context.fill(style);
}

export async function pixi(): Promise<Peer> {
  const canvas = createBenchCanvas();
  const renderer = new WebGPURenderer();
  await renderer.init({ canvas, width: SIZE, height: SIZE, antialias: true, background: 'white' });
  const stage = new Container();
  // A render group is moved on the GPU, with its triangles kept.
  const world = stage.addChild(new Container({ isRenderGroup: true }));
  let contexts: GraphicsContext[] = [];
  return {
    canvas,
    load({ outlines, items }): void {
      for (const child of world.removeChildren()) child.destroy();
      for (const context of contexts) context?.destroy();
      contexts = [];
      for (const item of items) {
        contexts[item.outline] ??= paint(new GraphicsContext(), outlines[item.outline], item);
        world.addChild(new Graphics(contexts[item.outline])).position.set(...(item.offset ?? [0, 0]));
      }
    },
    draw([scale, , , , x, y]): void {
      world.scale.set(scale);
      world.position.set(x, y);
      renderer.render(stage);
    },
    finish: () => finishWebGpu(canvas),
  };
}
