// Expand has a thread for each side of each segment group, and turns encoded paths into chunks.

import angle from '../../../shaders/angle.wgsl?raw';
import batch from '../../../shaders/batch.wgsl?raw';
import dashes from '../../../shaders/dashes.wgsl?raw';
import draws from '../../../shaders/draws.wgsl?raw';
import expand from '../../../shaders/expand.wgsl?raw';
import sides from '../../../shaders/sides.wgsl?raw';
import type { Stage } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const EXPAND: Stage = { name: 'expand', wgsl: [batch, draws, angle, sides, dashes, expand] };

export function dispatchExpand(pass: StagePass): void {
  pass.run('expand', { stage: EXPAND, features: { DASHES: pass.batch.hasDashes } }, pass.batch.sideCount);
}
