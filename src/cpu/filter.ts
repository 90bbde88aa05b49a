// Runs the passes of a filter. Twin of shaders/filter.wgsl.

import { type Raster, TABLE_SIZE } from '../filter/graph.js';
import { type FilterImage, type FilterPass, type FilterView, PASSES } from '../filter/passes.js';
import { BLEND_MODES } from '../scene/blend-modes.js';
import { compositeRow, saturate, toLinear, toSrgb } from './blend.js';
import { takeFloats } from './pool.js';
import { interpolate, type Rasters, type Row } from './rasters.js';

const NOTHING: Raster = { x: 0, y: 0, width: 0, height: 0, data: new Float32Array(0) };
/** Reading between this many values of a curve is off by less than a hundredth of a level, and is several times as quick as a power. */
const CURVE_STEPS = 4096;

const curves = /* @__PURE__ */ new Map<typeof toSrgb, Float32Array>();

function convert(row: Row, count: number, curve: typeof toSrgb): void {
  const table = curves.get(curve) ?? Float32Array.from({ length: CURVE_STEPS + 2 }, (_, i) => curve(i / CURVE_STEPS));
  curves.set(curve, table);
  for (let at = 0; at < 4 * count; at += 4) {
    const alpha = row[at + 3];
    for (let i = at; i < at + 3 && alpha > 0; i++) {
      const place = saturate(row[i] / alpha) * CURVE_STEPS;
      const step = place | 0;
      row[i] = (table[step] + (table[step + 1] - table[step]) * (place - step)) * alpha;
    }
  }
}

/** Reads a view at `count` points of a row, `step` apart. They are in the filter's pixels. */
type Reader = (x: number, y: number, step: number, count: number, out: Row) => void;

function readerOf(view: FilterView | undefined, isLinear: boolean, rasters: Rasters): Reader {
  if (!view) return (_x, _y, _step, count, out) => out.fill(0, 0, 4 * count);
  const { image, shiftX, shiftY, clip, tint } = view;
  const raster = rasters.get(image) as Raster;
  return (x, y, step, count, out) => {
    interpolate(
      raster,
      { x: (x - shiftX) / image.texelX, y: (y - shiftY) / image.texelY, stepX: step / image.texelX, stepY: 0 },
      count,
      out,
    );
    if (clip) {
      const [from, to] = [clip.xMin, clip.xMax].map((side) =>
        Math.min(Math.max(Math.ceil((side - x) / step), 0), count),
      );
      out.fill(0, 0, 4 * (y < clip.yMin || y >= clip.yMax ? count : from)).fill(0, 4 * to, 4 * count);
    }
    if (tint) {
      const [r, g, b, a] = tint;
      for (let at = 0; at < 4 * count; at += 4) {
        const alpha = out[at + 3];
        out[at] = r * alpha;
        out[at + 1] = g * alpha;
        out[at + 2] = b * alpha;
        out[at + 3] = a * alpha;
      }
    }
    if (view.isLinear !== isLinear) convert(out, count, isLinear ? toLinear : toSrgb);
  };
}

