// What a canvas keeps as shapes. A drawing's load is the sum of its shares of these, and past 1 the oldest half becomes pixels.
import type { Path } from '../geometry/path.js';
import type { Paint } from '../scene/shape.js';

/** Each character of text counts as one. */
export const MAX_SHAPES = 200_000;
const MAX_SEGMENTS = 4_000_000;
/** In all of its images together. No one image counts for more than a quarter, so none becomes pixels of the canvas at once. */
const MAX_PIXELS = 2 ** 26;
/** How many times its rectangles and images may cover the canvas. This is the one that a fading trail reaches. */
const MAX_COATS = 32;
/** Levels of groups. A canvas that would be deeper inside another is drawn as pixels. */
export const MAX_DEPTH = 24;

/** What it takes to keep something, and to draw it. */
export interface Cost {
  /** Its shares of the shapes and of the segments. */
  readonly geometry: number;
  /** Its share of the pixels, for images that it is the first to hold. */
  readonly images: number;
  /** The pixels of its canvas that its rectangles and images cover. */
  readonly area: number;
}

export const NO_COST: Cost = { geometry: 0, images: 0, area: 0 };

/** An image is held once however often it is drawn, so only the first to ask is told of it. */
const counted = /* @__PURE__ */ new WeakSet<object>();

export function isFirstToHold(owner: object): boolean {
  const isFirst = !counted.has(owner);
  counted.add(owner);
  return isFirst;
}

export function costOfPath(path: Path, paint: Paint, area: number): Cost {
  const bitmap = typeof paint !== 'string' && paint.kind === 'image' ? paint.bitmapAt(1, 1) : undefined;
  const images = bitmap && isFirstToHold(bitmap) ? Math.min((bitmap.width * bitmap.height) / MAX_PIXELS, 0.25) : 0;
  return { geometry: 1 / MAX_SHAPES + path.builder.verbCount / MAX_SEGMENTS, images, area };
}

export function loadOf({ geometry, images, area }: Cost, canvasArea: number): number {
  return geometry + images + (area > 0 ? area / canvasArea / MAX_COATS : 0);
}
