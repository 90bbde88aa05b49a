// Makes the stretches that polygons share consist of the very same edges, so that those can cancel.
//
// Two paths that share a curve flatten it at different points, which leaves a chain of slivers between them. So points on
// curves are first moved onto any other outline that passes close by. Then each edge takes in the vertices that lie on it.
import { Contours } from '../contours.js';
import { flattenCurve } from '../flatten.js';
import { CURVE, curveAt, MOVE, type PathData } from '../path-data.js';
import { type Point, VertexTree } from './vertex-tree.js';

export interface Vertex extends Point {
  /** Flattening chose it, so it may move. */
  readonly isOnCurve: boolean;
}

/** A closed polygon. */
export type Ring = readonly Vertex[];

/** The share of the largest coordinate below which a distance is only rounding. */
const ROUNDING = 2 ** -38;

export function roundingOf(rings: readonly Ring[]): number {
  return ROUNDING * rings.flat().reduce((most, { x, y }) => Math.max(most, Math.abs(x), Math.abs(y)), 0);
}

export function flattenToRings({ verbs, verbCount, coords }: PathData, tolerance: number): Ring[] {
  const rings: Vertex[][] = [];
  const points = new Contours();
  for (let i = 0, at = 0; i < verbCount; at += verbs[i++] === CURVE ? 7 : 2) {
    if (verbs[i] === MOVE) rings.push([]);
    points.clear();
    if (verbs[i] === CURVE) flattenCurve(curveAt(coords, at), tolerance, undefined, points);
    else points.add(coords[at], coords[at + 1]);
    for (let p = 0; p < points.length; p += 2)
      rings[rings.length - 1].push({ x: points.coords[p], y: points.coords[p + 1], isOnCurve: p + 2 < points.length });
  }
  return rings;
}

export function ringsOf({ coords, ends }: Contours): Ring[] {
  return ends.map((end, contour) => {
    const ring: Vertex[] = [];
    for (let at = ends[contour - 1] ?? 0; at < end; at += 2)
      ring.push({ x: coords[at], y: coords[at + 1], isOnCurve: false });
    return ring;
  });
}

export function contoursOf(rings: readonly (readonly Point[])[]): Contours {
  const contours = new Contours();
  for (const ring of rings) {
    for (const { x, y } of ring) contours.add(x, y);
    contours.close();
  }
  return contours;
}

/** How far along an edge a point lies, from 0 to 1. Undefined if it lies beyond an end, or further off than `reach`. */
export function shareAlong(a: Point, b: Point, { x, y }: Point, reach: number): number | undefined {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const squared = dx * dx + dy * dy;
  const share = ((x - a.x) * dx + (y - a.y) * dy) / squared;
  const isNear = Math.abs((x - a.x) * dy - (y - a.y) * dx) <= reach * Math.sqrt(squared);
  return isNear && share > 0 && share < 1 ? share : undefined;
}

interface Movable extends Vertex {
  readonly ring: number;
  /** It stands on another vertex or edge, and stays there. */
  isSettled: boolean;
}

/** `slack` is how far two flattenings of one curve can lie apart. Vertices that are on no curve move only by rounding. */
export function snapped(given: readonly Ring[], slack: number): Ring[] {
  const rounding = roundingOf(given);
  const rings = given.map((ring, i) =>
    ring.map(({ x, y, isOnCurve }): Movable => ({ x, y, isOnCurve, ring: i, isSettled: false })),
  );
  const tree = new VertexTree(rings.flat());
  // The tree does not know of the moves.
  const search = 3 * (slack + rounding);
  const eachEdge = <T>(visit: (a: Movable, b: Movable) => T): T[][] =>
    rings.map((ring) => ring.map((a, i) => visit(a, ring[(i + 1) % ring.length])));
  /** Of two curves, the later gives way. */
  const givesWay = (vertex: Movable, ring: number, isCurved: boolean): boolean =>
    vertex.isOnCurve && (isCurved ? ring < vertex.ring : ring !== vertex.ring);

  eachEdge((a) =>
    tree.near(a, a, search, (vertex) => {
      const reach = givesWay(vertex, a.ring, a.isOnCurve) ? slack : rounding;
      if (vertex === a || vertex.isSettled || Math.hypot(vertex.x - a.x, vertex.y - a.y) > reach) return;
      [vertex.x, vertex.y, vertex.isSettled, a.isSettled] = [a.x, a.y, true, true];
    }),
  );
  if (slack > 0)
    eachEdge((a, b) =>
      tree.near(a, b, search, (vertex) => {
        const mayMove = !vertex.isSettled && givesWay(vertex, a.ring, a.isOnCurve || b.isOnCurve);
        const share = mayMove ? shareAlong(a, b, vertex, slack) : undefined;
        if (share)
          [vertex.x, vertex.y, vertex.isSettled] = [a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), true];
      }),
    );
  return eachEdge((a, b) => {
    const taken: { vertex: Vertex; share: number }[] = [];
    tree.near(a, b, search, (vertex) => {
      const isLoose = vertex.ring !== a.ring && (a.isOnCurve || b.isOnCurve || vertex.isOnCurve);
      const share = shareAlong(a, b, vertex, isLoose ? slack : rounding);
      if (share) taken.push({ vertex, share });
    });
    return [a, ...taken.sort((p, q) => p.share - q.share).map(({ vertex }) => vertex)];
  }).map((edges) => edges.flat());
}
