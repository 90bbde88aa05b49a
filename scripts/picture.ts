// Draws docs/picture.png, the README's picture. Run: node scripts/run.js scripts/picture.ts
import { readFileSync } from 'node:fs';
import { createRenderer, linearGradient, Path, Scene } from 'pochoir';
import { requestDevice, writePng } from 'pochoir/node';
import { loadFont, Text } from 'pochoir/text';
import { replay } from '../bench/drawing.js';
import { counties, packageFile } from '../bench/drawings.js';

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

const font = await loadFont(readFileSync(packageFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')));
const paint = linearGradient({
  from: [0, 0],
  to: [450, 0],
  stops: [
    [0, '#fff3d6'],
    [1, '#f0b35a'],
  ],
});
const title = scene.group({ filter: 'drop-shadow(3px 5px 6px #000c)' });
title.add(new Text('Pochoir', { font, size: 124, paint, transform: [1, 0, 0, 1, 70, 205] }));
const halo = { paint: '#1f2430', width: 3 };
scene.add(
  new Text('Every pixel gets its exact area', {
    font,
    size: 28,
    paint: '#f7f4ee',
    halo,
    transform: [1, 0, 0, 1, 80, 258],
  }),
);

const renderer = await createRenderer({ device: await requestDevice() });
await writePng(
  'docs/picture.png',
  await renderer.renderToPixels(scene, { width: 1200, height: 380, background: '#1f2430' }),
);
