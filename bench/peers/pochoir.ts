import { createRenderer, type Overlap } from 'pochoir';
import { liveScene } from '../live-scene.js';
import { createBenchCanvas, finishWebGpu, type Peer } from './peer.js';

export async function pochoir(overlap: Overlap, seamless = false): Promise<Peer> {
  const canvas = createBenchCanvas();
  const renderer = await createRenderer();
  let live: ReturnType<typeof liveScene>;
  return {
    canvas,
    load(drawing): void {
      live = liveScene(drawing, overlap);
      live.scene.seamless = seamless;
    },
    draw: (view, change) => {
      if (change) live.apply(change);
      renderer.render(live.scene, canvas, { view, background: 'white' });
    },
    finish: () => finishWebGpu(canvas),
  };
}
