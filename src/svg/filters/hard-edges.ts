// A colour matrix can make the faintest ink opaque, which takes an edge's antialiasing away. Figma's shadows all do.
import type { Primitive } from '../../filter/graph.js';

/** A matrix does that if it multiplies alpha by this or more. */
const HARDENING = 32;
/** The samples along a pixel's side at which a filter runs if such an edge would show. */
const SAMPLES = 2;

/** It does not show if it is only blurred, or cut out of a drop shadow that lies behind it. */
function showsHardEdge(primitives: readonly Primitive[]): boolean {
  const isHard: boolean[] = [];
  for (const primitive of primitives) {
    const { kind, inputs } = primitive;
    const isCutOut = kind === 'composite' && primitive.mode === 'source-out';
    const shown = kind === 'blur' ? [] : isCutOut ? [inputs[0]] : inputs;
    isHard.push((kind === 'matrix' && primitive.values[18] >= HARDENING) || shown.some((input) => isHard[input]));
  }
  return isHard[primitives.length - 1];
}

/** A filter's primitives, with a last step that averages where one is needed. Those of the host are too slow for it. */
export function antialiased(primitives: readonly Primitive[]): readonly Primitive[] {
  if (!showsHardEdge(primitives) || primitives.some(({ kind }) => kind === 'host')) return primitives;
  const last = primitives.length - 1;
  const { region } = primitives[last];
  return [...primitives, { kind: 'average', samples: SAMPLES, inputs: [last], region }];
}
