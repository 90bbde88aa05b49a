// Apply adds the corrections that the solving stages have found to the coverage buffer.

import apply from '../../../shaders/pixels/apply.wgsl?raw';
import worklist from '../../../shaders/pixels/worklist.wgsl?raw';
import type { Stage } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const APPLY: Stage = { name: 'apply', wgsl: [worklist, apply] };

export function dispatchApply(pass: StagePass): void {
  pass.run('apply', { stage: APPLY }, pass.solvers);
}
