// Sample has a workgroup for each pixel that crowded has left. Its time counts as that of crowded.

import angle from '../../../shaders/angle.wgsl?raw';
import batch from '../../../shaders/batch.wgsl?raw';
import boxBlur from '../../../shaders/box-blur.wgsl?raw';
import color from '../../../shaders/color.wgsl?raw';
import filterAtlas from '../../../shaders/filter-atlas.wgsl?raw';
import paint from '../../../shaders/paint.wgsl?raw';
import correction from '../../../shaders/pixels/correction.wgsl?raw';
import items from '../../../shaders/pixels/items.wgsl?raw';
import sample from '../../../shaders/pixels/sample.wgsl?raw';
import worklist from '../../../shaders/pixels/worklist.wgsl?raw';
import wide from '../../../shaders/wide.wgsl?raw';
import { LISTS } from '../layout.js';
import type { Stage, Variant } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';
import { dispatchSize } from './size.js';

export const SAMPLE: Stage = {
  name: 'sample',
  wgsl: [batch, color, wide, angle, filterAtlas, boxBlur, paint, worklist, correction, items, sample],
};

export const SAMPLE_CONFLICTS: Variant = { stage: SAMPLE, mode: { LIST: LISTS.SAMPLED_CONFLICTS } };
export const SAMPLE_TANGLES: Variant = { stage: SAMPLE, mode: { LIST: LISTS.SAMPLED_TANGLES } };

export function dispatchSample(pass: StagePass, pixels: 'conflicts' | 'tangles'): void {
  dispatchSize(pass);
  if (pixels === 'tangles') pass.runAsSized('crowded', SAMPLE_TANGLES, 'sampledTangles');
  else pass.runAsSized('crowded', { ...SAMPLE_CONFLICTS, features: pass.paints }, 'sampledConflicts');
}
