// A program against the API as it was released at commit 10279bb. It must go on compiling and running: add to the
// tests beside it, and change nothing here.
import {
  type BlendMode,
  type Clip,
  type ColorStop,
  type ConicGradientOptions,
  type CornerRadius,
  conicGradient,
  createRenderer,
  type FillOptions,
  type FillRule,
  type Frame,
  type Gradient,
  type Group,
  type GroupOptions,
  type ImageOptions,
  type ImagePaint,
  type ImageSource,
  imagePaint,
  type LinearGradientOptions,
  type LineCap,
  type LineJoin,
  linearGradient,
  type MaskType,
  type Matrix,
  type Overlap,
  type Paint,
  Path,
  type Pixels,
  type PrepareOptions,
  type RadialGradientOptions,
  type Renderer,
  type RendererOptions,
  type RendererStats,
  type RenderOptions,
  type RenderTarget,
  type Repetition,
  radialGradient,
  Scene,
  type Shape,
  type SizedOptions,
  type Spread,
  type StrokeOptions,
  type TargetOptions,
  type Transform,
} from 'pochoir';
import { type CpuOptions, type Pixels as CpuPixels, type RasterizerName, renderToPixels } from 'pochoir/cpu';
import {
  type ClipOutput,
  clipLineLB,
  clipLineLSA,
  clipLineMSF,
  clipLineMSF1,
  clipLineSF,
  clipSegment,
  type Rect,
  rectAreaBelow,
} from 'pochoir/geometry';
import { type DeviceOptions, encodePng, requestDevice, writePng } from 'pochoir/node';
import { parseSvg, type Svg, type SvgOptions } from 'pochoir/svg';

const matrix: Matrix = [1, 0, 0, 1, 0, 0];
const transforms: Transform[] = [
  matrix,
  { a: 1, b: 0, c: 0, d: 1, e: 0, f: 0 },
  Float32Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0),
];

function paints(): Paint[] {
  const stops: ColorStop[] = [
    [0, 'red'],
    [1, '#00f8'],
  ];
  const spreads: Spread[] = ['pad', 'repeat', 'reflect'];
  const linear: LinearGradientOptions = { from: [0, 0], to: [9, 0], stops, transform: matrix };
  const radial: RadialGradientOptions = { center: [9, 9], radius: 9, focus: [8, 8], focusRadius: 1, stops };
  const conic: ConicGradientOptions = { center: [9.2, 9.3], startAngle: 1, sweep: 3, stops };
  const gradients: Gradient[] = [
    ...spreads.map((spread) => linearGradient({ ...linear, spread })),
    radialGradient(radial),
    conicGradient(conic),
  ];
  const source: ImageSource = { width: 1, height: 1, data: Uint8Array.of(0, 255, 0, 255) };
  const repeats: Repetition[] = ['no-repeat', 'repeat', 'repeat-x', 'repeat-y', 'pad'];
  const images: ImagePaint[] = repeats.map((repeat) =>
    imagePaint(source, { repeat, smooth: false, transform: matrix } satisfies ImageOptions),
  );
  return ['teal', ...[...gradients, ...images].filter(({ kind }) => kind)];
}

/** Uses everything in the left half, and has a square of 64 pixels alone in the right. */
function build(): { scene: Scene; square: Shape } {
  const radius: CornerRadius = { x: 1, y: 2 };
  const path = new Path(new Path('M1 1H9V9Z'))
    .moveTo(2, 2)
    .lineTo(9, 3)
    .quadraticCurveTo(9, 9, 3, 9)
    .bezierCurveTo(1, 9, 1, 5, 4, 4)
    .arcTo(8, 4, 8, 8, 2)
    .closePath();
  path
    .arc(20, 20, 5, 0, 3, true)
    .ellipse(20, 9, 5, 3, 1, 0, 3, false)
    .rect(1, 20, 5, 5)
    .roundRect(9, 20, 6, 6, [radius, 1])
    .addPath(new Path('M0 0h2v2z'), matrix);
  const scene = new Scene();
  const rules: FillRule[] = ['nonzero', 'evenodd'];
  const overlaps: Overlap[] = ['exact', 'fast'];
  const clip: Clip = { path: new Path().rect(0, 0, 32, 32), rule: 'evenodd' };
  const half: Group = scene.group({
    clip,
    transform: matrix,
    opacity: 0.9,
    visible: true,
    isolate: true,
    seamless: false,
    blend: 'normal',
  } satisfies GroupOptions);
  paints().forEach((paint, i) => {
    half.fill(path, paint, {
      rule: rules[i % 2],
      overlap: overlaps[i % 2],
      antialias: i !== 0,
      transform: transforms[i % 3],
      opacity: 0.5,
      visible: true,
    } satisfies FillOptions);
  });
  const caps: LineCap[] = ['butt', 'round', 'square'];
  const joins: LineJoin[] = ['miter', 'miter-clip', 'round', 'bevel'];
  joins.forEach((join, i) => {
    const options: StrokeOptions = {
      width: 2,
      join,
      cap: caps[i % 3],
      miterLimit: 3,
      dash: [4, 2],
      dashOffset: 1,
      nonScaling: i === 1,
      overlap: 'exact',
    };
    half.stroke(path, 'navy', options).restyle({ width: 1 });
  });
  half.stroke(new Path('M0 3L1 3'), 'black', { unbounded: true });
  const blends: BlendMode[] = [
    'normal',
    'multiply',
    'screen',
    'overlay',
    'darken',
    'lighten',
    'color-dodge',
    'color-burn',
    'hard-light',
    'soft-light',
    'difference',
    'exclusion',
    'hue',
    'saturation',
    'color',
    'luminosity',
  ];
  for (const blend of blends) half.group({ blend, clip: path }).fill(path, '#8884');
  for (const type of ['alpha', 'luminance', 'linear-luminance'] satisfies MaskType[]) {
    const masked = half.group({ seamless: true });
    masked.fill(path, 'gold');
    masked.mask(type).fill(path, 'gray');
  }
  const spare = scene.group();
  spare.blend = spare.blend === 'normal' ? 'multiply' : 'normal';
  spare.clip = spare.clip?.path ?? path;
  spare.seamless = !spare.seamless;
  spare.isolate = !spare.isolate;
  spare.mask().remove();
  spare.clear();
  spare.parent?.children.at(-1)?.remove();
  const square = scene.fill(path, 'red');
  square.path = new Path().rect(40, 4, 8, 8);
  square.paint = 'blue';
  square.transform = [...square.transform];
  square.opacity = Math.ceil(square.opacity);
  square.visible ||= true;
  square.restyle({ rule: 'evenodd' });
  return { scene, square };
}

