// The options of a frame, and their checks.
import { checkAtLeast, checkCount, show } from '../base/check.js';
import { type Matrix, type Transform, toMatrix } from '../base/matrix.js';
import { DEFAULT_TOLERANCE } from '../geometry/outline.js';
import { type Color, parseColor } from '../scene/color.js';
import { Scene } from '../scene/scene.js';

const MIN_TOLERANCE = 1e-4;
const MAX_SIDE = 65_536;
/** Keeps a picture's bytes within one typed array on every engine. */
const MAX_PIXELS = 2 ** 28;

/** How to draw a scene. */
export interface RenderOptions {
  /** A transform over the whole scene. */
  view?: Transform;
  /** A CSS colour to start from. Without it pixels start transparent, and a texture keeps what it held. */
  background?: string;
  /** How far a flattened curve may stray, in pixels. Default 0.05. */
  tolerance?: number;
}

/** How to draw a scene at a given size in pixels. */
export interface SizedOptions extends RenderOptions {
  width: number;
  height: number;
  /** @internal Pixels to each CSS pixel, on a canvas that sizes itself. Non-scaling strokes are measured in the latter. */
  pixelRatio?: number;
}

/** @internal Checked options. */
export interface FrameSettings {
  readonly width: number;
  readonly height: number;
  readonly view: Matrix;
  /** Premultiplied. */
  readonly background: Color | undefined;
  readonly tolerance: number;
  readonly pixelRatio: number;
}

/** @internal */
export function checkTolerance(tolerance: number = DEFAULT_TOLERANCE): number {
  return checkAtLeast('tolerance', tolerance, MIN_TOLERANCE);
}

/** @internal `size` is the target's, where the options do not give it. Its view, if it has one, stands for theirs. */
export function checkFrame(
  scene: Scene,
  options: RenderOptions,
  defaultTolerance?: number,
  size: SizedOptions = options as SizedOptions,
): FrameSettings {
  if (!(scene instanceof Scene)) throw new TypeError(`Expected a Scene, got ${show(scene)}`);
  const width = checkCount('width', size?.width, MAX_SIDE);
  const height = checkCount('height', size.height, MAX_SIDE);
  if (width * height > MAX_PIXELS) {
    throw new RangeError(`width x height may be at most ${MAX_PIXELS} pixels, got ${width} x ${height}`);
  }
  const color = options.background === undefined ? undefined : parseColor(options.background);
  return {
    width,
    height,
    view: toMatrix('view', size.view ?? options.view),
    background: color && [color[0] * color[3], color[1] * color[3], color[2] * color[3], color[3]],
    tolerance: checkTolerance(options.tolerance ?? defaultTolerance),
    pixelRatio: size.pixelRatio ?? 1,
  };
}
