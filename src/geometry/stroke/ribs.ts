/** How a rib follows the one before it: along a line, along a curve, or turning on the spot. */
export const STRAIGHT = 0;
export const CURVED = 1;
/** A turn between two segments, finished by the stroke's join. */
export const CORNER = 2;
/** A turn inside one curve, always round. */
export const CUSP = 3;

/** A cross-section of a stroke. The stroke is the region that its ribs sweep. */
export interface Rib {
  /** The centre. */
  readonly x: number;
  readonly y: number;
  /** From the centre to the left end. */
  readonly armX: number;
  readonly armY: number;
  /** The unit tangent. */
  readonly tx: number;
  readonly ty: number;
  /** Arc length from the start of the run. */
  readonly at: number;
  readonly link: number;
}

/** An unbroken stretch of stroke. A single rib is a dot, which only caps make visible. */
export interface Run {
  ribs: Rib[];
  /** Arc length from the start of the subpath to the first rib. */
  offset: number;
  /** Whether it starts and ends where its subpath does; a closed subpath joins those ends. */
  fromStart: boolean;
  toEnd: boolean;
}

export function squareRib(x: number, y: number, tx: number, ty: number, radius: number, at: number, link: number): Rib {
  return { x, y, armX: ty * radius, armY: -tx * radius, tx, ty, at, link };
}
