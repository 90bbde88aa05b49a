// Cuts a path into dashes and keeps its curves, for encoded strokes.
import { PathBuilder } from '../path-builder.js';
import type { PathData } from '../path-data.js';
import { type PathPoint, Ruler } from '../ruler.js';
import { Dasher } from './dash.js';
import { type StrokeStyle, shortestSegment } from './style.js';

/** A path with a subpath for each dash of a stroke, whose solid stroke is the same. Curves stay curves. */
export function dashedPath(path: PathData, style: StrokeStyle, tolerance?: number): PathData {
  if (style.dash.length === 0) return path;
  const ruler = new Ruler(path, tolerance);
  const dasher = new Dasher(style);
  const out = new PathBuilder();
  // A dash of no length still needs a direction for its caps.
  const nudge = 4 * Math.max(shortestSegment(path, style.width), 1e-5 * style.width);
  for (const { start, end, isClosed, hasSegments, x, y } of ruler.subpaths) {
    if (!hasSegments) continue;
    const total = end - start;
    const dashes: [from: number, to: number][] = [];
    dasher.walk(0, total, (from, to) => dashes.push([from, to]));
    const wraps = isClosed && dashes[0]?.[0] === 0 && dashes[0][1] > 0 && dashes[dashes.length - 1][1] === total;
    const head = wraps && dashes.length > 1 ? dashes.shift() : undefined;
    for (const [from, to] of dashes) {
      if (to > from) ruler.draw(start + from, Math.min(start + to, end), out, false);
      else {
        const dot = total > 0 ? (ruler.pointAt(start + from) as PathPoint) : { x, y, angle: 0 };
        out.moveTo(dot.x, dot.y);
        out.lineTo(dot.x + nudge * Math.cos(dot.angle), dot.y + nudge * Math.sin(dot.angle));
      }
    }
    if (head) ruler.draw(start, start + head[1], out, true);
    else if (wraps) out.close();
  }
  return out.data;
}
