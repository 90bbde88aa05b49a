// Splits the draw of a long thin shape, so that it does not pay for all the tiles of its box.
import { areaOf, emptyRect, include, intersect, roundOut } from '../base/rect.js';
import { clipSegment } from '../geometry/clip-segment.js';
import { Draw } from './draw.js';

/** A multiple of every tile size, so that no two strips of a draw share a tile. */
const STRIP_WIDTH = 128;
/** A draw no wider than this is never split. */
const MAX_WHOLE_WIDTH = 4 * STRIP_WIDTH;
const MAX_SEGMENTS = 32;

const ends = [0, 0, 0, 0];

/**
 * A draw as upright strips with tighter boxes, if they are much smaller.
 * A long thin diagonal then costs its length, not the area of its box.
 */
export function splitIntoStrips(draw: Draw): Draw[] | undefined {
  const { geometry: flat, box } = draw;
  const { xMin, yMin, xMax, yMax } = box;
  if (
    xMax - xMin <= MAX_WHOLE_WIDTH ||
    yMax - yMin < STRIP_WIDTH / 2 ||
    flat?.kind !== 'flat' ||
    flat.segmentCount > MAX_SEGMENTS
  )
    return undefined;
  const strips: Draw[] = [];
  let area = 0;
  for (let x = STRIP_WIDTH * Math.floor(xMin / STRIP_WIDTH); x < xMax; x += STRIP_WIDTH) {
    const strip = { xMin: x, yMin: -Infinity, xMax: x + STRIP_WIDTH, yMax: Infinity };
    const reached = emptyRect();
    flat.eachSegment(draw.matrix, (x0, y0, x1, y1) => {
      if (!clipSegment(x0, y0, x1, y1, strip, ends)) return;
      include(reached, ends[0], ends[1]);
      include(reached, ends[2], ends[3]);
    });
    const part = intersect(roundOut(reached), box);
    if (areaOf(part) > 0) strips.push(Object.assign(new Draw(draw.command, part, draw.shift), draw, { box: part }));
    area += areaOf(part);
  }
  return 2 * area > areaOf(box) ? undefined : strips;
}
