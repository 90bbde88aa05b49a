// Keeps a canvas's pixels in step with its CSS size, without letting its layout follow the pixels.

type LayoutProperty = 'aspectRatio' | 'contain' | 'containIntrinsicSize';

/** A canvas whose `width` and `height` were last set here. */
interface Managed {
  /** Reports the page setting either, even to the same value. */
  readonly observer: MutationObserver;
  /** The inline styles that were set here, each with what it held before. */
  readonly styles: Map<LayoutProperty, { before: string; given: string }>;
}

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

export function contentSize(canvas: HTMLCanvasElement): [number, number] {
  const style = getComputedStyle(canvas);
  const padding = (a: string, b: string): number => (Number.parseFloat(a) || 0) + (Number.parseFloat(b) || 0);
  return [
    canvas.clientWidth - padding(style.paddingLeft, style.paddingRight),
    canvas.clientHeight - padding(style.paddingTop, style.paddingBottom),
  ];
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
