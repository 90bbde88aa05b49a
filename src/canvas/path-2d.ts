// `Path2D`. Nothing can read the outline of a browser's, so ours keeps a `Path`. In a browser it is one of those as well.
import { show } from '../base/check.js';
import { Path } from '../geometry/path.js';
import { parsePathData } from '../geometry/path-syntax.js';
import { entriesOf, isUsable } from './arguments.js';
import { forwardingPens, type Pen, withPathMethods } from './canvas-path.js';

/** In Node, a global of that name is some other package's. */
const BrowserPath = 'CanvasGradient' in globalThis ? globalThis.Path2D : undefined;

/** Gives each command to the outline, and to the browser's path. */
const BothPen = /* @__PURE__ */ forwardingPens<OwnPath>((path, name, values) => {
  Reflect.apply(path.outline[name], path.outline, values);
  Reflect.apply((BrowserPath as typeof globalThis.Path2D).prototype[name], path, values);
});

function parsed(data: string): Path {
  const path = new Path();
  try {
    parsePathData(data, path.builder);
  } catch (error) {
    // As the standard says, the commands before a fault are kept.
    if (!(error instanceof SyntaxError)) throw error;
  }
  return path;
}

class OwnPath extends withPathMethods((BrowserPath ?? class {}) as new (source?: unknown) => object) {
  readonly outline: Path;
  readonly pen: Pen;

  constructor(source?: unknown) {
    super(...(source === undefined ? [] : [source]));
    const isPath = source instanceof OwnPath || (BrowserPath && source instanceof BrowserPath);
    this.outline = source === undefined ? new Path() : isPath ? new Path(outlineOf(source)) : parsed(`${source}`);
    this.pen = BrowserPath ? new BothPen(this) : this.outline;
  }

  addPath(path: globalThis.Path2D, transform?: DOMMatrix2DInit): void {
    const [added, matrix] = [outlineOf(path), entriesOf(transform)];
    BrowserPath?.prototype.addPath.call(this, path, transform);
    if (isUsable(matrix)) this.outline.addPath(added, matrix);
  }
}

/** @internal */
export function outlineOf(path: unknown): Path {
  if (path instanceof OwnPath) return path.outline;
  if (BrowserPath && path instanceof BrowserPath)
    throw new TypeError(
      "The outline of a browser's Path2D cannot be read. Make the path after getContext, or with the Path2D of pochoir/canvas",
    );
  throw new TypeError(`Expected a Path2D, got ${show(path)}`);
}

/** As the browser's `Path2D`, whose own contexts take it too. */
export const Path2D = OwnPath as unknown as typeof globalThis.Path2D;
export type Path2D = globalThis.Path2D;
