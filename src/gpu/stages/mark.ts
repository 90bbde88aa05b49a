// Mark has a thread for each slice of a chunk, and gives a slot to each tile that an edge touches.
import batch from '../../../shaders/batch.wgsl?raw';
import chunks from '../../../shaders/chunks.wgsl?raw';
import draws from '../../../shaders/draws.wgsl?raw';
import kernel from '../../../shaders/kernel.wgsl?raw';
import mark from '../../../shaders/mark.wgsl?raw';
import type { Stage, Variant } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const MARK: Stage = { name: 'mark', wgsl: [batch, draws, chunks, kernel, mark] };

export const MARK_ENCODED: Variant = { stage: MARK, mode: { ENCODED: true } };

export function dispatchMark(pass: StagePass): void {
  pass.run('mark', { stage: MARK }, pass.batch.sliceCount, 'stored chunks');
  pass.run('mark', MARK_ENCODED, pass.batch.sideCount);
}
