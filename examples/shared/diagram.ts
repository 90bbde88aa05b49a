import { Path, type Scene } from 'pochoir';
import { Text } from 'pochoir/text';
import { font } from './font.js';
import type { Point } from './pointer.js';

// Marks for the diagrams about the unit square, whose y axis points up.

export function line(from: Point, to: Point): Path {
  return new Path().moveTo(...from).lineTo(...to);
}

export function label(scene: Scene, text: string, [x, y]: Point, color: string): void {
  scene.add(new Text(text, { font, size: 0.09, paint: color, transform: [1, 0, 0, -1, x, y] }));
}

export function dot(scene: Scene, [x, y]: Point, radius: number, color: string): void {
  scene.fill(new Path().arc(x, y, radius, 0, 2 * Math.PI), color);
}

export function unitSquare(scene: Scene): void {
  const square = new Path().rect(0, 0, 1, 1);
  scene.stroke(square, '#c9c2b4', { width: 1, dash: [5, 5], unbounded: true, nonScaling: true });
  scene.stroke(square, '#1f2430', { width: 2, nonScaling: true });
}

export function format([x, y]: Point): string {
  return `${x.toFixed(3)}, ${y.toFixed(3)}`;
}
