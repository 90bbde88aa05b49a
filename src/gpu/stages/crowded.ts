// Crowded has a thread for each pixel that seams or untangle has left, and hands those that are too much on to sample.

import angle from '../../../shaders/angle.wgsl?raw';
import batch from '../../../shaders/batch.wgsl?raw';
import boxBlur from '../../../shaders/box-blur.wgsl?raw';
import color from '../../../shaders/color.wgsl?raw';
import filterAtlas from '../../../shaders/filter-atlas.wgsl?raw';
import paint from '../../../shaders/paint.wgsl?raw';
import correction from '../../../shaders/pixels/correction.wgsl?raw';
import crowded from '../../../shaders/pixels/crowded.wgsl?raw';
import handOn from '../../../shaders/pixels/hand-on.wgsl?raw';
import items from '../../../shaders/pixels/items.wgsl?raw';
import slabs from '../../../shaders/pixels/slabs.wgsl?raw';
import worklist from '../../../shaders/pixels/worklist.wgsl?raw';
import wide from '../../../shaders/wide.wgsl?raw';
import { LISTS } from '../layout.js';
import type { Stage, Variant } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';
import { dispatchSize } from './size.js';

export const CROWDED: Stage = {
  name: 'crowded',
  wgsl: [batch, color, wide, angle, filterAtlas, boxBlur, paint, worklist, correction, handOn, items, slabs, crowded],
};

export const CROWDED_CONFLICTS: Variant = {
  stage: CROWDED,
  mode: { LIST: LISTS.CROWDED_CONFLICTS, REST: LISTS.SAMPLED_CONFLICTS },
};
export const CROWDED_TANGLES: Variant = {
  stage: CROWDED,
  mode: { LIST: LISTS.CROWDED_TANGLES, REST: LISTS.SAMPLED_TANGLES },
};

export function dispatchCrowded(pass: StagePass, pixels: 'conflicts' | 'tangles'): void {
  dispatchSize(pass);
  if (pixels === 'tangles') pass.runAsSized('crowded', CROWDED_TANGLES, 'crowdedTangles');
  else pass.runAsSized('crowded', { ...CROWDED_CONFLICTS, features: pass.paints }, 'crowdedConflicts');
}
