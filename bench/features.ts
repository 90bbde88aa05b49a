// What single features cost, as ratios within one run under Dawn.
import { readFileSync } from 'node:fs';
import initCanvasKit, { type Paragraph } from 'canvaskit-wasm';
import { type Matrix, Path, Scene } from 'pochoir';
import { loadFont, Text } from 'pochoir/text';
import { type Drawing, SIZE, toScene, zoomView } from './drawing.js';
import { packageFile } from './drawings.js';
import { showEditCosts } from './edits.js';
import { GpuBench } from './gpu.js';
import { seededRandom } from './random.js';
import { median, ms, printTable, time, times } from './report.js';

const random = seededRandom(5);
const anywhere = (): Matrix => [1, 0, 0, 1, SIZE * random(), SIZE * random()];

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
  const picks = Array.from({ length: 9 }, () =>
    time(() => dots.indexAt(SIZE * random(), SIZE * random(), { tolerance: 2 })),
  );
  const bytes = (hostBytes() - before) / dots.count;
  bench.close();
  return [
    [
      'A million instances',
      `${Math.round(bytes)} bytes of host memory each, and ${median(picks).toPrecision(2)} ms to pick`,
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
  const frames: { host: number; total: number }[] = [];
  for (let round = 0; round < 3; round++) {
    const path = new Path();
    for (let i = 0, x = 512, y = 512; i < 100_000; i++) {
      [x, y] = [x, y].map((at) => at + 12 * (random() - 0.5) - (at - 512) / 4000);
      path.lineTo(x, y);
    }
    const scene = new Scene();
    scene.stroke(path, '#0008', { width: 1.5, join: 'round' });
    frames.push(await bench.frame(scene));
  }
  bench.close();
  const [host, total] = (['host', 'total'] as const).map((name) => ms(median(frames.map((frame) => frame[name]))));
  return [['A new scribble of 100,000 points', `${host} ms of host time, ${total} ms in all`]];
}

export async function showFeatures(device: GPUDevice, drawings: readonly Drawing[], rounds: number): Promise<void> {
  const adapter = device.adapterInfo.description;
  await showEditCosts(device, rounds);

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
