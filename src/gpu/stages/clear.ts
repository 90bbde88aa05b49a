// Clear zeroes the slots that mark gave out. Only the GPU knows how many those are, so its threads loop.
import clear from '../../../shaders/clear.wgsl?raw';
import { MAX_LOOPING_THREADS } from '../layout.js';
import type { Stage, Variant } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const CLEAR: Stage = { name: 'clear', wgsl: [clear] };

export const clearVariant = (PIECES: boolean): Variant => ({ stage: CLEAR, mode: { PIECES } });

export function dispatchClear(pass: StagePass): void {
  pass.run('clear', clearVariant(pass.batch.keepsPieces), Math.min(pass.batch.slotCount, MAX_LOOPING_THREADS));
}
