// Conflicts has a thread for each tile, and lists the pixels in which edges of one seamless group meet.

import conflicts from '../../../shaders/pixels/conflicts.wgsl?raw';
import worklist from '../../../shaders/pixels/worklist.wgsl?raw';
import type { Stage } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const CONFLICTS: Stage = { name: 'conflicts', wgsl: [worklist, conflicts] };

export function dispatchConflicts(pass: StagePass): void {
  // A batch has too few tiles for this dispatch to wrap.
  pass.run('conflicts', { stage: CONFLICTS }, pass.batch.tileColumns * pass.batch.tileRows);
}
