// Breaks a paragraph into lines, with its hyphens and tab stops, and justifies them. Labels in SVG files use it too.
import { type Cluster, type ShapingStyle, shapeAlone, widthOf } from './shaping.js';
import { breaksOf } from './unicode.js';

/** A line that fits only by the rounding of its sum still fits. */
export const SLACK = 1e-6;
const SOFT_HYPHEN = '\u00ad';
/** Scripts that have no spaces to stretch, and are justified between their characters. */
const SPREADS = /^[\p{sc=Hani}\p{sc=Hira}\p{sc=Kana}\p{sc=Bopo}\u3001-\u303f\u30fb\u30fc\uff01-\uff60]/u;

export const isSpace = (text: string, { start }: Cluster): boolean =>
  /[ \t\u2000-\u2006\u2008-\u200a\u3000]/.test(text[start]);

/** The distance between tab stops, and the least that a tab advances. */
export interface TabStops {
  readonly step: number;
  readonly least: number;
}

/** Stops that lie some spaces apart. */
export function tabStops(spaces: number, style: ShapingStyle): TabStops {
  const space = widthOf(shapeAlone(' ', style));
  return { step: spaces * space, least: space / 2 };
}

export interface Wrapping<C extends Cluster> {
  readonly maxWidth: number;
  /** A word that is wider than a line is broken between clusters. */
  readonly breaksWords: boolean;
  /** Spaces at the end of a line take no room. */
  readonly spacesHang: boolean;
  /** Without these, a tab is a space. */
  readonly tabs?: TabStops;
  /** Shapes one line by itself, so that kerning and joining do not reach across its ends. */
  reshape?(start: number, end: number): C[];
}

/** Its clusters are in logical order. */
export interface WrappedLine<C extends Cluster> {
  readonly start: number;
  readonly end: number;
  readonly clusters: C[];
}

function advanceAt(text: string, cluster: Cluster, x: number, tabs: TabStops | undefined): number {
  if (!tabs || text[cluster.start] !== '\t') return cluster.advance;
  return tabs.step > 0 ? (Math.floor((x + tabs.least) / tabs.step) + 1) * tabs.step - x : 0;
}

function withTabs<C extends Cluster>(text: string, clusters: C[], tabs: TabStops | undefined): C[] {
  if (!tabs) return clusters;
  let x = 0;
  return clusters.map((cluster) => {
    const advance = advanceAt(text, cluster, x, tabs);
    x += advance;
    return text[cluster.start] === '\t' ? { ...cluster, advance, spacing: advance } : cluster;
  });
}

/** A soft hyphen that ends a line shows. */
function withHyphen<C extends Cluster>(text: string, clusters: C[]): C[] {
  const last = clusters[clusters.length - 1];
  if (text[last.start] !== SOFT_HYPHEN || last.end === text.length) return clusters;
  const [{ font, typeface, glyphs, letters, advance }] = shapeAlone('\u2010', last.style);
  return [...clusters.slice(0, -1), { ...last, font, typeface, glyphs, letters, advance }];
}

/** Some clusters without the spaces at their end. */
export function trimmed<C extends Cluster>(text: string, clusters: readonly C[]): C[] {
  return clusters.slice(0, clusters.findLastIndex((cluster) => !isSpace(text, cluster)) + 1);
}

/** The lines of a paragraph whose clusters are `whole`. There is at least one. */
export function* wrapLines<C extends Cluster>(
  text: string,
  whole: C[],
  wrapping: Wrapping<C>,
): Generator<WrappedLine<C>> {
  const { maxWidth, breaksWords, spacesHang, tabs, reshape } = wrapping;
  const unbroken = withTabs(text, whole, tabs);
  if (whole.length === 0 || widthOf(unbroken) <= maxWidth + SLACK) {
    yield { start: 0, end: text.length, clusters: unbroken };
    return;
  }
  const breaks = breaksOf(text);
  const mayBreakAt = (index: number): boolean => index === whole.length || breaks.has(whole[index].start);
  const lineOf = (first: number, next: number): WrappedLine<C> & { next: number; fits: boolean } => {
    const [start, end] = [whole[first].start, whole[next]?.start ?? text.length];
    const clusters = withTabs(text, withHyphen(text, reshape?.(start, end) ?? whole.slice(first, next)), tabs);
    const fits = widthOf(spacesHang ? trimmed(text, clusters) : clusters) <= maxWidth + SLACK;
    return { start, end, clusters, next, fits };
  };
  /** A line's own shaping and its hyphen may widen it, so shorter ones are tried until one fits. The last is given if none does. */
  const longest = (
    first: number,
    reach: number,
    mayEnd: (index: number) => boolean,
  ): ReturnType<typeof lineOf> | undefined => {
    let line: ReturnType<typeof lineOf> | undefined;
    for (let next = reach; next > first && !line?.fits; next--) if (mayEnd(next)) line = lineOf(first, next);
    return line;
  };

  for (let first = 0; first < whole.length; ) {
    let reach = first;
    for (let x = 0; reach < whole.length; reach++) {
      x += advanceAt(text, whole[reach], x, tabs);
      if (x > maxWidth + SLACK && reach > first && !(spacesHang && isSpace(text, whole[reach]))) break;
    }
    let line = longest(first, reach, mayBreakAt);
    // A space that hangs stays on its line, even if the letter before it is too wide.
    if (!line?.fits && breaksWords)
      line = longest(first, reach, (index) => index === reach || !isSpace(text, whole[index]));
    while (!line) if (mayBreakAt(++reach)) line = lineOf(first, reach);
    yield line;
    first = line.next;
  }
}

/** Some clusters, in logical order, widened to a width between their words. */
export function justified<C extends Cluster>(text: string, clusters: readonly C[], width: number): C[] {
  const spreads = clusters.map(({ start, end }) => SPREADS.test(text.slice(start, end)));
  const isGap = clusters.map(
    (cluster, i) =>
      i + 1 < clusters.length && (isSpace(text, cluster) || spreads[i] || (spreads[i + 1] && cluster.advance > 0)),
  );
  const more = Math.max(width - widthOf(clusters), 0) / isGap.filter(Boolean).length;
  return clusters.map((cluster, i) =>
    isGap[i] ? { ...cluster, advance: cluster.advance + more, spacing: cluster.spacing + more } : cluster,
  );
}
