// Takes over a `<canvas>` element, so that code which asks it for a 2D context draws through a renderer.
import { show } from '../base/check.js';
import { OWN_CONTEXT } from '../renderer/canvases.js';
import type { Renderer } from '../renderer/types.js';
import { noteCopyInto } from './buffers.js';
import { Context } from './context.js';
import { Drawing, drawings } from './drawing.js';
import { browserCanvasOf } from './foreign.js';
import { onResize, wrap } from './patches.js';
import { Path2D } from './path-2d.js';
import type { Context2D } from './types.js';

type Element = HTMLCanvasElement | OffscreenCanvas;

/** Shows a drawing on its element after each change, and at most twice between two animation frames. */
class Presenter {
  private isOutdated = false;
  /** It has drawn since the last animation frame, so any more waits for the next. */
  private hasDrawn = false;

  constructor(
    private readonly element: Element,
    private readonly drawing: Drawing,
    public renderer: Renderer,
  ) {}

  /** What is drawn in an animation frame, or after a resize has blanked the element, must show in that same frame. */
  request(): void {
    if (!this.isOutdated && !this.hasDrawn) queueMicrotask(() => this.show());
    this.isOutdated = true;
  }

  show(): void {
    if (!this.isOutdated) return;
    this.isOutdated = false;
    this.hasDrawn = true;
    requestAnimationFrame(() => {
      this.hasDrawn = false;
      this.show();
    });
    this.renderer.render(this.drawing.sceneNow(), this.element, { autoSize: false });
  }
}

const presenters = /* @__PURE__ */ new WeakMap<Element, Presenter>();
let isPageAdapted = false;

/** Libraries make their own paths and scratch canvases, so those have to work with a context of ours. */
function adaptPage(): void {
  if (isPageAdapted) return;
  isPageAdapted = true;
  globalThis.Path2D = Path2D;
  for (const context of [globalThis.CanvasRenderingContext2D, globalThis.OffscreenCanvasRenderingContext2D]) {
    for (const name of ['drawImage', 'createPattern']) {
      wrap(context?.prototype, name, function (former, ...values) {
        // An element shows its drawing only later, and a canvas of ours is nothing that the browser knows.
        const drawing = drawings.get(values[0] as object);
        if (drawing && name === 'drawImage') noteCopyInto(this);
        return former(...(drawing ? values.with(0, browserCanvasOf(drawing.toPixels())) : values));
      });
    }
  }
}

function adaptElement(element: Element, drawing: Drawing, context: Context<Element>): void {
  const prototype = Object.getPrototypeOf(element);
  onResize(element, () => {
    drawing.resize(element.width, element.height);
    context.reset();
  });
  wrap(element, 'getContext', (former, ...values) =>
    values[0] === '2d' && values[1] !== OWN_CONTEXT ? context : former(...values),
  );
  for (const name of ['toDataURL', 'toBlob'] as const)
    wrap(element, name, (_, ...values) => Reflect.apply(prototype[name], browserCanvasOf(drawing.toPixels()), values));
  for (const name of ['convertToBlob', 'transferToImageBitmap']) {
    wrap(element, name, (former, ...values) => {
      presenters.get(element)?.show();
      return former(...values);
    });
  }
  Object.defineProperty(element, 'scene', { get: () => drawing.scene, configurable: true });
}

/**
 * Gives an element a 2D context that draws through a renderer. From then on, the element's own `getContext('2d')` gives that
 * context too. What is drawn shows by the next animation frame. It rejects if the element already has a context of another kind.
 *
 * The first call also replaces the page's `Path2D` with a subclass whose outline can be read, and lets the browser's own
 * contexts draw the canvases of this entry.
 */
export async function getContext<Owner extends HTMLCanvasElement | OffscreenCanvas>(
  element: Owner,
  renderer: Renderer,
): Promise<Context2D<Owner>> {
  if (typeof element?.getContext !== 'function' || typeof element.addEventListener !== 'function')
    throw new TypeError(`Expected a canvas element or an OffscreenCanvas, got ${show(element)}`);
  if (typeof renderer?.render !== 'function') throw new TypeError(`Expected a Renderer, got ${show(renderer)}`);
  const drawing = drawings.get(element) ?? new Drawing(element.width, element.height);
  // This throws if the element cannot be drawn to, before anything has been changed.
  renderer.render(drawing.sceneNow(), element, { autoSize: false });
  const presenter = presenters.get(element) ?? new Presenter(element, drawing, renderer);
  presenter.renderer = renderer;
  if (!presenters.has(element)) {
    presenters.set(element, presenter);
    drawings.set(element, drawing);
    adaptPage();
    adaptElement(element, drawing, new Context(element, drawing, { alpha: true }));
    drawing.onChange = () => presenter.request();
  }
  return (element as HTMLCanvasElement).getContext('2d') as Context2D<Owner>;
}
