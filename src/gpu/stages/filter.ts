// Filter has a thread for each column of each tile of the outputs of one wave's passes of one kind.

import blend from '../../../shaders/blend.wgsl?raw';
import color from '../../../shaders/color.wgsl?raw';
import filter from '../../../shaders/filter.wgsl?raw';
import filterTexels from '../../../shaders/filter-atlas.wgsl?raw';
import wide from '../../../shaders/wide.wgsl?raw';
import { TILE } from '../../base/tiles.js';
import { type FilterPass, type FilterView, PASSES } from '../../filter/passes.js';
import { FILTER_INPUT, FILTER_PASS, WORKGROUP } from '../layout.js';
import type { FilterAtlas } from '../memory/filter-atlas.js';
import { aligned } from '../memory/flags.js';
import type { Words } from '../memory/words.js';
import type { Pipelines } from '../pipelines/pipelines.js';
import type { Stage, Variant } from '../pipelines/variants.js';
import type { Recorder } from '../recorder.js';
import { dispatchGroups } from './pass.js';

export const FILTER: Stage = { name: 'filter', wgsl: [color, wide, blend, filterTexels, filter] };

const FAR = 1e30;

function writeInput(view: FilterView | undefined, filterAtlas: FilterAtlas, { ints, floats }: Words, at: number): void {
  const field = FILTER_INPUT.at;
  // With no view, the clip is empty.
  ints.fill(0, at, at + FILTER_INPUT.words);
  if (!view) return;
  const { image, shiftX, shiftY, clip, tint } = view;
  filterAtlas.write(image, ints, at + field.image);
  floats.set([image.texelX, image.texelY, shiftX, shiftY], at + field.texelX);
  floats.set(clip ? [clip.xMin, clip.yMin, clip.xMax, clip.yMax] : [-FAR, -FAR, FAR, FAR], at + field.left);
  if (tint) floats.set(tint, at + field.r);
  ints[at + field.isTinted] = Number(Boolean(tint));
  ints[at + field.isLinear] = Number(view.isLinear);
}

function variantFor(passes: readonly FilterPass[]): Variant {
  const [{ kind }] = passes;
  return {
    stage: FILTER,
    mode: { KIND: kind },
    features: {
      CONVERTS: passes.some(({ inputs, isLinear }) => inputs.some((view) => view && view.isLinear !== isLinear)),
      BLENDS: kind === PASSES.COMPOSITE && passes.some(({ values }) => values[0] !== 0),
    },
  };
}

/** Records the passes of a filter atlas whose sources are drawn: one dispatch for each kind of pass in each wave. Returns their number. */
export function encodeFilters(
  filterAtlas: FilterAtlas,
  images: GPUBuffer,
  recorder: Recorder,
  pipelines: Pipelines,
  words: Words,
): number {
  const waves = filterAtlas.waves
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
  let offset = 0;
  let valueCount = 0;
  const dispatches = waves.map((wave, i) => {
    let tiles = 0;
    wave.forEach(({ kind, isLinear, values, output, inputs }, k) => {
      const at = offset / 4 + k * FILTER_PASS.words;
      ints.set([kind, Number(isLinear), tiles, valueCount, values.length], at + field.kind);
      floats.set([output.texelX, output.texelY], at + field.texelX);
      filterAtlas.write(output, ints, at + field.output);
      writeInput(inputs[0], filterAtlas, words, at + field.source);
      writeInput(inputs[1], filterAtlas, words, at + field.backdrop);
      floats.set(values, valuesAt / 4 + valueCount);
      valueCount += values.length;
      tiles += Math.ceil(output.width / TILE) * Math.ceil(output.height / TILE);
    });
    const resources = {
      passes: { buffer, offset, size: sizes[i] },
      values: { buffer, offset: valuesAt },
      filterAtlas: { buffer: images },
    };
    offset += aligned(sizes[i]);
    return { wave, resources, tiles };
  });
  recorder.write(buffer, 0, ints.subarray(0, bytes / 4));
  const pass = recorder.encoder.beginComputePass({ label: 'pochoir filters' });
  for (const { wave, resources, tiles } of dispatches) {
    pass.setPipeline(pipelines.get(variantFor(wave)));
    pass.setBindGroup(0, pipelines.bindGroup(FILTER, resources));
    dispatchGroups(pass, Math.ceil((tiles * TILE) / WORKGROUP));
  }
  pass.end();
  return waves.length;
}
