// `DOMMatrix`: the browser's where there is one, and else one for two dimensions.
import { ANGLE_UNITS } from '../base/angle.js';
import { show } from '../base/check.js';
import { IDENTITY, invert, type Matrix, multiply, rotation, scaling, translation } from '../base/matrix.js';
import { entriesOf } from './arguments.js';

const DEGREE = Math.PI / 180;
const NO_INVERSE = /* @__PURE__ */ Array(6).fill(Number.NaN) as unknown as Matrix;
/** Where a, b, c, d, e and f lie among the sixteen entries of a matrix for three dimensions. */
const PLACES = [0, 1, 4, 5, 12, 13];

const skewing = (x: number, y: number): Matrix => [1, Math.tan(y), Math.tan(x), 1, 0, 0];

const FUNCTIONS: Record<string, (...values: number[]) => Matrix> = {
  matrix: (...values) => values as unknown as Matrix,
  translate: (x, y = 0) => translation(x, y),
  translatex: (x) => translation(x, 0),
  translatey: (y) => translation(0, y),
  scale: (x, y) => scaling(x, y),
  scalex: (x) => scaling(x, 1),
  scaley: (y) => scaling(1, y),
  rotate: (angle) => rotation(angle),
  skew: (x, y = 0) => skewing(x, y),
  skewx: (x) => skewing(x, 0),
  skewy: (y) => skewing(0, y),
};

/** Reads a list of CSS's transform functions. */
function parse(text: string): Matrix {
  const units: Record<string, number | undefined> = { ...ANGLE_UNITS, '': 1, px: 1 };
  const numberOf = (word: string): number =>
    Number.parseFloat(word) * (units[(/[a-z]*$/.exec(word.trim()) as RegExpExecArray)[0]] ?? Number.NaN);
  let matrix = IDENTITY;
  const rest = text.toLowerCase().replace(/([a-z]+)\(([^)]*)\)/g, (call, name: string, inside: string) => {
    const step = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name](...inside.split(',').map(numberOf)) : undefined;
    if (step?.length !== 6 || step.some(Number.isNaN)) return call;
    matrix = multiply(matrix, step);
    return '';
  });
  if (/^\s*(none)?\s*$/.test(rest)) return matrix;
  throw new DOMException(`Expected CSS transforms in two dimensions, got ${show(text)}`, 'SyntaxError');
}

function fromList(list: readonly number[]): Matrix {
  if (list.length === 6) return list as Matrix;
  if (list.length === 16 && list.every((entry, i) => PLACES.includes(i) || entry === Number(i % 5 === 0)))
    return PLACES.map((place) => list[place]) as unknown as Matrix;
  throw new TypeError(`A DOMMatrix has two dimensions here, and takes six numbers, got ${show(list)}`);
}

class PlaneMatrix {
  a = 1;
  b = 0;
  c = 0;
  d = 1;
  e = 0;
  f = 0;

  static {
    for (let i = 0; i < 16; i++) {
      const name = 'abcdef'[PLACES.indexOf(i)] as 'a' | undefined;
      Object.defineProperty(PlaneMatrix.prototype, `m${1 + (i >> 2)}${1 + (i & 3)}`, {
        get(this: PlaneMatrix): number {
          return name ? this[name] : Number(i % 5 === 0);
        },
        set(this: PlaneMatrix, value: number): void {
          if (!name) throw new TypeError('A DOMMatrix has two dimensions here');
          this[name] = +value;
        },
      });
    }
  }

  constructor(init?: string | Iterable<number>) {
    if (init !== undefined) this.become(typeof init === 'string' ? parse(init) : fromList(Array.from(init, Number)));
  }

  static fromMatrix(other?: DOMMatrix2DInit): PlaneMatrix {
    return new PlaneMatrix(entriesOf(other));
  }

  static fromFloat32Array(entries: Float32Array): PlaneMatrix {
    return new PlaneMatrix(entries);
  }

  static fromFloat64Array(entries: Float64Array): PlaneMatrix {
    return new PlaneMatrix(entries);
  }

  get is2D(): boolean {
    return true;
  }

  get isIdentity(): boolean {
    return this.entries.every((entry, i) => entry === IDENTITY[i]);
  }

