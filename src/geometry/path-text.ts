// Writes paths as SVG's path data.
import { norm } from '../base/matrix.js';
import { type Curve, halve } from './curve.js';
import { CLOSE, CURVE, coordCount, curveAt, MOVE, type PathData } from './path-data.js';

/** Fifteen digits keep a double's value, without its last bit of rounding. */
export function numberText(value: number): string {
  return String(Number(value.toPrecision(15)));
}

const listText = (...values: number[]): string => values.map(numberText).join(' ');

/** A curve that is not a plain cubic is an arc of an ellipse, raised from a conic. */
function arcText(c: Curve): string {
  const weight = (3 * c[9] - 1) / 2;
  const pull = (2 * weight) / (1 + 2 * weight);
  const [halfX, halfY] = [(c[6] - c[0]) / 2, (c[7] - c[1]) / 2];
  const [outX, outY] = [(c[2] - c[0]) / pull - halfX, (c[3] - c[1]) / pull - halfY];
  // Two conjugate radii: one through the middle of the arc, and one along its chord.
  const sine = Math.sqrt(1 - weight * weight);
  const [ux, uy, vx, vy] = [(outX * weight) / sine ** 2, (outY * weight) / sine ** 2, halfX / sine, halfY / sine];
  const [sum, difference] = [norm(ux + vy, uy - vx), norm(ux - vy, uy + vx)];
  const [major, minor] = [(sum + difference) / 2, Math.abs(sum - difference) / 2];
  if (!(minor > 1e-7 * major) || sine < 1e-3) {
    // A flattened or tiny arc has no radii to speak of.
    return (sine < 1e-3 ? [c] : halve(c)).map((part) => `C${listText(...part.slice(2, 8))}`).join('');
  }
  const tilt =
    major - minor < 1e-12 * major ? 0 : Math.atan2(2 * (ux * uy + vx * vy), ux * ux + vx * vx - uy * uy - vy * vy) / 2;
  const rounded = [major, minor, (tilt * 180) / Math.PI].map((value) => Number(value.toPrecision(13)));
  return `A${listText(...rounded, 0, Number(ux * vy > uy * vx), c[6], c[7])}`;
}

/** SVG path data, in absolute coordinates. */
export function pathText({ verbs, verbCount, coords }: PathData): string {
  const parts: string[] = [];
  for (let i = 0, at = 0; i < verbCount; at += coordCount(verbs[i++])) {
    if (verbs[i] === CLOSE) parts.push('Z');
    else if (verbs[i] !== CURVE) parts.push(`${verbs[i] === MOVE ? 'M' : 'L'}${listText(coords[at], coords[at + 1])}`);
    else parts.push(coords[at] === 1 ? `C${listText(...coords.slice(at + 1, at + 7))}` : arcText(curveAt(coords, at)));
  }
  return parts.join('');
}
