// Finds what is closest to a point, by asking what lies within ever better guesses at its distance.
import { checkAtLeast } from '../base/check.js';

/** In pixels. Things whose distances differ by less than this are equally close, and the topmost wins. */
const PRECISION = 1e-3;

/** `within` gives all that lies within a distance, from the top down. */
export function closestOf<T>(within: (distance: number) => Iterable<T>, tolerance = 0): T | undefined {
  const firstTwo = (distance: number): T[] => {
    const [first, second] = within(distance);
    return [first, second].filter((each) => each !== undefined);
  };
  const most = checkAtLeast('tolerance', tolerance, 0);
  let [found] = within(0);
  // Nothing is within `near`, and `found` is within `far`. That starts small, since a wide search may meet a great deal.
  let [near, far] = [0, found === undefined ? most : 0];
  while (far - near > PRECISION * Math.max(1, far / 1e6)) {
    const guess = found === undefined ? Math.min(4 * near || 1, far) : (near + far) / 2;
    const candidates = firstTwo(guess);
    if (candidates.length === 1) return candidates[0];
    if (candidates.length === 0) near = guess;
    else [found, far] = [candidates[0], guess];
  }
  return found;
}
