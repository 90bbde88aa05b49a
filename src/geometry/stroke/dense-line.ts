// Strokes a line chart that has many points to a pixel, without finding all its crossings.
import { norm } from '../../base/matrix.js';
import type { Rect } from '../../base/rect.js';
import { NOISE } from '../flatten.js';
import { LINE, type PathData } from '../path-data.js';
import { type StrokeStyle, shortestSegment } from './style.js';

/** A line is dense where this many segments advance by less than its width. */
export const MIN_SEGMENTS = 8;
/**
 * The most segments that are read at once. The ends of each such line cost far more than its middle: with 4096, a
 * random walk of 100,000 points takes a quarter longer.
 */
const MAX_SEGMENTS = 2 ** 15;
/**
 * A line also ends where this many advance by less than its width. That bounds the walks along an envelope, and the
 * search for a cover.
 */
const MAX_CROWDED = 4096;
/** In radii: a little narrower than the stroke, so that the ink of a block's first and last points overlaps. */
const BLOCK_WIDTH = 1.9;
/** In radii: how far from a line's ends their caps can matter. */
const END_ROOM = 2;
/** In radii: the width of a block of round joins, and how far the ink of two of them can dip between. */
const ROUND_BLOCK_WIDTH = 1;
const ROUND_DIP = 1 - Math.sqrt(1 - (ROUND_BLOCK_WIDTH / 2) ** 2);
/** A line is not cut to the window across its way. Points more windows off than this would cost the others their precision. */
const MAX_WINDOWS = 1000;

const column = (): Float64Array => new Float64Array(MAX_SEGMENTS + 1);

/**
 * Straight segments that never go backwards, turned so that they advance rightwards, and what their stroke does
 * at each point.
 *
 * A segment is steep if its ink goes a radius left of its end and a radius right of its start. A turn is sound
 * if both its segments are steep, and each holds the other's corner on the inside.
 */
export class DenseLine {
  /** Segments. There is one more point. */
  count = 0;
  /** The way that it advances in the path's space: one of these is 0, and the other 1 or -1. */
  wayX = 0;
  wayY = 0;
  readonly x = column();
  readonly y = column();
  /** The share of its turns that are not sound. */
  unsound = 0;
  /** 1 where `hide` found that a point cannot show. */
  readonly hidden = column();
  /** How far the ends of the segment after each point slant up and down. Infinite unless it is steep. */
  private readonly slant = column();
  /** A turn's ink is at most this far from level, for a radius to both sides. Infinite unless it is sound. */
  private readonly sag = column();
  /** No ink of a turn is further above or below its point. */
  private readonly reach = column();
  private readonly lowerThanEarlier = column();
  private radius = 0;
  private isRound = false;

  /** Reads from the verb whose coordinates are `at`, as far as it stays level with `window`. False if no dense line starts there. */
  read(path: PathData, verb: number, at: number, style: StrokeStyle, window: Rect | undefined): boolean {
    const { coords, verbs, verbCount } = path;
    const { x, y } = this;
    const dx = coords[at + 2 * MIN_SEGMENTS - 2] - coords[at - 2];
    const dy = coords[at + 2 * MIN_SEGMENTS - 1] - coords[at - 1];
    if (!(Math.abs(dx) < style.width || Math.abs(dy) < style.width)) return false;
    const isLevel = Math.abs(dx) <= Math.abs(dy);
    const way = (isLevel ? dx : dy) < 0 ? -1 : 1;
    const least = (isLevel ? window?.xMin : window?.yMin) ?? -Infinity;
    const most = (isLevel ? window?.xMax : window?.yMax) ?? Infinity;
    const shortest = shortestSegment(path, style.width);
    let count = -1;
    for (let p = at - 2; count < MAX_SEGMENTS && verb + count < verbCount; p += 2, count++) {
      const along = coords[isLevel ? p : p + 1];
      const across = isLevel ? coords[p + 1] : -coords[p];
      if (along < least || along > most) break;
      x[count + 1] = way * along;
      y[count + 1] = way * across;
      if (count < 0) continue;
      const advance = x[count + 1] - x[count];
      const hasLength =
        advance + Math.abs(y[count + 1] - y[count]) >
        Math.max(2 * shortest, 4 * NOISE * (Math.abs(along) + Math.abs(across)));
      const isNear = Math.abs(y[count + 1] - y[0]) <= MAX_WINDOWS * (most - least);
      const isCrowded = count >= MAX_CROWDED && x[count] - x[count - MAX_CROWDED] < style.width;
      if (verbs[verb + count] !== LINE || advance < 0 || !hasLength || !isNear || isCrowded) break;
    }
    if (count < MIN_SEGMENTS) return false;
    this.count = count;
    this.wayX = isLevel ? way : 0;
    this.wayY = isLevel ? 0 : way;
    this.measure(style);
    return true;
  }

  isSteep(segment: number): boolean {
    return this.slant[segment] < Infinity;
  }

  isSound(turn: number): boolean {
    return this.sag[turn] < Infinity;
  }

  /**
   * Whether the ink about some points is just all that lies within a radius of the line. That holds with round joins, away
   * from the ends. Such ink meets each upright line in one piece, since the line never goes backwards.
   */
  isSwept(first: number, last: number): boolean {
    const { x, radius } = this;
    return this.isRound && x[first] - x[0] > END_ROOM * radius && x[this.count] - x[last] > END_ROOM * radius;
  }

  /** Whether it changes between up and down several times. */
  zigzags(first: number, last: number): boolean {
    const { y } = this;
    for (let i = first + 1, reversals = 0; i < last; i++)
      if ((y[i] - y[i - 1]) * (y[i + 1] - y[i]) < 0 && ++reversals > 2) return true;
    return false;
  }

