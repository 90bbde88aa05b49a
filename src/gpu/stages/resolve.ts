// Resolve has a thread for each column of tiles of each draw, and carries the coverage down it.
import batch from '../../../shaders/batch.wgsl?raw';
import draws from '../../../shaders/draws.wgsl?raw';
import resolve from '../../../shaders/resolve.wgsl?raw';
import type { Stage } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const RESOLVE: Stage = { name: 'resolve', wgsl: [batch, draws, resolve] };

export function dispatchResolve(pass: StagePass): void {
  pass.run('resolve', { stage: RESOLVE }, pass.batch.columnCount);
}
