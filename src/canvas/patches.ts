// Replaces members of the browser's objects. Each function returns one that undoes it, for an object that had only inherited them.

export type Method = (...values: unknown[]) => unknown;

/** `replacement` gets the former method first. An object that lacks the method is left as it is. */
export function wrap<Target extends object>(
  target: Target | undefined,
  name: string,
  replacement: (this: Target, former: Method, ...values: unknown[]) => unknown,
): () => void {
  const former = target && (Reflect.get(target, name) as Method | undefined);
  if (!target || !former) return () => {};
  const value = function (this: Target, ...values: unknown[]): unknown {
    return replacement.call(this, former.bind(this), ...values);
  };
  Object.defineProperty(target, name, { value, writable: true, configurable: true });
  return () => Reflect.deleteProperty(target, name);
}

/** Setting a canvas's width or height empties it, even if the value stays the same. `listener` hears of that afterwards. */
export function onResize(canvas: HTMLCanvasElement | OffscreenCanvas, listener: () => void): () => void {
  const prototype = Object.getPrototypeOf(canvas);
  const undo = ['setAttribute', 'removeAttribute'].map((name) =>
    wrap(canvas, name, (former, ...values) => {
      former(...values);
      if (/^(width|height)$/i.test(`${values[0]}`)) listener();
    }),
  );
  for (const side of ['width', 'height']) {
    Object.defineProperty(canvas, side, {
      get: () => Reflect.get(prototype, side, canvas),
      set: (value) => Reflect.set(prototype, side, value, canvas) && listener(),
      configurable: true,
    });
    undo.push(() => Reflect.deleteProperty(canvas, side));
  }
  return () => {
    for (const step of undo) step();
  };
}
