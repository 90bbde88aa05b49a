// Turns the wheel, keys and Safari's pinch into moves of a view. Drags and pinches on a screen are in `pointers.ts`.

/** What gestures ask of a view. Lengths are in CSS pixels from the canvas's corner. */
export interface Movable {
  panBy(x: number, y: number): void;
  zoomBy(factor: number, x?: number, y?: number): void;
  fitAgain(): void;
}

/** What Safari sends for a pinch on a trackpad. Its scale counts from the start of the pinch. */
export interface GestureEvent extends Event {
  readonly scale: number;
  readonly clientX: number;
  readonly clientY: number;
}

const KEY_STEP = 60;
const KEY_ZOOM = 1.3;
const KEYS = new Map<string, (view: Movable) => void>([
  ['ArrowLeft', (view) => view.panBy(KEY_STEP, 0)],
  ['ArrowRight', (view) => view.panBy(-KEY_STEP, 0)],
  ['ArrowUp', (view) => view.panBy(0, KEY_STEP)],
  ['ArrowDown', (view) => view.panBy(0, -KEY_STEP)],
  ['+', (view) => view.zoomBy(KEY_ZOOM)],
  ['=', (view) => view.zoomBy(KEY_ZOOM)],
  ['-', (view) => view.zoomBy(1 / KEY_ZOOM)],
  ['0', (view) => view.fitAgain()],
  ['Home', (view) => view.fitAgain()],
]);
/** Pixels to a step of the wheel, by the event's `deltaMode`. */
const WHEEL_UNITS = [1, 25, 500];
const ZOOM_PER_PIXEL = 1.002;
const MAX_WHEEL_PIXELS = 2000;
/**
 * Other browsers send a pinch on a trackpad as small steps of the wheel with the Control key, which count five times. A real
 * wheel with that key sends large ones, so the product is capped at about one notch.
 */
const PINCH_GAIN = 5;
const MAX_PINCH_PIXELS = 150;

export class Gestures {
  /** The scale that Safari has last reported. Undefined between pinches. */
  private pinchScale: number | undefined;

  constructor(
    private readonly view: Movable,
    private readonly canvas: HTMLCanvasElement,
    private readonly wheelPans: boolean,
  ) {}

  wheel(event: WheelEvent): void {
    event.preventDefault();
    const [x, y] = [event.deltaX, event.deltaY].map((delta) => delta * WHEEL_UNITS[event.deltaMode]);
    if (this.wheelPans && !event.ctrlKey && !event.metaKey) {
      if (event.shiftKey && x === 0) this.view.panBy(-y, 0);
      else this.view.panBy(-x, -y);
    } else if (!(event.ctrlKey && this.pinchScale !== undefined)) {
      const [gain, most] = event.ctrlKey ? [PINCH_GAIN, MAX_PINCH_PIXELS] : [1, MAX_WHEEL_PIXELS];
      this.view.zoomBy(ZOOM_PER_PIXEL ** -Math.min(Math.max(gain * y, -most), most), event.offsetX, event.offsetY);
    }
  }

  /** On a touch screen, Safari sends these beside the pointer events that already zoom. */
  gesture(event: GestureEvent, isOnScreen: boolean): void {
    event.preventDefault();
    const { left, top } = this.canvas.getBoundingClientRect();
    const factor = event.scale / (this.pinchScale ?? 1);
    if (event.type === 'gesturechange' && !isOnScreen && factor > 0 && Number.isFinite(factor))
      this.view.zoomBy(factor, event.clientX - left, event.clientY - top);
    this.pinchScale = event.type === 'gestureend' ? undefined : event.scale;
  }

  key(event: KeyboardEvent): void {
    const move = KEYS.get(event.key);
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented || !move) return;
    event.preventDefault();
    move(this.view);
  }
}
