import { scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import { createRenderer, Path, Scene } from 'pochoir';
import { Text, type TextOptions } from 'pochoir/text';
import { type ScenePointerEvent, Viewport } from 'pochoir/viewport';
import { font } from '../shared/font.js';
import { find } from '../shared/page.js';

const COUNT = 1_000_000;
const INK = '#1f2430';
const trend = (at: number): number => 50 + 22 * Math.sin(at / 12);
const noise = (): number => Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
const samples = new Float32Array(2 * COUNT);
for (let i = 0; i < COUNT; i++) {
  samples[2 * i] = 100 * Math.random();
  samples[2 * i + 1] = trend(samples[2 * i]) + 6 * noise();
}

const canvas = find<HTMLCanvasElement>('canvas');
const [x, y] = [scaleLinear().domain([0, 100]), scaleLinear().domain([0, 100])];
const scene = new Scene();
const axes = scene.group({ pickable: false });
// The plot is in the data's own units. Dots and lines keep their size whatever the scales do.
const plot = scene.group();
const dots = plot.instances(new Path().rect(-0.5, -0.5, 1, 1), '#24566b20', { positions: samples, fixedSize: true });
const stream = plot.stroke(new Path(), '#c8402f', { width: 2, join: 'round', nonScaling: true, pickable: false });
const label = (text: string, left: number, top: number, options: Partial<TextOptions>): Text =>
  new Text(text, { font, size: 12, paint: INK, transform: [1, 0, 0, 1, left, top], ...options });
const tooltip = scene.add(label('', 0, 0, { align: 'center', halo: { paint: 'white', width: 3 }, pickable: false }));

new ResizeObserver(() => {
  x.range([40, canvas.clientWidth - 20]);
  y.range([canvas.clientHeight - 32, 16]);
  plot.transform = [x(1) - x(0), 0, 0, y(1) - y(0), x(0), y(0)];
  axes.clear();
  const grid = axes.stroke(new Path(), '#ded8cc', { antialias: false }).path;
  for (const tick of x.ticks(canvas.clientWidth / 90)) {
    grid.moveTo(x(tick), y(0)).lineTo(x(tick), y(100));
    axes.add(label(`${tick} s`, x(tick), y(0) + 18, { align: 'center' }));
  }
  for (const tick of y.ticks(5)) {
    grid.moveTo(x(0), y(tick)).lineTo(x(100), y(tick));
    axes.add(label(String(tick), x(0) - 8, y(tick), { align: 'right', baseline: 'middle' }));
  }
}).observe(canvas);

const renderer = await createRenderer({ fallback: 'cpu' });
const viewport = new Viewport(canvas, renderer, scene, { background: 'white', panZoom: false });
function point(event: ScenePointerEvent): void {
  const index = dots.indexAt(event.x, event.y, { tolerance: 6 });
  tooltip.text =
    index === undefined ? '' : `${samples[2 * index + 1].toFixed(1)} at ${samples[2 * index].toFixed(1)} s`;
  tooltip.transform = [1, 0, 0, 1, event.x, event.y - 12];
  find('output').textContent = tooltip.text;
}
viewport.on('move', point);
viewport.on('tap', point);

const readings = [6];
const addReading = (): number => readings.push(0.9 * readings[readings.length - 1] + 0.6 + noise() / 2);
while (readings.length < 201) addReading();
// d3's types ask for a whole canvas context, though it calls only methods that a Path has.
const draw = line<number>(
  (_, i) => i / 2,
  (value) => value,
).context(stream.path as unknown as CanvasRenderingContext2D);
for (;;) {
  await new Promise(requestAnimationFrame);
  await renderer.device?.queue.onSubmittedWorkDone();
  if (!find<HTMLInputElement>('input').checked) continue;
  addReading();
  readings.shift();
  stream.path.beginPath();
  draw(readings);
}
