import { createRenderer, Scene } from 'pochoir';
import { clipLineLB, clipLineLSA, clipLineMSF, clipLineMSF1, clipLineSF, clipSegment } from 'pochoir/geometry';
import { dot, format, label, line, unitSquare } from '../shared/diagram.js';
import { fillTable, find, loaded } from '../shared/page.js';
import { dragPoints, type Point } from '../shared/pointer.js';

const canvas = find<HTMLCanvasElement>('canvas');
const renderer = await createRenderer({ fallback: 'cpu' });
loaded(renderer);
const WINDOW = { xMin: 0, yMin: 0, xMax: 1, yMax: 1 };
const CLIPPERS = {
  'Cohen-Sutherland': clipSegment,
  'Liang-Barsky': clipLineLB,
  LSA: clipLineLSA,
  SF: clipLineSF,
  MSF: clipLineMSF,
  'MSF-1': clipLineMSF1,
};
const p: Point = [-0.6, -0.2];
const q: Point = [0.6, 0.6];

/** One bit each for left, right, below and above. */
const regionCode = ([x, y]: Point): string => [x < 0, x > 1, y < 0, y > 1].map(Number).join('');

function clipped(clip: typeof clipSegment): [Point, Point] | undefined {
  const out: number[] = [];
  return clip(...p, ...q, WINDOW, out)
    ? [
        [out[0], out[1]],
        [out[2], out[3]],
      ]
    : undefined;
}

function describe(clip: typeof clipSegment): string {
  if (clip === clipLineMSF1 && (p[0] === q[0] || p[1] === q[1])) return 'needs an oblique line';
  return clipped(clip)?.map(format).join(' to ') ?? 'outside';
}

dragPoints(canvas, [p, q], (view) => {
  const scene = new Scene();
  unitSquare(scene);
  for (const x of [-0.95, 0.05, 1.05])
    for (const y of [-0.14, 0.86, 1.86]) label(scene, regionCode([x, y]), [x, y], '#8a8f9c');
  scene.stroke(line(p, q), '#8a8f9c', { unbounded: true, nonScaling: true });
  for (const [clip, color, width] of [
    [clipLineMSF, '#8cc5bd', 11],
    [clipSegment, '#c8402f', 4],
  ] as const) {
    const ends = clipped(clip);
    if (ends) scene.stroke(line(...ends), color, { width, cap: 'round', nonScaling: true });
  }
  for (const end of [p, q]) dot(scene, end, 0.05, '#c8402f');
  renderer.render(scene, canvas, { view, background: 'white' });
  fillTable([
    ['Region codes', `${regionCode(p)} and ${regionCode(q)}`],
    ...Object.entries(CLIPPERS).map(([name, clip]) => [name, describe(clip)]),
  ]);
});
