// An outline is a path in one style. It keeps the flat paths that have been made of it.
import { translation } from '../base/matrix.js';
import { CentredBox, type Rect } from '../base/rect.js';
import { isInside } from './contours.js';
import { DeviceCache } from './device-cache.js';
import { FlatPath } from './flat-path.js';
import { originOf, type PathData } from './path-data.js';
import { exactRoundedBoxOf, type RoundedBox } from './rounded-box.js';
import { flatten, flattenBoundary, type Style, type StyledPath } from './styled-path.js';

/** How far a flattened curve may stray, in pixels, unless a frame says otherwise. */
export const DEFAULT_TOLERANCE = 0.05;
/** How far a flat path may reach from its centre, in pixels, before f32 error would show. */
export const MAX_REACH = 4096;
/** Zoom steps are this times a power of two, so that scales of 1 and 2 lie at the start of one. */
const FIRST_STEP = 1.95;
const MAX_FLAT_PATHS = 24;

/** The zoom step that holds a detail. Detail is pixels to the unit, at the default tolerance. */
export function stepFor(detail: number): number {
  const step = FIRST_STEP * 2 ** Math.floor(Math.log2(detail / FIRST_STEP));
  return step < detail ? 2 * step : step;
}

/** The detail for a shape that stretches its path, in a group at a zoom step. Shapes of like size share one. */
export function detailFor(step: number, stretch: number): number {
  return stretch === 1 ? step : step * 2 ** (Math.ceil(2 * Math.log2(stretch) - 1e-9) / 2);
}

/**
 * A path in one style, with the flat paths made from it so far. Shapes that agree on both share one. Those flat paths
 * depend on nothing but the outline and the view, so all renderers share them too.
 *
 * A path that changes gets a new outline on every frame, so its numbers are worked out when asked for. As fields, each
 * would be an allocation.
 */
export class Outline implements StyledPath {
  /** Whether its polygons depend on the scale. */
  readonly isCurved: boolean;
  /** How many shapes have been measured with it. */
  users = 0;
  private flatPaths: { readonly detail: number; readonly flat: FlatPath; readonly rounded?: RoundedBox }[] | undefined =
    undefined;
  private inDeviceSpace: DeviceCache | undefined = undefined;

  constructor(
    readonly path: PathData,
    readonly style: Style,
    /** The outline of the same path in the style that was asked for before this one. */
    public earlier: Outline | undefined = undefined,
  ) {
    this.isCurved = path.hasCurves || style.isRounded;
  }

  /**
   * Sets `box` to the box around everything drawn, except `pixelReach`. Its sides are negative if the path is empty.
   * V8 may allocate a number that a getter returns: four getters cost up to 130 bytes for each changed link of a graph.
   */
  centredBox(box: CentredBox = new CentredBox()): CentredBox {
    const { xMin, yMin, xMax, yMax } = this.path.bounds;
    box.x = (xMin + xMax) / 2;
    box.y = (yMin + yMax) / 2;
    box.halfWidth = (xMax - xMin) / 2 + this.style.reach;
    box.halfHeight = (yMax - yMin) / 2 + this.style.reach;
    return box;
  }

  /** See {@link Style.pixelReach}. */
  get pixelReach(): number {
    return this.style.pixelReach;
  }

  /** Whether it has a flat path in its own space, for any detail. */
  get isFlattened(): boolean {
    return this.flatPaths !== undefined;
  }

  /** The box around everything drawn, except `pixelReach`, by its sides. */
  get box(): Rect {
    const { x, y, halfWidth, halfHeight } = this.centredBox();
    return { xMin: x - halfWidth, yMin: y - halfHeight, xMax: x + halfWidth, yMax: y + halfHeight };
  }

  /** The flat paths that are flattened in pixels, for one view each. */
  get deviceCache(): DeviceCache {
    this.inDeviceSpace ??= new DeviceCache(this, this.isCurved);
    return this.inDeviceSpace;
  }

  /** The flat path for a detail from `detailFor`, if it has been made. */
  findFlatPath(detail: number): FlatPath | undefined {
    const { flatPaths } = this;
    if (!flatPaths || !this.isCurved) return flatPaths?.[0].flat;
    for (let i = flatPaths.length - 1; i >= 0; i--)
      if (Math.abs(flatPaths[i].detail - detail) < 0.1 * detail) return flatPaths[i].flat;
    return undefined;
  }

  flatPathAt(detail: number): FlatPath {
    return this.findFlatPath(detail) ?? this.addFlatPath(detail);
  }

  /** Whether the latest flat path shows a point to lie well inside. False proves nothing. */
  surelyHolds(x: number, y: number): boolean {
    const latest = this.flatPaths?.at(-1);
    if (!latest) return false;
    const winding = latest.flat.clearWinding(x, y, this.isCurved ? (2 * DEFAULT_TOLERANCE) / latest.detail : 0);
    return isInside(winding, this.style.rule);
  }

  /** Makes a flat path in the path's own space. It depends on nothing that was drawn before. */
  addFlatPath(detail: number): FlatPath {
    const { halfWidth, halfHeight } = this.centredBox();
    // Straight outlines are flattened once, for the largest scale at which they are drawn whole.
    const finest = this.isCurved ? detail : MAX_REACH / Math.max(halfWidth, halfHeight);
    const [x, y] = originOf(this.path);
    const flattening = { tolerance: DEFAULT_TOLERANCE / finest, matrix: x || y ? translation(-x, -y) : undefined };
    const contours = this.style.overlap === 'fast' ? flatten(this, flattening) : flattenBoundary(this, flattening);
    const first = this.flatPaths?.[0];
    const mayBeBox = !(this.style.stroke || this.style.union);
    const rounded = first ? first.rounded : mayBeBox ? exactRoundedBoxOf(this.path) : undefined;
    const flat = new FlatPath(contours, this.isCurved ? detail : undefined, x, y, rounded);
    this.flatPaths = [...(this.flatPaths?.slice(1 - MAX_FLAT_PATHS) ?? []), { detail, flat, rounded }];
    return flat;
  }
}
