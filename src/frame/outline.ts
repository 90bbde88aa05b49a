import type { PathData } from '../geometry/path-data.js';
import { type Region, type Tracing, traceBoundary, traceRegion } from '../geometry/region.js';
import { strokeReach } from '../geometry/stroke/style.js';
import { checkPathSuits, type Shape } from '../scene/shape.js';
import type { Style } from '../scene/style.js';
import type { Fitted } from './fitted.js';
import { Mesh } from './mesh.js';
import { DEFAULT_TOLERANCE } from './options.js';

/** How far a mesh may reach from its centre, in pixels, before f32 error would show. */
export const MAX_REACH = 4096;
/** A finer mesh serves instead of a new one, up to this ratio of detail. */
const MAX_SURPLUS = 32;
/** Styles of one path that are kept for other shapes to share. */
const MAX_SHARED_STYLES = 8;
/** A larger mesh would itself stall a frame, so it is not refined before it has to be. */
const MAX_EARLY_SEGMENTS = 20_000;
/** Levels are this detail times a power of two, so that scales of 1 and 2 lie at the start of one. */
const FIRST_STEP = 1.95;
/** The next level is made between this share of a level's detail and its end. */
const REFINE_FROM = 0.7;

/** A mesh in the path's own space. "Detail" is pixels per unit at the default tolerance. */
export interface Level {
  readonly mesh: Mesh;
  /** The most that it is good for. */
  readonly detail: number;
  /** Being drawn at more detail than this makes the next level. */
  refineAt: number;
}

/** The least detail of a level that is good for `detail`. */
export function stepFor(detail: number): number {
  const step = FIRST_STEP * 2 ** Math.floor(Math.log2(detail / FIRST_STEP));
  return step < detail ? 2 * step : step;
}

let phase = 0;

/** Numbers from 0 to 1, of which any few in a row are evenly spread. */
export function nextPhase(): number {
  phase = (phase + 0.618034) % 1;
  return phase;
}

/** A path in one style, with the meshes made from it so far. Shapes that agree on both share one. */
export class Outline {
  /** The box around everything drawn, except `pixelReach`. */
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** How far a non-scaling stroke reaches beyond the box. Infinite for unbounded lines. */
  readonly pixelReach: number;
  /** Whether its polygons depend on the scale. */
  readonly isCurved: boolean;
  fitted: Fitted[] | undefined;
  /** Coarsest first. */
  private levels: Level[] = [];

  constructor(
    readonly path: PathData,
    readonly style: Style,
  ) {
    const { stroke } = style;
    const { xMin, yMin, xMax, yMax } = path.bounds;
    const reach = stroke ? strokeReach(stroke) : 0;
    const localReach = stroke?.nonScaling ? 0 : reach;
    this.x = (xMin + xMax) / 2;
    this.y = (yMin + yMax) / 2;
    this.halfWidth = (xMax - xMin) / 2 + localReach;
    this.halfHeight = (yMax - yMin) / 2 + localReach;
    this.pixelReach = stroke?.unbounded ? Infinity : reach - localReach;
    this.isCurved = path.hasCurves || stroke?.cap === 'round' || stroke?.join === 'round';
  }

  /** With `exactStep`, the level depends on `detail` alone, so that shapes with a common border flatten it alike. */
  levelAt(detail: number, exactStep: boolean): Level {
    const { levels } = this;
    if (!this.isCurved) return levels[0] ?? this.addLevel(detail, Infinity);
    let i = 0;
    while (i < levels.length && levels[i].detail < detail) i++;
    if (i === levels.length || levels[i].detail >= detail * (exactStep ? 2 : 2 * MAX_SURPLUS))
      return this.addLevel(detail, stepFor(detail));
    if (detail > levels[i].refineAt) this.refine(levels[i]);
    return levels[i];
  }

  /** Makes the level after `level`, ahead of need. */
  refine(level: Level): void {
    level.refineAt = Infinity;
    const finer = 2 * level.detail;
    if (level.mesh.segmentCount > MAX_EARLY_SEGMENTS || this.levels.some(({ detail }) => detail === finer)) return;
    try {
      this.addLevel(level.detail, finer);
    } catch {
      // It is past a limit. The frame that needs it will say so.
    }
  }

  trace(tracing: Tracing, pixelsPerUnit: number): Mesh {
    const { rule, stroke, overlap } = this.style;
    const region: Region = { path: this.path, rule, stroke };
    return new Mesh(overlap === 'fast' ? traceRegion(region, tracing) : traceBoundary(region, tracing), pixelsPerUnit);
  }

  /** Adds a level for the details between `from` and `detail`. */
  private addLevel(from: number, detail: number): Level {
    // Straight outlines are traced once, for the largest scale at which they are drawn whole.
    const finest = this.isCurved ? detail : MAX_REACH / Math.max(this.halfWidth, this.halfHeight);
    const mesh = this.trace({ tolerance: DEFAULT_TOLERANCE / finest }, from);
    // Each is refined at its own point of a zoom, so that every frame does a little and none stalls.
    const earliest = Math.max(from, REFINE_FROM * detail);
    const level = { mesh, detail, refineAt: earliest + (detail - earliest) * nextPhase() };
    this.levels = [...this.levels, level].sort((a, b) => a.detail - b.detail);
    return level;
  }
}

/** The outline of a shape as it is now. */
export function outlineOf(shape: Shape): Outline {
  const { data } = shape.path.builder;
  const { key } = shape.style;
  const own = shape.derived as Outline | undefined;
  if (own?.path === data && own.style.key === key) return own;
  checkPathSuits(shape.path, shape.style);
  const shared = (data.derived ?? []) as Outline[];
  let outline = shared.find((known) => known.style.key === key);
  if (!outline) {
    outline = new Outline(data, shape.style);
    data.derived = [...shared.slice(1 - MAX_SHARED_STYLES), outline];
  }
  shape.derived = outline;
  return outline;
}
