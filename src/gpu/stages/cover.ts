// Cover has a thread for each column of each tile that list has queued, and blends its draws.

import angle from '../../../shaders/angle.wgsl?raw';
import batch from '../../../shaders/batch.wgsl?raw';
import blend from '../../../shaders/blend.wgsl?raw';
import boxBlur from '../../../shaders/box-blur.wgsl?raw';
import color from '../../../shaders/color.wgsl?raw';
import column from '../../../shaders/column.wgsl?raw';
import cover from '../../../shaders/cover.wgsl?raw';
import filterAtlas from '../../../shaders/filter-atlas.wgsl?raw';
import output from '../../../shaders/output.wgsl?raw';
import paint from '../../../shaders/paint.wgsl?raw';
import roundedBox from '../../../shaders/rounded-box.wgsl?raw';
import wide from '../../../shaders/wide.wgsl?raw';
import type { Stage } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const COVER: Stage = {
  name: 'cover',
  wgsl: [batch, color, wide, output, column, blend, angle, filterAtlas, boxBlur, paint, roundedBox, cover],
};

export function dispatchCover(pass: StagePass): void {
  const features = { ...pass.batch.features, ...pass.outputs, OVERLAY: pass.switches.showsTiles };
  if (!pass.batch.sortsBoxes) {
    pass.runAsSized('cover', { stage: COVER, features }, 'cover');
    return;
  }
  pass.runAsSized('cover', { stage: COVER, features: { ...features, BOXES: false } }, 'cover');
  pass.runAsSized('cover', { stage: COVER, features }, 'boxCover', 'box queue');
}
