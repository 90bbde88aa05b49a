import { createRenderer, Path, Scene } from 'pochoir';
import { Viewport } from 'pochoir/viewport';

const scene = new Scene();
for (let i = 0; i < 24; i++)
  scene.fill(new Path().ellipse(0, 0, 100, 22, (i * Math.PI) / 24, 0, 7), `oklch(0.7 0.17 ${15 * i} / 0.2)`);
const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const viewport = new Viewport(canvas, await createRenderer({ fallback: 'cpu' }), scene);
viewport.fit();
viewport.on('tap', ({ shape }) => shape?.remove());
