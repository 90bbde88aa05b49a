// Follows the pointers on a canvas. It pans by drags, zooms by pinches, and tells the app of the rest.
import type { Movable } from './gestures.js';

export type PointerReport = 'down' | 'move' | 'up' | 'tap' | 'leave';

/** In CSS pixels. A press that moves further is no tap. */
const TAP_DISTANCE = 5;

interface Press {
  readonly first: PointerEvent;
  /** Its latest event, and that one's place. */
  last: PointerEvent;
  x: number;
  y: number;
  /** A press of the app's moves no view. One in a pinch is not reported, since the app would take it for a drag. */
  role: 'app' | 'pan' | 'pinch';
  mayBeTap: boolean;
  readonly startX: number;
  readonly startY: number;
}

export class Pointers {
  /** The latest event of a mouse or a pen that is over the canvas. */
  hovering: PointerEvent | undefined;
  private readonly presses = new Map<number, Press>();

  /** Without a `view`, every press is the app's. */
  constructor(
    private readonly view: Movable | undefined,
    private readonly report: (type: PointerReport, event: PointerEvent) => void,
  ) {}

  get hasFinger(): boolean {
    return [...this.presses.values()].some(({ first }) => first.pointerType === 'touch');
  }

  /** Whether the app has asked to drag something itself. */
  get isClaimed(): boolean {
    return [...this.presses.values()].some(({ first }) => first.defaultPrevented);
  }

  down(event: PointerEvent): void {
    const { pointerId, pointerType, offsetX: x, offsetY: y } = event;
    // The first pointer of its kind shows that any earlier ones have been lifted unseen.
    for (const { last } of this.presses.values())
      if (last.pointerId === pointerId || (event.isPrimary && last.pointerType === pointerType)) this.end(last, false);
    const others = [...this.presses.values()];
    const press: Press = {
      first: event,
      last: event,
      x,
      y,
      role: 'app',
      mayBeTap: others.length === 0,
      startX: x,
      startY: y,
    };
    this.presses.set(pointerId, press);
    for (const other of others) other.mayBeTap = false;
    if (this.view && others.length > 0) {
      for (const other of others) if (other.role !== 'pinch') this.report('up', other.last);
      for (const each of this.presses.values()) each.role = 'pinch';
      return;
    }
    this.report('down', event);
    if (this.view && !event.defaultPrevented && event.button < 2) press.role = 'pan';
  }

  move(event: PointerEvent): void {
    if (event.pointerType !== 'touch') this.hovering = event;
    // No release comes after a context menu or a dialog has opened.
    if (event.buttons === 0 && this.presses.get(event.pointerId)?.first.buttons) this.end(event, false);
    const press = this.presses.get(event.pointerId);
    if (press) this.drag(press, event);
    if (press?.role !== 'pinch') this.report('move', event);
  }

  /** `isRelease` is false where the browser has taken the pointer away. */
  end(event: PointerEvent, isRelease: boolean): void {
    const press = this.presses.get(event.pointerId);
    this.presses.delete(event.pointerId);
    if (press?.role !== 'pinch') this.report('up', event);
    if (press?.mayBeTap && isRelease) this.report('tap', event);
  }

  leave(event: PointerEvent): void {
    if (event.pointerType !== 'touch') this.hovering = undefined;
    this.report('leave', event);
  }

  /** With two fingers, the scene's points under both stay under them. Any further ones do nothing. */
  private drag(press: Press, event: PointerEvent): void {
    const [{ x: fromX, y: fromY }, { offsetX: x, offsetY: y }] = [press, event];
    Object.assign(press, { last: event, x, y });
    if (Math.hypot(x - press.startX, y - press.startY) > TAP_DISTANCE) press.mayBeTap = false;
    const [first, second] = this.presses.values();
    if (!this.view || press.role === 'app' || (press !== first && press !== second)) return;
    const other = press === first ? second : first;
    const share = other ? 0.5 : 1;
    // Zooming comes first, since limits may leave no room for the pan before it.
    const factor = other && Math.hypot(x - other.x, y - other.y) / Math.hypot(fromX - other.x, fromY - other.y);
    if (factor && Number.isFinite(factor)) this.view.zoomBy(factor, (fromX + other.x) / 2, (fromY + other.y) / 2);
    this.view.panBy(share * (x - fromX), share * (y - fromY));
  }
}