function rightHalf({ width, data }: Pixels | CpuPixels): number {
  return data.reduce((sum, value, i) => (i % 4 === 3 && (i >> 2) % width >= 32 ? sum + value / 255 : sum), 0);
}

export async function run(file: string): Promise<Record<string, unknown>> {
  const { scene, square } = build();
  const frame: RenderOptions = { view: matrix, tolerance: 0.1 };
  const size: SizedOptions = { ...frame, width: 64, height: 32 };
  const rasterizers: RasterizerName[] = ['delta', 'pairs', 'cells'];
  const areas = rasterizers.map((rasterizer) =>
    rightHalf(renderToPixels(scene, { ...size, rasterizer, accuracy: 256 } satisfies CpuOptions)),
  );

  const device = await requestDevice({ compatibility: true } satisfies DeviceOptions);
  device.pushErrorScope('validation');
  const options: RendererOptions = {
    device,
    fallback: 'cpu',
    memoryBudget: 2 ** 24,
    tolerance: 0.05,
    timing: true,
    onDeviceLost: ({ reason }) => reason,
  };
  const renderer: Renderer = await createRenderer(options);
  const pixels = await renderer.renderToPixels(scene, size);
  const texture = device.createTexture({ size: [64, 32], format: 'rgba8unorm', usage: 16 | 4 });
  renderer.render(
    scene,
    texture satisfies RenderTarget,
    { ...frame, background: 'white', autoSize: false, showTiles: true } satisfies TargetOptions,
  );
  const { shapes, segments, tiles, uploadedSegments, batches, dispatches, bytes, workingBytes, times }: RendererStats =
    renderer.stats;
  const stages = [
    times?.place,
    times?.bin,
    times?.mark,
    times?.clear,
    times?.stencil,
    times?.resolve,
    times?.list,
    times?.cover,
    times?.present,
  ];

  const textured = new Scene();
  textured.fill(square.path, imagePaint(texture));
  const encoder = device.createCommandEncoder();
  const prepared: Frame = renderer.prepare(encoder, textured, {
    ...size,
    format: 'rgba8unorm',
    depthStencilFormat: undefined,
    sampleCount: 1,
  } satisfies PrepareOptions);
  const view = device.createTexture({ size: [64, 32], format: 'rgba8unorm', usage: 16 }).createView();
  const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
  prepared.draw(pass);
  pass.end();
  device.queue.submit([encoder.finish()]);
  const error = await device.popErrorScope();
  const usesDevice = renderer.backend === 'gpu' && renderer.device === device;
  renderer.destroy();
  await writePng(file, pixels);

  const svg: Svg = parseSvg('<svg width="64" height="8"><path systemLanguage="de" d="M40 0h2v8h-2z"/></svg>', {
    languages: ['de'],
  } satisfies SvgOptions);
  const window: Rect = { xMin: 0, yMin: 0, xMax: 4, yMax: 4 };
  const clipped = [clipSegment, clipLineLB, clipLineLSA, clipLineSF, clipLineMSF, clipLineMSF1].map((clipper) => {
    const out: ClipOutput = [0, 0, 0, 0];
    return clipper(-2, 0, 6, 4, window, out) && [out[0], out[1], out[2], out[3]].join();
  });
  return {
    areas: [...areas, rightHalf(pixels)],
    hit: scene.hitTest(44, 8, { view: matrix }) === square,
    counts: [shapes, segments, tiles, uploadedSegments, batches, dispatches, bytes, workingBytes, stages.length].every(
      Number.isFinite,
    ),
    error: error?.message,
    usesDevice,
    png: encodePng(pixels)[1],
    svg: [rightHalf(renderToPixels(svg.scene, { width: svg.width, height: svg.height })), svg.warnings.length],
    clipped: [...new Set(clipped)],
    area: Math.abs(rectAreaBelow(0, 0.5, 1, 0.5, 0, 1, 0, 1)),
  };
}
