// Recognises the paths that are upright rectangles, rounded rectangles or discs, however they were built.
import { norm } from '../base/matrix.js';
import { longerSide, type Rect } from '../base/rect.js';
import { evaluate } from './curve.js';
import { CURVE, coordCount, curveAt, LINE, MOVE, type PathData } from './path-data.js';
import { tightBounds } from './tight-bounds.js';

export interface RoundedSize {
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly radius: number;
}

/** A rectangle about a centre, whose four corners are arcs of one radius. */
export interface RoundedBox extends RoundedSize {
  readonly x: number;
  readonly y: number;
  /** How far the path may stray from it. The usual cubic for a quarter circle is off by 0.03% of the radius. */
  readonly error: number;
}

/**
 * In pixels. Up to this radius, cover finds a box's area in each pixel by itself. The area is a difference of terms as large
 * as the radius squared, so f32 is too coarse for more.
 */
export const MAX_ROUNDED_RADIUS = 32;
/** A rounded rectangle takes about ten, so a longer path is not looked at. */
const MAX_VERBS = 16;
/** As a share of the radius. */
const MAX_ERROR = 1e-3;
/** That, for a box that is drawn sharp. It is a hundredth of a pixel at the largest radius, and takes in the usual cubics. */
const MAX_EXACT_ERROR = 3.2e-4;
const SAMPLES_PER_SEGMENT = 8;

type Point = readonly [x: number, y: number, ...rest: number[]];

/** Points along a path and back to its start. Undefined if it has more than one subpath that draws. */
function pointsAlong({ verbs, verbCount, coords }: PathData): Point[] | undefined {
  const points: Point[] = [[coords[0], coords[1]]];
  const add = (pointAt: (t: number) => Point): void => {
    for (let i = 1; i <= SAMPLES_PER_SEGMENT; i++) points.push(pointAt(i / SAMPLES_PER_SEGMENT));
  };
  const addLine = (x: number, y: number): void => {
    const [fromX, fromY] = points[points.length - 1];
    add((t) => [fromX + t * (x - fromX), fromY + t * (y - fromY)]);
  };
  for (let i = 1, at = 2; i < verbCount; at += coordCount(verbs[i++])) {
    if (verbs[i] === CURVE) add((t) => evaluate(curveAt(coords, at), t));
    else if (verbs[i] !== MOVE) addLine(coords[at], coords[at + 1]);
    else if (i < verbCount - 1) return undefined;
  }
  addLine(coords[0], coords[1]);
  return points;
}

/** How far a point lies outside a box. It is negative inside. */
export function distanceFrom(box: Omit<RoundedBox, 'error'>, x: number, y: number): number {
  const pastX = Math.abs(x - box.x) - box.halfWidth + box.radius;
  const pastY = Math.abs(y - box.y) - box.halfHeight + box.radius;
  return norm(Math.max(pastX, 0), Math.max(pastY, 0)) + Math.min(Math.max(pastX, pastY), 0) - box.radius;
}

/** A quick test that rules out most paths: a box's first curve goes as far across as down. */
function startsWithCorner({ verbs, verbCount, coords }: PathData): boolean {
  for (let i = 0, at = 0; i < verbCount; at += coordCount(verbs[i++])) {
    if (verbs[i] !== CURVE) continue;
    const across = Math.abs(coords[at + 5] - coords[at - 2]);
    return Math.abs(Math.abs(coords[at + 6] - coords[at - 1]) - across) <= MAX_ERROR * across;
  }
  return false;
}

/** The rectangle that a path fills, if it is four upright sides and no more. It is far quicker than `roundedBoxOf`. */
export function rectOf({ verbs, verbCount, coords: c, hasCurves, bounds }: PathData): Rect | undefined {
  if (hasCurves || verbCount < 4 || verbCount > 6 || verbs[1] !== LINE || verbs[2] !== LINE || verbs[3] !== LINE)
    return undefined;
  for (let i = 4; i < verbCount; i++) if (c[2 * i] !== c[0] || c[2 * i + 1] !== c[1]) return undefined;
  const goesAcross = c[1] === c[3] && c[2] === c[4] && c[5] === c[7] && c[6] === c[0];
  const goesDown = c[0] === c[2] && c[3] === c[5] && c[4] === c[6] && c[7] === c[1];
  return goesAcross || goesDown ? bounds : undefined;
}

/** The box that a path fills, if it is one with true arcs for its corners. */
export function exactRoundedBoxOf(path: PathData): RoundedBox | undefined {
  const box = path.verbCount <= MAX_VERBS && startsWithCorner(path) ? roundedBoxOf(path) : undefined;
  return box && box.radius > 0 && box.error <= MAX_EXACT_ERROR * box.radius ? box : undefined;
}

/** The box that a path fills, if it is one: all of the path lies on the box's edge, and it goes round once. */
export function roundedBoxOf(path: PathData): RoundedBox | undefined {
  const points = path.verbCount >= 3 && path.verbCount <= MAX_VERBS ? pointsAlong(path) : undefined;
  if (!points) return undefined;
  const bounds = tightBounds(path);
  const [x, y] = [(bounds.xMin + bounds.xMax) / 2, (bounds.yMin + bounds.yMax) / 2];
  const [halfWidth, halfHeight] = [bounds.xMax - x, bounds.yMax - y];
  // A point that is a and b inside two sides lies on the arc of radius a + b + sqrt(2ab). The one that is furthest from
  // both sides gives that most precisely.
  const insets = points.map(([px, py]) => [halfWidth - Math.abs(px - x), halfHeight - Math.abs(py - y)]);
  const depthOf = (inset: number[]): number => Math.min(inset[0], inset[1]);
  const [a, b] = insets.reduce((best, inset) => (depthOf(inset) > depthOf(best) ? inset : best));
  const noise = 1e-9 * longerSide(bounds);
  const radius = Math.min(a, b) > noise ? Math.min(a + b + Math.sqrt(2 * a * b), halfWidth, halfHeight) : 0;
  const box = { x, y, halfWidth, halfHeight, radius };
  const error = Math.max(...points.map(([px, py]) => Math.abs(distanceFrom(box, px, py))));
  let area = 0;
  for (let i = 1; i < points.length; i++)
    area += ((points[i - 1][0] - x) * (points[i][1] - y) - (points[i][0] - x) * (points[i - 1][1] - y)) / 2;
  const turns = Math.abs(area) / (4 * halfWidth * halfHeight - (4 - Math.PI) * radius * radius);
  return error <= MAX_ERROR * radius + noise && Math.abs(turns - 1) < 0.05 ? { ...box, error } : undefined;
}
