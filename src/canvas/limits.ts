// What a canvas keeps as shapes. A drawing's load is the sum of its shares of these, and past 1 the oldest half becomes pixels.
import type { Path } from '../geometry/path.js';

/** Each character of text counts as one. */
export const MAX_SHAPES = 200_000;
export const MAX_SEGMENTS = 4_000_000;
/** In all of its images together. */
export const MAX_PIXELS = 2 ** 26;
/** How many times its rectangles and images may cover the canvas. This is the one that a fading trail reaches. */
export const MAX_COATS = 32;
/** Levels of groups. A canvas that would be deeper inside another is drawn as pixels. */
export const MAX_DEPTH = 24;

export function loadOfPath(path: Path): number {
  return 1 / MAX_SHAPES + path.builder.verbCount / MAX_SEGMENTS;
}
