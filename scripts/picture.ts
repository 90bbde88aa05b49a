// Draws docs/picture.png, the README's picture. Run: node scripts/run.js scripts/picture.ts
import { createRenderer, linearGradient, Path, Scene } from 'pochoir';
import { requestDevice, writePng } from 'pochoir/node';
import { replay } from '../bench/drawing.js';
import { counties, loadFont } from '../bench/drawings.js';

const scene = new Scene();
const map = scene.group({ seamless: true, transform: [0.56, 0, 0, 0.56, 600, -96] });
for (const [i, outline] of counties().outlines.entries()) {
  const east = (outline.coords[0] ?? 0) / 1024;
  map.fill(replay(outline, new Path()), `oklch(${0.6 + 0.2 * east + 0.09 * ((i * 0.618) % 1)} 0.14 ${15 + 75 * east})`);
}

const rosette = new Path();
for (let i = 0; i < 2000; i++) {
  const turn = (2 * Math.PI * i) / 2000;
  rosette.lineTo(
    190 + 150 * Math.cos(7 * turn) + 95 * Math.cos(24 * turn),
    190 + 150 * Math.sin(7 * turn) - 95 * Math.sin(24 * turn),
  );
}
scene.fill(rosette, '#4d9c9c22', { rule: 'evenodd' });
scene.stroke(rosette.closePath(), '#8cc5bd55', { width: 0.6 });

const font = loadFont();
const write = (text: string, x: number, y: number, size: number): Path => {
  const path = new Path();
  let pen = x;
  for (const glyph of [...text].map((letter) => font.charToGlyph(letter))) {
    path.addPath(new Path(glyph.getPath(0, 0, size).toPathData({ flipY: false } as never)), [1, 0, 0, 1, pen, y]);
    pen += ((glyph.advanceWidth ?? 0) * size) / font.unitsPerEm;
  }
  return path;
};
scene.fill(
  write('Pochoir', 70, 205, 124),
  linearGradient({
    from: [70, 0],
    to: [520, 0],
    stops: [
      [0, '#fff3d6'],
      [1, '#f0b35a'],
    ],
  }),
);
scene.fill(write('Every pixel gets its exact area', 80, 258, 28), '#f7f4ee');

const renderer = await createRenderer({ device: await requestDevice() });
await writePng(
  'docs/picture.png',
  await renderer.renderToPixels(scene, { width: 1200, height: 380, background: '#1f2430' }),
);
