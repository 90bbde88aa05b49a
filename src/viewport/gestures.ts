/** What gestures ask of a view. Lengths are in CSS pixels from the canvas's corner. */
export interface Movable {
  panBy(x: number, y: number): void;
  zoomBy(factor: number, x?: number, y?: number): void;
}

const KEY_STEP = 60;
const KEY_ZOOM = 1.3;
const PANS = new Map(Object.entries({ ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }));
const ZOOMS = new Map(Object.entries({ '+': KEY_ZOOM, '=': KEY_ZOOM, '-': 1 / KEY_ZOOM }));
/** Pixels to a step of the wheel, by the event's `deltaMode`. */
const WHEEL_UNITS = [1, 25, 500];

/** Turns the wheel, drags, pinches and keys into moves of a view. */
export class Gestures {
  private readonly held = new Map<number, readonly [x: number, y: number]>();

  constructor(private readonly view: Movable) {}

  get isMoving(): boolean {
    return this.held.size > 0;
  }

  hold({ pointerId, offsetX, offsetY }: PointerEvent): void {
    this.held.set(pointerId, [offsetX, offsetY]);
  }

  release({ pointerId }: PointerEvent): void {
    this.held.delete(pointerId);
  }

  /** With two fingers, the scene's points under both stay under them. */
  move(event: PointerEvent): void {
    const from = this.held.get(event.pointerId);
    if (!from) return;
    this.hold(event);
    const { offsetX: x, offsetY: y } = event;
    const other = [...this.held].find(([id]) => id !== event.pointerId)?.[1];
    const share = other ? 0.5 : 1;
    this.view.panBy(share * (x - from[0]), share * (y - from[1]));
    const factor = other && Math.hypot(x - other[0], y - other[1]) / Math.hypot(from[0] - other[0], from[1] - other[1]);
    if (other && factor && Number.isFinite(factor)) this.view.zoomBy(factor, (x + other[0]) / 2, (y + other[1]) / 2);
  }

  wheel(event: WheelEvent): void {
    event.preventDefault();
    // A pinch on a touchpad arrives as small steps with the control key.
    const steps = event.deltaY * WHEEL_UNITS[event.deltaMode] * (event.ctrlKey ? 5 : 1);
    this.view.zoomBy(1.002 ** -Math.min(Math.max(steps, -2000), 2000), event.offsetX, event.offsetY);
  }

  key(event: KeyboardEvent): void {
    const [pan, zoom] = [PANS.get(event.key), ZOOMS.get(event.key)];
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented || !(pan || zoom)) return;
    event.preventDefault();
    if (pan) this.view.panBy(KEY_STEP * pan[0], KEY_STEP * pan[1]);
    if (zoom) this.view.zoomBy(zoom);
  }
}
