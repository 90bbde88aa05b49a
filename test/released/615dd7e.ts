// A program against all that commit 615dd7e added to the API. It must go on compiling and running: add to the tests
// beside it, and change nothing here.
import { readFileSync } from 'node:fs';
import {
  type AddOptions,
  type BlendMode,
  createRenderer,
  type InstanceArrays,
  type InstanceOptions,
  type Instances,
  imagePaint,
  type NodeOptions,
  Path,
  type PathPoint,
  type PickOptions,
  type Pixels,
  type Rect,
  type Renderer,
  type RendererStats,
  Scene,
  type ShapeStyle,
  type ViewOptions,
} from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { type CombineOptions, combine, type Operation, type OutlineOptions, outlineStroke } from 'pochoir/geometry';
import {
  type DecodeOptions,
  decodeImage,
  encodePng,
  type FindFontOptions,
  type FontSearchOptions,
  findFont,
  type InstalledFont,
  listFonts,
  requestDevice,
} from 'pochoir/node';
import { type LoadSvgOptions, loadSvg, type ToSvgOptions, toSvg } from 'pochoir/svg';
import {
  type Caret,
  type Font,
  type FontDescription,
  type FontOptions,
  loadFont,
  Text,
  type TextMetrics,
  type TextOptions,
  type TextStyle,
} from 'pochoir/text';
import {
  type FitOptions,
  type ScenePointerEvent,
  Viewport,
  type ViewportEvents,
  type ViewportOptions,
} from 'pochoir/viewport';

const FONTS = 'node_modules/dejavu-fonts-ttf/ttf';
const SIZE = { width: 32, height: 32 };
const view: ViewOptions = { view: [1, 0, 0, 1, 0, 0] };

const inkOf = ({ data }: Pixels): number =>
  Math.round(data.reduce((sum, value, i) => (i % 4 === 3 ? sum + value / 255 : sum), 0));

function areaOf(path: Path): number {
  const scene = new Scene();
  scene.fill(path, 'black');
  return inkOf(renderToPixels(scene, SIZE));
}

/** Only compiled, since it needs a page. The browser tests run the same calls. */
export function inPage(
  canvas: HTMLCanvasElement,
  renderer: Renderer,
  video: HTMLVideoElement,
  frame: VideoFrame,
): void {
  const options: ViewportOptions = {
    panZoom: true,
    minScale: 1,
    maxScale: 9,
    pickTolerance: 2,
    background: 'white',
    damage: true,
  };
  const viewport = new Viewport(canvas, renderer, new Scene(), options);
  const types: (keyof ViewportEvents)[] = ['down', 'move', 'up', 'leave'];
  for (const type of types) viewport.on(type, () => viewport.redraw({ showTiles: true }));
  viewport.on('tap', ({ x, y, shape, source }: ScenePointerEvent) => [x + y, shape?.id, source.pointerId]);
  viewport.on('view', ([scale]) => scale === viewport.scale);
  viewport.view = viewport.view.slice();
  viewport.scene = viewport.scene.clone();
  viewport.panBy(viewport.toScene(1, 2).x, 0);
  viewport.zoomBy(2, viewport.canvas.width, 0);
  viewport.fit(undefined, { padding: 4 } satisfies FitOptions);
  viewport.destroy();
  imagePaint(video).update();
  imagePaint(canvas).update(frame);
}

function editAndPick(): { scene: Scene; picked: unknown[] } {
  const scene = new Scene();
  const options: NodeOptions = { id: 'box', data: { any: 'thing' }, pickable: true, fixedSize: false };
  const box = scene.fill(new Path().rect(0, 0, 8, 8), 'red', options);
  const arrays: InstanceArrays = { positions: [0, 0, 20, 20], colors: [0, 0, 0, 255, 9, 9, 9, 255], scales: [1, 1] };
  const dots: Instances = scene.instances(new Path().rect(0, 0, 2, 2), 'blue', {
    ...arrays,
    id: 'dots',
    fixedSize: true,
  } satisfies InstanceOptions);
  dots.update({ positions: Float32Array.of(0, 0, 4, 4) });
  const operators: BlendMode[] = [
    'source-over',
    'source-in',
    'source-out',
    'source-atop',
    'destination-over',
    'destination-in',
    'destination-out',
    'destination-atop',
    'xor',
    'copy',
    'lighter',
  ];
  const effects = scene.group({ filter: 'blur(1px) drop-shadow(1px 1px 1px red)', isolate: true, visible: false });
  effects.filter = `${effects.filter} sepia(1)`;
  for (const blend of operators) effects.group({ blend }).add(box.clone()).id = undefined;
  scene.add(effects.clone(), { before: box } satisfies AddOptions);
  const style: ShapeStyle = box.style;
  const bounds: Rect | undefined = scene.find('box')?.bounds(view);
  box.fixedSize = style.kind !== 'fill' || !box.pickable || dots.count !== 2 || !box.data.any || bounds?.xMax !== 8;
  const near: PickOptions = { ...view, tolerance: 0.1 };
  const ids = (shapes: { id?: string }[]): string => shapes.map(({ id }) => id).join(' ');
  const picked = [
    scene.hitTest(1, 1, near)?.id,
    ids(scene.hitTestAll(1, 1, near)),
    ids(scene.query({ xMin: 7, yMin: 7, xMax: 9, yMax: 9 }, view)),
    dots.indexAt(5, 5, near),
  ];
  return { scene, picked };
}

