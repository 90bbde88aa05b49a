// A k-d tree of vertices, which finds those that lie near an edge.

export interface Point {
  x: number;
  y: number;
}

const LEAF_SIZE = 8;

/** It keeps the box that its vertices had when it was built. */
export class VertexTree<T extends Point> {
  private readonly halves: readonly VertexTree<T>[] = [];
  private readonly vertices: readonly T[] = [];
  private readonly x: number;
  private readonly y: number;
  private readonly halfWidth: number;
  private readonly halfHeight: number;

  /** It reorders `vertices`. */
  constructor(vertices: T[]) {
    let [xMin, yMin, xMax, yMax] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { x, y } of vertices) {
      [xMin, xMax] = [Math.min(xMin, x), Math.max(xMax, x)];
      [yMin, yMax] = [Math.min(yMin, y), Math.max(yMax, y)];
    }
    [this.x, this.halfWidth] = [(xMin + xMax) / 2, (xMax - xMin) / 2];
    [this.y, this.halfHeight] = [(yMin + yMax) / 2, (yMax - yMin) / 2];
    if (vertices.length <= LEAF_SIZE) this.vertices = vertices;
    else {
      vertices.sort(this.halfWidth > this.halfHeight ? (a, b) => a.x - b.x : (a, b) => a.y - b.y);
      const middle = vertices.length >> 1;
      this.halves = [new VertexTree(vertices.slice(0, middle)), new VertexTree(vertices.slice(middle))];
    }
  }

  /** Visits every vertex within `reach` of the edge from `a` to `b`, and some others. */
  near(a: Point, b: Point, reach: number, visit: (vertex: T) => void): void {
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const [x, y] = [this.x - (a.x + b.x) / 2, this.y - (a.y + b.y) / 2];
    const [across, down] = [this.halfWidth + reach, this.halfHeight + reach];
    const missesBox = Math.abs(x) > across + Math.abs(dx) / 2 || Math.abs(y) > down + Math.abs(dy) / 2;
    if (missesBox || Math.abs(x * dy - y * dx) > across * Math.abs(dy) + down * Math.abs(dx)) return;
    for (const vertex of this.vertices) visit(vertex);
    for (const half of this.halves) half.near(a, b, reach, visit);
  }
}
