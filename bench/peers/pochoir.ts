import { createRenderer, type Overlap, Scene } from 'pochoir';
import { toScene } from '../drawing.js';
import { createBenchCanvas, finishWebGpu, type Peer } from './peer.js';

export async function pochoir(overlap: Overlap): Promise<Peer> {
  const canvas = createBenchCanvas();
  const renderer = await createRenderer();
  let scene = new Scene();
  return {
    canvas,
    load(drawing): void {
      scene = toScene(drawing, overlap);
    },
    draw: (view) => renderer.render(scene, canvas, { view, background: 'white' }),
    finish: () => finishWebGpu(canvas),
  };
}
