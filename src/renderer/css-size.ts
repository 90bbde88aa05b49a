// Keeps a canvas's pixels in step with its CSS size, without letting its layout follow the pixels.

type LayoutProperty = 'aspectRatio' | 'contain' | 'containIntrinsicSize';

/** A canvas whose `width` and `height` were last set here. */
interface Managed {
  /** Reports the page setting either, even to the same value. */
  readonly observer: MutationObserver;
  /** The inline styles that were set here, each with what it held before. */
  readonly styles: Map<LayoutProperty, { before: string; given: string }>;
}

/** The width and height of a content box, as a `ResizeObserver` gave them. */
export interface Observation {
  readonly css: readonly [number, number];
  readonly device: readonly [number, number];
}

/** Layout works in 64ths of a pixel, and different properties round those differently. */
const SAME_LENGTH = 1 / 32;
/** An edge half way between two pixels goes to the later, also where a computed style has lost its last digits. */
const TIE = 1 / 256;

const managed = /* @__PURE__ */ new WeakMap<HTMLCanvasElement, Managed>();

/** Hands a canvas back to the page, with the styles that it had. */
function release(canvas: HTMLCanvasElement): void {
  const state = managed.get(canvas);
  managed.delete(canvas);
  state?.observer.disconnect();
  for (const [name, { before, given }] of state?.styles ?? [])
    if (canvas.style[name] === given) canvas.style[name] = before;
}

export function isLeftToCss(canvas: HTMLCanvasElement): boolean {
  if (managed.get(canvas)?.observer.takeRecords().length) release(canvas);
  return managed.has(canvas) || !(canvas.hasAttribute('width') || canvas.hasAttribute('height'));
}

/** The sum of some of an element's lengths, in CSS pixels. */
function sumOf(style: CSSStyleDeclaration, ...names: string[]): number {
  return names.reduce((sum, name) => sum + (Number.parseFloat(style.getPropertyValue(name)) || 0), 0);
}

/** One axis of a canvas's content box, in CSS pixels: its length, and the padding and border before and after it. */
function axisOf(canvas: HTMLCanvasElement, axis: 0 | 1): { length: number; before: number; after: number } {
  const style = getComputedStyle(canvas);
  const [before, after] = (axis ? ['top', 'bottom'] : ['left', 'right']).map((side) =>
    sumOf(style, `padding-${side}`, `border-${side}-width`),
  );
  // An element with no box still has the size that its style asks for.
  if (canvas.getClientRects().length === 0) return { length: 0, before, after };
  // Unlike `clientWidth`, the computed size keeps its fraction.
  const length = sumOf(style, axis ? 'height' : 'width') - (style.boxSizing === 'border-box' ? before + after : 0);
  return { length, before, after };
}

export function contentSize(canvas: HTMLCanvasElement): [number, number] {
  return [axisOf(canvas, 0).length, axisOf(canvas, 1).length];
}

/** Starts reporting changes of a canvas's size: in device pixels, or where the browser has no such box, in CSS pixels. */
export function observeSize(observer: ResizeObserver, canvas: HTMLCanvasElement): void {
  const hasDeviceBox = 'devicePixelContentBoxSize' in ResizeObserverEntry.prototype;
  observer.observe(canvas, { box: hasDeviceBox ? 'device-pixel-content-box' : 'content-box' });
}

/**
 * The device pixels that a canvas's content box covers. With any other number of pixels, the browser would resample them.
 * `observed` is the latest report on the canvas, which is exact while it is not out of date.
 */
export function deviceSize(canvas: HTMLCanvasElement, observed: Observation | undefined): [number, number] {
  const ratio = devicePixelRatio;
  const box = canvas.getBoundingClientRect();
  const sizeAlong = (axis: 0 | 1): number => {
    const { length, before, after } = axisOf(canvas, axis);
    const reported = observed?.device[axis] ?? Number.NaN;
    // Emulated devices report CSS pixels, which the second test catches.
    if (Math.abs((observed?.css[axis] ?? 0) - length) < SAME_LENGTH && Math.abs(reported - length * ratio) < 1)
      return reported;
    // Browsers snap each edge to the nearest pixel. Under a transform that scales or turns, the edges say nothing.
    const isPlain = Math.abs((axis ? box.height : box.width) - before - length - after) < SAME_LENGTH;
    const start = isPlain ? ((axis ? box.top : box.left) + before) * ratio : 0;
    return Math.round(start + length * ratio + TIE) - Math.round(start + TIE);
  };
  return [sizeAlong(0), sizeAlong(1)];
}

/** Undefined where the browser does not report device pixels. */
export function observationOf({
  target,
  contentRect,
  devicePixelContentBoxSize,
}: ResizeObserverEntry): Observation | undefined {
  const size = devicePixelContentBoxSize?.[0];
  if (!size) return undefined;
  const isHorizontal = getComputedStyle(target).writingMode.startsWith('horizontal');
  return {
    css: [contentRect.width, contentRect.height],
    device: isHorizontal ? [size.inlineSize, size.blockSize] : [size.blockSize, size.inlineSize],
  };
}

export function resizeElement(canvas: HTMLCanvasElement, width: number, height: number): void {
  if (canvas.width === width && canvas.height === height) return;
  const state: Managed = managed.get(canvas) ?? {
    observer: new MutationObserver(() => release(canvas)),
    styles: new Map(),
  };
  managed.set(canvas, state);
  const setStyle = (name: LayoutProperty, value: string): void => {
    const before = state.styles.get(name)?.before ?? canvas.style[name];
    canvas.style[name] = value;
    state.styles.set(name, { before, given: canvas.style[name] });
  };
  const [cssWidth, cssHeight] = contentSize(canvas);
  // Where CSS sets one side only, the other would drift with the rounding of the pixel size.
  if (getComputedStyle(canvas).aspectRatio.startsWith('auto'))
    setStyle('aspectRatio', `${canvas.width} / ${canvas.height}`);
  state.observer.disconnect();
  canvas.width = width;
  canvas.height = height;
  state.observer.observe(canvas, { attributeFilter: ['width', 'height'] });
  // A canvas that CSS does not size takes its size from its pixels, and would grow on every frame.
  const [newWidth, newHeight] = contentSize(canvas);
  if (Math.abs(newWidth - cssWidth) > 1 || Math.abs(newHeight - cssHeight) > 1) {
    setStyle('contain', 'size');
    setStyle('containIntrinsicSize', `${cssWidth}px ${cssHeight}px`);
  }
}
