// What single features cost, as ratios within one run under Dawn.
import { readFileSync } from 'node:fs';
import initCanvasKit, { type Paragraph } from 'canvaskit-wasm';
import { Path, Scene, type Shape } from 'pochoir';
import { loadFont, Text } from 'pochoir/text';
import { type Drawing, SIZE, toScene, zoomView } from './drawing.js';
import { packageFile } from './drawings.js';
import { GpuBench } from './gpu.js';
import { seededRandom } from './random.js';
import { median, ms, printTable, time, times } from './report.js';

const dot = new Path().arc(0, 0, 1.5, 0, 7);
const random = seededRandom(5);
const anywhere = (side = SIZE): [1, 0, 0, 1, number, number] => [1, 0, 0, 1, side * random(), side * random()];
const fine = (value: number): string => value.toPrecision(2);

const EDITS: Record<string, (scene: Scene, shape: Shape) => unknown> = {
  paint: (_, shape) => Object.assign(shape, { paint: 'red' }),
  transform: (_, shape) => Object.assign(shape, { transform: anywhere() }),
  opacity: (_, shape) => Object.assign(shape, { opacity: 0.5 }),
  visibility: (_, shape) => Object.assign(shape, { visible: false }),
  path: (_, shape) => Object.assign(shape, { path: new Path().rect(0, 0, 3, 3) }),
  adding: (scene) => scene.fill(dot, 'red', { transform: anywhere() }),
  removing: (_, shape) => shape.remove(),
  reordering: (scene, shape) => scene.add(shape),
};

/** The host time of each kind of edit with its frame, and then of a pick, among dots in a square of some side. */
async function editCosts(device: GPUDevice, count: number, side: number, rounds: number): Promise<number[]> {
  const bench = await GpuBench.open(device);
  const scene = new Scene();
  const shapes = Array.from({ length: count }, () => scene.fill(dot, 'teal', { transform: anywhere(side) }));
  const inView = shapes.filter(({ transform }) => transform[4] < SIZE && transform[5] < SIZE);
  await bench.frame(scene);
  const samples = [...Object.keys(EDITS), 'pick'].map((): number[] => []);
  for (let round = 0; round < 5 * rounds; round++) {
    for (const [i, edit] of Object.values(EDITS).entries()) {
      const shape = inView[Math.floor(random() * inView.length)];
      samples[i].push(time(() => edit(scene, shape)) + (await bench.frame(scene)).host);
    }
    samples.at(-1)?.push(time(() => scene.hitTest(SIZE * random(), SIZE * random())));
  }
  bench.close();
  return samples.map(median);
}

/** The median frame of each scene, zooming in turns. */
async function zoomInTurns(
  device: GPUDevice,
  scenes: readonly [Scene, tolerance?: number][],
  rounds: number,
): Promise<{ host: number; total: number }[]> {
  const benches = await Promise.all(scenes.map(([, tolerance]) => GpuBench.open(device, { tolerance })));
  const frames = scenes.map((): { host: number; total: number }[] => []);
  for (let i = 0; i < rounds + 4; i++)
    for (const [k, [scene]] of scenes.entries()) frames[k].push(await benches[k].frame(scene, zoomView(i)));
  for (const bench of benches) bench.close();
  return frames
    .map((all) => all.slice(4))
    .map((own) => ({ host: median(own.map(({ host }) => host)), total: median(own.map(({ total }) => total)) }));
}

