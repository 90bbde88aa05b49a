// Places the clusters of a layout, straight or along a path.
//
// A cluster's frame has its origin at the cluster's left end on the baseline, and its x axis points ahead.
import {
  IDENTITY,
  invert,
  isShifted,
  keepsAngles,
  type Matrix,
  maxStretch,
  translation,
  withShift,
} from '../base/matrix.js';
import type { Rect } from '../base/rect.js';
import type { Path } from '../geometry/path.js';
import type { PathData } from '../geometry/path-data.js';
import { type PathPoint, Ruler } from '../geometry/ruler.js';
import type { Placement, Track } from '../scene/arrangement.js';
import type { Layout, Line } from './layout.js';
import type { CheckedStyle } from './options.js';

/** The frames of a line's clusters, from left to right. */
export type Frames = (line: Line) => readonly Matrix[];

const DEFAULT_MAX_BEND = 0.8;

export const straightFrames: Frames = ({ clusters, x: left, y }) => {
  let x = left;
  return clusters.map(({ advance }) => {
    const frame = translation(x, y);
    x += advance;
    return frame;
  });
};

/** Beyond its ends, a path goes on in a straight line. */
function pointOn(ruler: Ruler, distance: number): PathPoint {
  const point = ruler.pointAt(distance) as PathPoint;
  const beyond = distance - Math.min(Math.max(distance, 0), ruler.length);
  if (beyond === 0) return point;
  return {
    x: point.x + beyond * Math.cos(point.angle),
    y: point.y + beyond * Math.sin(point.angle),
    angle: point.angle,
  };
}

/** A placement, with whether the text is to be hidden there. */
export interface TextPlacement extends Placement {
  readonly isHidden: boolean;
}

/** Lays the lines of a label along its path. */
export class TextTrack implements Track {
  readonly data: PathData;
  private readonly ruler: Ruler;
  private latest: { readonly matrix: Matrix; readonly placement: TextPlacement } | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly style: CheckedStyle,
    path: Path,
  ) {
    this.data = path.builder.data;
    this.ruler = new Ruler(this.data);
  }

  get bounds(): Rect {
    return this.data.bounds;
  }

  get slack(): number {
    const reaches = this.layout.lines.map(({ y, clusters }) =>
      clusters.reduce((most, { advance }) => Math.max(most, Math.abs(y) + Math.abs(advance)), 0),
    );
    return reaches.reduce((most, reach) => Math.max(most, reach));
  }

  placeUnder(matrix: Matrix): Placement | undefined {
    // Most names on a map are too long for their roads at any one time, and need no frames to tell so.
    if (this.layout.metrics.width > maxStretch(matrix) * this.ruler.length) return undefined;
    const placement = this.lay(matrix);
    return placement.isHidden ? undefined : placement;
  }

  /** The text's lengths are in the space that `matrix` leads to. Only its scale and angle matter. */
  lay(matrix: Matrix = IDENTITY): TextPlacement {
    if (!this.latest || !isShifted(this.latest.matrix, matrix))
      this.latest = { matrix: [...matrix], placement: this.place(withShift(matrix, 0, 0)) };
    return this.latest.placement;
  }

  private place(matrix: Matrix): TextPlacement {
    const { lines } = this.layout;
    const {
      fixedGlyphs,
      alongOffset = 0,
      upright = fixedGlyphs,
      maxBend = fixedGlyphs ? DEFAULT_MAX_BEND : Infinity,
    } = this.style;
    const toLocal = invert(matrix);
    if (!toLocal || this.data.verbCount === 0)
      return { x: 0, y: 0, frames: lines.flatMap(straightFrames), isHidden: true };
    // A transform that keeps angles changes all lengths alike, so the path need not be measured again.
    const [ruler, m] = keepsAngles(matrix)
      ? [this.ruler, matrix]
      : [new Ruler(this.data.transformed(matrix)), IDENTITY];
    const scale = maxStretch(m);
    const length = scale * ruler.length;
    const xOf = ({ x, y }: PathPoint): number => m[0] * x + m[2] * y;
    const yOf = ({ x, y }: PathPoint): number => m[1] * x + m[3] * y;

    let [start, end] = [Infinity, -Infinity];
    for (const { side, width } of lines) {
      start = Math.min(start, side * (length - width) + alongOffset);
      end = Math.max(end, side * (length - width) + alongOffset + width);
    }
    const way = upright && xOf(pointOn(ruler, end / scale)) < xOf(pointOn(ruler, start / scale)) ? -1 : 1;
    const crossesGap = ruler.subpaths.some((subpath) => scale * subpath.start > start && scale * subpath.start < end);
    let isHidden = Boolean(fixedGlyphs) && (start < 0 || end > length || crossesGap);
    const anchor = pointOn(ruler, lines[0].side * ruler.length);
    const [anchorX, anchorY] = [xOf(anchor), yOf(anchor)];
    const leastCosine = maxBend < Math.PI ? Math.cos(maxBend) : -Infinity;

    const frames: Matrix[] = [];
    let [angle, cos, sin] = [0, 1, 0];
    for (const line of lines) {
      let left = line.side * length + alongOffset + line.x;
      let before: Matrix | undefined;
      for (const { advance } of line.clusters) {
        const half = advance / 2;
        const point = pointOn(ruler, (way > 0 ? left + half : start + end - left - half) / scale);
        // Most neighbours lie on one straight segment.
        if (point.angle !== angle) [angle, cos, sin] = [point.angle, Math.cos(point.angle), Math.sin(point.angle)];
        const aheadX = (way * (m[0] * cos + m[2] * sin)) / scale;
        const aheadY = (way * (m[1] * cos + m[3] * sin)) / scale;
        const x = xOf(point) - anchorX - half * aheadX - line.y * aheadY;
        const y = yOf(point) - anchorY - half * aheadY + line.y * aheadX;
        if (before && before[0] * aheadX + before[1] * aheadY < leastCosine - 1e-12) isHidden = true;
        before = [aheadX, aheadY, -aheadY, aheadX, x, y];
        frames.push(before);
        left += advance;
      }
    }
    return {
      x: toLocal[0] * anchorX + toLocal[2] * anchorY,
      y: toLocal[1] * anchorX + toLocal[3] * anchorY,
      frames,
      isHidden,
    };
  }
}
