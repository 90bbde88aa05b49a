// Lays the boundaries of two regions over each other, for boolean operations.
import { Contours } from '../contours.js';
import { removeOverlaps } from './remove-overlaps.js';
import type { SweepRule } from './sweep.js';

/** @internal Adds a true boundary, turned so that its inside has the winding number `sign`. */
export function addTurned(out: Contours, boundary: Contours, sign: number): void {
  const first = out.ends.length;
  out.append(boundary);
  if (boundary.signedArea() * sign < 0) out.reverse(first);
}

/** @internal The boundary of the places where the sum of some true boundaries passes a rule. Each counts as its sign. */
export function overlay(boundaries: readonly Contours[], rule: SweepRule, signs: readonly number[] = []): Contours {
  const all = new Contours();
  boundaries.forEach((boundary, i) => {
    addTurned(all, boundary, signs[i] ?? 1);
  });
  return removeOverlaps(all, rule, new Contours());
}
