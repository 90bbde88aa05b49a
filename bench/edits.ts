// What one edit or one pick costs the host, as a scene grows.
import { type Matrix, Path, Scene, type Shape } from 'pochoir';
import { SIZE } from './drawing.js';
import { GpuBench } from './gpu.js';
import { seededRandom } from './random.js';
import { median, printTable, time, times } from './report.js';

const dot = new Path().arc(0, 0, 1.5, 0, 7);
const random = seededRandom(5);
const anywhere = (side = SIZE): Matrix => [1, 0, 0, 1, side * random(), side * random()];

type Action = (scene: Scene, shape: Shape) => unknown;

const EDITS: Record<string, Action> = {
  paint: (_, shape) => Object.assign(shape, { paint: 'red' }),
  transform: (_, shape) => Object.assign(shape, { transform: anywhere() }),
  opacity: (_, shape) => Object.assign(shape, { opacity: 0.5 }),
  visibility: (_, shape) => Object.assign(shape, { visible: false }),
  path: (_, shape) => Object.assign(shape, { path: new Path().rect(0, 0, 3, 3) }),
  adding: (scene) => scene.fill(dot, 'red', { transform: anywhere() }),
  removing: (_, shape) => shape.remove(),
  reordering: (scene, shape) => scene.add(shape),
};

const PICKS: Record<string, Action> = {
  'pick on a shape': (scene, { transform }) => scene.hitTest(transform[4], transform[5]),
  'pick anywhere': (scene) => scene.hitTest(SIZE * random(), SIZE * random()),
};

/** The number of dots, and the side of the square that they lie in. */
const CROWDS: Record<string, [count: number, side: number]> = {
  '20,000 shapes': [20_000, SIZE],
  '200,000, as dense': [200_000, SIZE * Math.sqrt(10)],
  '200,000, ten times as dense': [200_000, SIZE],
};

/** Gives a function that times an action on some dot in view. An edit's time includes its frame. */
async function timerFor(bench: GpuBench, count: number, side: number): Promise<(name: string) => Promise<number>> {
  const scene = new Scene();
  const shapes = Array.from({ length: count }, () => scene.fill(dot, 'teal', { transform: anywhere(side) }));
  const inView = shapes.filter(({ transform }) => transform[4] < SIZE && transform[5] < SIZE);
  await bench.frame(scene);
  return async (name) => {
    const shape = inView[Math.floor(random() * inView.length)];
    const own = time(() => (EDITS[name] ?? PICKS[name])(scene, shape));
    const { host } = await bench.frame(scene);
    return name in EDITS ? own + host : own;
  };
}

/** The scenes take turns, so that a slow moment of the machine hits all alike. */
export async function showEditCosts(device: GPUDevice, rounds: number): Promise<void> {
  const benches = await Promise.all(Object.keys(CROWDS).map(() => GpuBench.open(device)));
  const timers = await Promise.all(Object.values(CROWDS).map((crowd, i) => timerFor(benches[i], ...crowd)));
  const names = [...Object.keys(EDITS), ...Object.keys(PICKS)];
  const samples = names.map(() => timers.map((): number[] => []));
  for (let round = 0; round < 10 * rounds; round++)
    for (const [i, name] of names.entries())
      for (const [k, timer] of timers.entries()) samples[i][k].push(await timer(name));
  for (const bench of benches) bench.close();
  const rows = names.map((name, i) => {
    const [few, ...many] = samples[i].map(median);
    return [name, few.toPrecision(2), ...many.map((cost) => times(cost / few))];
  });
  printTable(
    `Host time of one edit and its frame, ms (${device.adapterInfo.description})`,
    ['Edit', ...Object.keys(CROWDS)],
    rows,
  );
}
