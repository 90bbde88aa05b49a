// A context's line styles, as a stroke's.
import { longerSide } from '../base/rect.js';
import { Path } from '../geometry/path.js';
import { subpathsOf } from '../geometry/path-builder.js';
import { coordCount, MOVE, type PathData } from '../geometry/path-data.js';
import type { StrokeGeometry } from '../geometry/style.js';
import type { State } from './state.js';

export function strokeOf({
  lineWidth,
  lineCap,
  lineJoin,
  miterLimit,
  lineDash,
  lineDashOffset,
}: State): StrokeGeometry {
  return { width: lineWidth, cap: lineCap, join: lineJoin, miterLimit, dash: lineDash, dashOffset: lineDashOffset };
}

/** Whether some subpath's first segment ends where it starts. */
function mayHaveDots({ verbs, verbCount, coords }: PathData): boolean {
  for (let i = 0, at = 0; i + 1 < verbCount; at += coordCount(verbs[i++])) {
    const end = at + coordCount(verbs[i + 1]);
    if (verbs[i] === MOVE && verbs[i + 1] !== MOVE && coords[at] === coords[end] && coords[at + 1] === coords[end + 1])
      return true;
  }
  return false;
}

/** A scene gives caps to a subpath of no length, as SVG does. A canvas leaves it out. */
export function strokedPartOf(path: Path, { lineCap }: State): Path {
  if (lineCap === 'butt' || !mayHaveDots(path.builder.data)) return path;
  const kept = new Path();
  for (const subpath of subpathsOf(path.builder.data)) if (longerSide(subpath.bounds) > 0) kept.builder.append(subpath);
  return kept;
}
