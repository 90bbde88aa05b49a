// `Viewport`, which ties a scene, a renderer and a canvas together.
import { checkAtLeast, checkChoice, checkNumber, show } from '../base/check.js';
import {
  IDENTITY,
  invert,
  type Matrix,
  multiply,
  norm,
  type Transform,
  toMatrix,
  translation,
} from '../base/matrix.js';
import type { Rect } from '../base/rect.js';
import type { Renderer, TargetOptions } from '../renderer/types.js';
import { Scene } from '../scene/scene.js';
import type { Shape } from '../scene/shape.js';
import { Gestures } from './gestures.js';

/** Options of {@link Viewport}. Those of `render` are passed on to each frame. */
export interface ViewportOptions extends Omit<TargetOptions, 'autoSize'> {
  /** False leaves the wheel, drags and keys to the page. Default true. */
  panZoom?: boolean;
  /** The least and the most CSS pixels to a unit of the scene. Default 1e-6 and 1e9. */
  minScale?: number;
  maxScale?: number;
  /** How near, in CSS pixels, the pointer must be to a shape to be on it. Default 0, and 8 for a finger. */
  pickTolerance?: number;
}

/** Options of {@link Viewport.fit}. */
export interface FitOptions {
  /** In CSS pixels. Default 16. */
  padding?: number;
}

/** A pointer event on the canvas. */
export interface ScenePointerEvent {
  /** In the scene's coordinates. */
  readonly x: number;
  readonly y: number;
  /** The topmost shape under the pointer. It is looked for when first read. */
  readonly shape: Shape | undefined;
  /** The browser's event. Its `preventDefault` on `down` keeps the drag from panning. */
  readonly source: PointerEvent;
}

/** What {@link Viewport.on} reports. A `tap` is a press and release in one place, and `view` is any change of view. */
export interface ViewportEvents extends Record<'down' | 'move' | 'up' | 'tap' | 'leave', ScenePointerEvent> {
  view: Matrix;
}

const EVENTS = ['down', 'move', 'up', 'tap', 'leave', 'view'] as const;
const TAP_DISTANCE = 5;
const FINGER = 8;

/** Shows a scene on a canvas. It pans and zooms, reports the pointer in the scene's coordinates, and draws when something has changed. */
export class Viewport {
  private matrix: Matrix;
  /** The parts of a device pixel that pans have yet to move it by, in CSS pixels. */
  private unmoved = [0, 0];
  private shown: { readonly scene: Scene; readonly revision: number } | undefined;
  /** Repeated when the canvas changes size, until the view is moved. */
  private refit: (() => void) | undefined;
  private request = 0;
  private readonly listeners = new Map<string, Set<(event: never) => void>>();
  private readonly stop = new AbortController();

  /** The canvas takes its size from CSS. `scene` may be replaced at any time. */
  constructor(
    readonly canvas: HTMLCanvasElement,
    readonly renderer: Renderer,
    public scene: Scene,
    private options: ViewportOptions = {},
  ) {
    if (!(scene instanceof Scene)) throw new TypeError(`Expected a Scene, got ${show(scene)}`);
    checkAtLeast(
      'maxScale',
      options.maxScale ?? 1e9,
      checkAtLeast('minScale', options.minScale ?? 1e-6, Number.MIN_VALUE),
    );
    this.matrix = toMatrix('view', options.view);
    this.listen();
    this.request = requestAnimationFrame(this.tick);
  }

  /** From the scene's coordinates to CSS pixels. Reading gives a copy. */
  get view(): Matrix {
    return [...this.matrix];
  }

  set view(view: Transform) {
    this.matrix = toMatrix('view', view);
    this.refit = undefined;
    this.redraw();
    this.emit('view', this.view);
  }

  /** CSS pixels to a unit of the scene. */
  get scale(): number {
    return norm(this.matrix[0], this.matrix[1]);
  }

  /** A point of the canvas, in CSS pixels from its corner, in the scene's coordinates. */
  toScene(x: number, y: number): { x: number; y: number } {
    const point = multiply(invert(this.matrix) ?? IDENTITY, translation(x, y));
    return { x: point[4], y: point[5] };
  }

  /**
   * Moves the picture by CSS pixels. It goes by whole device pixels, so that the renderer draws only what comes into view.
   * What is left over is added to the next move.
   */
  panBy(x: number, y: number): void {
    const ratio = globalThis.devicePixelRatio ?? 1;
    const wanted = [this.unmoved[0] + checkNumber('x', x), this.unmoved[1] + checkNumber('y', y)];
    const [byX, byY] = wanted.map((distance) => Math.round(distance * ratio) / ratio);
    this.unmoved = [wanted[0] - byX, wanted[1] - byY];
    this.view = multiply(translation(byX, byY), this.matrix);
  }

  /** Zooms about a point of the canvas, by default its middle. */
  zoomBy(factor: number, x: number = this.canvas.clientWidth / 2, y: number = this.canvas.clientHeight / 2): void {
    const by = this.limited(this.scale * checkAtLeast('factor', factor, 0)) / this.scale;
    this.view = multiply([by, 0, 0, by, x - by * x, y - by * y], this.matrix);
  }

