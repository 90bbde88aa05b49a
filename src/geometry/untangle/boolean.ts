import { Contours } from '../contours.js';
import { untangle } from './untangle.js';

export const OPERATIONS = ['union', 'intersect', 'subtract', 'xor'] as const;
/** A boolean operation on regions. */
export type Operation = (typeof OPERATIONS)[number];

/** @internal Adds a true boundary, turned so that its inside has the winding number `sign`. */
export function addTurned(out: Contours, boundary: Contours, sign: number): void {
  const first = out.ends.length;
  out.append(boundary);
  if (boundary.signedArea() * sign < 0) out.reverse(first);
}

/** @internal Combines true boundaries, from left to right, into another. */
export function combineBoundaries(operands: readonly Contours[], operation: Operation): Contours {
  if (operation === 'intersect' && operands.length > 2)
    return operands.reduce((sum, operand) => combineBoundaries([sum, operand], operation));
  const all = new Contours();
  operands.forEach((operand, i) => {
    addTurned(all, operand, operation === 'subtract' && i > 0 ? -1 : 1);
  });
  const rule =
    operation === 'union'
      ? 'nonzero'
      : operation === 'xor'
        ? 'evenodd'
        : operation === 'subtract'
          ? 1
          : operands.length;
  return untangle(all, rule, new Contours());
}
