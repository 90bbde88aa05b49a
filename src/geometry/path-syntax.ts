// Parses SVG's path data.
import { show } from '../base/check.js';
import { NumberScanner } from './number-scanner.js';
import type { PathBuilder } from './path-builder.js';

/** The arguments of each command: an x, a y, a plain number or a flag. */
const ARGUMENTS: Readonly<Record<string, string | undefined>> = {
  M: 'xy',
  L: 'xy',
  H: 'x',
  V: 'y',
  C: 'xyxyxy',
  S: 'xyxy',
  Q: 'xyxy',
  T: 'xy',
  A: 'nnnffxy',
  Z: '',
};

function fail(scanner: NumberScanner, expected: string): never {
  const { text, offset } = scanner;
  const found = offset < text.length ? show(text.slice(offset, offset + 12)) : 'the end';
  throw new SyntaxError(`Malformed path data at offset ${offset}: expected ${expected}, found ${found}`);
}

function readArguments(
  scanner: NumberScanner,
  kinds: string,
  originX: number,
  originY: number,
  out: Float64Array,
): void {
  for (let i = 0; i < kinds.length; i++) {
    if (i > 0) scanner.skipComma();
    const kind = kinds[i];
    if (kind === 'f') {
      out[i] = scanner.peek() - 48;
      if (out[i] !== 0 && out[i] !== 1) fail(scanner, 'an arc flag, 0 or 1');
      scanner.offset++;
    } else {
      out[i] = scanner.number() + (kind === 'x' ? originX : kind === 'y' ? originY : 0);
      if (Number.isNaN(out[i])) fail(scanner, 'a finite number');
    }
  }
}

const values = new Float64Array(7);

/**
 * Draws SVG path data into an empty `path`, calling `onCommand` after each command.
 * On a SyntaxError the path holds every command before the fault.
 */
export function parsePathData(text: string, path: PathBuilder, onCommand?: () => void): void {
  const scanner = new NumberScanner(text);
  let previous = '';
  let controlX = 0;
  let controlY = 0;
  while (scanner.peek() >= 0) {
    const letter = text[scanner.offset];
    let command = letter < '\x7f' ? letter.toUpperCase() : letter;
    const relative = command !== letter;
    const kinds = ARGUMENTS[command];
    if (previous === '' && command !== 'M') fail(scanner, 'a moveto command');
    if (kinds === undefined) fail(scanner, 'a command');
    scanner.offset++;
    do {
      const x = path.isEmpty ? 0 : path.x;
      const y = path.isEmpty ? 0 : path.y;
      readArguments(scanner, kinds, relative ? x : 0, relative ? y : 0, values);
      const v = values;
      switch (command) {
        case 'M':
          path.moveTo(v[0], v[1]);
          command = 'L';
          break;
        case 'L':
          path.lineTo(v[0], v[1]);
          break;
        case 'H':
          path.lineTo(v[0], y);
          break;
        case 'V':
          path.lineTo(x, v[0]);
          break;
        case 'C':
          controlX = v[2];
          controlY = v[3];
          path.cubicTo(v[0], v[1], v[2], v[3], v[4], v[5]);
          break;
        case 'S': {
          const smooth = previous === 'C' || previous === 'S';
          path.cubicTo(smooth ? 2 * x - controlX : x, smooth ? 2 * y - controlY : y, v[0], v[1], v[2], v[3]);
          controlX = v[0];
          controlY = v[1];
          break;
        }
        case 'Q':
          controlX = v[0];
          controlY = v[1];
          path.quadraticTo(v[0], v[1], v[2], v[3]);
          break;
        case 'T': {
          const smooth = previous === 'Q' || previous === 'T';
          controlX = smooth ? 2 * x - controlX : x;
          controlY = smooth ? 2 * y - controlY : y;
          path.quadraticTo(controlX, controlY, v[0], v[1]);
          break;
        }
        case 'A':
          path.arcToPoint(v[0], v[1], (v[2] * Math.PI) / 180, v[3] === 1, v[4] === 1, v[5], v[6]);
          break;
        default:
          path.close();
      }
      previous = command;
      onCommand?.();
    } while (command !== 'Z' && (scanner.skipComma() || scanner.atNumber()));
  }
}
