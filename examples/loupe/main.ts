import { createRenderer, Path, Scene } from 'pochoir';
import { element, find, loaded } from '../shared/page.js';

const SIZE = 64;
const INK = '#1f2430';
const around = (cx: number, cy: number, radius: number, turns: number): string =>
  `${cx + radius * Math.sin(2 * Math.PI * turns)} ${cy - radius * Math.cos(2 * Math.PI * turns)}`;
const tangles = [
  `M${Array.from({ length: 11 }, (_, i) => around(16, 16, 14, (5 * i) / 11)).join('L')}Z`,
  'M37.5 5.5h21v21h-21z'.repeat(2),
  'M4 37L29 60V37L4 60Z',
];
const DISC = 'M27 32a5 5 0 0 1 10 0a5 5 0 0 1 -10 0';
const wedges = Array.from(
  { length: 9 },
  (_, i) => `M48 48L${around(48, 48, 14, i / 9)}A14 14 0 0 1 ${around(48, 48, 14, (i + 1) / 9)}Z`,
);

const scene = new Scene();
for (const data of tangles) scene.fill(new Path(data), INK);
const pie = scene.group({ seamless: true });
for (const data of wedges) pie.fill(new Path(data), INK);
const stack = scene.group({ seamless: true, clip: new Path(DISC) });
for (const _ of [1, 2]) stack.fill(new Path(DISC), INK);
const renderer = await createRenderer({ fallback: 'cpu' });
loaded(renderer);
renderer.render(scene, find<HTMLCanvasElement>('#ours'));
const ours = await renderer.renderToPixels(scene, { width: SIZE, height: SIZE });

const context = find<HTMLCanvasElement>('#theirs').getContext('2d') as CanvasRenderingContext2D;
context.fillStyle = INK;
for (const data of [...tangles, ...wedges]) context.fill(new Path2D(data));
context.clip(new Path2D(DISC));
for (const _ of [1, 2]) context.fill(new Path2D(DISC));
const theirs = context.getImageData(0, 0, SIZE, SIZE);

function magnify(centreX: number, centreY: number): void {
  const [left, top] = [centreX, centreY].map((at) => Math.min(Math.max(Math.floor(at) - 3, 0), SIZE - 7));
  for (const [selector, { data }] of [
    ['#our-values', ours],
    ['#their-values', theirs],
  ] as const) {
    const cells = Array.from({ length: 49 }, (_, i) => {
      const alpha = data[4 * ((top + Math.floor(i / 7)) * SIZE + left + (i % 7)) + 3];
      const cell = element('span', String(alpha));
      cell.style.cssText = `background: color-mix(in srgb, ${INK} ${alpha / 2.55}%, white); color: ${alpha > 140 ? 'white' : INK}`;
      return cell;
    });
    find(selector).replaceChildren(...cells);
  }
}

for (const canvas of document.querySelectorAll('canvas')) {
  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) =>
    magnify((offsetX * SIZE) / canvas.clientWidth, (offsetY * SIZE) / canvas.clientHeight),
  );
}
magnify(48, 48);
