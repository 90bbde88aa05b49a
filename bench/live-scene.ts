import { Scene, type Shape } from 'pochoir';
import type { Change } from './animations.js';
import { cssColor, type Drawing, toPath, toScene } from './drawing.js';

/** A drawing as a Pochoir scene, with a function that makes the edits which an app would. */
export function liveScene(
  drawing: Drawing,
  overlap: 'exact' | 'fast' = 'exact',
): { scene: Scene; apply(change: Change): void } {
  const { items } = drawing;
  if (drawing.name === 'instances') {
    const scene = new Scene();
    const positions = Float32Array.from(items.flatMap(({ offset }) => offset ?? []));
    const colors = Uint8Array.from(items.flatMap(({ color }) => color));
    const dots = scene.instances(toPath(drawing.outlines[0]), 'black', { positions, colors });
    const apply = (change: Change): void => {
      positions.set(change.positions ?? []);
      dots.update();
    };
    return { scene, apply };
  }
  const scene = toScene(drawing, overlap);
  const shapes = scene.children as Shape[];
  const users = drawing.outlines.map((): Shape[] => []);
  for (const [i, { outline }] of items.entries()) users[outline].push(shapes[i]);
  const apply = ({ recolored = [], positions, reshaped = [] }: Change): void => {
    for (const i of recolored) shapes[i].paint = cssColor(items[i]);
    if (positions)
      for (let i = 0; i < shapes.length; i++)
        shapes[i].transform = [1, 0, 0, 1, positions[2 * i], positions[2 * i + 1]];
    for (const i of reshaped) {
      const path = toPath(drawing.outlines[i]);
      for (const shape of users[i]) shape.path = path;
    }
  };
  return { scene, apply };
}