  multiplySelf(other?: DOMMatrix2DInit): this {
    return this.append(entriesOf(other));
  }

  preMultiplySelf(other?: DOMMatrix2DInit): this {
    return this.become(multiply(entriesOf(other), this.entries));
  }

  translateSelf(x = 0, y = 0): this {
    return this.append(translation(x, y));
  }

  scaleSelf(x = 1, y = x, _z = 1, originX = 0, originY = 0): this {
    return this.append([x, 0, 0, y, originX - x * originX, originY - y * originY]);
  }

  /** Of three angles, the last is the one in the plane. */
  rotateSelf(degrees = 0, aboutY?: number, aboutZ?: number): this {
    if (aboutY === undefined && aboutZ === undefined) return this.append(rotation(degrees * DEGREE));
    if (degrees || aboutY) throw new TypeError('A DOMMatrix has two dimensions here');
    return this.rotateSelf(aboutZ);
  }

  rotateFromVectorSelf(x = 0, y = 0): this {
    return this.append(rotation(Math.atan2(y, x)));
  }

  skewXSelf(degrees = 0): this {
    return this.append(skewing(degrees * DEGREE, 0));
  }

  skewYSelf(degrees = 0): this {
    return this.append(skewing(0, degrees * DEGREE));
  }

  invertSelf(): this {
    return this.become(invert(this.entries) ?? NO_INVERSE);
  }

  setMatrixValue(text: string): this {
    return this.become(parse(text));
  }

  multiply(other?: DOMMatrix2DInit): PlaneMatrix {
    return this.copy().multiplySelf(other);
  }

  translate(x?: number, y?: number): PlaneMatrix {
    return this.copy().translateSelf(x, y);
  }

  scale(...values: Parameters<PlaneMatrix['scaleSelf']>): PlaneMatrix {
    return this.copy().scaleSelf(...values);
  }

  rotate(...angles: Parameters<PlaneMatrix['rotateSelf']>): PlaneMatrix {
    return this.copy().rotateSelf(...angles);
  }

  rotateFromVector(x?: number, y?: number): PlaneMatrix {
    return this.copy().rotateFromVectorSelf(x, y);
  }

  skewX(degrees?: number): PlaneMatrix {
    return this.copy().skewXSelf(degrees);
  }

  skewY(degrees?: number): PlaneMatrix {
    return this.copy().skewYSelf(degrees);
  }

  flipX(): PlaneMatrix {
    return this.scale(-1, 1);
  }

  flipY(): PlaneMatrix {
    return this.scale(1, -1);
  }

  inverse(): PlaneMatrix {
    return this.copy().invertSelf();
  }

  transformPoint({ x = 0, y = 0, z = 0, w = 1 }: DOMPointInit = {}): Required<DOMPointInit> {
    const { a, b, c, d, e, f } = this;
    return { x: a * x + c * y + e * w, y: b * x + d * y + f * w, z, w };
  }

  toFloat32Array(): Float32Array {
    return Float32Array.from(this.toFloat64Array());
  }

  toFloat64Array(): Float64Array {
    const { a, b, c, d, e, f } = this;
    return Float64Array.of(a, b, 0, 0, c, d, 0, 0, 0, 0, 1, 0, e, f, 0, 1);
  }

  toString(): string {
    return `matrix(${this.entries.join(', ')})`;
  }

  private get entries(): Matrix {
    return [this.a, this.b, this.c, this.d, this.e, this.f];
  }

  private copy(): PlaneMatrix {
    return new PlaneMatrix(this.entries);
  }

  private append(step: Matrix): this {
    return this.become(multiply(this.entries, step));
  }

  private become(matrix: Matrix): this {
    // Adding zero turns a negative zero into the plain one.
    [this.a, this.b, this.c, this.d, this.e, this.f] = matrix.map((entry) => entry + 0);
    return this;
  }
}

/** The browser's `DOMMatrix`. In Node, it has two dimensions only. */
export const DOMMatrix: typeof globalThis.DOMMatrix =
  globalThis.DOMMatrix ?? (PlaneMatrix as unknown as typeof globalThis.DOMMatrix);
export type DOMMatrix = globalThis.DOMMatrix;
