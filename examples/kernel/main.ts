import { createRenderer, Path, Scene } from 'pochoir';
import { rectAreaBelow } from 'pochoir/geometry';
import { dot, format, label, line, unitSquare } from '../shared/diagram.js';
import { fillTable, find, loaded } from '../shared/page.js';
import { dragPoints, type Point } from '../shared/pointer.js';

const canvas = find<HTMLCanvasElement>('canvas');
const renderer = await createRenderer({ fallback: 'cpu' });
loaded(renderer);
const p: Point = [-0.2, -0.7];
const q: Point = [1.2, 1.7];
const clamp = (value: number): number => Math.min(Math.max(value, 0), 1);

/** The points that the kernel passes through on its way to the area. */
function construct(): Record<'a' | 'a1' | 'b1' | 'b' | 'g', Point> {
  const trim = ([x, y]: Point): Point => [
    clamp(x),
    p[0] === q[0] ? y : y + ((clamp(x) - x) * (q[1] - p[1])) / (q[0] - p[0]),
  ];
  const [a, b] = [trim(p), trim(q)].sort((first, second) => first[1] - second[1]);
  const xAt = (y: number): number => a[0] + (b[0] - a[0]) * clamp((y - a[1]) / (b[1] - a[1]));
  const a1: Point = a[1] < 0 ? [xAt(0), 0] : [a[0], clamp(a[1])];
  const b1: Point = b[1] > 1 ? [xAt(1), 1] : [b[0], clamp(b[1])];
  return { a, a1, b1, b, g: [b[0], 1] };
}

dragPoints(canvas, [p, q], (view) => {
  const points = construct();
  const { a1, b1, g } = points;
  const scene = new Scene();
  const area = scene.group({ seamless: true });
  area.fill(line(a1, b1).lineTo(b1[0], 0).lineTo(a1[0], 0), '#f0b35a');
  area.fill(new Path().rect(b1[0], 0, g[0] - b1[0], 1), '#8cc5bd');
  unitSquare(scene);
  scene.stroke(line(p, q), '#c8402f', { width: 2.5, nonScaling: true });
  Object.entries(points).forEach(([name, [x, y]], i) => {
    dot(scene, [x, y], 0.022, '#1f2430');
    label(scene, name, [x + (i % 2 ? -0.14 : 0.04), y + (i % 2 || i === 4 ? 0.04 : -0.1)], '#1f2430');
  });
  for (const end of [p, q]) dot(scene, end, 0.05, '#c8402f');
  renderer.render(scene, canvas, { view, background: 'white' });
  fillTable([
    ...Object.entries({ p, q, ...points }).map(([name, point]) => [name, format(point)]),
    ['Area', rectAreaBelow(...p, ...q, 0, 1, 0, 1).toFixed(4)],
  ]);
});
