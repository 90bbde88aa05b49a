import { type Matrix, type Overlap, Path, Scene } from 'pochoir';
import { parseSvg } from 'pochoir/svg';
import { clipContours } from '../src/geometry/clip-contours.js';
import { Contours } from '../src/geometry/contours.js';
import { flattenFill } from '../src/geometry/flatten.js';
import { cssColor, type Drawing, replay, SIZE, toScene, zoomView } from './drawing.js';
import { blobs, chart, counties, world } from './drawings.js';
import { GpuBench } from './gpu.js';
import { seededRandom } from './random.js';
import { median, ms, printTable, time, times } from './report.js';

interface Cost {
  time: number;
  bytes: number;
}

function sceneOf(path: Path): Scene {
  const scene = new Scene();
  scene.fill(path, 'teal');
  return scene;
}

/** A closed curve that crosses itself about once for every 8 points, winding inwards. */
function coil(points: number): Path {
  const path = new Path();
  for (let i = 0; i < points; i++) {
    const along = Math.sqrt(i / points);
    const [turn, loop] = [along * Math.sqrt(points) * 0.6, (i * Math.PI) / 4.1];
    const size = 900 / Math.sqrt(points);
    path.lineTo(
      512 + 480 * along * Math.cos(turn) + size * Math.cos(loop),
      512 + 480 * along * Math.sin(turn) + size * Math.sin(loop),
    );
  }
  return path;
}

function coast(points: number): Path {
  const random = seededRandom(4);
  const path = new Path();
  for (let i = 0; i < points; i++) {
    const angle = (2 * Math.PI * i) / points;
    const radius = 400 + 60 * Math.sin(9 * angle) + random();
    path.lineTo(512 + radius * Math.cos(angle), 512 + radius * Math.sin(angle));
  }
  return path;
}

async function zoomCost(device: GPUDevice, scene: Scene, rounds: number, side: number = SIZE): Promise<Cost> {
  const bench = await GpuBench.open(device, {}, side);
  const totals: number[] = [];
  for (let i = 0; i <= rounds; i++)
    totals.push(
      (await bench.frame(scene, zoomView(i).map((entry) => (entry * side) / SIZE) as unknown as Matrix)).total,
    );
  const { bytes } = bench.renderer.stats;
  bench.close();
  return { time: median(totals.slice(1)), bytes };
}

async function firstFrameCost(device: GPUDevice, build: () => Scene): Promise<Cost> {
  const bench = await GpuBench.open(device);
  const totals: number[] = [];
  for (let i = 0; i < 5; i++) totals.push((await bench.frame(build())).total);
  const { bytes } = bench.renderer.stats;
  bench.close();
  return { time: median(totals), bytes };
}

/** An SVG map of about this many bytes, from copies of the counties. */
function mapSvg({ outlines, items }: Drawing, bytes: number): string {
  let svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${SIZE} ${SIZE}"><style>.county { stroke: white }</style>`;
  for (let i = 0; svg.length < bytes; i++) {
    const { verbs, coords } = outlines[i % outlines.length];
    let at = 0;
    const data = verbs.replace(/[ML]/g, (verb) => `${verb}${coords[at++].toFixed(2)} ${coords[at++].toFixed(2)}`);
    svg += `<path id="c${i}" class="county" fill="${cssColor(items[i % items.length])}" d="${data}"/>\n`;
  }
  return `${svg}</svg>`;
}

function importCost(svg: string): Cost {
  const source = new TextEncoder().encode(svg);
  const duration = median([0, 1, 2].map(() => time(() => parseSvg(source))));
  const heap = (): number => {
    globalThis.gc?.();
    return process.memoryUsage().heapUsed;
  };
  const before = heap();
  const kept = parseSvg(source);
  const bytes = heap() - before;
  kept.scene.clear();
  return { time: duration, bytes };
}

