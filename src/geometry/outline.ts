import { isInside } from './contours.js';
import { Fittings } from './fittings.js';
import { translation } from './matrix.js';
import { Mesh } from './mesh.js';
import { originOf, type PathData } from './path-data.js';
import type { Rect } from './rect.js';
import { type Region, type Style, traceBoundary, traceRegion } from './region.js';
import { strokeReach } from './stroke/style.js';

/** How far a flattened curve may stray, in pixels, unless a frame says otherwise. */
export const DEFAULT_TOLERANCE = 0.05;
/** How far a mesh may reach from its centre, in pixels, before f32 error would show. */
export const MAX_REACH = 4096;
/** Zoom steps are this times a power of two, so that scales of 1 and 2 lie at the start of one. */
const FIRST_STEP = 1.95;
const MAX_MESHES = 24;

/** The zoom step that holds a detail. Detail is pixels to the unit, at the default tolerance. */
export function stepFor(detail: number): number {
  const step = FIRST_STEP * 2 ** Math.floor(Math.log2(detail / FIRST_STEP));
  return step < detail ? 2 * step : step;
}

/** The detail for a shape that stretches its path, in a group at a zoom step. Shapes of like size share one. */
export function detailFor(step: number, stretch: number): number {
  return stretch === 1 ? step : step * 2 ** (Math.ceil(2 * Math.log2(stretch) - 1e-9) / 2);
}

/** A path in one style, with the meshes made from it so far. Shapes that agree on both share one. */
export class Outline implements Region {
  /** The box around everything drawn, except `pixelReach`. */
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** How far a non-scaling stroke reaches beyond the box. Infinite for unbounded lines. */
  readonly pixelReach: number;
  /** Whether its polygons depend on the scale. */
  readonly isCurved: boolean;
  /** The plan that last found no mesh here. One that comes again is drawing many copies. */
  wantedBy: object | undefined = undefined;
  /** Counted only for very long strokes. */
  timesSketched = 0;
  private meshes: { readonly detail: number; readonly mesh: Mesh }[] | undefined = undefined;
  private fitted: Fittings | undefined = undefined;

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

  /** The box around everything drawn, except `pixelReach`, by its sides. */
  get box(): Rect {
    const { x, y, halfWidth, halfHeight } = this;
    return { xMin: x - halfWidth, yMin: y - halfHeight, xMax: x + halfWidth, yMax: y + halfHeight };
  }

  /** The meshes that are traced in pixels, for one view each. */
  get fittings(): Fittings {
    this.fitted ??= new Fittings(this, this.isCurved);
    return this.fitted;
  }

  /** The mesh for a detail from `detailFor`, if it has been made. */
  findMesh(detail: number): Mesh | undefined {
    const { meshes } = this;
    if (!meshes || !this.isCurved) return meshes?.[0].mesh;
    for (let i = meshes.length - 1; i >= 0; i--)
      if (Math.abs(meshes[i].detail - detail) < 0.1 * detail) return meshes[i].mesh;
    return undefined;
  }

  /** Whether the latest mesh shows a point to lie well inside. False proves nothing. */
  surelyHolds(x: number, y: number): boolean {
    const latest = this.meshes?.at(-1);
    if (!latest) return false;
    const winding = latest.mesh.clearWinding(x, y, this.isCurved ? (2 * DEFAULT_TOLERANCE) / latest.detail : 0);
    return isInside(winding, this.style.rule);
  }

  /** Makes a mesh in the path's own space. It depends on nothing that was drawn before. */
  addMesh(detail: number): Mesh {
    // Straight outlines are traced once, for the largest scale at which they are drawn whole.
    const finest = this.isCurved ? detail : MAX_REACH / Math.max(this.halfWidth, this.halfHeight);
    const [x, y] = originOf(this.path);
    const tracing = { tolerance: DEFAULT_TOLERANCE / finest, matrix: x || y ? translation(-x, -y) : undefined };
    const contours = this.style.overlap === 'fast' ? traceRegion(this, tracing) : traceBoundary(this, tracing);
    const mesh = new Mesh(contours, this.isCurved ? detail : undefined, x, y);
    this.meshes = [...(this.meshes?.slice(1 - MAX_MESHES) ?? []), { detail, mesh }];
    return mesh;
  }
}
