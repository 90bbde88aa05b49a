// Size is one thread, which sizes the next dispatch of crowded or sample from the length of its list.

import size from '../../../shaders/pixels/size.wgsl?raw';
import worklist from '../../../shaders/pixels/worklist.wgsl?raw';
import type { Stage } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const SIZE: Stage = { name: 'size', wgsl: [worklist, size] };

export function dispatchSize(pass: StagePass): void {
  pass.run('crowded', { stage: SIZE }, 1);
}
