// Frames that every map, chart and editor has, each beside the plain frame that it should cost about as much as.
import { readFileSync } from 'node:fs';
import { type Group, type Matrix, Path, Scene } from 'pochoir';
import { parseSvg } from 'pochoir/svg';
import { type Font, loadFont, Text } from 'pochoir/text';
import { dots, withBorders } from './animations.js';
import { SIZE, toScene, zoomView } from './drawing.js';
import { counties, packageFile } from './drawings.js';
import { GpuBench } from './gpu.js';
import { seededRandom } from './random.js';
import { count, median, ms, printTable, time, times } from './report.js';
import { streetLabels, streetTile, TILE_PIXELS, TILE_ROWS } from './streets.js';

const WARM_UP = 8;
const [PAN_FRAMES, ZOOM_FRAMES] = [25, 19];
const SMALL: Size = [256, 256];

type Size = readonly [width: number, height: number];
type Row = [scene: string, result: string];

interface Animation {
  readonly scene: Scene;
  /** Makes a frame's edits, and gives its view. By default it zooms. */
  readonly step?: (frame: number) => Matrix;
}

interface Result {
  readonly host: number;
  readonly total: number;
  readonly submits: number;
  readonly stats: GpuBench['renderer']['stats'];
}

/** The median frame of each animation. They take turns. */
async function race(
  device: GPUDevice,
  animations: readonly Animation[],
  rounds: number,
  [width, height]: Size = [SIZE, SIZE],
): Promise<Result[]> {
  const { queue } = device;
  const submit = queue.submit.bind(queue);
  let submits = 0;
  queue.submit = (buffers) => {
    submits++;
    return submit(buffers);
  };
  const benches = await Promise.all(animations.map(() => GpuBench.open(device, {}, width, height)));
  const samples = animations.map((): Omit<Result, 'stats'>[] => []);
  for (let frame = 0; frame < WARM_UP + rounds; frame++) {
    for (const [i, { scene, step = zoomView }] of animations.entries()) {
      submits = 0;
      const taken = await benches[i].frame(scene, step(frame));
      if (frame >= WARM_UP) samples[i].push({ ...taken, submits });
    }
  }
  queue.submit = submit;
  return benches.map((bench, i) => {
    const { stats } = bench.renderer;
    bench.close();
    const [host, total, submits] = (['host', 'total', 'submits'] as const).map((name) =>
      median(samples[i].map((sample) => sample[name])),
    );
    return { host, total, submits, stats };
  });
}