  /** Whether the box around some turns is covered: its left by a steep segment before them, and its right by one after. */
  isBuried(first: number, last: number): boolean {
    const { x, y, reach, slant } = this;
    let top = Infinity;
    let bottom = -Infinity;
    for (let i = first; i <= last; i++) {
      top = Math.min(top, y[i] - reach[i]);
      bottom = Math.max(bottom, y[i] + reach[i]);
    }
    for (let step = -1; step <= 1; step += 2) {
      for (let i = step < 0 ? first - 1 : last; ; i += step) {
        if (i < 0 || i === this.count || Math.abs(x[step < 0 ? i : i + 1] - x[first]) > this.radius) return false;
        const play = Math.abs(y[i + 1] - y[i]) - 2 * slant[i] - (bottom - top);
        if (Math.abs(y[i] + y[i + 1] - top - bottom) <= play) break;
      }
    }
    return true;
  }

  /** Marks the points between two that have a higher sound turn close by on each side, or with `way` -1 a lower one. */
  hide(first: number, last: number, way: number): void {
    const { x, y, sag, reach, hidden, lowerThanEarlier } = this;
    hidden.fill(0, first, last + 1);
    // Two sets of blocks, since a point near the end of a block has few others on that side.
    for (let lead = 0.5; lead <= 1; lead += 0.5) {
      for (let from = first + 1, to = from; from < last; from = to) {
        const limit = x[from] + (from === first + 1 ? lead : 1) * BLOCK_WIDTH * this.radius;
        for (let highest = Infinity; to < last && x[to] <= limit; to++) {
          lowerThanEarlier[to] = way * y[to] - reach[to] > highest ? 1 : 0;
          if (way * y[to] + sag[to] < highest) highest = way * y[to] + sag[to];
        }
        for (let i = to - 1, highest = Infinity; i >= from; i--) {
          if (way * y[i] - reach[i] > highest && lowerThanEarlier[i] > 0) hidden[i] = 1;
          if (way * y[i] + sag[i] < highest) highest = way * y[i] + sag[i];
        }
      }
    }
    if (this.isRound) this.hideDiscs(first, last, way);
  }

  /** Round joins are all the same disc, so a point is hidden by any that are only a little higher, on both sides of it. */
  private hideDiscs(first: number, last: number, way: number): void {
    const { x, y, hidden, lowerThanEarlier, radius } = this;
    const dip = ROUND_DIP * radius;
    let [start, end] = [first, last];
    while (start < end && x[start] - x[first] <= END_ROOM * radius) start++;
    while (start < end && x[last] - x[end] <= END_ROOM * radius) end--;
    for (let lead = 0.5; lead <= 1; lead += 0.5) {
      for (let from = start, to = from; from < end; from = to) {
        const limit = x[from] + (from === start ? lead : 1) * ROUND_BLOCK_WIDTH * radius;
        for (let highest = Infinity; to < end && x[to] <= limit; to++) {
          lowerThanEarlier[to] = way * y[to] - dip > highest ? 1 : 0;
          if (way * y[to] < highest) highest = way * y[to];
        }
        for (let i = to - 1, highest = Infinity; i >= from; i--) {
          if (way * y[i] - dip > highest && lowerThanEarlier[i] > 0) hidden[i] = 1;
          if (way * y[i] < highest) highest = way * y[i];
        }
      }
    }
  }

  private measure({ width, join, miterLimit }: StrokeStyle): void {
    const { x, y, slant, sag, reach, count } = this;
    const radius = width / 2;
    this.radius = radius;
    this.isRound = join === 'round';
    let lastX = 0;
    let lastY = 0;
    let lastLength = 0;
    let unsound = 0;
    for (let i = 0; i < count; i++) {
      const dx = x[i + 1] - x[i];
      const length = norm(dx, y[i + 1] - y[i]);
      const tx = dx / length;
      const ty = (y[i + 1] - y[i]) / length;
      slant[i] = dx >= radius * (1 - Math.abs(ty)) ? radius * tx : Infinity;
      const overlap = radius * Math.abs(lastX * ty - lastY * tx);
      sag[i] = i > 0 && overlap <= length && overlap <= lastLength ? slant[i - 1] + slant[i] : Infinity;
      if (sag[i] === Infinity) unsound++;
      const spread = 1 + lastX * tx + lastY * ty;
      reach[i] = radius * (lastX + tx);
      if (join === 'round') reach[i] = radius;
      else if (join !== 'bevel' && miterLimit * miterLimit * spread >= 2) reach[i] /= Math.min(spread, 1);
      else if (join === 'miter-clip') reach[i] = radius * (miterLimit + 1);
      lastX = tx;
      lastY = ty;
      lastLength = length;
    }
    sag[count] = Infinity;
    this.unsound = unsound / count;
  }
}

/** Whether a whole path is a line chart with many points to the width of its stroke, at this scale. */
export function isDenseChart(
  { coords, verbCount, hasCurves }: PathData,
  { width }: StrokeStyle,
  scale: number,
): boolean {
  if (hasCurves || verbCount < 16 * MIN_SEGMENTS) return false;
  return [0, 1].some((axis) => {
    const advance = coords[2 * verbCount - 2 + axis] - coords[axis];
    if (!(MIN_SEGMENTS * scale * Math.abs(advance) < verbCount * width)) return false;
    for (let at = 2 + axis; at < 2 * verbCount; at += 2)
      if ((coords[at] - coords[at - 2]) * (advance || 1) < 0) return false;
    return true;
  });
}
