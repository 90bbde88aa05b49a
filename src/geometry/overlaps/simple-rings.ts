// Turns what the sweep leaves into a boundary that can be stroked, measured and picked.
//
// The sweep's contours have the right area, which is all that a fill needs. But they may run along an edge and back again,
// and join rings that are apart. Here such edges cancel, and the rest are linked anew.
import type { Contours } from '../contours.js';
import { contoursOf, ringsOf, roundingOf, shareAlong, snapped } from './snap.js';
import type { Point } from './vertex-tree.js';

/** A place where edges meet. */
interface Junction extends Point {
  /** Where the edges that leave it go. */
  readonly next: Junction[];
}

function junctionsOf(rings: readonly (readonly Point[])[]): Iterable<Junction> {
  const junctions = new Map<string, Junction>();
  for (const ring of rings) {
    const stops = ring.map(({ x, y }) => {
      const key = `${x} ${y}`;
      if (!junctions.has(key)) junctions.set(key, { x, y, next: [] });
      return junctions.get(key) as Junction;
    });
    stops.forEach((from, i) => {
      const to = stops[(i + 1) % stops.length];
      const opposite = to.next.indexOf(from);
      if (opposite >= 0) to.next.splice(opposite, 1);
      else if (from !== to) from.next.push(to);
    });
  }
  return junctions.values();
}

/** Takes the edge that turns most sharply to the inside, which keeps apart regions that touch at a point. */
function leave(at: Junction, from: Point): Junction {
  const [dx, dy] = [at.x - from.x, at.y - from.y];
  const turns = at.next.map(({ x, y }) =>
    Math.atan2(dx * (y - at.y) - dy * (x - at.x), dx * (x - at.x) + dy * (y - at.y)),
  );
  return at.next.splice(turns.indexOf(Math.max(...turns)), 1)[0];
}

/** Follows edges until none leaves, and cuts off a ring whenever it comes back to a place. */
function* ringsFrom(start: Junction): Generator<Junction[]> {
  const trail = [start];
  const visited = new Set(trail);
  for (let [from, at] = [start, start]; at.next.length > 0; ) {
    [from, at] = [at, leave(at, from)];
    if (!visited.has(at)) {
      visited.add(at);
      trail.push(at);
      continue;
    }
    const loop = trail.splice(trail.lastIndexOf(at) + 1);
    for (const junction of loop) visited.delete(junction);
    yield [at, ...loop];
  }
}

function withoutStraightVertices(ring: readonly Point[], rounding: number): Point[] {
  return ring.filter(
    (vertex, i) => !shareAlong(ring.at(i - 1) as Point, ring[(i + 1) % ring.length], vertex, rounding),
  );
}

/** Rings that share no edge and do not touch themselves, clockwise round the ink. Any no wider and no taller than `speck` is left out. */
export function simpleRings(boundary: Contours, speck = 0): Contours {
  if (boundary.signedArea() < 0) boundary.reverse(0);
  const given = ringsOf(boundary);
  const rounding = roundingOf(given);
  const rings = [...junctionsOf(snapped(given, 0))].flatMap((junction) => [...ringsFrom(junction)]);
  const isLarge = (ring: readonly Point[]): boolean =>
    ring.some(({ x, y }) => Math.abs(x - ring[0].x) > speck || Math.abs(y - ring[0].y) > speck);
  // Only exactly straight runs go at once. A fine curve is nearly straight at every vertex.
  return contoursOf(rings.filter(isLarge).map((ring) => withoutStraightVertices(ring, rounding / 256)));
}