/** The same picture from polygons that hold little but what the view shows. */
function crop(drawing: Drawing, [scale, , , , x, y]: Matrix): Drawing {
  const rect = { xMin: -x / scale, yMin: -y / scale, xMax: (SIZE - x) / scale, yMax: (SIZE - y) / scale };
  const outlines = drawing.outlines.map((outline) => {
    const { coords, ends } = clipContours(
      flattenFill(replay(outline, new Path()).builder.data, 1, undefined, new Contours()),
      rect,
      new Contours(),
    );
    const verbs = ends.map((end, i) => 'M'.padEnd((end - (ends[i - 1] ?? 0)) / 2, 'L')).join('');
    return { verbs, coords: [...coords.subarray(0, 2 * verbs.length)] };
  });
  return { ...drawing, outlines };
}

async function worldCosts(device: GPUDevice, rounds: number): Promise<string[][]> {
  const drawing = world();
  const bench = await GpuBench.open(device);
  const first: Record<Overlap, number[]> = { exact: [], fast: [] };
  for (let i = 0; i < rounds; i++) {
    for (const overlap of ['exact', 'fast'] as const)
      first[overlap].push((await bench.frame(toScene(drawing, overlap))).total);
  }
  // Ten times closer on Europe, which shows a hundredth of the square.
  const closeUp: Matrix = [10, 0, 0, 10, -4900, -3200];
  const scene = toScene(drawing);
  const cropped = toScene(crop(drawing, closeUp));
  const [whole, close, alone]: number[][] = [[], [], []];
  for (let i = 0; i < rounds; i++) {
    whole.push((await bench.frame(scene)).total);
    alone.push((await bench.frame(cropped, closeUp)).total);
    close.push((await bench.frame(scene, closeUp)).total);
  }
  bench.close();
  return [
    ["First frame, overlap: 'fast'", ms(median(first.fast)), times(1)],
    ['First frame, exact', ms(median(first.exact)), times(median(first.exact) / median(first.fast))],
    ['1% of it, from a map cut to the view', ms(median(alone)), times(1)],
    ['1% of it, from the whole map', ms(median(close)), times(median(close) / median(alone))],
    ['All of it', ms(median(whole)), times(median(whole) / median(alone))],
  ];
}

/** Shows how time and memory grow with ten times the input. */
export async function showScaling(device: GPUDevice, rounds: number): Promise<void> {
  const map = counties();
  const cases: [string, (factor: number) => Cost | Promise<Cost>][] = [
    ['Shapes: 500 blobs', (factor) => zoomCost(device, toScene(blobs(500 * factor)), rounds)],
    ['Segments: one path of 200,000', (factor) => zoomCost(device, sceneOf(coast(200_000 * factor)), rounds)],
    [
      'Pixels: counties at 1024 x 1024',
      (factor) => zoomCost(device, toScene(map), rounds, Math.round(SIZE * Math.sqrt(factor))),
    ],
    [
      'Crossings: first frame of a coil of 100,000 segments',
      (factor) => firstFrameCost(device, () => sceneOf(coil(100_000 * factor))),
    ],
    [
      'Stroke: first frame of a chart of 100,000 points',
      (factor) => {
        const drawing = chart(100_000 * factor);
        return firstFrameCost(device, () => toScene(drawing));
      },
    ],
    // A smaller import is over before the collector has anything to do.
    ['SVG import: a 3 MB map (heap)', (factor) => importCost(mapSvg(map, 3e6 * factor))],
  ];
  const rows: string[][] = [];
  for (const [name, measure] of cases) {
    const [small, large] = [await measure(1), await measure(10)];
    const mebibytes = ({ bytes }: Cost): string => (bytes / 2 ** 20).toFixed(1);
    rows.push([
      name,
      ms(small.time),
      ms(large.time),
      times(large.time / small.time),
      mebibytes(small),
      mebibytes(large),
      times(large.bytes / small.bytes),
    ]);
  }
  const adapter = device.adapterInfo.description;
  printTable(
    `Growth at ten times the input (${adapter})`,
    ['Input at 1x', 'ms', 'ms at 10x', 'Growth', 'MiB', 'MiB at 10x', 'Growth'],
    rows,
  );
  printTable(`The world map (${adapter})`, ['Frame', 'ms', 'Ratio'], await worldCosts(device, rounds));
}
