// Parses transforms, as attributes and as CSS.
import { IDENTITY, type Matrix, multiply, rotation, scaling, translation } from '../base/matrix.js';
import { splitWords } from '../filter/css.js';
import {
  MAX_VALUE,
  parseAngle,
  parseLength,
  parseNumber,
  percent,
  resolve,
  type Size,
  splitList,
  type UnitBasis,
} from './values.js';

/** A turn about an axis in space, seen from the front with no perspective. */
function turnAbout(axis: readonly number[], angle: number): Matrix {
  const [x, y, z] = axis.map((part) => part / (Math.hypot(...axis) || 1));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const rest = 1 - cos;
  return [cos + x * x * rest, x * y * rest + z * sin, x * y * rest - z * sin, cos + y * y * rest, 0, 0];
}

function transformFunction(name: string, words: readonly string[], basis: UnitBasis, box: Size): Matrix | undefined {
  const number = (i: number): number => parseNumber(words[i]) ?? Number.NaN;
  const factor = (i: number): number => (words[i].endsWith('%') ? length(i, 1) : number(i));
  const angle = (i: number): number => parseAngle(words[i]) ?? Number.NaN;
  const length = (i: number, whole: number): number =>
    resolve(parseLength(words[i], basis) ?? percent(Number.NaN), whole);
  switch (`${name.toLowerCase()} ${words.length}`) {
    case 'matrix 6':
      return [number(0), number(1), number(2), number(3), number(4), number(5)];
    case 'matrix3d 16':
      return number(3) || number(7) ? undefined : [number(0), number(1), number(4), number(5), number(12), number(13)];
    case 'translate 1':
    case 'translatex 1':
      return translation(length(0, box.width), 0);
    case 'translatey 1':
      return translation(0, length(0, box.height));
    case 'translatez 1':
    case 'scalez 1':
      return IDENTITY;
    case 'translate 2':
    case 'translate3d 3':
      return translation(length(0, box.width), length(1, box.height));
    case 'scale 1':
      return scaling(factor(0));
    case 'scale 2':
    case 'scale3d 3':
      return scaling(factor(0), factor(1));
    case 'scalex 1':
      return scaling(factor(0), 1);
    case 'scaley 1':
      return scaling(1, factor(0));
    case 'rotate 1':
    case 'rotatez 1':
      return rotation(angle(0));
    case 'rotatex 1':
      return turnAbout([1, 0, 0], angle(0));
    case 'rotatey 1':
      return turnAbout([0, 1, 0], angle(0));
    case 'rotate3d 4':
      return turnAbout([number(0), number(1), number(2)], angle(3));
    case 'rotate 3':
      return about(rotation(angle(0)), number(1), number(2));
    case 'skew 1':
    case 'skewx 1':
      return [1, 0, Math.tan(angle(0)), 1, 0, 0];
    case 'skewy 1':
      return [1, Math.tan(angle(0)), 0, 1, 0, 0];
    case 'skew 2':
      return [1, Math.tan(angle(1)), Math.tan(angle(0)), 1, 0, 0];
    default:
      return undefined;
  }
}

/** The same transform with its origin moved to (x, y). */
export function about(matrix: Matrix, x: number, y: number): Matrix {
  return multiply(translation(x, y), multiply(matrix, translation(-x, -y)));
}

/** A transform list, in SVG's or CSS's syntax. Percentages are of `box`. */
export function parseTransform(text: string, basis: UnitBasis, box: Size): Matrix | undefined {
  let matrix = IDENTITY;
  const call = /[\s,]*([a-z3]+)\s*\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)/iy;
  while (call.lastIndex < text.length && text !== 'none') {
    const match = call.exec(text);
    const words = match?.[2].includes('(')
      ? splitList(match[2])
      : match?.[2].match(/[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[a-z%]*|[^\s,]/gi);
    const step = match && words && transformFunction(match[1], words, basis, box);
    if (!step) return undefined;
    matrix = multiply(matrix, step);
  }
  return matrix.every((entry) => Math.abs(entry) <= MAX_VALUE) ? matrix : undefined;
}

/** The value of the property `translate`, `rotate` or `scale`, as the transform function that does the same. */
export function asFunction(property: string, value: string): string {
  if (value === 'none') return '';
  const words = splitWords(value);
  const axis = words.findIndex((word) => /^[xyz]$/.test(word));
  const suffix = axis >= 0 ? words.splice(axis, 1)[0] : words.length > 2 ? '3d' : '';
  return `${property}${suffix}(${words})`;
}
