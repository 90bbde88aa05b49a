// Runs in Chromium, one page for each renderer. The benchmark calls `window.bench`.
import { STEPS, viewOf } from '../animations.js';
import { type Drawing, SIZE, zoomView } from '../drawing.js';
import type { EffectsName } from './effects-page.js';
import type { Peer } from './peer.js';

const PEERS = {
  Pochoir: async () => (await import('./pochoir.js')).pochoir('exact'),
  'Pochoir, fast': async () => (await import('./pochoir.js')).pochoir('fast'),
  'Pochoir, seamless': async () => (await import('./pochoir.js')).pochoir('exact', true),
  ThorVG: async () => (await import('./thorvg.js')).thorVg(),
  CanvasKit: async () => (await import('./canvaskit.js')).canvasKit(false),
  'CanvasKit MSAA': async () => (await import('./canvaskit.js')).canvasKit(true),
  PixiJS: async () => (await import('./pixi.js')).pixi(),
  Canvas2D: async () => (await import('./canvas2d.js')).canvas2d(),
} satisfies Record<string, () => Promise<Peer>>;

export type PeerName = keyof typeof PEERS;

/** Milliseconds until the calls returned, and until the GPU had finished. */
export interface Sample {
  host: number;
  total: number;
}

let peer: Peer;
let drawing: Drawing;

const bench = {
  async open(name: PeerName): Promise<void> {
    peer = await PEERS[name]();
  },

  async openEffects(name: string, scene: EffectsName): Promise<void> {
    peer = { load() {}, ...(await (await import('./effects-page.js')).EFFECTS[name](scene)) };
    drawing = { name: scene, outlines: [], items: [] };
  },

  async fetch(url: string): Promise<void> {
    drawing = await (await fetch(url)).json();
  },

  /** Draws another, tiny drawing, so that no first frame pays for a renderer's start-up. */
  async warmUp(): Promise<void> {
    const outline = { verbs: 'MCLZ', coords: [10, 10, 90, 0, 90, 90, 50, 30, 10, 90] };
    peer.load({ name: 'warm-up', outlines: [outline], items: [{ ...drawing.items[0], outline: 0 }] });
    peer.draw(zoomView(0));
    await peer.finish();
  },

  async frame(index: number, rebuild: boolean): Promise<Sample> {
    const change = rebuild ? undefined : STEPS[drawing.name]?.(drawing, index);
    const start = performance.now();
    if (rebuild) peer.load(drawing);
    peer.draw(viewOf(drawing, index), change);
    const host = performance.now() - start;
    await peer.finish();
    return { host, total: performance.now() - start };
  },

  /** A frame as a PNG data URL. */
  picture(index: number): string {
    peer.draw(viewOf(drawing, index));
    const copy = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE });
    copy.getContext('2d', { willReadFrequently: true })?.drawImage(peer.canvas, 0, 0);
    return copy.toDataURL();
  },

  async adapter(): Promise<string | undefined> {
    const info = (await navigator.gpu?.requestAdapter())?.info;
    return info && `${info.vendor} ${info.architecture} ${info.description}`.trim();
  },
};

declare global {
  interface Window {
    bench: typeof bench;
  }
}
window.bench = bench;
