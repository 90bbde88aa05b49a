import type { Matrix } from 'pochoir';

/** A view that the pointer pans and the wheel zooms, in CSS pixels. */
export class PanZoom {
  view: Matrix = [1, 0, 0, 1, 0, 0];

  constructor(
    private readonly canvas: HTMLCanvasElement,
    onChange: () => void,
  ) {
    canvas.addEventListener('pointerdown', ({ pointerId }) => canvas.setPointerCapture(pointerId));
    canvas.addEventListener('pointermove', ({ buttons, movementX, movementY }) => {
      if (buttons === 0) return;
      const [scale, , , , x, y] = this.view;
      this.view = [scale, 0, 0, scale, x + movementX, y + movementY];
      onChange();
    });
    const zoom = (event: WheelEvent): void => {
      event.preventDefault();
      const [scale, , , , x, y] = this.view;
      const next = Math.min(Math.max(scale * 1.002 ** -event.deltaY, 1e-4), 1e7);
      const { offsetX, offsetY } = event;
      this.view = [
        next,
        0,
        0,
        next,
        offsetX + ((x - offsetX) * next) / scale,
        offsetY + ((y - offsetY) * next) / scale,
      ];
      onChange();
    };
    canvas.addEventListener('wheel', zoom, { passive: false });
  }

  /** Centres a rectangle at the origin in the canvas. */
  fit(width: number, height: number): void {
    const { clientWidth, clientHeight } = this.canvas;
    const scale = 0.94 * Math.min(clientWidth / width, clientHeight / height);
    this.view = [scale, 0, 0, scale, (clientWidth - scale * width) / 2, (clientHeight - scale * height) / 2];
  }
}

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
