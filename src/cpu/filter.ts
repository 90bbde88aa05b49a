// Runs the passes of a filter. Twin of shaders/filter.wgsl.

import { type Raster, TABLE_SIZE } from '../filter/graph.js';
import { type FilterPass, type FilterView, PASSES } from '../filter/passes.js';
import { BLEND_MODES } from '../scene/blend-modes.js';
import { composite, saturate, toLinear, toSrgb } from './blend.js';
import { interpolate, type Rasters } from './rasters.js';

const NOTHING: Raster = { x: 0, y: 0, width: 0, height: 0, data: new Float32Array(0) };

/** Gives a view's colour at a point in the filter's pixels. */
function readerOf(
  view: FilterView | undefined,
  isLinear: boolean,
  rasters: Rasters,
): (x: number, y: number, out: Float64Array) => void {
  if (!view) return (_x, _y, out) => out.fill(0);
  const { image, shiftX, shiftY, clip, tint } = view;
  const raster = rasters.get(image) as Raster;
  const convert = view.isLinear === isLinear ? undefined : isLinear ? toLinear : toSrgb;
  return (x, y, out) => {
    out[0] = out[1] = out[2] = out[3] = 0;
    if (clip && (x < clip.xMin || y < clip.yMin || x >= clip.xMax || y >= clip.yMax)) return;
    interpolate(raster, (x - shiftX) / image.texelX, (y - shiftY) / image.texelY, out);
    if (tint) for (let channel = 0; channel < 4; channel++) out[channel] = tint[channel] * out[3];
    if (convert && out[3] > 0)
      for (let channel = 0; channel < 3; channel++) out[channel] = convert(saturate(out[channel] / out[3])) * out[3];
  };
}

function blur(input: Raster, output: Raster, [stepX, stepY, ...weights]: readonly number[]): void {
  const { data } = input;
  const reach = weights.length - 1;
  const stride = 4 * (stepX + stepY * input.width);
  for (let row = 0, to = 0; row < output.height; row++) {
    for (let column = 0; column < output.width; column++, to += 4) {
      const [x, y] = [column + output.x - input.x, row + output.y - input.y];
      if (stepX ? y < 0 || y >= input.height : x < 0 || x >= input.width) continue;
      const along = stepX ? x : y;
      const last = Math.min(reach, (stepX ? input.width : input.height) - 1 - along);
      let [r, g, b, a] = [0, 0, 0, 0];
      for (
        let i = Math.max(-reach, -along), at = 4 * (y * input.width + x) + i * stride;
        i <= last;
        i++, at += stride
      ) {
        const weight = weights[Math.abs(i)];
        r += weight * data[at];
        g += weight * data[at + 1];
        b += weight * data[at + 2];
        a += weight * data[at + 3];
      }
      output.data[to] = r;
      output.data[to + 1] = g;
      output.data[to + 2] = b;
      output.data[to + 3] = a;
    }
  }
}

function recolor(kind: number, values: readonly number[], color: Float64Array): void {
  const a = saturate(color[3]);
  const [r, g, b] = [saturate(color[0] / a), saturate(color[1] / a), saturate(color[2] / a)];
  for (let channel = 3; channel >= 0; channel--) {
    const at = 5 * channel;
    const value =
      kind === PASSES.MATRIX
        ? values[at] * r + values[at + 1] * g + values[at + 2] * b + values[at + 3] * a + values[at + 4]
        : values[
            channel * TABLE_SIZE +
              Math.round((channel === 0 ? r : channel === 1 ? g : channel === 2 ? b : a) * (TABLE_SIZE - 1))
          ];
    color[channel] = saturate(value) * (channel === 3 ? 1 : color[3]);
  }
}

/** Along one axis: the place in a box that another shows, when the box is mirrored at its sides. */
function mirrored(at: number, start: number, size: number): number {
  const period = 2 * Math.max(size, 1);
  return start + Math.abs(at - start - period * Math.round((at - start) / period));
}

function byPixel(
  { kind, inputs, isLinear, values, output: image }: FilterPass,
  output: Raster,
  rasters: Rasters,
): void {
  const [readSource, readBackdrop] = [inputs[0], inputs[1]].map((view) => readerOf(view, isLinear, rasters));
  const [across, down] = kind === PASSES.RESAMPLE ? values : [1, 1];
  const mirrors = kind === PASSES.RESAMPLE && values.length > 2;
  const placeOf = (at: number, axis: number): number =>
    mirrors ? mirrored(at, values[2 + axis], values[4 + axis]) : at;
  const [color, other] = [new Float64Array(4), new Float64Array(4)];
  for (let y = output.y, at = 0; y < output.y + output.height; y++) {
    for (let x = output.x; x < output.x + output.width; x++, at += 4) {
      color[0] = color[1] = color[2] = color[3] = 0;
      for (let row = 0.5; row < down; row++) {
        for (let column = 0.5; column < across; column++) {
          readSource(
            placeOf((x + column / across) * image.texelX, 0),
            placeOf((y + row / down) * image.texelY, 1),
            other,
          );
          for (let channel = 0; channel < 4; channel++) color[channel] += other[channel] / (across * down);
        }
      }
      if (kind >= PASSES.COMPOSITE) readBackdrop((x + 0.5) * image.texelX, (y + 0.5) * image.texelY, other);
      if (kind === PASSES.COMPOSITE) composite(BLEND_MODES[values[0]], color, other);
      else if (kind === PASSES.ARITHMETIC) {
        for (let channel = 3; channel >= 0; channel--) {
          const sum = saturate(
            values[0] * color[channel] * other[channel] +
              values[1] * color[channel] +
              values[2] * other[channel] +
              values[3],
          );
          color[channel] = channel === 3 ? sum : Math.min(sum, color[3]);
        }
      } else if (kind !== PASSES.RESAMPLE) recolor(kind, values, color);
      for (let channel = 0; channel < 4; channel++) output.data[at + channel] = color[channel];
    }
  }
}

/** Adds a pass's output to `rasters`, which hold its inputs. */
export function runPass(pass: FilterPass, rasters: Rasters): void {
  const { x, y, width, height } = pass.output;
  const output = { x, y, width, height, data: new Float32Array(4 * width * height) };
  const inputs = pass.inputs.map((view) => (view && rasters.get(view.image)) ?? NOTHING);
  if (pass.host) pass.host.primitive.run(inputs, output, pass.host.matrix);
  else if (pass.kind === PASSES.BLUR) blur(inputs[0], output, pass.values);
  else byPixel(pass, output, rasters);
  rasters.set(pass.output, output);
}