function hostBytes(): number {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function instanceRows(device: GPUDevice): Promise<string[][]> {
  const COUNT = 1_000_000;
  const bench = await GpuBench.open(device);
  const before = hostBytes();
  const scene = new Scene();
  const dots = scene.instances(new Path().rect(0, 0, 1, 1), '#0004', {
    positions: Float32Array.from({ length: 2 * COUNT }, () => SIZE * random()),
  });
  await bench.frame(scene);
  const { host } = await bench.frame(scene, zoomView(1));
  const picks = Array.from({ length: 9 }, () =>
    time(() => dots.indexAt(SIZE * random(), SIZE * random(), { tolerance: 2 })),
  );
  const bytes = (hostBytes() - before) / dots.count;
  bench.close();
  return [
    [
      'A million instances',
      `${Math.round(bytes)} bytes of host memory each, ${ms(host)} ms of host time to zoom, ${fine(median(picks))} ms to pick`,
    ],
  ];
}

async function labelRows(device: GPUDevice, rounds: number): Promise<string[][]> {
  const bytes = new Uint8Array(readFileSync(packageFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')));
  const [font, kit] = [await loadFont(bytes), await initCanvasKit()];
  const manager = kit.FontMgr.FromData(bytes.buffer) as NonNullable<ReturnType<typeof kit.FontMgr.FromData>>;
  const style = new kit.ParagraphStyle({ textStyle: { fontFamilies: ['DejaVu Sans'], fontSize: 12 } });
  const builder = kit.ParagraphBuilder.Make(style, manager);
  const paragraph = (word: string): Paragraph => {
    builder.reset();
    builder.addText(word);
    const built = builder.build();
    built.layout(1000);
    return built;
  };
  const words = (round: number): string[] => Array.from({ length: 10_000 }, (_, i) => `Label ${round * 10_000 + i}`);
  const layouts = [0, 1, 2]
    .map(words)
    .map((list) => [
      time(() => list.map((word) => new Text(word, { font, size: 12 }))),
      time(() => list.map(paragraph)),
    ]);
  const [ours, theirs] = [0, 1].map((i) => median(layouts.map((pair) => pair[i])));

  const scene = new Scene();
  const labels = words(0)
    .slice(0, 5000)
    .map((word) => scene.add(new Text(word, { font, size: 12, fixedSize: true, transform: anywhere() })));
  const [zoom] = await zoomInTurns(device, [[scene]], rounds);
  const bench = await GpuBench.open(device);
  await bench.frame(scene);
  const edits: number[] = [];
  for (let i = 0; i < 3 * rounds; i++)
    edits.push(time(() => Object.assign(labels[97 * i], { text: `New ${i}` })) + (await bench.frame(scene)).host);
  bench.close();
  return [
    ['Laying out 10,000 labels', `${ms(ours)} ms, ${times(theirs / ours)} as fast as CanvasKit's paragraphs`],
    ['5,000 labels of fixed size', `${ms(zoom.host)} ms of host time to zoom, ${ms(median(edits))} ms to change one`],
  ];
}

async function scribbleRows(device: GPUDevice): Promise<string[][]> {
  const bench = await GpuBench.open(device);
  const hosts: number[] = [];
  for (let round = 0; round < 3; round++) {
    const path = new Path();
    for (let i = 0, x = 512, y = 512; i < 100_000; i++) {
      [x, y] = [x, y].map((at) => at + 12 * (random() - 0.5) - (at - 512) / 4000);
      path.lineTo(x, y);
    }
    const scene = new Scene();
    scene.stroke(path, '#0008', { width: 1.5, join: 'round' });
    hosts.push((await bench.frame(scene)).host);
  }
  bench.close();
  return [['A new scribble of 100,000 points', `${ms(median(hosts))} ms of host time`]];
}

export async function showFeatures(device: GPUDevice, drawings: readonly Drawing[], rounds: number): Promise<void> {
  const adapter = device.adapterInfo.description;
  await editCosts(device, 20_000, SIZE, rounds);
  const few = await editCosts(device, 20_000, SIZE, rounds);
  const many = [
    await editCosts(device, 200_000, SIZE * Math.sqrt(10), rounds),
    await editCosts(device, 200_000, SIZE, rounds),
  ];
  const edits = [...Object.keys(EDITS), 'pick'].map((name, i) => [
    name,
    fine(few[i]),
    ...many.map((costs) => times(costs[i] / few[i])),
  ]);
  printTable(
    `Host time of one edit and its frame, ms (${adapter})`,
    ['Edit', '20,000 shapes', '200,000, as dense', '200,000, ten times as dense'],
    edits,
  );

  const rows: string[][] = [];
  for (const drawing of drawings.filter(({ name }) => ['counties', 'blobs', 'tiger'].includes(name))) {
    const seamless = Object.assign(toScene(drawing), { seamless: true });
    const [plain, exact, finer] = await zoomInTurns(
      device,
      [[toScene(drawing)], [seamless], [toScene(drawing), 0.002]],
      rounds,
    );
    const bench = await GpuBench.open(device);
    const jumps: number[] = [];
    // The first scene has the shaders compiled, which Dawn does on the host.
    for (const scene of [toScene(drawing), toScene(drawing)])
      for (const frame of [0, 1, 2, 90, 170, 250]) jumps.push((await bench.frame(scene, zoomView(frame))).host);
    bench.close();
    rows.push([
      drawing.name,
      ms(plain.total),
      times(exact.total / plain.total),
      times(finer.total / plain.total),
      ms(Math.max(...jumps.slice(-3))),
    ]);
  }
  printTable(
    `A zooming frame (${adapter})`,
    ['Scene', 'Plain, ms', 'Seamless', 'Tolerance 0.002', 'Worst host time of a jump, ms'],
    rows,
  );
  const others = [
    ...(await instanceRows(device)),
    ...(await labelRows(device, rounds)),
    ...(await scribbleRows(device)),
  ];
  printTable(`Instances, text and scribbles (${adapter})`, ['Case', 'Cost'], others);
}
