import { type FillRule, type Matrix, type Overlap, Path, Scene } from 'pochoir';

/** The side of every benchmark picture, in pixels. */
export const SIZE = 1024;

/** Path commands that any renderer can replay: one letter of `MLQCZ` each, and their coordinates in one list. */
export interface Outline {
  verbs: string;
  coords: number[];
  /** It is a circle about the origin, for renderers that have a quicker way to draw one. */
  radius?: number;
}

export interface Item {
  /** An index into the drawing's outlines. */
  outline: number;
  /** Straight RGBA, 0 to 255. */
  color: [number, number, number, number];
  rule?: FillRule;
  /** Where a shared outline is put. */
  offset?: [number, number];
  /** Strokes with this width, butt caps and bevel joins. */
  strokeWidth?: number;
  /** The stroke has round caps and joins instead. */
  round?: boolean;
  /** The stroke's width is in pixels. */
  nonScaling?: boolean;
}

/** A scene as plain data, so that every renderer is given the same thing. */
export interface Drawing {
  name: string;
  outlines: Outline[];
  items: Item[];
}

export interface PathSink {
  moveTo(x: number, y: number): unknown;
  lineTo(x: number, y: number): unknown;
  quadraticCurveTo(cx: number, cy: number, x: number, y: number): unknown;
  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): unknown;
  closePath(): unknown;
}

export function replay<T extends PathSink>({ verbs, coords: c }: Outline, sink: T): T {
  for (let i = 0, at = 0; i < verbs.length; i++) {
    const verb = verbs[i];
    if (verb === 'L') sink.lineTo(c[at++], c[at++]);
    else if (verb === 'M') sink.moveTo(c[at++], c[at++]);
    else if (verb === 'Q') sink.quadraticCurveTo(c[at++], c[at++], c[at++], c[at++]);
    else if (verb === 'C') sink.bezierCurveTo(c[at++], c[at++], c[at++], c[at++], c[at++], c[at++]);
    else sink.closePath();
  }
  return sink;
}

/** A sink that writes down what is drawn into it. */
export function record(draw: (sink: PathSink) => void): Outline {
  const verbs: string[] = [];
  const coords: number[] = [];
  const add =
    (verb: string) =>
    (...values: number[]): void => {
      verbs.push(verb);
      coords.push(...values);
    };
  draw({
    moveTo: add('M'),
    lineTo: add('L'),
    quadraticCurveTo: add('Q'),
    bezierCurveTo: add('C'),
    closePath: add('Z'),
  });
  return { verbs: verbs.join(''), coords };
}

export function cssColor({ color }: Item): string {
  return `#${(((color[0] << 24) | (color[1] << 16) | (color[2] << 8) | color[3]) >>> 0).toString(16).padStart(8, '0')}`;
}

/** The view of one frame of a zoom: 1% closer each time, about the centre, with a shift of part of a pixel. */
export function zoomView(frame: number): Matrix {
  const scale = 1.01 ** frame;
  const shift = (SIZE / 2) * (1 - scale);
  return [scale, 0, 0, scale, shift + ((frame * 0.37) % 1), shift + ((frame * 0.61) % 1)];
}

export function toPath(outline: Outline): Path {
  return outline.radius ? new Path().arc(0, 0, outline.radius, 0, 2 * Math.PI) : replay(outline, new Path());
}

export function toScene({ outlines, items }: Drawing, overlap: Overlap = 'exact'): Scene {
  const scene = new Scene();
  const paths = outlines.map(toPath);
  for (const item of items) {
    const transform: Matrix | undefined = item.offset && [1, 0, 0, 1, item.offset[0], item.offset[1]];
    if (item.strokeWidth)
      scene.stroke(paths[item.outline], cssColor(item), {
        width: item.strokeWidth,
        join: item.round ? 'round' : 'bevel',
        cap: item.round ? 'round' : 'butt',
        nonScaling: item.nonScaling,
        overlap,
      });
    else scene.fill(paths[item.outline], cssColor(item), { rule: item.rule, transform, overlap });
  }
  return scene;
}
