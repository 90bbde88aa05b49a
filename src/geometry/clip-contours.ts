// Cuts polygons to a rectangle, so that what lies far outside a view costs nothing and loses no precision.
import { type Rect, regionCode } from '../base/rect.js';
import { clampX, clampY, clipSegment } from './clip-segment.js';
import type { Contours } from './contours.js';

/** Adds a point on the border, folding a walk along one side into a single edge. */
function addOnBorder(out: Contours, x: number, y: number): void {
  const { coords, length } = out;
  if (length - out.start >= 4) {
    const sameX = coords[length - 2] === x && coords[length - 4] === x;
    const sameY = coords[length - 1] === y && coords[length - 3] === y;
    if (sameX || sameY) out.length -= 2;
  }
  out.add(x, y);
}

/**
 * Trims contours to `rect`. What is cut away is replaced by its projection onto the border, so every
 * point inside keeps its winding number.
 */
export function clipContours(source: Contours, rect: Rect, out: Contours): Contours {
  const { coords } = source;
  const inside = [0, 0, 0, 0];
  let start = 0;
  for (const end of source.ends) {
    let px = coords[end - 2];
    let py = coords[end - 1];
    let codeP = regionCode(px, py, rect);
    for (let i = start; i < end; i += 2) {
      const qx = coords[i];
      const qy = coords[i + 1];
      const codeQ = regionCode(qx, qy, rect);
      if ((codeP | codeQ) !== 0 && (codeP & codeQ) === 0) {
        if (clipSegment(px, py, qx, qy, rect, inside)) {
          out.add(inside[0], inside[1]);
          out.add(inside[2], inside[3]);
        } else {
          // The edge passes outside a corner, and its projection has to go round it.
          const nearP = Math.abs(px) + Math.abs(py) < Math.abs(qx) + Math.abs(qy);
          const toX = (nearP ? px : qx) - (rect.xMin + rect.xMax) / 2;
          const toY = (nearP ? py : qy) - (rect.yMin + rect.yMax) / 2;
          const side = Math.sign(toX * (qy - py) - toY * (qx - px));
          addOnBorder(out, side * (qy - py) > 0 ? rect.xMax : rect.xMin, side * (px - qx) > 0 ? rect.yMax : rect.yMin);
        }
      }
      if (codeQ === 0) out.add(qx, qy);
      else addOnBorder(out, clampX(qx, rect), clampY(qy, rect));
      px = qx;
      py = qy;
      codeP = codeQ;
    }
    out.close();
    start = end;
  }
  return out;
}