  /** Centres a rectangle of the scene, by default all of it, and keeps it so through resizes until the view is moved. */
  fit(rect: Rect | undefined = this.scene.bounds({ view: this.matrix }), { padding = 16 }: FitOptions = {}): void {
    if (!rect) return;
    const { xMin, yMin, xMax, yMax } = rect;
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const largest = Math.min(
      Math.max(width - 2 * padding, 1) / (xMax - xMin),
      Math.max(height - 2 * padding, 1) / (yMax - yMin),
    );
    const scale = this.limited(Number.isFinite(largest) ? largest : this.scale);
    this.view = [scale, 0, 0, scale, (width - scale * (xMin + xMax)) / 2, (height - scale * (yMin + yMax)) / 2];
    this.refit = () => this.fit(rect, { padding });
  }

  /** Asks for a frame, and changes some options of `render`. Edits and moves need no call. A new picture in an image paint does. */
  redraw(options: Omit<TargetOptions, 'autoSize' | 'view'> = {}): void {
    this.options = { ...this.options, ...options };
    this.shown = undefined;
  }

  /** Returns a function that removes the listener. */
  on<Type extends keyof ViewportEvents>(type: Type, listener: (event: ViewportEvents[Type]) => void): () => void {
    const listeners = this.listeners.get(checkChoice('event', type, EVENTS)) ?? new Set();
    this.listeners.set(type, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  /** Stops listening and drawing, and leaves the canvas's attributes as they were. The renderer is still yours to destroy. */
  destroy(): void {
    cancelAnimationFrame(this.request);
    this.stop.abort();
  }

  private limited(scale: number): number {
    return Math.min(Math.max(scale, this.options.minScale ?? 1e-6), this.options.maxScale ?? 1e9);
  }

  private emit<Type extends keyof ViewportEvents>(type: Type, event: ViewportEvents[Type]): void {
    for (const listener of this.listeners.get(type) ?? []) listener(event as never);
  }

  /** A scene with no edit costs one comparison a frame. */
  private readonly tick = (): void => {
    this.request = requestAnimationFrame(this.tick);
    const { scene } = this;
    scene.refresh();
    const { revision } = scene.members.damage;
    if (this.shown?.scene === scene && this.shown.revision === revision) return;
    // Noted first, so that a frame which throws does so once.
    this.shown = { scene, revision };
    this.renderer.render(scene, this.canvas, { ...this.options, view: this.matrix, autoSize: true });
  };

  private report(type: Exclude<keyof ViewportEvents, 'view'>, source: PointerEvent): void {
    const { offsetX, offsetY, pointerType } = source;
    const { scene, matrix: view } = this;
    const tolerance = this.options.pickTolerance ?? (pointerType === 'touch' ? FINGER : 0);
    let hit: { shape: Shape | undefined } | undefined = type === 'leave' ? { shape: undefined } : undefined;
    this.emit(type, {
      ...this.toScene(offsetX, offsetY),
      source,
      get shape(): Shape | undefined {
        hit ??= { shape: scene.hitTest(offsetX, offsetY, { view, tolerance }) };
        return hit.shape;
      },
    });
  }

  private listen(): void {
    const { canvas } = this;
    const { signal } = this.stop;
    const { panZoom = true } = this.options;
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      listener: (event: HTMLElementEventMap[Type]) => void,
    ): void => canvas.addEventListener(type, listener, { signal, passive: false });
    const gestures = new Gestures(this);
    let pressed: { readonly x: number; readonly y: number } | undefined;
    on('pointerdown', (event) => {
      if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
      pressed = gestures.isMoving ? undefined : { x: event.offsetX, y: event.offsetY };
      this.report('down', event);
      if (panZoom && !event.defaultPrevented && event.button < 2) gestures.hold(event);
    });
    on('pointermove', (event) => {
      if (pressed && Math.hypot(event.offsetX - pressed.x, event.offsetY - pressed.y) > TAP_DISTANCE)
        pressed = undefined;
      gestures.move(event);
      this.report('move', event);
    });
    for (const type of ['pointerup', 'pointercancel'] as const)
      on(type, (event) => {
        gestures.release(event);
        this.report('up', event);
        if (pressed && type === 'pointerup') this.report('tap', event);
        pressed = undefined;
      });
    on('pointerleave', (event) => this.report('leave', event));
    const resizes = new ResizeObserver(() => this.refit?.());
    resizes.observe(canvas);
    signal.addEventListener('abort', () => resizes.disconnect());
    if (!panZoom) return;

    on('wheel', (event) => gestures.wheel(event));
    on('keydown', (event) => gestures.key(event));
    const [{ touchAction }, hadTabIndex] = [canvas.style, canvas.hasAttribute('tabindex')];
    canvas.style.touchAction = 'none';
    if (!hadTabIndex) canvas.tabIndex = 0;
    signal.addEventListener('abort', () => {
      canvas.style.touchAction = touchAction;
      if (!hadTabIndex) canvas.removeAttribute('tabindex');
    });
  }
}
