// CSS's basic shapes, as clip paths.
import { translation } from '../base/matrix.js';
import type { FillRule } from '../geometry/contours.js';
import { Path } from '../geometry/path.js';
import { ellipseData } from './shapes.js';
import { type Box, parseLength, parsePosition, percent, resolve, type UnitBasis, wholeFor } from './values.js';

export type ReferenceBox = 'fill-box' | 'stroke-box' | 'view-box';

function shapePath(name: string, text: string, { width, height }: Box, basis: UnitBasis): Path {
  // An invalid length becomes NaN, which the path refuses.
  const distance = (word: string, whole: number): number =>
    resolve(parseLength(word, basis) ?? percent(Number.NaN), whole);
  const words = (list: string): string[] => list.split(/[\s,]+/).filter(Boolean);
  if (name === 'path') return new Path(text.trim().slice(1, -1));
  const path = new Path();
  if (name === 'polygon') {
    const coords = words(text).map((word, i) => distance(word, i % 2 === 0 ? width : height));
    for (let i = 0; i < coords.length; i += 2) path.lineTo(coords[i], coords[i + 1]);
    return path;
  }
  if (name === 'inset') {
    const [sides, radii = '0'] = text.split('round');
    const [first, second = first, third = first, fourth = second] = words(sides);
    const [top, right, bottom, left] = [first, second, third, fourth].map((word, i) =>
      distance(word, i % 2 === 0 ? height : width),
    );
    const corners = words(radii).map((word) => ({ x: distance(word, width), y: distance(word, height) }));
    return path.roundRect(left, top, Math.max(width - left - right, 0), Math.max(height - top - bottom, 0), corners);
  }
  const [radii, position = 'center'] = text.split(/\bat\b/);
  const [cx, cy] = (parsePosition(position.trim(), basis) ?? [percent(Number.NaN), percent(0)]).map((at, i) =>
    resolve(at, i === 0 ? width : height),
  );
  const radius = (word: string | undefined, sides: number[], whole: number): number =>
    word === 'farthest-side'
      ? Math.max(...sides.map(Math.abs))
      : !word || word === 'closest-side'
        ? Math.min(...sides.map(Math.abs))
        : distance(word, whole);
  const [first, second] = words(radii);
  const across = [cx, width - cx];
  const down = [cy, height - cy];
  const round = radius(first, [...across, ...down], wholeFor('r', { width, height }));
  const [rx, ry] = name === 'circle' ? [round, round] : [radius(first, across, width), radius(second, down, height)];
  if (Number.isNaN(cx + rx + ry)) throw new SyntaxError('Invalid radius or position');
  return new Path(ellipseData(cx, cy, rx, ry));
}

/** A `clip-path` given as one of CSS's basic shapes, such as `circle(40%) fill-box`. Undefined if it is invalid. */
export function parseBasicShape(
  text: string,
  boxOf: (kind: ReferenceBox) => Box,
  basis: UnitBasis,
): { path: Path; rule: FillRule } | undefined {
  const match =
    /^(?:([a-z]+)-box\s*)?(?:(circle|ellipse|inset|polygon|path)\((?:\s*(nonzero|evenodd)\s*,)?([^()]*)\))?(?:\s*([a-z]+)-box)?$/.exec(
      text,
    );
  if (!match || !text) return undefined;
  const kind = match[1] ?? match[5];
  const box = boxOf(
    kind === 'view' ? 'view-box' : ['fill', 'content', 'padding'].includes(kind) ? 'fill-box' : 'stroke-box',
  );
  try {
    const path = new Path().addPath(
      shapePath(match[2] ?? 'inset', match[4] ?? '0', box, basis),
      translation(box.x, box.y),
    );
    return { path, rule: match[3] === 'evenodd' ? 'evenodd' : 'nonzero' };
  } catch {
    return undefined;
  }
}
