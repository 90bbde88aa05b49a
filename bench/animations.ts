// Scenes that change on every frame, as plain data, so that every renderer is given the same thing.
import type { Matrix } from 'pochoir';
import { type Drawing, type Item, type Outline, record, SIZE, zoomView } from './drawing.js';
import { seededRandom } from './random.js';

/** How a drawing changes. A renderer that keeps its scene need only touch these. */
export interface Change {
  /** Items with a new colour, and outlines with new points. */
  readonly recolored?: readonly number[];
  readonly reshaped?: readonly number[];
  /** The new offsets of all the items. */
  readonly positions?: Float32Array;
}

/** Changes a drawing in place to what it is at a frame. */
export type Step = (drawing: Drawing, frame: number) => Change;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

function colorOf(random: () => number, alpha: number): Item['color'] {
  const channel = (): number => 30 + Math.floor(random() * 200);
  return [channel(), channel(), channel(), alpha];
}

/** Four cubics through four points about a centre. */
function roundish(x: number, y: number, radii: readonly number[]): Outline {
  const KAPPA = 0.5523;
  return record((sink) => {
    const [right, bottom, left, top] = radii;
    sink.moveTo(x + right, y);
    sink.bezierCurveTo(x + right, y + KAPPA * bottom, x + KAPPA * right, y + bottom, x, y + bottom);
    sink.bezierCurveTo(x - KAPPA * left, y + bottom, x - left, y + KAPPA * bottom, x - left, y);
    sink.bezierCurveTo(x - left, y - KAPPA * top, x - KAPPA * left, y - top, x, y - top);
    sink.bezierCurveTo(x + KAPPA * right, y - top, x + right, y - KAPPA * top, x + right, y);
    sink.closePath();
  });
}

export function dots(name: string, count: number, radius: number): Drawing {
  const random = seededRandom(4);
  const items = upTo(count).map(
    (): Item => ({ outline: 0, color: colorOf(random, 255), offset: [random() * SIZE, random() * SIZE] }),
  );
  return { name, outlines: [{ ...roundish(0, 0, [radius, radius, radius, radius]), radius }], items };
}

function box(frame: number): Outline {
  const [x, y] = [200.3 + 7 * (frame % 60), 300.6 + 3 * (frame % 60)];
  return { verbs: 'MLLLZ', coords: [x, y, x + 160, y, x + 160, y + 100, x, y + 100] };
}

export function withBox({ outlines, items }: Drawing): Drawing {
  const item: Item = { outline: outlines.length, color: [200, 60, 40, 255], strokeWidth: 2 };
  return { name: 'drag', outlines: [...outlines, box(0)], items: [...items, item] };
}

export function withBorders({ outlines, items }: Drawing): Drawing {
  const borders = items.map(
    ({ outline }): Item => ({ outline, color: [255, 255, 255, 255], strokeWidth: 1, round: true, nonScaling: true }),
  );
  return { name: 'borders', outlines, items: [...items, ...borders] };
}

const hash = (a: number, b: number): number => seededRandom(a * 7919 + b)();

function link(i: number, frame: number): Outline {
  const [x, y, angle] = [hash(i, 1) * SIZE, hash(i, 2) * SIZE, 7 * hash(i, 3) + frame / 20];
  return { verbs: 'ML', coords: [x, y, x + 30 * Math.cos(angle), y + 30 * Math.sin(angle)] };
}

function blob(i: number, frame: number): Outline {
  return roundish(
    hash(i, 1) * SIZE,
    hash(i, 2) * SIZE,
    upTo(4).map((side) => 25 + 8 * Math.sin(frame / 9 + 7 * hash(i, 3 + side))),
  );
}

function series(i: number, frame: number): Outline {
  const coords = upTo(1000).flatMap((k) => [
    12 + k,
    37 + 50 * i + 16 * Math.sin((k + frame) / 60 + i) + 12 * hash(i, k + frame),
  ]);
  return { verbs: `M${'L'.repeat(999)}`, coords };
}

function reshaping(
  name: string,
  count: number,
  outlineAt: (i: number, frame: number) => Outline,
  styles: readonly (Partial<Item> & { alpha: number })[],
): Drawing {
  const random = seededRandom(6);
  const items = upTo(count).flatMap((outline) =>
    styles.map(({ alpha, ...style }) => ({ outline, color: colorOf(random, alpha), ...style })),
  );
  return { name, outlines: upTo(count).map((i) => outlineAt(i, 0)), items };
}

export const graph = (): Drawing => reshaping('graph', 8000, link, [{ alpha: 128, strokeWidth: 1.5, round: true }]);
export const morph = (): Drawing =>
  reshaping('morph', 1000, blob, [{ alpha: 128 }, { alpha: 255, strokeWidth: 2, round: true }]);
export const stream = (): Drawing => reshaping('stream', 20, series, [{ alpha: 255, strokeWidth: 2, round: true }]);

const reshape =
  (outlineAt: (i: number, frame: number) => Outline): Step =>
  (drawing, frame) => {
    drawing.outlines = drawing.outlines.map((_, i) => outlineAt(i, frame));
    return { reshaped: upTo(drawing.outlines.length) };
  };

const drift: Step = ({ items }, frame) => {
  const positions = new Float32Array(2 * items.length);
  items.forEach((item, i) => {
    const offset = item.offset as [number, number];
    positions[2 * i] = offset[0] += Math.cos(i + frame / 30);
    positions[2 * i + 1] = offset[1] += Math.sin(i + frame / 30);
  });
  return { positions };
};

/** By the drawing's name. */
export const STEPS: Readonly<Record<string, Step>> = {
  hover({ items }, frame) {
    const at = (frame * 7919) % items.length;
    items[at].color = [255, frame % 256, 0, 255];
    return { recolored: [at] };
  },
  drag({ outlines }, frame) {
    outlines[outlines.length - 1] = box(frame);
    return { reshaped: [outlines.length - 1] };
  },
  particles: drift,
  instances: drift,
  graph: reshape(link),
  morph: reshape(blob),
  stream: reshape(series),
  borders: () => ({}),
  pan: () => ({}),
};

/** The view at a frame. Of the scenes that change, borders zooms and pan pans. */
export function viewOf({ name }: Drawing, frame: number): Matrix {
  if (name === 'pan') return [1.5, 0, 0, 1.5, 7 * frame - 300, 5 * frame - 300];
  return zoomView(name in STEPS && name !== 'borders' ? 0 : frame);
}