function setText(font: Font): unknown[] {
  const style: TextStyle = {
    font: [font],
    size: 9,
    align: 'justify',
    baseline: 'top',
    maxWidth: 99,
    lineHeight: 1.2,
    letterSpacing: 1,
    direction: 'ltr',
    language: 'de',
    features: { liga: false },
    variations: { wght: 500 },
    halo: { paint: 'white', width: 1 },
  };
  const label = new Text('Zürich', { ...style, paint: 'navy', id: 'label' } satisfies TextOptions);
  label.text = 'Bern';
  label.restyle({ size: label.textStyle.size });
  const metrics: TextMetrics = label.metrics;
  const caret: Caret = label.caretAt(4);
  const curved = new Text('東', { font, along: label.clone().toPath() });
  const { family, families, weight, style: slant, stretch, axes }: FontDescription = font;
  const isWhole =
    font.has('B') && label.selectionRects(0, 2).length === 1 && Boolean(families && weight && slant && stretch && axes);
  return [label.text, metrics.lines, label.indexAt(caret.x, 4, view), curved.missing, isWhole && family];
}

export async function run(): Promise<Record<string, unknown>> {
  const path = new Path('M9 9H1').beginPath().rect(0, 0, 8, 4);
  const point: PathPoint | undefined = path.pointAt(10);
  const operations: Operation[] = ['union', 'intersect', 'subtract', 'xor'];
  const precision: CombineOptions = { rule: 'nonzero', tolerance: 0.01 };
  const areas = operations.map((operation) => areaOf(combine(path, new Path().rect(6, 0, 8, 4), operation, precision)));
  areas.push(areaOf(outlineStroke(new Path('M0 5H8'), { width: 2, tolerance: 0.01 } satisfies OutlineOptions)));

  const font = await loadFont(readFileSync(`${FONTS}/DejaVuSans.ttf`), { index: 0 } satisfies FontOptions);
  const loading: LoadSvgOptions = { fonts: [font], families: { serif: font.family }, resolve: () => undefined };
  const flat = new Scene();
  flat.fill(path, 'red');
  const file = await toSvg(flat, { ...SIZE } satisfies ToSvgOptions);
  areas.push(inkOf(renderToPixels((await loadSvg(file, loading)).scene, SIZE)));

  const errors: Error[] = [];
  const device = await requestDevice();
  const renderer = await createRenderer({
    device,
    imageBudget: 2 ** 22,
    damage: true,
    onDeviceRestored: ({ label }) => label,
    onError: (error) => errors.push(error),
  });
  const { scene, picked } = editAndPick();
  areas.push(inkOf(await renderer.renderToPixels(scene, SIZE)));
  const image = await decodeImage(encodePng({ width: 2, height: 2, data: new Uint8ClampedArray(16).fill(255) }), {
    maxPixels: 4,
  } satisfies DecodeOptions);
  const paint = imagePaint({ ...image, data: new Uint8Array(16) });
  paint.update(image);
  flat.children[0].remove();
  flat.fill(path, paint);
  areas.push(inkOf(await renderer.renderToPixels(flat, SIZE)));
  renderer.render(flat, device.createTexture({ size: [8, 8], format: 'rgba8unorm', usage: 16 }), { damage: false });
  const { sketchedShapes, uploadedShapes, redrawnTiles, pictureTiles, times }: RendererStats = renderer.stats;
  const stages = [times?.expand, times?.conflicts, times?.seams, times?.untangle, times?.crowded, times?.apply];
  renderer.destroy();

  const search: FontSearchOptions = { folders: [FONTS] };
  const installed: InstalledFont[] = await listFonts(search);
  const found = await findFont('dejavu sans', {
    ...search,
    weight: 700,
    style: 'normal',
    stretch: 100,
  } satisfies FindFontOptions);
  return {
    path: [path.toSvgData(), path.length(), path.bounds()?.xMax, point?.x],
    areas,
    picked,
    text: setText(font),
    image: [image.width, image.data[0]],
    installed: [installed.every((each) => each.path.endsWith('.ttf') && each.index === 0), found?.family],
    counts: [sketchedShapes, uploadedShapes, redrawnTiles, pictureTiles, stages.length].every(Number.isFinite),
    errors,
  };
}
