import { type FilterPass, type FilterView, PASSES } from '../frame/filter-pass.js';
import { TILE } from '../frame/tiles.js';
import { aligned } from './flags.js';
import { FILTER_INPUT, FILTER_PASS, WORKGROUP } from './layout.js';
import type { Pipelines } from './pipelines.js';
import type { Recorder } from './recorder.js';
import type { Sheet } from './sheet.js';
import { dispatchGroups } from './stages.js';
import type { Variant } from './variants.js';
import type { Words } from './words.js';

const FAR = 1e30;

function writeInput(view: FilterView | undefined, sheet: Sheet, { ints, floats }: Words, at: number): void {
  const field = FILTER_INPUT.at;
  // With no view, the clip is empty.
  ints.fill(0, at, at + FILTER_INPUT.words);
  if (!view) return;
  const { image, shiftX, shiftY, clip, tint } = view;
  sheet.write(image, ints, at + field.image);
  floats.set([image.texelX, image.texelY, shiftX, shiftY], at + field.texelX);
  floats.set(clip ? [clip.xMin, clip.yMin, clip.xMax, clip.yMax] : [-FAR, -FAR, FAR, FAR], at + field.left);
  if (tint) floats.set(tint, at + field.r);
  ints[at + field.isTinted] = Number(Boolean(tint));
  ints[at + field.isLinear] = Number(view.isLinear);
}

function variantFor(passes: readonly FilterPass[]): Variant {
  const [{ kind }] = passes;
  return {
    stage: 'filter',
    task: { KIND: kind },
    features: {
      CONVERTS: passes.some(({ inputs, isLinear }) => inputs.some((view) => view && view.isLinear !== isLinear)),
      BLENDS: kind === PASSES.COMPOSITE && passes.some(({ values }) => values[0] !== 0),
    },
  };
}

/** Records the passes of a sheet whose sources are drawn: one dispatch for each kind of pass in each wave. Returns their number. */
export function encodeFilters(
  sheet: Sheet,
  images: GPUBuffer,
  recorder: Recorder,
  pipelines: Pipelines,
  words: Words,
): number {
  const waves = sheet.waves
    .flatMap((wave) => Object.values(PASSES).map((kind) => wave.filter((pass) => pass.kind === kind)))
    .filter((passes) => passes.length > 0);
  if (waves.length === 0) return 0;
  const field = FILTER_PASS.at;
  const sizes = waves.map((wave) => 4 * FILTER_PASS.words * wave.length);
  const valuesAt = sizes.reduce((sum, size) => sum + aligned(size), 0);
  // The shader reads two values for every pass.
  const bytes = valuesAt + 4 * waves.flat().reduce((sum, { values }) => sum + values.length, 2);
  const { ints, floats } = words.reserve(bytes / 4);
  const buffer = recorder.upload(bytes);
  const pass = recorder.encoder.beginComputePass({ label: 'pochoir filters' });
  let offset = 0;
  let valueCount = 0;
  waves.forEach((wave, i) => {
    let tiles = 0;
    wave.forEach(({ kind, isLinear, values, output, inputs }, k) => {
      const at = offset / 4 + k * FILTER_PASS.words;
      ints.set([kind, Number(isLinear), tiles, valueCount, values.length], at + field.kind);
      floats.set([output.texelX, output.texelY], at + field.texelX);
      sheet.write(output, ints, at + field.output);
      writeInput(inputs[0], sheet, words, at + field.source);
      writeInput(inputs[1], sheet, words, at + field.backdrop);
      floats.set(values, valuesAt / 4 + valueCount);
      valueCount += values.length;
      tiles += Math.ceil(output.width / TILE) * Math.ceil(output.height / TILE);
    });
    const resources = {
      passes: { buffer, offset, size: sizes[i] },
      values: { buffer, offset: valuesAt },
      filtered: { buffer: images },
    };
    pass.setPipeline(pipelines.get(variantFor(wave)));
    pass.setBindGroup(0, pipelines.bindGroup('filter', resources));
    dispatchGroups(pass, Math.ceil((tiles * TILE) / WORKGROUP));
    offset += aligned(sizes[i]);
  });
  pass.end();
  pipelines.device.queue.writeBuffer(buffer, 0, ints, 0, bytes / 4);
  return waves.length;
}
