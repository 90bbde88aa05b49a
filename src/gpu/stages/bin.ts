// Bin has a thread for each word of each bin, and sums up the masks so that list can pass over most draws.
import batch from '../../../shaders/batch.wgsl?raw';
import bin from '../../../shaders/bin.wgsl?raw';
import draws from '../../../shaders/draws.wgsl?raw';
import type { Stage } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const BIN: Stage = { name: 'bin', wgsl: [batch, draws, bin] };

export function dispatchBin(pass: StagePass): void {
  pass.run('bin', { stage: BIN }, pass.batch.binCount * pass.batch.binWords);
}