function blur(input: Raster, output: Raster, [stepX, stepY, ...given]: readonly number[]): void {
  const weights = Float64Array.from(given);
  const { data } = input;
  const reach = weights.length - 1;
  const stride = 4 * (stepX + stepY * input.width);
  for (let row = 0, to = 0; row < output.height; row++) {
    for (let column = 0; column < output.width; column++, to += 4) {
      const x = column + output.x - input.x;
      const y = row + output.y - input.y;
      if (stepX ? y < 0 || y >= input.height : x < 0 || x >= input.width) continue;
      const along = stepX ? x : y;
      const last = Math.min(reach, (stepX ? input.width : input.height) - 1 - along);
      let r = 0;
      let g = 0;
      let b = 0;
      let a = 0;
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

/** By a matrix or by tables, which both take straight colours. */
function recolor(isMatrix: boolean, values: Float64Array, row: Row): void {
  for (let at = 0; at < row.length; at += 4) {
    const a = saturate(row[at + 3]);
    // Most of what a filter works on is clear, and stays so.
    if (a === 0 && values[isMatrix ? 19 : 3 * TABLE_SIZE] <= 0) continue;
    const r = saturate(row[at] / a);
    const g = saturate(row[at + 1] / a);
    const b = saturate(row[at + 2] / a);
    for (let channel = 3, scale = 1; channel >= 0; channel--, scale = row[at + 3]) {
      const first = 5 * channel;
      const value = isMatrix
        ? values[first] * r + values[first + 1] * g + values[first + 2] * b + values[first + 3] * a + values[first + 4]
        : values[
            channel * TABLE_SIZE +
              Math.round((channel === 0 ? r : channel === 1 ? g : channel === 2 ? b : a) * (TABLE_SIZE - 1))
          ];
      row[at + channel] = saturate(value) * scale;
    }
  }
}

function arithmetic([product, ofSource, ofBackdrop, constant]: Float64Array, row: Row, backdrop: Row): void {
  for (let at = 0; at < row.length; at += 4) {
    for (let i = at + 3, most = 1; i >= at; i--, most = row[at + 3]) {
      const sum = saturate(product * row[i] * backdrop[i] + ofSource * row[i] + ofBackdrop * backdrop[i] + constant);
      row[i] = sum < most ? sum : most;
    }
  }
}

/** Along one axis: the place in a box that another shows, when the box is mirrored at its sides. */
function mirrored(at: number, start: number, size: number): number {
  const period = 2 * Math.max(size, 1);
  return start + Math.abs(at - start - period * Math.round((at - start) / period));
}

/** Sets row `y` of an image to the mean of some samples in each texel. `spare` is another row of that length. */
function resample(
  read: Reader,
  { x, width, texelX, texelY }: FilterImage,
  y: number,
  values: Float64Array,
  row: Row,
  spare: Row,
): void {
  const [across, down, left, top, boxWidth, boxHeight] = values;
  if (values.length > 2) {
    for (let column = 0; column < width; column++) {
      read(
        mirrored((x + column + 0.5) * texelX, left, boxWidth),
        mirrored((y + 0.5) * texelY, top, boxHeight),
        1,
        1,
        spare,
      );
      for (let channel = 0; channel < 4; channel++) row[4 * column + channel] = spare[channel];
    }
    return;
  }
  if (across === 1 && down === 1) {
    read((x + 0.5) * texelX, (y + 0.5) * texelY, texelX, width, row);
    return;
  }
  const share = 1 / (across * down);
  for (let line = 0.5; line < down; line++) {
    for (let column = 0.5; column < across; column++) {
      read((x + column / across) * texelX, (y + line / down) * texelY, texelX, width, spare);
      for (let i = 0; i < row.length; i++) row[i] += spare[i] * share;
    }
  }
}

function byRow(
  { kind, inputs, isLinear, values: given, output: image }: FilterPass,
  { data }: Raster,
  rasters: Rasters,
): void {
  const [readSource, readBackdrop] = [inputs[0], inputs[1]].map((view) => readerOf(view, isLinear, rasters));
  const { width, texelX, texelY } = image;
  const values = Float64Array.from(given);
  const other = new Float32Array(4 * width);
  for (let line = 0; line < image.height; line++) {
    const row = data.subarray(4 * width * line, 4 * width * (line + 1));
    if (kind === PASSES.RESAMPLE) {
      resample(readSource, image, image.y + line, values, row, other);
      continue;
    }
    const [x, y] = [(image.x + 0.5) * texelX, (image.y + line + 0.5) * texelY];
    readSource(x, y, texelX, width, row);
    if (kind === PASSES.MATRIX || kind === PASSES.TABLES) {
      recolor(kind === PASSES.MATRIX, values, row);
      continue;
    }
    readBackdrop(x, y, texelX, width, other);
    if (kind === PASSES.COMPOSITE) compositeRow(BLEND_MODES[values[0]], row, other, width);
    else arithmetic(values, row, other);
  }
}

/** Adds a pass's output to `rasters`, which hold its inputs. */
export function runPass(pass: FilterPass, rasters: Rasters): void {
  const { x, y, width, height } = pass.output;
  const output = { x, y, width, height, data: takeFloats(4 * width * height) };
  // The other kinds write every texel.
  if (pass.host || pass.kind === PASSES.BLUR || pass.kind === PASSES.RESAMPLE) output.data.fill(0);
  const inputs = pass.inputs.map((view) => (view && rasters.get(view.image)) ?? NOTHING);
  if (pass.host) pass.host.primitive.run(inputs, output, pass.host.matrix);
  else if (pass.kind === PASSES.BLUR) blur(inputs[0], output, pass.values);
  else byRow(pass, output, rasters);
  rasters.set(pass.output, output);
}
