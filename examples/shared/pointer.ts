import type { Matrix } from 'pochoir';

export type Point = [x: number, y: number];

/** Shows the square from -1 to 2 with y up, and lets the pointer drag the nearest of `points` about it. */
export function dragPoints(canvas: HTMLCanvasElement, points: Point[], draw: (view: Matrix) => void): void {
  const redraw = (): void => {
    const unit = canvas.clientWidth / 3;
    draw([unit, 0, 0, -unit, unit, 2 * unit]);
  };
  let held: Point | undefined;
  const move = ({ offsetX, offsetY, buttons, type, pointerId }: PointerEvent): void => {
    if (buttons === 0) return;
    // In steps, so that borders and corners can be hit exactly.
    const snap = (pixels: number): number =>
      Math.round(Math.min(Math.max(pixels / canvas.clientWidth, 0), 1) * 150) / 50;
    const [x, y] = [snap(offsetX) - 1, 2 - snap(offsetY)];
    if (type === 'pointerdown') {
      canvas.setPointerCapture(pointerId);
      [held] = points.toSorted((a, b) => Math.hypot(a[0] - x, a[1] - y) - Math.hypot(b[0] - x, b[1] - y));
    }
    held?.splice(0, 2, x, y);
    redraw();
  };
  canvas.addEventListener('pointerdown', move);
  canvas.addEventListener('pointermove', move);
  new ResizeObserver(redraw).observe(canvas);
}
