import { imagePaint, linearGradient, Path, radialGradient, Scene } from 'pochoir';
import { loadFont, Text } from 'pochoir/text';
import { fontBytes } from './fonts.js';
import { showcase } from './showcase.js';

const font = await loadFont(fontBytes('sans'));
export const HOSTILE = `"'><script>alert(1)</script>&amp;`;
export const EXPORT_OPTIONS = { width: 240, height: 200, view: [1.1, 0.1, -0.1, 1.1, 15, 0], background: '#fed' };

function plain() {
  const scene = new Scene();
  const stops = [
    [0, 'gold'],
    [1, '#00f8'],
  ];
  const star = new Path('M48 4L74 76L8 30H90L22 76Z');
  scene.fill(star, linearGradient({ from: [0, 0], to: [30, 9], stops, spread: 'reflect' }), {
    id: HOSTILE,
    rule: 'evenodd',
  });
  scene.stroke(star, '#0488', {
    id: 'd0',
    width: 9,
    join: 'miter-clip',
    miterLimit: 2,
    transform: [1, 0, 0, 0.6, 100, 0],
  });
  scene.stroke(new Path().arc(50, 120, 30, 0, 4), 'navy', { width: 3, dash: [9, 5], cap: 'round', nonScaling: true });
  const group = scene.group({ clip: new Path().arc(140, 100, 44, 0, 7), blend: 'multiply', opacity: 0.8 });
  group.fill(
    new Path().rect(90, 50, 100, 100),
    radialGradient({ center: [140, 100], radius: 40, focus: [130, 95], focusRadius: 4, stops }),
  );
  group.mask().fill(new Path().rect(90, 70, 100, 50), '#000c');
  scene.group({ filter: 'drop-shadow(3px 3px 2px red)' }).fill(new Path().roundRect(30, 105, 30, 30, 8), 'white');
  const data = Uint8Array.from({ length: 256 }, (_, i) => (i % 4 === 3 ? 255 : i));
  scene.fill(
    new Path().arc(180, 140, 15, 0, 7),
    imagePaint({ width: 8, height: 8, data }, { transform: [5, 0, 0, 5, 160, 120] }),
  );
  scene.instances(new Path().rect(-2, -2, 4, 4), 'black', {
    positions: [90, 90, 90, 110],
    colors: [255, 0, 0, 255, 0, 0, 255, 128],
    scales: [1, 3],
    fixedSize: true,
  });
  scene.add(
    new Text(HOSTILE, {
      font,
      size: 11,
      halo: { paint: 'white', width: 2 },
      fixedSize: true,
      transform: [1, 0, 0, 1, 10, 168],
    }),
  );
  scene.fill(star, 'red', { visible: false });
  return scene;
}

function erased(options, eraserOptions) {
  const scene = new Scene();
  const layer = scene.group({ id: 'layer', ...options });
  layer.fill(new Path().rect(20, 20, 99, 99), 'teal');
  layer.group({ blend: 'destination-out', ...eraserOptions }).fill(new Path().arc(70, 70, 30, 0, 7), 'black');
  return scene;
}

function tiled() {
  const scene = new Scene();
  const data = Uint8Array.from([255, 0, 0, 255, 0, 0, 255, 255, 255, 255, 0, 255, 0, 0, 0, 255]);
  const paint = imagePaint({ width: 2, height: 2, data }, { repeat: 'repeat', transform: [20, 0, 0, 20, 0, 0] });
  scene.fill(new Path().rect(20, 20, 150, 120), paint);
  return scene;
}

function withEffects() {
  const scene = new Scene();
  for (let i = 0; i < 10; i++) scene.fill(new Path().rect(20 * i, 100, 10, 70), `hsl(${36 * i} 70% 50%)`);
  const shadows = [
    { x: 3, y: 5, blur: 6, spread: 2, color: '#0008' },
    { x: 2, y: 2, blur: 4, color: 'white', inset: true },
  ];
  scene.fill(new Path().roundRect(10, 10, 60, 40, 8), 'teal', { shadows });
  const star = new Path('M120 8L138 60L92 28H148L102 60Z');
  scene.fill(star, 'gold');
  scene.stroke(star, '#c008', { width: 4, align: 'inside' });
  scene.stroke(new Path().arc(180, 35, 15, 0, 7), 'navy', { width: 6, align: 'outside' });
  scene.fill(new Path().arc(30, 110, 22, 0, 7), 'orange', { blend: 'multiply' });
  const open = scene.group({ clip: { path: new Path().rect(150, 90, 40, 40), isolate: false } });
  open.fill(new Path().arc(160, 110, 25, 0, 7), 'white', { blend: 'difference' });
  scene.group({ clip: new Path().roundRect(60, 110, 80, 45, 10), backdropFilter: 'blur(4px)' });
  return scene;
}

function withLabels() {
  const scene = new Scene({ declutter: true });
  const spans = [
    { text: 'Total ' },
    { text: '42', size: 30, paint: 'red', underline: true },
    { text: ' gone', strike: true },
  ];
  scene.add(new Text(spans, { font, size: 20, transform: [1, 0, 0, 1, 10, 30] }));
  const halo = { paint: 'red', width: 10 };
  scene.add(new Text('Fiji.', { font, size: 44, halo, transform: [1, 0, 0, 1, 20, 85] }));
  const road = new Path('M200 110Q100 170 10 120');
  scene.add(new Text('High Road', { font, size: 18, along: road, fixedGlyphs: true, align: 'center', priority: 1 }));
  scene.add(new Text('Hidden', { font, size: 24, fixedSize: true, transform: [1, 0, 0, 1, 70, 145] }));
  return scene;
}

/** Scenes to export, each with the warnings that it must give. */
export const EXPORTED = [
  ['all that SVG can express', plain(), []],
  ['an eraser', erased({ isolate: true }), [/"layer" holds the composite operation destination-out/]],
  ['an eraser that reaches the background', erased(), [/scene holds the composite operation destination-out/]],
  ['an eraser in a scene that is part of another', new Scene().add(erased()), [/scene holds the composite/]],
  ['a hidden eraser', erased({}, { visible: false }), [/is hidden, and is written without/]],
  ['an enlarged image that repeats', tiled(), []],
  ['effects', withEffects(), [/backdrop filter/]],
  ['labels', withLabels(), []],
  ['the showcase', Object.assign(showcase(), { opacity: 0.9 }), [/seamless/, /conic/]],
];
