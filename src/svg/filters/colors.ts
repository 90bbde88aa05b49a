// The filter primitives that change each pixel's colour by itself.
import { hueRotation, saturation } from '../../filter/css.js';
import { type Operation, TABLE_SIZE } from '../../filter/graph.js';
import { clamp } from './raster.js';
import { type Reader, UNCHANGED } from './reader.js';

const LUMINANCE_TO_ALPHA = [...new Array(15).fill(0), 0.2125, 0.7154, 0.0721, 0, 0];

/** `feColorMatrix`. */
export function colorMatrix(fe: Reader): Operation {
  const type = fe.choice('type', 'matrix', 'saturate', 'hueRotate', 'luminanceToAlpha');
  if (type === 'luminanceToAlpha') return { kind: 'matrix', values: LUMINANCE_TO_ALPHA };
  const values = fe.numbers('values') ?? [];
  if (values.length !== (type === 'matrix' ? 20 : 1)) {
    if (values.length > 0) fe.warn(`has ${values.length} values, which is wrong for its type, so it does nothing`);
    return UNCHANGED;
  }
  if (type === 'matrix') return { kind: 'matrix', values };
  return {
    kind: 'matrix',
    values: type === 'saturate' ? saturation(Math.max(values[0], 0)) : hueRotation((values[0] * Math.PI) / 180),
  };
}

function transferFunction(fe: Reader | undefined): (value: number) => number {
  const type = fe?.choice('type', 'identity', 'table', 'discrete', 'linear', 'gamma');
  if (fe && type === 'linear') {
    const [slope, intercept] = [fe.number('slope', 1), fe.number('intercept', 0)];
    return (value) => slope * value + intercept;
  }
  if (fe && type === 'gamma') {
    const [amplitude, exponent, offset] = [fe.number('amplitude', 1), fe.number('exponent', 1), fe.number('offset', 0)];
    return (value) => amplitude * value ** exponent + offset;
  }
  const table = (type !== 'identity' && fe?.numbers('tableValues')) || [];
  const last = table.length - 1;
  if (last < 0) return (value) => value;
  if (type === 'discrete') return (value) => table[Math.min(Math.floor(value * table.length), last)];
  return (value) => {
    const below = Math.floor(value * last);
    return table[below] + (value * last - below) * (table[Math.min(below + 1, last)] - table[below]);
  };
}

/** `feComponentTransfer`. */
export function componentTransfer(fe: Reader): Operation {
  const { children } = fe;
  const values = [...'RGBA'].flatMap((channel) => {
    const transfer = transferFunction(children.findLast(({ element }) => element.name === `feFunc${channel}`));
    return Array.from({ length: TABLE_SIZE }, (_, i) => clamp(transfer(i / (TABLE_SIZE - 1))));
  });
  return { kind: 'tables', values };
}
