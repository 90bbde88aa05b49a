// `Viewport`, which ties a scene, a renderer and a canvas together.
import { checkAtLeast, checkChoice, checkNumber, show } from '../base/check.js';
import { IDENTITY, invert, type Matrix, multiply, type Transform, toMatrix, translation } from '../base/matrix.js';
import { type Rect, transformRect } from '../base/rect.js';
import type { Renderer, TargetOptions } from '../renderer/types.js';
import { Scene } from '../scene/scene.js';
import type { Shape } from '../scene/shape.js';
import {
  centred,
  checkRect,
  factorsToFit,
  frameOf,
  keptWithin,
  type Padding,
  scaleOf,
  type ZoomAxis,
} from './framing.js';
import { type GestureEvent, Gestures } from './gestures.js';
import { type PointerReport, Pointers } from './pointers.js';

/** Options of {@link Viewport}. Those of `render` are passed on to each frame. */
export interface ViewportOptions extends Omit<TargetOptions, 'autoSize'> {
  /** False leaves the wheel, drags and keys to the page. Default true. */
  panZoom?: boolean;
  /** With `'pan'`, the wheel and two fingers on a trackpad pan. A pinch, or the wheel with Control, still zooms. Default `'zoom'`. */
  wheel?: 'zoom' | 'pan';
  /** With `'x'` or `'y'`, a zoom stretches only that axis, as in a chart, and `fit` scales each axis on its own. Default `'both'`. */
  zoomAxis?: ZoomAxis;
  /** A rectangle of the scene that pans and zooms stay within. Zooming out ends where all of it shows, with the padding of `fit`. */
  limits?: Rect;
  /** The least and the most CSS pixels to a unit of the scene. Default 1e-6 and 1e9. */
  minScale?: number;
  maxScale?: number;
  /** How near, in CSS pixels, the pointer must be to a shape to be on it. Default 0, and 8 for a finger. */
  pickTolerance?: number;
}

/** Options of {@link Viewport.fit}. */
export interface FitOptions {
  /** The room that is left at the canvas's sides. Default 16. */
  padding?: Padding;
}

/** A pointer event on the canvas. */
export interface ScenePointerEvent {
  /** In the scene's coordinates. */
  readonly x: number;
  readonly y: number;
  /** The topmost shape under the pointer, or else the closest within `pickTolerance`. It is looked for when first read. */
  readonly shape: Shape | undefined;
  /** The browser's event. Its `preventDefault` on `down` keeps the drag from panning. */
  readonly source: PointerEvent;
}

/**
 * What {@link Viewport.on} reports. A `tap` is a press and release in one place, and `view` is any change of view. A `move` also
 * comes when the view has moved under a resting mouse. A second finger ends the first one's press with an `up`, and starts a pinch.
 */
export interface ViewportEvents extends Record<'down' | 'move' | 'up' | 'tap' | 'leave', ScenePointerEvent> {
  view: Matrix;
}

const EVENTS = ['down', 'move', 'up', 'tap', 'leave', 'view'] as const;
const DEFAULT_PADDING = 16;
const FINGER = 8;

