import { scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import { createRenderer, Path, Scene } from 'pochoir';
import { Text, type TextOptions } from 'pochoir/text';
import { Viewport } from 'pochoir/viewport';
import { font } from '../shared/font.js';
import { find, loaded, nextFrame } from '../shared/page.js';
import { addTooltip } from '../shared/tooltip.js';

const COUNT = 1_000_000;
const [TOP, RIGHT, BOTTOM, LEFT] = [16, 20, 32, 40];
const trend = (at: number): number => 50 + 22 * Math.sin(at / 12);
const noise = (): number => Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
const samples = new Float32Array(2 * COUNT);
for (let i = 0; i < COUNT; i++) {
  samples[2 * i] = 100 * Math.random();
  samples[2 * i + 1] = trend(samples[2 * i]) + 6 * noise();
}

// The scene is in the data's own units, with y turned over. Dots, lines and labels keep their size whatever the view does.
const scene = new Scene({ transform: [1, 0, 0, -1, 0, 100] });
const axes = scene.group();
const plot = scene.group();
const dots = plot.instances(new Path().rect(-0.5, -0.5, 1, 1), '#24566b20', { positions: samples, fixedSize: true });
const stream = plot.stroke(new Path(), '#c8402f', { width: 2, join: 'round', nonScaling: true });

const [canvas, renderer] = [find<HTMLCanvasElement>('canvas'), await createRenderer({ fallback: 'cpu' })];
const limits = { xMin: -50, yMin: 0, xMax: 150, yMax: 100 };
const viewport = new Viewport(canvas, renderer, scene, { background: 'white', zoomAxis: 'x', limits, maxScale: 1e5 });

function addLabel(text: string, x: number, y: number, options: Partial<TextOptions>): void {
  axes.add(
    new Text(text, { font, size: 12, paint: '#1f2430', fixedSize: true, transform: [1, 0, 0, 1, x, y], ...options }),
  );
}

viewport.on('view', ([across, , , down]) => {
  const [from, to] = [LEFT, canvas.clientWidth - RIGHT].map((x) => viewport.toScene(x, 0).x);
  const [time, count] = [scaleLinear().domain([from, to]), canvas.clientWidth / 110];
  plot.clip = new Path().rect(from, 0, to - from, 100);
  axes.clear();
  const grid = axes.stroke(new Path(), '#ded8cc', { nonScaling: true, antialias: false }).path;
  for (const tick of time.ticks(count)) {
    grid.moveTo(tick, 0).lineTo(tick, 100);
    addLabel(`${time.tickFormat(count)(tick)} s`, tick, -18 / down, { align: 'center' });
  }
  for (let tick = 0; tick <= 100; tick += 20) {
    grid.moveTo(from, tick).lineTo(to, tick);
    addLabel(`${tick}`, from - 8 / across, tick, { align: 'right', baseline: 'middle' });
  }
});
addTooltip(viewport, ({ source }) => {
  const index = dots.nearestIndex(source.offsetX, source.offsetY, { view: viewport.view, tolerance: 6 });
  const isShown = index !== undefined && plot.clip?.path.contains(samples[2 * index], samples[2 * index + 1]);
  return isShown ? `${samples[2 * index + 1].toFixed(1)} at ${samples[2 * index].toFixed(1)} s` : undefined;
});
viewport.fit({ xMin: 0, yMin: 0, xMax: 100, yMax: 100 }, { padding: [TOP, RIGHT, BOTTOM, LEFT] });

const readings = [6];
const addReading = (): number => readings.push(0.9 * readings[readings.length - 1] + 0.6 + noise() / 2);
while (readings.length < 201) addReading();
// d3's types ask for a whole canvas context, though it calls only methods that a Path has.
const draw = line<number>(
  (_, i) => i / 2,
  (value) => value,
).context(stream.path as unknown as CanvasRenderingContext2D);
draw(readings);
await loaded(renderer);
for (;;) {
  await nextFrame(renderer);
  if (!find<HTMLInputElement>('input').checked) continue;
  addReading();
  readings.shift();
  stream.path.beginPath();
  draw(readings);
}
