import { loadCanvas2d } from '../canvas-2d.js';
import { createBenchCanvas, type Peer } from './peer.js';

export async function canvas2d(): Promise<Peer> {
  const canvas = createBenchCanvas();
  const context = canvas.getContext('2d', { willReadFrequently: false }) as CanvasRenderingContext2D;
  let draw: Peer['draw'];
  return {
    canvas,
    load(drawing): void {
      draw = loadCanvas2d<Path2D>(context, Path2D, drawing);
    },
    draw: (view, change) => draw(view, change),
    finish: () => void context.getImageData(0, 0, 1, 1),
  };
}
