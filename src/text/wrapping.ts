// Chooses where the lines of a paragraph break.
import type { Cluster } from './shaping.js';
import { breaksOf } from './unicode.js';

/** A line that fits only by the rounding of its sum still fits. */
const SLACK = 1e-6;

export const isSpace = (text: string, { start }: Cluster): boolean =>
  /[ \t\u2000-\u2006\u2008-\u200a\u3000]/.test(text[start]);

/**
 * Where the lines of a paragraph start, as indices of its clusters. With `breaksWords`, a word that is wider than a
 * line is broken between clusters. With `spacesHang`, spaces at the end of a line take no room.
 */
export function lineStarts(
  text: string,
  clusters: readonly Cluster[],
  maxWidth: number,
  breaksWords: boolean,
  spacesHang = true,
): number[] {
  const starts = [0];
  if (clusters.reduce((sum, { advance }) => sum + advance, 0) <= maxWidth + SLACK) return starts;
  const breaks = breaksOf(text);
  for (let i = 0, width = 0, lastBreak = 0; i < clusters.length; i++) {
    const first = starts[starts.length - 1];
    if (breaks.has(clusters[i].start)) lastBreak = i;
    width += clusters[i].advance;
    const fits = width <= maxWidth + SLACK || i === first || (spacesHang && isSpace(text, clusters[i]));
    if (fits || (lastBreak <= first && !breaksWords)) continue;
    starts.push(lastBreak > first ? lastBreak : i);
    i = starts[starts.length - 1] - 1;
    width = 0;
  }
  return starts;
}