const sans = (): Promise<Font> => loadFont(readFileSync(packageFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')));

async function pan(device: GPUDevice, rounds: number): Promise<Row> {
  const random = seededRandom(1);
  const font = await sans();
  const scene = new Scene();
  scene.group({ filter: 'drop-shadow(3px 4px 5px #0008)' }).add(toScene(withBorders(counties())));
  for (let i = 0; i < 300; i++)
    scene.add(
      new Text(`County ${i}`, {
        font,
        size: 11,
        fixedSize: true,
        transform: [1, 0, 0, 1, SIZE * random(), SIZE * random()],
      }),
    );
  const by = (x: number, y: number): Animation => ({
    scene,
    step: (frame) => [1.5, 0, 0, 1.5, x * frame - 300, y * frame - 300],
  });
  const [whole, part] = await race(device, [by(7, 5), by(7.3, 5.3)], rounds);
  const share = (100 * whole.stats.redrawnTiles) / whole.stats.pictureTiles;
  return [
    'A map with borders, labels and a shadow pans',
    `${share.toFixed(1)}% of the tiles, in ${ms(whole.total)} ms, ${times(part.total / whole.total)} as fast as by parts of a pixel`,
  ];
}

async function cards(device: GPUDevice, rounds: number): Promise<Row> {
  const build = (filter: string): Animation => {
    const random = seededRandom(2);
    const scene = new Scene();
    for (let i = 0; i < 500; i++) {
      const box = new Path().roundRect(0, 0, 24 + 30 * random(), 16 + 20 * random(), 4);
      scene.group({ filter, transform: [1, 0, 0, 1, SIZE * random(), SIZE * random()] }).fill(box, `hsl(${i} 60% 80%)`);
    }
    return { scene };
  };
  const [shaded, plain] = await race(device, [build('drop-shadow(1px 2px 3px #0006)'), build('none')], rounds);
  return [
    '500 rounded boxes with shadows zoom',
    `${ms(shaded.total)} ms, ${times(shaded.total / plain.total)} the time of plain boxes; host ${ms(shaded.host)} ms`,
  ];
}

async function curves(device: GPUDevice, rounds: number): Promise<Row> {
  const random = seededRandom(3);
  const scene = new Scene();
  for (let i = 0; i < 2000; i++) {
    const [from, to] = [1080 * random(), 1080 * random()];
    scene.stroke(new Path().moveTo(0, from).bezierCurveTo(700, from, 1220, to, 1920, to), '#2468ac20');
  }
  const [{ host, submits, stats }] = await race(device, [{ scene }], Math.min(rounds, 3), [1920, 1080]);
  return [
    '2,000 thin curves across 1920 x 1080 zoom',
    `${submits} submit, ${stats.dispatches} dispatches, ${count(stats.tiles)} tiles; host ${ms(host)} ms`,
  ];
}

async function instances(device: GPUDevice, rounds: number): Promise<Row> {
  const random = seededRandom(4);
  const build = (length: number): Animation => {
    const scene = new Scene();
    const positions = Float32Array.from({ length: 2 * length }, () => SIZE * random());
    scene.instances(new Path().arc(0, 0, 1, 0, 2 * Math.PI), '#0004', { positions, fixedSize: true });
    return { scene };
  };
  const [many, fewer] = await race(device, [build(1e6), build(1e5)], rounds);
  return [
    'A million discs of fixed size zoom',
    `Host ${ms(many.host)} ms, ${times(many.host / fewer.host)} that of 100,000`,
  ];
}

async function walk(device: GPUDevice, rounds: number): Promise<Row> {
  const random = seededRandom(5);
  const path = new Path();
  for (let i = 0, y = 128; i < 100_000; i++, y += random() - 0.5) path.lineTo((256 * i) / 100_000, y);
  const build = (nonScaling: boolean, yRate: number): Animation => {
    const scene = new Scene();
    scene.stroke(path, 'navy', { join: 'round', nonScaling });
    return { scene, step: (frame) => [1.01 ** frame, 0, 0, yRate ** frame, 0, 0] };
  };
  const animations = [build(true, 1.01), build(true, 1), build(false, 1.01)];
  const [fixed, alongX, scaling] = await race(device, animations, 3 * rounds, SMALL);
  return [
    'A `nonScaling` random walk of 100,000 points zooms',
    `Host ${ms(fixed.host)} ms, ${times(fixed.host / scaling.host)} that of a scaling stroke, and ${times(alongX.host / scaling.host)} when only x zooms`,
  ];
}

async function hatch(device: GPUDevice, rounds: number): Promise<Row> {
  const { scene } = parseSvg(`<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">
    <pattern id="hatch" width="8" height="8" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
      <rect width="8" height="8" fill="ivory"/><path d="M4 0V8" stroke="navy" stroke-width="2"/>
    </pattern><rect width="256" height="256" fill="url(#hatch)"/></svg>`);
  const near = (scale: number): Animation => ({
    scene,
    step: (frame) => [scale * 1.01 ** frame, 0, 0, scale * 1.01 ** frame, 0, 0],
  });
  const [close, far] = await race(device, [near(50), near(1)], 3 * rounds, SMALL);
  return [
    'An SVG hatch pattern zooms near 50x',
    `Host ${ms(close.host)} ms, ${times(close.host / far.host)} that at 1x`,
  ];
}

/** The view pans down the map while a tile arrives on every fourth frame, and then zooms in while more arrive. */
async function hostTimesOfStreets(bench: GpuBench, font: Font | undefined): Promise<number[]> {
  const scene = new Scene();
  const [map, names] = [scene.group(), scene.group({ declutter: true })];
  const waiting = Array.from({ length: 2 * TILE_ROWS }, (_, i) => ({
    tile: streetTile(i % 2, i >> 1),
    labels: font && streetLabels(i % 2, i >> 1, font),
  }));
  const arrive = (): void => {
    const [{ tile, labels }] = waiting.splice(0, 1);
    map.add(tile);
    if (labels) names.add(labels);
  };
  arrive();
  await bench.frame(scene);
  const hostTimes: number[] = [];
  for (let frame = 0; frame < PAN_FRAMES + ZOOM_FRAMES; frame++) {
    if (frame % 4 === 0) arrive();
    const scale = 1.01 ** Math.max(frame + 1 - PAN_FRAMES, 0);
    const y = -Math.round(scale * frame * (TILE_PIXELS / 12));
    hostTimes.push((await bench.frame(scene, [scale, 0, 0, scale, 0, y])).host);
  }
  return hostTimes;
}

/** Each frame counts by its median over three passes, so that the worst one is not just the machine's noise. */
async function streetRow(device: GPUDevice, title: string, font?: Font): Promise<Row> {
  const bench = await GpuBench.open(device);
  await hostTimesOfStreets(bench, font);
  const passes: number[][] = [];
  while (passes.length < 3) passes.push(await hostTimesOfStreets(bench, font));
  bench.close();
  const frames = passes[0].map((_, frame) => median(passes.map((pass) => pass[frame])));
  const [pan, zoom] = [frames.slice(0, PAN_FRAMES), frames.slice(PAN_FRAMES)].map((part) => Math.max(...part));
  return [title, `Host ${ms(median(frames))} ms, and at worst ${ms(pan)} ms in a pan and ${ms(zoom)} ms in a zoom`];
}

const streets = (device: GPUDevice): Promise<Row> => streetRow(device, 'Tiles of a street map arrive');

const namedStreets = async (device: GPUDevice): Promise<Row> =>
  streetRow(device, 'The same, with decluttered names', await sans());

/** Without `fixedGlyphs`, an app holds the names at their size by setting each one again for every frame. */
async function roadNames(device: GPUDevice, rounds: number): Promise<Row> {
  const font = await sans();
  const build = (declutter: boolean): Scene => {
    const scene = new Scene({ declutter });
    for (let i = 0; i < 4; i++) scene.add(streetLabels(i % 2, 1 + (i >> 1), font));
    scene.transform = [1, 0, 0, 1, 0, -TILE_PIXELS];
    return scene;
  };
  const byHand = build(false);
  const roads = byHand.children
    .flatMap((tile) => (tile as Group).children as Text[])
    .filter(({ fixedSize }) => !fixedSize);
  const step = (frame: number): Matrix => {
    const view = zoomView(frame);
    const halo = { paint: 'white', width: 1.5 / view[0] };
    for (const road of roads) road.restyle({ fixedGlyphs: false, upright: true, size: 11 / view[0], halo });
    return view;
  };
  const animations = [{ scene: build(false) }, { scene: build(true) }, { scene: byHand, step }];
  const [fixed, decluttered, relaid] = await race(device, animations, 3 * rounds);
  return [
    `${roads.length} road names keep their size in a zoom`,
    `Host ${ms(fixed.host)} ms, ${times(fixed.host / relaid.host)} that of setting them again; ${ms(decluttered.host)} ms decluttered`,
  ];
}

async function halos(device: GPUDevice, rounds: number): Promise<Row> {
  const font = await sans();
  const build = (paint: string): Animation => {
    const scene = new Scene();
    const labels = Array.from({ length: 10 }, (_, i) =>
      scene.add(new Text('', { font, size: 14, halo: { paint, width: 2 }, transform: [1, 0, 0, 1, 20, 20 + 24 * i] })),
    );
    const step = (frame: number): Matrix => {
      for (const [i, label] of labels.entries()) label.text = `Speed ${(1234.567 * (frame + i)).toFixed(1)} km/h`;
      return [1, 0, 0, 1, 0, 0];
    };
    return { scene, step };
  };
  const [translucent, opaque] = await race(device, [build('#fff8'), build('#fff')], 3 * rounds, SMALL);
  return [
    'Ten labels with translucent halos change',
    `${ms(translucent.total)} ms, ${times(translucent.total / opaque.total)} the time with opaque ones`,
  ];
}

async function firstPicks(): Promise<Row> {
  const worst = [0, 1, 2].map(() => {
    const scene = toScene(dots('picks', 100_000, 1.5));
    scene.refresh();
    return Math.max(...Array.from({ length: 30 }, (_, i) => time(() => scene.hitTest(30 * i, 500))));
  });
  return ['The first picks among 100,000 shapes', `${ms(median(worst))} ms for the slowest`];
}

export const EVERYDAY = {
  streets,
  namedStreets,
  roadNames,
  halos,
  firstPicks,
  pan,
  cards,
  curves,
  instances,
  walk,
  hatch,
};

export async function showEveryday(
  device: GPUDevice,
  rounds: number,
  names: readonly string[] = Object.keys(EVERYDAY),
): Promise<void> {
  const rows: Row[] = [];
  for (const [name, measure] of Object.entries(EVERYDAY))
    if (names.includes(name)) rows.push(await measure(device, rounds));
  printTable(`Everyday frames (${device.adapterInfo.description})`, ['Scene', 'Cost'], rows);
}