/** Shows a scene on a canvas. It pans and zooms, reports the pointer in the scene's coordinates, and draws when something has changed. */
export class Viewport {
  private matrix: Matrix;
  /** The parts of a device pixel that pans have yet to move it by, in CSS pixels. */
  private unmoved = [0, 0];
  private shown: { readonly scene: Scene; readonly revision: number } | undefined;
  /** What `fit` was last given. With no rectangle, that was all of the scene. */
  private lastFit: { readonly rect?: Rect; readonly padding: Padding } = { padding: DEFAULT_PADDING };
  /** The rectangle that it has fitted, and whether the view has stayed there since. */
  private fitted: { readonly rect: Rect; isInPlace: boolean } | undefined;
  /** The canvas's last size that had an area. */
  private size: readonly [width: number, height: number] | undefined;
  /** The view has moved since a pointer was last reported. */
  private isHoverStale = false;
  private readonly pointers: Pointers;
  private readonly zoomAxis: ZoomAxis;
  private readonly limits: Rect | undefined;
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
    this.zoomAxis = checkChoice('zoomAxis', options.zoomAxis ?? 'both', ['both', 'x', 'y']);
    this.limits = options.limits && checkRect('limits', options.limits);
    const wheel = checkChoice('wheel', options.wheel ?? 'zoom', ['zoom', 'pan']);
    const movable = (options.panZoom ?? true) ? this : undefined;
    this.pointers = new Pointers(movable, (type, event) => this.report(type, event));
    this.noteSize();
    this.listen();
    if (movable) this.listenToGestures(new Gestures(movable, canvas, wheel === 'pan'));
    this.request = requestAnimationFrame(this.tick);
  }

  /** From the scene's coordinates to CSS pixels. Reading gives a copy. Setting it heeds no limits. */
  get view(): Matrix {
    return [...this.matrix];
  }

  set view(view: Transform) {
    this.matrix = toMatrix('view', view);
    if (this.fitted) this.fitted.isInPlace = false;
    this.isHoverStale = true;
    this.redraw();
    this.emit('view', this.view);
  }

  /** CSS pixels to a unit of the scene, along the axis that zooms. */
  get scale(): number {
    return scaleOf(this.matrix, this.zoomAxis);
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
    this.view = this.withinLimits(multiply(translation(byX, byY), this.matrix));
  }

  /** Zooms about a point of the canvas, by default its middle. */
  zoomBy(factor: number, x: number = this.canvas.clientWidth / 2, y: number = this.canvas.clientHeight / 2): void {
    const by = this.limited(Math.max(this.scale * checkAtLeast('factor', factor, 0), this.leastScale)) / this.scale;
    const [across, down] = [this.zoomAxis === 'y' ? 1 : by, this.zoomAxis === 'x' ? 1 : by];
    this.view = this.withinLimits(multiply([across, 0, 0, down, x - across * x, y - down * y], this.matrix));
  }

  /** Centres a rectangle of the scene, by default all of it, and keeps it so through resizes until the view is moved. */
  fit(rect?: Rect, { padding = DEFAULT_PADDING }: FitOptions = {}): void {
    const wanted = rect ?? this.limits ?? this.scene.bounds({ view: this.matrix });
    if (wanted) this.fitTo(wanted, padding);
    this.lastFit = { rect, padding };
  }

  /** Repeats the last `fit`, as the keys 0 and Home do. */
  fitAgain(): void {
    this.fit(this.lastFit.rect, this.lastFit);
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

  /** The scale at which all of the limits show. */
  private get leastScale(): number {
    if (!this.limits) return 0;
    const factors = factorsToFit(transformRect(this.limits, this.matrix), this.frame, this.zoomAxis);
    const factor = factors[this.zoomAxis === 'y' ? 1 : 0];
    return Number.isFinite(factor) ? this.scale * factor : 0;
  }

  private get frame(): Rect {
    return frameOf(this.canvas, this.lastFit.padding);
  }

  private withinLimits(view: Matrix): Matrix {
    return this.limits ? keptWithin(view, this.limits, this.frame) : view;
  }

  private viewFitting(rect: Rect, padding: Padding): Matrix {
    const frame = frameOf(this.canvas, padding);
    const [x, y] = factorsToFit(rect, frame, this.zoomAxis).map((factor, i) => {
      const scale = Number.isFinite(factor)
        ? factor
        : scaleOf(this.matrix, this.zoomAxis === 'both' || i === 0 ? 'x' : 'y');
      const zooms = this.zoomAxis === 'both' || this.zoomAxis === 'xy'[i];
      return zooms ? this.limited(scale) : scale;
    });
    return centred(rect, frame, x, y);
  }

  private fitTo(rect: Rect, padding: Padding): void {
    this.view = this.viewFitting(rect, padding);
    this.fitted = { rect, isInPlace: true };
  }

  /** Returns by how much the canvas has grown since it last had an area. Undefined if it has none. */
  private noteSize(): [x: number, y: number] | undefined {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return undefined;
    const [formerWidth, formerHeight] = this.size ?? [width, height];
    this.size = [width, height];
    return [width - formerWidth, height - formerHeight];
  }

  /** Keeps a fit, or else the middle of the picture. A view that only the page moves is left to the page. */
  private resized(): void {
    const { fitted, zoomAxis, lastFit, pointers } = this;
    const growth = this.noteSize();
    if (!growth) return;
    // Where the mouse now is on the canvas is unknown until it moves.
    if (pointers.hovering && growth.some(Boolean)) pointers.leave(pointers.hovering);
    if (fitted?.isInPlace) this.fitTo(fitted.rect, lastFit.padding);
    else if ((this.options.panZoom ?? true) && growth.some(Boolean)) {
      this.panBy(growth[0] / 2, growth[1] / 2);
      if (fitted && zoomAxis !== 'both') {
        // The axis that does not zoom goes on filling the canvas.
        const refitted = this.viewFitting(fitted.rect, lastFit.padding);
        this.view = this.matrix.map((entry, i) => ('xy'[i % 2] === zoomAxis ? entry : refitted[i]));
      }
      if (this.limits) this.zoomBy(1);
    }
    // The renderer would otherwise show the former view at the new size for one frame.
    if (growth.some(Boolean)) this.draw();
  }

  private emit<Type extends keyof ViewportEvents>(type: Type, event: ViewportEvents[Type]): void {
    for (const listener of this.listeners.get(type) ?? []) listener(event as never);
  }

  private readonly tick = (): void => {
    this.request = requestAnimationFrame(this.tick);
    this.draw();
  };

  /** A scene with no edit costs one comparison a frame. */
  private draw(): void {
    this.refreshHover();
    const { scene } = this;
    scene.refresh();
    const { revision } = scene.members.damage;
    if (this.shown?.scene === scene && this.shown.revision === revision) return;
    // Noted first, so that a frame which throws does so once.
    this.shown = { scene, revision };
    this.renderer.render(scene, this.canvas, { ...this.options, view: this.matrix, autoSize: true });
  }

  private refreshHover(): void {
    if (this.isHoverStale && this.pointers.hovering) this.report('move', this.pointers.hovering);
    this.isHoverStale = false;
  }

  private report(type: PointerReport, source: PointerEvent): void {
    const { offsetX, offsetY, pointerType } = source;
    const { scene, matrix: view } = this;
    const tolerance = this.options.pickTolerance ?? (pointerType === 'touch' ? FINGER : 0);
    let hit: { shape: Shape | undefined } | undefined = type === 'leave' ? { shape: undefined } : undefined;
    if (type === 'move') this.isHoverStale = false;
    this.emit(type, {
      ...this.toScene(offsetX, offsetY),
      source,
      get shape(): Shape | undefined {
        hit ??= { shape: scene.nearest(offsetX, offsetY, { view, tolerance }) };
        return hit.shape;
      },
    });
  }

  private onCanvas<Kind extends Event>(type: string, listener: (event: Kind) => void): void {
    this.canvas.addEventListener(type, listener as EventListener, { signal: this.stop.signal, passive: false });
  }

  private listen(): void {
    const { canvas, pointers } = this;
    this.onCanvas('pointerdown', (event: PointerEvent) => {
      if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
      pointers.down(event);
    });
    this.onCanvas('pointermove', (event: PointerEvent) => pointers.move(event));
    this.onCanvas('pointerup', (event: PointerEvent) => pointers.end(event, true));
    this.onCanvas('pointercancel', (event: PointerEvent) => pointers.end(event, false));
    this.onCanvas('pointerleave', (event: PointerEvent) => pointers.leave(event));
    // A finger scrolls the page where the page allows that, unless the app is dragging something with it.
    this.onCanvas('touchmove', (event) => pointers.isClaimed && event.cancelable && event.preventDefault());
    const resizes = new ResizeObserver(() => this.resized());
    resizes.observe(canvas);
    this.stop.signal.addEventListener('abort', () => resizes.disconnect());
  }

  private listenToGestures(gestures: Gestures): void {
    const { canvas } = this;
    const on = <Kind extends Event>(type: string, listener: (event: Kind) => void): void =>
      this.onCanvas(type, (event: Kind) => {
        listener(event);
        this.refreshHover();
      });
    on('wheel', (event: WheelEvent) => gestures.wheel(event));
    on('keydown', (event: KeyboardEvent) => gestures.key(event));
    for (const type of ['gesturestart', 'gesturechange', 'gestureend'])
      on(type, (event: GestureEvent) => gestures.gesture(event, this.pointers.hasFinger));
    const [{ touchAction }, hadTabIndex] = [canvas.style, canvas.hasAttribute('tabindex')];
    canvas.style.touchAction = 'none';
    if (!hadTabIndex) canvas.tabIndex = 0;
    this.stop.signal.addEventListener('abort', () => {
      canvas.style.touchAction = touchAction;
      if (!hadTabIndex) canvas.removeAttribute('tabindex');
    });
  }
}
