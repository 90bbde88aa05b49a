// What is drawn across several clusters at once: lines under and through text, and the runs that a browser draws. `Text`
// and the text of SVG files share these.
import { type Matrix, multiply, translation } from '../base/matrix.js';
import { Path } from '../geometry/path.js';
import type { BrowserFont } from './browser-font.js';
import type { BrowserRun } from './browser-text.js';
import type { FaceMetrics } from './font.js';
import { type Cluster, widthOf } from './shaping.js';

export interface PlacedCluster {
  readonly cluster: Cluster;
  readonly frame: Matrix;
}

/** Cuts some clusters wherever one does not follow the last in a straight line, or `goesOn` says no. */
export function stretchesOf<T extends PlacedCluster>(
  placed: readonly T[],
  goesOn: (stretch: readonly T[], next: T) => boolean = () => true,
): T[][] {
  const stretches: T[][] = [];
  for (const next of placed) {
    const stretch = stretches.at(-1);
    const last = stretch?.at(-1);
    const follows =
      last &&
      multiply(last.frame, translation(last.cluster.advance, 0)).every(
        (entry, i) => Math.abs(entry - next.frame[i]) < 1e-6,
      );
    if (stretch && follows && goesOn(stretch, next)) stretch.push(next);
    else stretches.push([next]);
  }
  return stretches;
}

export type Decoration = 'underline' | 'overline' | 'line-through';

/** Text that is smaller than this is taken to be in other units than pixels, and its lines are not rounded. */
const MIN_ROUNDED_SIZE = 6;

/** Where a line's top is, and how thick it is. SVG goes by the font's own measures, and CSS by its size and by whole pixels. */
function lineOf(
  kind: Decoration,
  size: number,
  metrics: FaceMetrics,
  isCss: boolean,
): [top: number, thickness: number] {
  // Some fonts would have an underline touch the letters.
  const gap = size / 20;
  if (!isCss) {
    const thickness = size * metrics.underlineWidth;
    const top =
      size * { underline: metrics.underlineY, overline: -metrics.ascent, 'line-through': metrics.strikeY }[kind] -
      thickness / 2;
    return [kind === 'underline' ? Math.max(top, gap) : top, thickness];
  }
  const isRounded = size >= MIN_ROUNDED_SIZE;
  const [thickness, ascent] = isRounded
    ? [Math.max(size / 10, 1), Math.round(size * metrics.ascent)]
    : [size / 10, size * metrics.ascent];
  const top = {
    underline: isRounded ? Math.ceil(gap) : gap,
    overline: -ascent - thickness,
    'line-through': -ascent / 3 - thickness / 2,
  }[kind];
  return isRounded ? [Math.round(top), Math.floor(thickness)] : [top, thickness];
}

/** The line that decorates a stretch, in the frame of its first cluster. */
export function decorationOf(
  stretch: readonly PlacedCluster[],
  kind: Decoration,
  size: number,
  metrics: FaceMetrics,
  isCss: boolean,
): Path {
  const [top, thickness] = lineOf(kind, size, metrics, isCss);
  return new Path().rect(0, top, widthOf(stretch.map(({ cluster }) => cluster)), thickness);
}

/** Each run is one image, which stays sharp for longer in a zoom if it is short. So a longer one ends at its next space. */
const RUN_CLUSTERS = 24;

/** Whether the browser may draw a cluster together with those before it. */
export function joinsRun(stretch: readonly PlacedCluster[], { cluster }: PlacedCluster): boolean {
  const { font, style, level, spacing, letters } = stretch[stretch.length - 1].cluster;
  const isFull = stretch.length >= (letters === ' ' ? RUN_CLUSTERS : 2 * RUN_CLUSTERS);
  const isSpaced = spacing !== 0 || (Boolean(style.wordSpacing) && !letters.trim());
  return cluster.font === font && cluster.style === style && cluster.level === level && !isSpaced && !isFull;
}

/** The run that a stretch of clusters in a browser's font makes. Undefined if it has no ink. */
export function browserRunOf(stretch: readonly PlacedCluster[]): BrowserRun | undefined {
  const clusters = stretch.map(({ cluster }) => cluster);
  const [{ font, style, level }] = clusters;
  const isRtl = level % 2 === 1;
  const advance = widthOf(clusters) - clusters[clusters.length - 1].spacing;
  // Two joiners in a row are those that neighbours would need if they were drawn apart.
  const letters = (isRtl ? clusters.toReversed() : clusters)
    .map((cluster) => cluster.letters)
    .join('')
    .replaceAll('\u200d\u200d', '');
  return letters.trim() && style.size > 0
    ? { letters, font: font as BrowserFont, size: style.size, isRtl, advance }
    : undefined;
}
