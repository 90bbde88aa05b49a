// Runs one library in a page, on our context or on Chromium's software one. The benchmark and a test call `window.library`.
import { createRenderer, type Renderer } from 'pochoir';
import { getContext } from 'pochoir/canvas';
import type { GpuRenderer } from '../../src/renderer/gpu-renderer.js';
import { CASES, type CaseName, type Draw, HEIGHT, WIDTH } from './cases.js';

const element = document.body.appendChild(
  Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT }),
);
let renderer: Renderer | undefined;
let draw: Draw;
let rendering = 0;

const library = {
  async open(name: CaseName, isOurs: boolean): Promise<void> {
    if (isOurs) {
      renderer = await createRenderer();
      const render = renderer.render.bind(renderer);
      renderer.render = (...values) => {
        const start = performance.now();
        render(...values);
        rendering += performance.now() - start;
      };
      await getContext(element, renderer);
    } else element.getContext('2d', { willReadFrequently: true });
    draw = await CASES[name](element);
  },

  /** The host's milliseconds for the library's calls, and for `render` or Chromium's rasterising. */
  async frame(index: number): Promise<{ calls: number; drawing: number }> {
    await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    rendering = 0;
    const start = performance.now();
    await draw(index);
    const calls = performance.now() - start - rendering;
    if (!renderer) {
      // Chromium only records the calls until their pixels are needed.
      element.getContext('2d')?.getImageData(0, 0, 1, 1);
      return { calls, drawing: performance.now() - start - calls };
    }
    await new Promise(requestAnimationFrame);
    // A software GPU that is still drawing or compiling would take the processor from the next frame.
    await renderer.device?.queue.onSubmittedWorkDone();
    await (renderer as GpuRenderer).engine.pipelines.settled();
    return { calls, drawing: rendering };
  },
};

declare global {
  interface Window {
    library: typeof library;
  }
}
window.library = library;
